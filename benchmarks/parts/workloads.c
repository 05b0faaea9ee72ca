#include "benchmarks/workload.h"

#include <string.h>

#define WORKLOAD(symbol, name) extern const Workload symbol##_workload;
#include "catalog/workloads.def"
#undef WORKLOAD

const Workload *const workloads[] = {
#define WORKLOAD(symbol, name) &symbol##_workload,
#include "catalog/workloads.def"
#undef WORKLOAD
    NULL,
};

void workloads_check_names(void) {
    static const char *const declared[] = {
#define WORKLOAD(symbol, name) name,
#include "catalog/workloads.def"
#undef WORKLOAD
    };
    for (size_t at = 0; at < COUNT_OF(declared); at++) {
        if (declared[at][0] && strcmp(declared[at], workloads[at]->name) != 0)
            error_fatal("a workload is '%s' in its workload.def, but '%s' in its Workload",
                        declared[at], workloads[at]->name);
    }
}

unsigned workload_type_count(const Workload *workload) {
    unsigned count = 0;
    while (workload->txn_types && workload->txn_types[count])
        count++;
    if (count > MAX_TXN_TYPES)
        error_fatal("%s has more than %d transaction types", workload->name, MAX_TXN_TYPES);
    return count;
}

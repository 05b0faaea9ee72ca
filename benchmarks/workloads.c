#include "benchmarks/workload.h"

#define WORKLOAD(name) extern const Workload name##_workload;
#include "benchmarks/workloads.def"
#undef WORKLOAD

const Workload *const workloads[] = {
#define WORKLOAD(name) &name##_workload,
#include "benchmarks/workloads.def"
#undef WORKLOAD
    NULL,
};

unsigned workload_type_count(const Workload *workload) {
    unsigned count = 0;
    while (workload->txn_types && workload->txn_types[count])
        count++;
    if (count > MAX_TXN_TYPES)
        error_fatal("%s has more than %d transaction types", workload->name, MAX_TXN_TYPES);
    return count;
}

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

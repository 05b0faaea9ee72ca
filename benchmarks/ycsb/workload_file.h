/* What the keys of a YCSB workload file mean in terms of our options. */
#pragma once

#include "benchmarks/workload.h"

#define WORKLOAD_FILE_KEYS 17

typedef struct WorkloadFile {
    const char *path;
    uint64_t operations;                /* 0 if the file sets no end */
    unsigned lines[WORKLOAD_FILE_KEYS]; /* of the keys that were taken; else 0 */
} WorkloadFile;

/* Gives a value to each parameter that the file sets and that has none yet. Warns of other keys. */
bool workload_file_read(WorkloadFile *file, Parameters *parameters, Error *error);

/* Warns of the keys whose parameters turned out not to shape the run. */
void workload_file_warn_unused(const WorkloadFile *file, const Parameters *parameters);

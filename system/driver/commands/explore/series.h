/* Explores consecutive seeds in child processes, so that a crash or a hang is a verdict too. */
#pragma once

#include "system/driver/commands/command.h"
#include "system/driver/commands/explore/plan.h"

#define MOST_JOBS 256

typedef struct Series {
    uint64_t first_seed;
    uint64_t schedules; /* 0 for no limit */
    Nanos duration;     /* of real time; 0 for no limit */
    uint64_t jobs;
    const Explored *workload; /* NULL for any */
} Series;

/* Only in a simulated binary. Prints the totals, or a failure and how `program` replays it. */
Status series_explore(const Series *series, const char *program);

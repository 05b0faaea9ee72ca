/* Explores consecutive seeds in child processes, so that a crash or a hang is a verdict too. */
#pragma once

#include "system/driver/command.h"
#include "system/runtime/setting.h"

#define MOST_JOBS 256

typedef struct Series {
    uint64_t first_seed;
    uint64_t schedules; /* 0 for no limit */
    Nanos duration;     /* of real time; 0 for no limit */
    uint64_t jobs;
} Series;

/* Only in a simulated binary. Prints the totals, or a failure and how `program` replays it. */
Status series_explore(const Series *series, const char *program);

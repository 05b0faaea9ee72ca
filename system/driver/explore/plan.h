/* All that one seed decides: a small contended run, and the machine that it meets. */
#pragma once

#include <stdio.h>

#include "system/driver/options.h"
#include "system/runtime/simulated/simulation.h"

/* The settings point into `values`, so a plan is never copied. */
typedef struct Plan {
    Settings settings;
    char values[OPTION_COUNT][96];
    Simulation simulation;
    bool may_time_out;
    uint64_t disk_operations_until_cut; /* 0 if the power stays on */
} Plan;

void plan_draw(Plan *plan, uint64_t seed);
void plan_print(const Plan *plan, FILE *out);

/* One explored schedule: the driver's own run, a recovery if it wrote logs, and the verdict. */
#pragma once

#include "system/driver/commands/explore/plan.h"

typedef struct TrialTotals {
    uint64_t schedules;
    uint64_t commits;
    uint64_t aborts;
    uint64_t recoveries;
    uint64_t power_cuts;
    uint64_t fingerprint; /* a sum over the schedules, so their order does not matter */
} TrialTotals;

/* Adds to the totals. After false the process is fit for no other trial. */
bool trial_run(uint64_t seed, const Explored *workload, TrialTotals *totals, Error *error);

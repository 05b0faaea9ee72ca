/*
 * Judges each attempt as it ends, by rules that hold at every isolation level and up to a power
 * cut: no dirty, stale or fractured read, no dirty or lost write, commits in the order of their
 * dependencies, and no acknowledgement before the attempt's writes and reads are durable.
 */
#pragma once

#include "concurrency_control/engine/engine.h"
#include "system/driver/commands/explore/plan.h"

typedef struct Testimony {
    uint64_t commits;
    uint64_t aborts;
    Ticket newest_acknowledged; /* that an acknowledged attempt wrote or read */
    Error fault;                /* the first; empty if there was none */
} Testimony;

/* Before each run. The testimony fills in as the run goes. */
const Testimony *witness_start(const Plan *plan);

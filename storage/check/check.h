/* Judges the recorded history after the run. docs/checking.md gives the rules. */
#pragma once

#include "system/runtime/error.h"

/* Of the committed attempts. */
typedef struct CheckSummary {
    uint64_t transactions;
    uint64_t reads;
    uint64_t writes;
    uint64_t gaps;
} CheckSummary;

/*
 * True if the committed attempts are serializable, and the tables hold their last writes.
 * Otherwise `error` describes one anomaly.
 */
bool check_history(CheckSummary *summary, Error *error);

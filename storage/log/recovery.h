/*
 * Rebuilds the tables from a log folder (the paper's section 5.3). It never writes to the folder,
 * so it can be killed and run again. In order: recovery_open, loading the tables as the description
 * says, recovery_replay, recovery_close.
 */
#pragma once

#include "storage/log/log_reader.h"

typedef struct Recovery {
    LogReader engine;   /* its name is NULL if the folder has only a deciding log */
    LogReader deciding; /* the binlog or the merged log: what it holds has committed */

    /* From recovery_replay. */
    uint64_t redone;
    uint64_t redone_from_deciding; /* of those, the ones that the engine log lacks */
    uint64_t undone;
    uint64_t longest_undone_chain; /* the most undone transactions that changed one row */
    uint64_t changes[MAX_TABLES];  /* by the transactions that committed */
} Recovery;

/* Checks every frame. Call recovery_close afterwards in either case. */
bool recovery_open(Recovery *recovery, const char *folder, Error *error);
bool recovery_replay(Recovery *recovery, Error *error);
void recovery_close(Recovery *recovery);

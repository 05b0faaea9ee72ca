/*
 * Applies a replica's log to its tables, on every worker, as the log grows. It reads the log back
 * from the file, so it may fall any distance behind, and nobody waits for it.
 */
#pragma once

#include "storage/log/stream.h"
#include "system/runtime/disk.h"

typedef struct Applied {
    uint64_t txns;
    uint64_t hot_txns;
    bool has_diverged; /* a change did not fit its row */
    Lag lag;
} Applied;

/* Before runtime_run, which a fault here fails. */
void applier_spawn(DiskFile *log, ApplyMode mode);

/* These three are for one other thread, once the run's fibers have started. */

/* The log now has whole, well-formed frames up to `bytes`, with that many transactions in all. */
void applier_extend(uint64_t bytes, uint64_t txns, Nanos arrival);
uint64_t applier_txns(void);
/* The fibers return once they have caught up. */
void applier_end(void);

/* After the run. */
Applied applier_close(void);

/*
 * One run: settings in, results out, nothing printed. In order: run_prepare, run_execute, anything
 * that reads the tables, run_close. A process may make several runs, one at a time.
 */
#pragma once

#include "storage/check/check.h"
#include "system/driver/clients.h"
#include "system/driver/run_log.h"

typedef struct Results {
    Nanos window;
    Statistics measured;
    Histogram by_type[MAX_TXN_TYPES]; /* the latencies again, by Workload.txn_types */
    uint64_t total_committed;         /* in the window or not: what the tables hold */
    double cpu_percent;
    bool interrupted;
    bool verified;
    Error violation; /* of the workload's invariants; empty if they held */
    Error anomaly;   /* what --check found; empty if nothing */
    CheckSummary checked;
    LogTotals log;
} Results;

typedef struct Progress {
    bool warming_up;
    Nanos elapsed; /* of the warm-up, or of the window */
    uint64_t total_committed;
    uint64_t hot_rows;
} Progress;

/* Called on a worker a few times a second, so it must be quick. */
typedef void ProgressReporter(const Settings *settings, const Progress *progress);

/*
 * Completes and checks the settings and declares the tables, without loading anything. False means
 * bad input. Call run_close afterwards in either case.
 */
bool run_prepare(Settings *settings, Error *error);

/* Loads, runs and verifies. False if there is no result to show. `reporter` may be NULL. */
bool run_execute(const Settings *settings, ProgressReporter *reporter, Results *results,
                 Error *error);

/* Instead of run_execute: only loads the tables, for a log to be replayed on them. */
bool run_load(const Settings *settings, Error *error);

void run_close(void);

/*
 * Closes the window now. False if the clients have not started, in which case it does nothing:
 * loading cannot be cut short. Any thread may call it.
 */
bool run_interrupt(void);

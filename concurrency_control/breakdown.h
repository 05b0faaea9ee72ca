/* Where a client's time goes. Each moment of the measured window counts for one activity. */
#pragma once

#include "concurrency_control/txn.h"
#include "system/runtime/runtime.h"

typedef enum Activity {
    ACTIVITY_USEFUL,
    ACTIVITY_INDEX,
    ACTIVITY_PROTOCOL,
    ACTIVITY_WAITING, /* off the worker, except for durability */
    ACTIVITY_ABORTED, /* all but the waiting of an attempt that rolled back */
    ACTIVITY_COMMIT,
    ACTIVITY_COUNT,
} Activity;

typedef struct Breakdown {
    Nanos spent[ACTIVITY_COUNT];
} Breakdown;

typedef struct Stopwatch {
    ParkWatcher watcher;
    const _Atomic Nanos *closes;
    Nanos since;
    Activity activity;
    Activity before_parking;
    Breakdown total;
    Breakdown before_attempt;
} Stopwatch;

/* Both in the client's fiber, between transactions. From `opens` until the start it has waited. */
void breakdown_start(Txn *txn, Stopwatch *stopwatch, Nanos opens, const _Atomic Nanos *closes);
void breakdown_stop(Txn *txn, Breakdown *sum);

void breakdown_add(Breakdown *sum, const Breakdown *part);

/* The rest is for the engine. */

void breakdown_switch(Stopwatch *stopwatch, Activity activity);

/* NULL stands for a run without a breakdown. */
static inline void breakdown_enter(Stopwatch *stopwatch, Activity activity) {
    if (UNLIKELY(stopwatch))
        breakdown_switch(stopwatch, activity);
}

void breakdown_begin_attempt(Stopwatch *stopwatch);
void breakdown_write_off_attempt(Stopwatch *stopwatch);

/*
 * While txn->diverts_statements, each statement starts here instead, and is called back. That
 * leaves an untimed statement with one test at its start and one where it meets the protocol.
 */
typedef TxnResult ReadStatement(Txn *txn, Table *table, Key key, const void **row);
typedef TxnResult ScanStatement(Txn *txn, Table *table, Key low, Key high, RowVisitor *visit,
                                void *context);
TxnResult breakdown_read(ReadStatement *read, Txn *txn, Table *table, Key key, const void **row);
TxnResult breakdown_update(Txn *txn, Table *table, Key key, RowEditor *edit, void *context,
                           UpdateHint hint);
TxnResult breakdown_insert(Txn *txn, Table *table, Key key, const void *row);
TxnResult breakdown_delete(Txn *txn, Table *table, Key key);
TxnResult breakdown_scan(ScanStatement *scan, Txn *txn, Table *table, Key low, Key high,
                         RowVisitor *visit, void *context);

/*
 * The seam: what a protocol is given, and the functions that it defines.
 *
 * The engine finds rows, pays the modelled delays and keeps one Access for each row that an attempt
 * touches. The protocol decides when the attempt may see or change a row's image (storage/row.h),
 * and when it may commit. Every function here runs in the client's fiber, and may park.
 */
#pragma once

#include "concurrency_control/engine.h"
#include "storage/log/commit_queue.h"
#include "storage/table.h"
#include "system/runtime/arena.h"
#include "system/runtime/runtime.h"

typedef struct Access Access;

/*
 * The protocol's cc_types.h, chosen by CC_ALG through protocols.def. It defines three structs, all
 * zero at first: CcRow, in every row; CcTxn, in every client's Txn; and CcAccess, in every Access.
 */
#include CC_TYPES

struct Access {
    Row *row;
    Table *table;
    Access *older; /* the attempt's previous access */
    Access *next_in_bucket;
    bool written;
    CcAccess cc;
};

#define ACCESS_BUCKETS 64

/* One for each client, reused by all its transactions. */
struct Txn {
    OWN_CACHE_LINE _Atomic uint64_t state; /* see attempt.h */
    Fiber *fiber;
    unsigned client;
    _Atomic Nanos submitted;
    unsigned retries;
    unsigned planned_statements; /* 0 if the workload did not say */
    unsigned statements;         /* begun in this attempt */
    bool has_written;
    Ticket
        dependency; /* the protocol raises it to the ticket of any undurable write that it shows */
    Access *accesses; /* newest first */
    uint64_t buckets_in_use;
    Arena arena; /* for the protocol too; emptied when an attempt begins */
    TxnCounters counters;
    CcTxn cc;
    Access *buckets[ACCESS_BUCKETS];
};

#include "concurrency_control/attempt.h"

/* What the engine gives. */

extern EngineSettings engine_settings;

static inline CcRow *cc_row(Row *row) {
    return row_lock_state(row);
}

/* The image in the table, as opposed to a private copy. */
static inline void *access_image(const Access *access) {
    return row_image(access->table, access->row);
}

/* Room for one image, until the attempt ends. */
static inline void *access_new_image(Txn *txn, const Access *access) {
    return arena_take(&txn->arena, access->table->image_bytes);
}

/* A total order that retries keep, so that favouring the older lets nobody starve. */
static inline bool txn_is_older(const Txn *txn, const Txn *than) {
    Nanos mine = LOAD_RELAXED(&txn->submitted);
    Nanos theirs = LOAD_RELAXED(&than->submitted);
    return mine != theirs ? mine < theirs : txn->client < than->client;
}

/*
 * Call once the attempt can no longer abort, and before any that depends on it can get as far.
 * Returns the ticket to await: for an attempt that wrote nothing, that is its dependency.
 */
Ticket txn_enter_commit_queue(Txn *txn);

/* What a protocol defines. */

typedef enum Intent {
    INTENT_LOCK, /* SELECT FOR UPDATE */
    INTENT_UPDATE,
    INTENT_INSERT,
} Intent;

/* Checks engine_settings, before the tables exist. */
bool cc_configure(Error *error);

/* Before and after the run, outside any fiber. cc_start may spawn background fibers. */
void cc_start(void);
void cc_close(void);

void cc_begin(Txn *txn);

/*
 * Both return the image as this attempt sees it, which must stay as it is until the next
 * statement; or NULL, after attempt_abort. cc_lock also secures the right to write it.
 */
const void *cc_read(Txn *txn, Access *access);
const void *cc_lock(Txn *txn, Access *access, Intent intent);

/*
 * Straight after cc_lock: returns the image to change, and cannot fail. cc_wrote follows the
 * change. access->written is set between the two.
 */
void *cc_write(Txn *txn, Access *access);
void cc_wrote(Txn *txn, Access *access, UpdateHint hint);

/*
 * True once the attempt is committed, its ticket is durable and it holds nothing. False after
 * attempt_abort; cc_rollback then follows.
 */
bool cc_commit(Txn *txn);

/* The attempt is already marked as aborted. */
void cc_rollback(Txn *txn);

uint64_t cc_hot_row_count(void);

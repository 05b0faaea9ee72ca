/*
 * Bamboo (Guo, Wu, Yan and Yu, SIGMOD 2021): wound-wait in which a lock retires after the last
 * write to its row. This file is a transaction's side of it; chain.h has a row's.
 */
#include "innodb_work.h"
#include "row_word.h"
#include "timestamp.h"

enum {
    RETRY_TIMESTAMP_KEEP,
    RETRY_TIMESTAMP_NEW,
};

bool cc_configure(UNUSED Error *error) {
    return true;
}

void cc_start(void) {
    row_word_start();
}

void cc_close(void) {
    row_word_close();
}

/* A retry that is the youngest again would be wounded by the same rivals, unless it pauses. */
static NOINLINE void start_young(Txn *txn) {
    uint64_t draw = mix_u64((uint64_t)txn->client << 32 | attempt_number(txn));
    STORE_RELAXED(&txn->cc.timestamp, NO_TIMESTAMP);
    attempt_sleep(txn, scale_u64(draw, engine_settings.tuning.retry_pause));
}

void cc_begin(Txn *txn) {
    if (UNLIKELY(txn->retries) && engine_settings.tuning.retry_timestamp == RETRY_TIMESTAMP_NEW)
        start_young(txn);
    STORE_RELAXED(&txn->cc.inherited, NO_TICKET);
    txn->cc.started = clock_recent();
    if (txn->retries == 0)
        STORE_RELAXED(&txn->cc.timestamp, NO_TIMESTAMP);
    if (!engine_settings.tuning.dynamic_timestamps)
        timestamp_assign(txn);
}

static inline bool acquire(Txn *txn, Access *access, bool writes) {
    return innodb_work_is_on() ? innodb_acquire(txn, access, writes)
                               : row_word_acquire(txn, access, writes);
}

static inline void retire(Txn *txn, Access *access) {
    if (innodb_work_is_on())
        innodb_retire(txn, access);
    else
        row_word_retire(access);
}

const void *cc_read(Txn *txn, Access *access) {
    bool listed = access->cc.hold != HOLD_NONE || acquire(txn, access, false);
    return listed ? access->cc.image : NULL;
}

static bool own(Txn *txn, Access *access) {
    if (LIKELY(access->cc.hold == HOLD_NONE))
        return acquire(txn, access, true);
    return access->cc.hold == HOLD_OWNED || row_word_take_back(txn, access);
}

const void *cc_lock(Txn *txn, Access *access, Intent intent) {
    access->cc.deletes |= intent == INTENT_DELETE;
    return own(txn, access) ? access->cc.image : NULL;
}

void *cc_write(UNUSED Txn *txn, Access *access) {
    return access->cc.image;
}

/* So near the end, retiring would gain little and still risk a cascade. */
static bool is_near_the_end(const Txn *txn) {
    double planned = txn->planned_statements;
    double left = planned - txn->statements;
    return left >= 0 && left < planned * engine_settings.tuning.retire_delta;
}

void cc_wrote(Txn *txn, Access *access, UpdateHint hint) {
    if (hint == UPDATE_LAST && !access->cc.deletes && !is_near_the_end(txn))
        retire(txn, access);
}

/* As owner it has wounded the row's younger readers; once unblocked, the older ones are gone. */
bool cc_exclude(Txn *txn, Access *access) {
    Hold before = access->cc.hold;
    if (!own(txn, access) || !attempt_await_unblocked(txn, NEVER))
        return false;
    if (before == HOLD_NONE)
        row_word_withdraw(access);
    else if (before != HOLD_OWNED)
        retire(txn, access);
    return true;
}

static bool can_retire(const Access *access) {
    return access->cc.hold == HOLD_OWNED && !access->cc.deletes;
}

static void retire_the_rest(Txn *txn) {
    for (Access *access = txn->accesses; access; access = access->older) {
        if (can_retire(access))
            retire(txn, access);
    }
}

static bool has_more_to_retire(const Txn *txn) {
    for (const Access *access = txn->accesses; access; access = access->older) {
        if (can_retire(access))
            return true;
    }
    return false;
}

/* Rows that were kept because the end seemed near retire after all if it is slow to come. */
static NOINLINE void await_predecessors(Txn *txn) {
    if (has_more_to_retire(txn)) {
        Nanos start = clock_now();
        double elapsed = (double)(start - min_u64(start, txn->cc.started));
        Nanos end = start + (Nanos)(elapsed * engine_settings.tuning.retire_delta);
        while (attempt_is_blocked(txn) && attempt_is_running(txn) && !runtime_stopping() &&
               clock_now() < end)
            fiber_park(end);
        txn->counters.lock_wait += clock_now() - start;
        if (attempt_is_blocked(txn) && attempt_is_running(txn))
            retire_the_rest(txn);
    }
    attempt_await_unblocked(txn, NEVER);
}

/* An older reader can block the attempt anew at any moment before the seal. */
static bool seal(Txn *txn) {
    while (!attempt_try_seal(txn)) {
        if (!attempt_is_running(txn))
            return false;
        await_predecessors(txn);
    }
    txn->dependency = max_u64(txn->dependency, LOAD_ACQUIRE(&txn->cc.inherited));
    return true;
}

/* Needs no latch: a sealed writer is first in its list, and later ones copy from its entry. */
static void install_writes(const Txn *txn) {
    for (const Access *access = txn->accesses; access; access = access->older) {
        cost_charge(COST_QUEUE_STEP);
        if (access->written)
            image_copy(access->table, access_image(access), access->cc.image);
    }
}

static void release_rows(Txn *txn, Ticket ticket, bool deleted_too) {
    for (Access *access = txn->accesses; access; access = access->older) {
        if (access->cc.hold != HOLD_NONE && (deleted_too || !access->deleted))
            (innodb_work_is_on() ? innodb_release : row_word_release)(access, ticket);
    }
}

bool cc_commit(Txn *txn) {
    if (!seal(txn))
        return false;
    if (txn->has_written) {
        install_writes(txn);
        if (commit_queue_must_wait(txn->dependency)) {
            retire_the_rest(txn);
            commit_queue_await(txn->dependency);
        }
    }
    Ticket ticket = txn_enter_commit_queue(txn);
    release_rows(txn, ticket, !txn->has_deleted);
    commit_queue_await(ticket);
    /* A vacated row can hand its ticket to nobody, so it stays until the delete is durable. */
    if (UNLIKELY(txn->has_deleted)) {
        txn_vacate_deleted_rows(txn);
        release_rows(txn, ticket, true);
    }
    return true;
}

void cc_rollback(Txn *txn) {
    for (Access *access = txn->accesses; access; access = access->older) {
        if (access->cc.hold != HOLD_NONE)
            row_word_withdraw(access);
    }
}

#include "concurrency_control/parts/optimistic/optimistic.h"

#include <stdlib.h>

#include "concurrency_control/parts/backoff/backoff.h"

/* A vacated row cannot pass on its ticket, so its table does. */
static _Atomic Ticket last_deletes[MAX_TABLES];

bool cc_configure(UNUSED Error *error) {
    return true;
}

void cc_start(void) {
    for (unsigned i = 0; i < MAX_TABLES; i++)
        last_deletes[i] = NO_TICKET;
    optimistic_start();
}

void cc_close(void) {
}

void cc_begin(Txn *txn) {
    backoff_before_retry(txn);
}

static uint64_t unlocked_word(Row *row) {
    uint64_t word = 0;
    for (unsigned rounds = 0; UNLIKELY((word = LOAD_ACQUIRE(word_of(row))) & WORD_LOCKED);)
        spin_pause(&rounds);
    return word;
}

const void *cc_read(Txn *txn, Access *access) {
    CcAccess *own = &access->cc;
    if (own->image)
        return own->image;
    const Table *table = access->table;
    own->image = access_new_image(txn, access);
    do {
        own->seen = unlocked_word(access->row);
        image_read_racing(table, own->image, access_image(access));
    } while (UNLIKELY(!optimistic_same_version(own->seen, unlocked_word(access->row))));
    own->statement = txn->statements;
    own->was_present = image_is_present(table, own->image);
    if (engine_settings.commits_wait) {
        txn->dependency = max_u64(txn->dependency, LOAD_ACQUIRE(row_ticket(table, access->row)));
        if (!own->was_present)
            txn->dependency = max_u64(txn->dependency, LOAD_ACQUIRE(&last_deletes[table->id]));
    }
    return own->image;
}

const void *cc_lock(Txn *txn, Access *access, UNUSED Intent intent) {
    return cc_read(txn, access);
}

void *cc_write(UNUSED Txn *txn, Access *access) {
    return access->cc.image;
}

void cc_wrote(UNUSED Txn *txn, UNUSED Access *access, UNUSED UpdateHint hint) {
}

static bool is_absent_and_unlocked(const Table *table, Row *row) {
    uint64_t word = atomic_load(word_of(row));
    return !(word & WORD_LOCKED) && !image_is_present_racing(table, row_image(table, row)) &&
           optimistic_same_version(word, atomic_load(word_of(row)));
}

static bool range_holds(const Txn *txn, const Range *range) {
    BtreeCursor cursor = {0};
    for (Row *row = table_next_entry(range->table, range->low, &cursor); row->key <= range->high;
         row = table_next_entry(range->table, row->key + 1, &cursor)) {
        const Access *access = txn_find_access(txn, row);
        if (access ? access->cc.statement > range->statement && access->cc.was_present
                   : !is_absent_and_unlocked(range->table, row))
            return false;
    }
    return !delete_trail_crosses(&range->table->deletes, range->deletes, range->low, range->high);
}

bool optimistic_ranges_hold(const Txn *txn) {
    for (const Range *range = txn->ranges; range; range = range->older) {
        if (!range_holds(txn, range))
            return false;
    }
    return true;
}

static void unlock_writes(Txn *txn) {
    for (Access *access = txn->accesses; access; access = access->older) {
        if (access->cc.is_locked)
            STORE_RELEASE(word_of(access->row), access->cc.seen);
        access->cc.is_locked = false;
    }
}

/* Succeeds if nobody has locked or changed the row's word. */
static bool try_lock(Access *access) {
    uint64_t word = access->cc.seen;
    access->cc.is_locked =
        atomic_compare_exchange_strong(word_of(access->row), &word, word | WORD_LOCKED);
    return access->cc.is_locked;
}

static bool lock_if_unchanged(Access *access) {
    do {
        uint64_t word = unlocked_word(access->row);
        if (!optimistic_same_version(word, access->cc.seen))
            return false;
        access->cc.seen = word;
    } while (!try_lock(access));
    return true;
}

static int by_table_and_key(const void *first, const void *second) {
    const Access *a = *(Access *const *)first;
    const Access *b = *(Access *const *)second;
    if (a->table != b->table)
        return a->table->id < b->table->id ? -1 : 1;
    if (a->row->key != b->row->key)
        return a->row->key < b->row->key ? -1 : 1;
    return (a->row->number > b->row->number) - (a->row->number < b->row->number);
}

/* Waiting for a lock is safe only if everybody who waits takes them in one order. */
static NOINLINE bool lock_writes_in_order(Txn *txn) {
    unlock_writes(txn);
    size_t count = 0;
    for (Access *access = txn->accesses; access; access = access->older) {
        if (access->written &&
            !optimistic_same_version(access->cc.seen, LOAD_RELAXED(word_of(access->row))))
            return false;
        count += access->written;
    }
    Access **writes = arena_take(&txn->arena, count * sizeof(Access *));
    count = 0;
    for (Access *access = txn->accesses; access; access = access->older) {
        if (access->written)
            writes[count++] = access;
    }
    qsort(writes, count, sizeof(Access *), by_table_and_key);
    for (size_t i = 0; i < count; i++) {
        if (!lock_if_unchanged(writes[i]))
            return false;
    }
    return true;
}

static bool lock_writes(Txn *txn) {
    for (Access *access = txn->accesses; access; access = access->older) {
        if (access->written && UNLIKELY(!try_lock(access)))
            return lock_writes_in_order(txn);
    }
    return true;
}

static NOINLINE void leave_tickets(const Txn *txn, Ticket ticket) {
    for (const Access *access = txn->accesses; access; access = access->older) {
        if (access->written)
            STORE_RELEASE(row_ticket(access->table, access->row), ticket);
        if (access->deleted)
            atomic_raise(&last_deletes[access->table->id], ticket);
    }
}

static void install_and_unlock(Txn *txn, Ticket ticket) {
    if (engine_settings.commits_wait)
        leave_tickets(txn, ticket);
    for (Access *access = txn->accesses; access; access = access->older) {
        if (access->written)
            image_write_racing(access->table, access_image(access), access->cc.image);
    }
    txn_vacate_deleted_rows(txn);
    for (Access *access = txn->accesses; access; access = access->older) {
        if (access->written)
            STORE_RELEASE(word_of(access->row), txn->cc.commit_word);
    }
}

static void depend_on_deletes(Txn *txn) {
    for (const Range *range = txn->ranges; range; range = range->older)
        txn->dependency = max_u64(txn->dependency, LOAD_ACQUIRE(&last_deletes[range->table->id]));
}

bool cc_commit(Txn *txn) {
    depend_on_deletes(txn);
    if (txn->has_written && commit_queue_must_wait(txn->dependency))
        commit_queue_await(txn->dependency);
    if (!lock_writes(txn) || !optimistic_validate(txn) || !attempt_try_seal(txn)) {
        unlock_writes(txn);
        attempt_abort(txn, ABORT_CONFLICT);
        return false;
    }
    depend_on_deletes(txn);
    Ticket ticket = txn_enter_commit_queue(txn);
    if (txn->has_written)
        install_and_unlock(txn, ticket);
    commit_queue_await(ticket);
    return true;
}

void cc_rollback(UNUSED Txn *txn) {
}

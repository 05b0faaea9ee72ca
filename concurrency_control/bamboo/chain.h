/*
 * Bamboo's lists for one row, and the rules that change them. The caller holds the row's latch.
 *
 * 1. The owner, if any, is the last entry, and writes. All other entries are retired.
 * 2. Of two entries that conflict, the earlier is older or sealed.
 * 3. An entry is blocked exactly if it conflicts with one before it. Each blocked entry is one
 *    blocker of its attempt.
 * 4. Waiters are in order of age. There are none without an owner that is older or sealed.
 * 5. An entry's image began as a copy of the one before it; the first one's, of the table's.
 *
 * So every wait is for an older or a sealed attempt, and there is no deadlock.
 */
#pragma once

#include "concurrency_control/protocol.h"

typedef struct Chain {
    CcRow *row;
    List entries;
    List writers; /* those of the entries that write, so that no search wades through readers */
    List waiters;
    Entry *owner;
} Chain;

static inline Entry *entry_at(const Link *link) {
    return link ? CONTAINER_OF(link, Entry, link) : NULL;
}

/* Puts a request among the waiters. chain_promote may grant it at once. */
void chain_request(Chain *chain, Entry *entry);

/* Grants waiters, oldest first, and wakes all of them but `caller`. Call after every change. */
void chain_promote(Chain *chain, const Entry *caller);

/* Makes a retired reader or writer the owner. It never has to wait: all after it are younger. */
void chain_take_back(Chain *chain, Entry *entry);

/* Takes out a waiter or an entry, and unblocks those that only it blocked. */
void chain_remove(Chain *chain, Entry *entry);

/* Aborts and takes out all that have seen this writer's image. */
void chain_cascade(Chain *chain, const Entry *writer);

/* Asserts the invariants. Does nothing with NDEBUG. */
void chain_check(const Chain *chain);

/* Of the row's last writer that committed; under the latch, and only if commits wait. */
static inline _Atomic Ticket *entry_row_ticket(const Entry *entry) {
    const Access *access = CONTAINER_OF(entry, Access, cc);
    return row_ticket(access->table, access->row);
}

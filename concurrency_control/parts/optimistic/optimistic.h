/*
 * Optimistic concurrency control: an attempt works on private copies, then locks the rows that it
 * wrote, validates, and installs. Nobody parks while holding such a lock, so others spin on it.
 */
#pragma once

#include "concurrency_control/protocol.h"

/* What the protocol defines. */

void optimistic_start(void);

/* Whether two words, the lock aside, belong to one version of a row. */
bool optimistic_same_version(uint64_t a, uint64_t b);

/*
 * The written rows are locked, and still as the attempt read them. Decides whether it may commit,
 * and if so sets txn->cc.commit_word.
 */
bool optimistic_validate(Txn *txn);

/* What it is given. */

static inline _Atomic uint64_t *word_of(Row *row) {
    return &cc_row(row)->word;
}

/* False if a row has entered or left one of txn->ranges since its scan, or is being written there.
 */
bool optimistic_ranges_hold(const Txn *txn);

/*
 * With --bamboo-locks innodb, each step on a row also does what InnoDB's lock table would: it makes
 * a lock object, and walks the row's waiters. None of that changes who is granted.
 */
#pragma once

#include "chain.h"

enum {
    BAMBOO_LOCKS_OWN,
    BAMBOO_LOCKS_INNODB,
};

static inline bool innodb_work_is_on(void) {
    return UNLIKELY(engine_settings.tuning.bamboo_locks == BAMBOO_LOCKS_INNODB);
}

/* For a request, and again for the entry among the retired that replaces it. Hold no latch. */
static inline void innodb_make_lock(Txn *txn) {
    if (innodb_work_is_on())
        txn_pay(txn, COST_LOCK_OBJECT);
}

/* Once for a request, and before and after the grants of an owner's release. */
static inline void innodb_walk(Chain *chain) {
    if (!innodb_work_is_on())
        return;
    uint64_t steps = 0;
    for (Link *volatile link = chain->waiters.first; link; link = link->next)
        steps++;
    walk_charge(&chain->walks, steps);
}

/*
 * With --bamboo-locks innodb, each step on a row also does what InnoDB's lock table would: it makes
 * a lock object, and walks the requests on the row's page. None of that changes who is granted.
 */
#pragma once

#include "concurrency_control/protocol.h"

enum {
    BAMBOO_LOCKS_OWN,
    BAMBOO_LOCKS_INNODB,
};

static inline bool innodb_work_is_on(void) {
    return UNLIKELY(engine_settings.tuning.bamboo_locks == BAMBOO_LOCKS_INNODB);
}

/* Each does the step of row_word.h, with InnoDB's work around it. */
bool innodb_acquire(Txn *txn, Access *access, bool writes);
void innodb_retire(Txn *txn, Access *access);
void innodb_release(Access *access, Ticket ticket);

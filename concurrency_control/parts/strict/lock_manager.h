/*
 * Strict two-phase locking over any lock manager: strict.c is the protocol, and the lock manager
 * defines these. Its CcAccess has the fields `LockMode held` and `void *before`.
 */
#pragma once

#include "concurrency_control/protocol.h"

void lock_manager_start(void);
void lock_manager_close(void);

/* As each attempt begins. */
void lock_manager_begin(Txn *txn);

/* Raises access->cc.held to `mode`, or returns false after attempt_abort. */
bool lock_acquire(Txn *txn, Access *access, LockMode mode);

/* The same for a row that is about to be inserted. */
bool lock_acquire_for_insert(Txn *txn, Access *access);

void lock_release_all(Txn *txn);

/* The rest are needed only with CC_INNODB_RULES. */

/* Gives up a row that has left its table, and sets access->cc.held to LOCK_NONE. */
void lock_release_departed(Txn *txn, Access *access);

/* The attempt is about to wait for a gap: shows its locks to the detector, and searches. */
void lock_prepare_gap_wait(Txn *txn);

/* How often heavier waiters may pass the first one. Then it goes next, so it cannot starve. */
#define MOST_GRANTS_PAST_A_WAITER 16

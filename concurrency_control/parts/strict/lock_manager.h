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

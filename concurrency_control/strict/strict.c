/* Strict two-phase locking: writes go in place, and every lock is held until durable. */
#include "concurrency_control/locking/undo.h"
#include "concurrency_control/strict/lock_manager.h"

bool cc_configure(UNUSED Error *error) {
    return true;
}

void cc_start(void) {
    lock_manager_start();
}

void cc_close(void) {
    lock_manager_close();
}

void cc_begin(UNUSED Txn *txn) {
}

const void *cc_read(Txn *txn, Access *access) {
    if (access->cc.held == LOCK_NONE && !lock_acquire(txn, access, LOCK_SHARED))
        return NULL;
    return access_image(access);
}

const void *cc_lock(Txn *txn, Access *access, Intent intent) {
    bool locked = access->cc.held == LOCK_EXCLUSIVE ||
                  (intent == INTENT_INSERT ? lock_acquire_for_insert(txn, access)
                                           : lock_acquire(txn, access, LOCK_EXCLUSIVE));
    return locked ? access_image(access) : NULL;
}

void *cc_write(Txn *txn, Access *access) {
    return undo_prepare_write(txn, access);
}

void cc_wrote(UNUSED Txn *txn, UNUSED Access *access, UNUSED UpdateHint hint) {
}

bool cc_commit(Txn *txn) {
    if (!attempt_try_seal(txn))
        return false;
    commit_queue_await(txn_enter_commit_queue(txn));
    lock_release_all(txn);
    return true;
}

void cc_rollback(Txn *txn) {
    undo_all_writes(txn);
    lock_release_all(txn);
}

/* Strict two-phase locking: writes go in place, and every lock is held until durable. */
#include "concurrency_control/parts/locking/in_place.h"
#include "concurrency_control/parts/strict/lock_manager.h"

bool cc_configure(UNUSED Error *error) {
    return true;
}

void cc_start(void) {
    in_place_start();
    lock_manager_start();
}

void cc_close(void) {
    lock_manager_close();
    in_place_close();
}

void cc_begin(Txn *txn) {
    in_place_begin(txn);
    lock_manager_begin(txn);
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

bool cc_exclude(Txn *txn, Access *access) {
    return cc_lock(txn, access, INTENT_LOCK);
}

#if CC_INNODB_RULES
void cc_release_departed(Txn *txn, Access *access) {
    lock_release_departed(txn, access);
}
#endif

void *cc_write(Txn *txn, Access *access) {
    return in_place_write(txn, access);
}

void cc_wrote(UNUSED Txn *txn, UNUSED Access *access, UNUSED UpdateHint hint) {
}

bool cc_commit(Txn *txn) {
    if (!attempt_try_seal(txn))
        return false;
    in_place_finish_commit(txn, in_place_enter_commit_queue(txn));
    lock_release_all(txn);
    return true;
}

void cc_rollback(Txn *txn) {
    in_place_undo_all(txn);
    lock_release_all(txn);
}

/*
 * Wound-wait: a requester aborts the younger holders that it conflicts with, unless they are
 * already committing, and then waits. The oldest waiter is granted first.
 */
#include "concurrency_control/parts/age_locks/age_lock.h"

/* A retry needs no pause: it waits behind whoever wounded it. */
void lock_manager_begin(UNUSED Txn *txn) {
}

bool age_rule_lets_wait(Txn *requester, Txn *holder, bool conflicts) {
    if (conflicts && txn_is_older(requester, holder))
        attempt_abort(holder, ABORT_CONFLICT);
    return true;
}

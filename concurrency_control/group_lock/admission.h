/* Who gets a hot row's turn. The rest of admission.c is declared in row_locks/hot_policy.h. */
#pragma once

#include "dependency_list.h"

/* NULL if the transaction is not in the row's list, nor waiting to be. */
static inline Member *member_for(Txn *txn, const Access *access) {
    return access->cc.member ? &txn->cc.members[access->cc.member - 1] : NULL;
}

/*
 * For a member that has read the row or passed it on, and now wants to write. Waiting behind its
 * own successors would be circular, so it succeeds only if none would be hurt. The queue is open.
 */
bool group_retake_turn(LockQueue *queue, Member *member);

bool group_is_full(const HotState *hot);

/*
 * A hot row's dependency list. Every function here is called with the row's queue open.
 *
 * 1. At most one member has the turn, and it is the last.
 * 2. A member is blocked exactly if it conflicts with one before it. Each blocked member is one
 *    blocker of its attempt, which therefore enters the commit queue after those before it.
 * 3. The doomed members are writers, and end the list. While there are any, nobody joins.
 * 4. Plain locks and members never conflict: whoever comes second waits.
 */
#pragma once

#include "concurrency_control/parts/row_locks/lock_queue.h"

static inline Member *member_at(const Link *link) {
    return CONTAINER_OF(link, Member, entry.link);
}

static inline bool member_writes(const Member *member) {
    return member->entry.mode == LOCK_EXCLUSIVE;
}

static inline bool dependency_list_is_frozen(const HotState *hot) {
    return hot->members.last && member_at(hot->members.last)->doomed;
}

void dependency_list_append(LockQueue *queue, Member *member, LockMode mode);

/* Unblocks those that only this member blocked. */
void dependency_list_remove(LockQueue *queue, Member *member);

/* Dooms a writer and aborts all after it. Readers among them just leave: they have no undo. */
void dependency_list_doom_from(LockQueue *queue, Member *member);

/* Asserts the invariants. Does nothing with NDEBUG. */
void dependency_list_check(const LockQueue *queue);

/*
 * With a modelled delay, a ticket is the moment at which it becomes durable. That orders the queue
 * with no shared state but the turn, so committing costs every protocol a clock reading and a
 * timer.
 */
#include "storage/log/commit_queue.h"

#include "storage/log/group_commit.h"
#include "system/runtime/runtime.h"

static CommitQueueSettings settings;
static struct { OWN_CACHE_LINE _Atomic Nanos end; } last_turn;

void commit_queue_configure(CommitQueueSettings new_settings) {
    settings = new_settings;
    atomic_store(&last_turn.end, 0);
}

bool commit_queue_keeps_records(void) {
    return settings.logs;
}

bool commit_queue_must_wait(Ticket dependency) {
    return !settings.group_commit && !commit_queue_is_durable(dependency);
}

/* Returns when the turn ends. */
static NOINLINE Nanos take_turn(void) {
    Nanos before = LOAD_RELAXED(&last_turn.end);
    Nanos end = 0;
    do {
        end = max_u64(before, clock_now()) + settings.turn;
    } while (!atomic_compare_exchange_weak(&last_turn.end, &before, end));
    return end;
}

Ticket commit_queue_enter(Ticket dependency, Record record) {
    if (settings.logs)
        return group_commit_enter(record);
    if (UNLIKELY(settings.turn))
        return max_u64(dependency, take_turn() + settings.delay);
    return settings.delay ? max_u64(dependency, clock_now() + settings.delay) : NO_TICKET;
}

bool commit_queue_is_durable(Ticket ticket) {
    return ticket == NO_TICKET ||
           (settings.logs ? group_commit_is_durable(ticket) : clock_now() >= ticket);
}

void commit_queue_await(Ticket ticket) {
    if (ticket == NO_TICKET)
        return;
    /* In a time breakdown this wait is part of the commit. */
    ParkWatcher *watcher = fiber_watch_parking(NULL);
    if (settings.logs)
        group_commit_await(ticket);
    else
        fiber_sleep_until(ticket);
    fiber_watch_parking(watcher);
}

bool commit_queue_has_failed(void) {
    return settings.logs && group_commit_has_failed();
}

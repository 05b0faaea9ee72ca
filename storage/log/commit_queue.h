/*
 * The commit queue that every protocol shares. A transaction enters when it can no longer abort,
 * and gets a ticket. Tickets become durable in order, so waiting for one covers all smaller ones.
 */
#pragma once

#include "storage/log/record.h"
#include "system/runtime/clock.h"

typedef uint64_t Ticket;
#define NO_TICKET ((Ticket)0)

typedef struct CommitQueueSettings {
    Nanos delay;
    Nanos turn; /* before the delay or the log, each writer has the queue to itself this long */
    bool group_commit;
    bool logs; /* instead of the delay; see group_commit.h */
} CommitQueueSettings;

void commit_queue_configure(CommitQueueSettings settings);

/*
 * Ask before entering, with the newest ticket of the transactions that this one depends on. True
 * if group commit is off and that is not durable yet: the caller must then await it first.
 */
bool commit_queue_must_wait(Ticket dependency);

/* Never parks. The ticket is no smaller than `dependency`. */
Ticket commit_queue_enter(Ticket dependency, Record record);

/* If not, the record is ignored, and need not be made. */
bool commit_queue_keeps_records(void);

bool commit_queue_is_durable(Ticket ticket);

/* Parks until the ticket is durable. The run's stop cuts a modelled delay short. */
void commit_queue_await(Ticket ticket);

/* Then the run is failing, waits return at once, and no client may be acknowledged. */
bool commit_queue_has_failed(void);

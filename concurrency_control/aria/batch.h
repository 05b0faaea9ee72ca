/*
 * What the workers share: the barrier between a batch's phases. The last member to arrive chooses
 * the next phase, or forms the next batch. A worker without work is no member, and is not awaited.
 */
#pragma once

#include "ordered_locks.h"
#include "reservations.h"

#define FIRST_EPOCH ((Epoch)1)

typedef enum Phase {
    PHASE_IDLE, /* no longer a member */
    PHASE_EXECUTE,
    PHASE_COVER_RANGES,
    PHASE_COMMIT,
    PHASE_FALLBACK,
} Phase;

/* To a member, when the barrier opens. */
typedef struct Orders {
    Phase phase;
    bool falls_back;     /* this batch's losers need lock sets */
    Position first_seat; /* for new transactions, up to but not including seats_end */
    Position seats_end;
    Epoch epoch;
    Ticket dependency; /* covers every write that was installed before this phase */
} Orders;

/* From a member, about the batch so far. */
typedef struct Outturn {
    unsigned seated;
    unsigned writers;
    unsigned losers;
    bool has_ranges; /* of writers */
    bool reshapes;
    bool stays; /* for the next batch */
    Ticket newest;
} Outturn;

typedef struct Member {
    OWN_CACHE_LINE _Atomic bool has_orders;
    Orders orders;
    Outturn outturn;
    Fiber *fiber;
    Link link;
} Member;

void batch_start(void);

/* Each parks until member->orders are new. False if the run is stopping. */
bool batch_join(Member *member);
bool batch_arrive(Member *member);

/* Keeps a loser's seat. `locks` is for the fallback phase, if the batch has one. */
void batch_keep_seat(Position position, LockSet *locks);

/* Gives a kept seat up. In the next batch's first phase, returns its new position. */
Position batch_take_seat(Position position);

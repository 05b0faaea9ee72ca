/*
 * What the engine's primitives cost in virtual time. A protocol never has a cost of its own: it
 * pays for the primitives that it uses. On the real back end a charge compiles to nothing.
 */
#pragma once

#include "system/runtime/base.h"

/* X(constant, "name in a profile") */
#define COSTS(X)                                                                                   \
    X(COST_TRANSACTION, "transaction") /* beginning an attempt */                                  \
    X(COST_STATEMENT, "statement")     /* before it reaches a row */                               \
    X(COST_ROW_ACCESS, "row-access")   /* finding a row */                                         \
    X(COST_ROW_WRITE, "row-write")     /* changing it, with the lock or the turn held */           \
    X(COST_COMMIT, "commit")           /* of a writer, before the protocol's own steps */          \
    X(COST_LATCH, "latch")             /* the time that one is held, beside the steps within */    \
    X(COST_QUEUE_STEP, "queue-step")   /* along a lock queue or the wait-for graph */              \
    X(COST_SWITCH, "switch")           /* from one fiber to another */                             \
    X(COST_WAKE_UP, "wake-up")         /* until an idle core runs; takes no CPU */                 \
    X(COST_SYNC, "sync")               /* of a log file; takes no CPU */                           \
    X(COST_ROUND_TRIP, "round-trip")   /* to a replica; takes no CPU */

typedef enum Cost {
#define COST_CONSTANT(constant, name) constant,
    COSTS(COST_CONSTANT)
#undef COST_CONSTANT
    COST_COUNT
} Cost;

#if SIMULATED
void cost_charge(Cost cost);

/* Costs and stalls apply only while this is on: loading and checking take no virtual time. */
void cost_count_time(bool on);
#else
static inline void cost_charge(UNUSED Cost cost) {
}

static inline void cost_count_time(UNUSED bool on) {
}
#endif

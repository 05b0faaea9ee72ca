/*
 * One worker's part of an open loop's arrivals. Each worker has a share in proportion to its
 * clients, and works out its own times, which count from the start of the warm-up.
 */
#pragma once

#include "system/driver/options/options.h"

typedef enum ArrivalKind {
    ARRIVALS_EVEN,
    ARRIVALS_POISSON,
} ArrivalKind;

typedef struct Arrivals {
    Nanos next; /* NEVER once there are no more */
    const Settings *settings;
    const LoadStage *stages;
    Nanos span;
    unsigned worker;
    uint64_t clients;
    uint64_t taken;
    uint64_t quota;
    double position; /* of the next one, in arrivals of all workers together */
    Random random;
} Arrivals;

/* Deals `total` things out to the clients in turn, and says how many the worker's clients get. */
uint64_t arrivals_share(const Settings *settings, unsigned worker, uint64_t total);

/* The worker must have a client. */
Arrivals arrivals_of(const Settings *settings, unsigned worker);

void arrivals_advance(Arrivals *arrivals);

/* Passes all that come before the moment, and returns their number, in logarithmic time. */
uint64_t arrivals_skip(Arrivals *arrivals, Nanos before);

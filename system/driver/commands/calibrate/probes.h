/*
 * Timed loops around the runtime's primitives. Each gives the time of one operation in the best of
 * several short trials, as other work on the machine can only add to it.
 */
#pragma once

#include "system/runtime/clock.h"
#include "system/runtime/error.h"

/* Sets `latch`, `queue-step`, `switch`, `wake-up` and `round-trip`. */
bool probe_runtime(Nanos *costs, Error *error);

/* The median for appending to a file in the folder and syncing it. Leaves nothing there. */
bool probe_sync(const char *folder, Nanos *time, Error *error);

/*
 * A recovery: a log folder in, checked tables out, nothing printed and nothing written. In order:
 * recover_prepare, recover_execute, anything that reads the tables, recover_close.
 */
#pragma once

#include "storage/log/recovery.h"
#include "system/driver/options/options.h"

typedef struct Recovered {
    Recovery log;
    Nanos reading; /* checking every frame */
    Nanos loading;
    Nanos replaying;
    Nanos verifying;
    bool verified;
    Error violation; /* of the workload's invariants; empty if they held */
} Recovered;

/*
 * Checks the frames in settings->log_dir, completes the settings from its description, and declares
 * the tables. Call recover_close afterwards in either case.
 */
bool recover_prepare(Settings *settings, Recovered *recovered, Error *error);

/* Loads, replays and verifies. False if there are no tables to show. */
bool recover_execute(const Settings *settings, Recovered *recovered, Error *error);

void recover_close(Recovered *recovered);

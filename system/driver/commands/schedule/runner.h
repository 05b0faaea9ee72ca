/* Runs a schedule step by step under the compiled protocol, on one worker and in virtual time. */
#pragma once

#include "system/driver/commands/schedule/schedule.h"

/* Hears each line of output in order. Without a step, `result` is the final state. */
typedef void ScheduleListener(const Schedule *schedule, const ScheduleStep *step,
                              const char *result, void *context);

/* Writes the line to the FILE that is the context. */
ScheduleListener runner_print_line;

/* False if the protocol cannot do what the settings ask. */
bool runner_prepare(const Schedule *schedule, const Settings *settings, Error *error);

/*
 * Follows runner_prepare, and leaves the runtime and the database closed. False if the protocol
 * hangs; if not even stopping the run ends that, the process exits with status 1.
 */
bool runner_run(ScheduleListener *listener, void *context, Error *error);

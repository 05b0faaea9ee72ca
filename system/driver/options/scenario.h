/* The driver's settings that a workload's Scenario suggests. The user's own always win. */
#pragma once

#include "system/driver/options/options.h"

#define FAR_FUTURE 0x1p62 /* in nanoseconds */

/* One steady stage, if the workload has no Scenario. */
const LoadStage *scenario_stages(const Settings *settings);

/* What the stages are scaled to: --duration, or the time that --txns arrivals take. */
Nanos scenario_span(const Settings *settings);

/* Before the defaults that depend on other options are filled in. */
void scenario_suggest_options(Settings *settings);

/* After them: sets --change, so that the CSV shows what was done. */
void scenario_suggest_changes(Settings *settings);

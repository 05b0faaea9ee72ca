/* The driver's settings that a workload's Scenario suggests. The user's own always win. */
#pragma once

#include "system/driver/options.h"

/* Before the defaults that depend on other options are filled in. */
void scenario_suggest_options(Settings *settings);

/* After them: sets --change, so that the CSV shows what was done. */
void scenario_suggest_changes(Settings *settings);

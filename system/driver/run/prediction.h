/* --simulate-cores and --profile: an ordinary run, on the runtime's simulated back end. */
#pragma once

#include "system/driver/options/options.h"

/* Before run_prepare: checks the options, reads the profile and sets up the virtual machine. */
bool prediction_prepare(Settings *settings, Error *error);

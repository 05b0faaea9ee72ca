/* Completes the settings of a run, once all its options are known. */
#pragma once

#include "system/driver/options/options.h"

#define MAX_INTERVALS 10000 /* of a timeline */

/* Checks the options against each other, and fills in the defaults that depend on others. */
bool options_resolve(Settings *settings, Error *error);

/* After the workload's configure, which may have read the run's length from a file. */
bool options_take_default_txns(Settings *settings, Error *error);

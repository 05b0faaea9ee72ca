/* The real folder that --log-dir names. */
#pragma once

#include "system/driver/options/options.h"

/* Makes it if need be, durably. Refuses one that holds a log, or that cannot take one.
 * A dry run only checks. */
bool log_folder_make(const Settings *settings, Error *error);

/* That no output would land on a file of the log. */
bool log_folder_check_outputs(const Settings *settings, Error *error);

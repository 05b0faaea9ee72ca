/* The file of --history. A regular file is replaced only once the new one is complete. */
#pragma once

#include "system/driver/options.h"

/* Before the run; it leaves nothing behind. */
bool history_file_check(const Settings *settings, Error *error);

/* After the run, and before run_close. */
bool history_file_write(const Settings *settings, Error *error);

/* From a command line to settings. */
#pragma once

#include "system/driver/options/options.h"

/*
 * Applies a command line that ends in NULL, less the program's name and any subcommand. The
 * protocol's defaults stay those of this binary.
 */
bool options_parse(Settings *settings, char *const *arguments, Error *error);

/* Whether the option takes the argument after it, as in `--rows 5` and `--help ycsb`. */
bool options_takes_next(const char *argument);

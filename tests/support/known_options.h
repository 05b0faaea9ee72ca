/* Options for a test that runs under every protocol, whichever folders the build has. */
#pragma once

#include "system/driver/options/options.h"

/*
 * Applies `words`, as on a command line, but passes over an option that no folder declares. The
 * settings point into a copy that lasts until the next call.
 */
bool apply_known_options(Settings *settings, const char *words, Error *error);

/* The protocol's own options, as words with the values that exploration draws from this seed. */
Error drawn_options(uint64_t seed);

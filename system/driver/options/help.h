/* --help, from the option table. */
#pragma once

#include <stdio.h>

#include "system/runtime/error.h"

/* With a NULL topic, one screen. False, with nothing printed, if there is no such topic. */
bool help_print(FILE *out, const char *topic, Error *error);

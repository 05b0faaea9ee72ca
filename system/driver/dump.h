/* --dump: each table as FOLDER/TABLE.csv, in the order of its keys. */
#pragma once

#include "system/runtime/error.h"

/*
 * Whether the declared tables can be dumped without replacing `results`, the path of --csv or NULL.
 * Changes nothing.
 */
bool dump_check(const char *folder, const char *results, Error *error);

/* Makes the folder if need be. Each file is replaced whole or not at all. */
bool dump_write(const char *folder, Error *error);

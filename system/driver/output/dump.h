/* --dump: each table as FOLDER/TABLE.csv, in the order of its keys. */
#pragma once

#include "system/runtime/error.h"

/*
 * Whether the declared tables can be dumped without replacing `other`, the file of `option` or
 * NULL. Changes nothing.
 */
bool dump_check(const char *folder, const char *other, const char *option, Error *error);

/* Makes the folder if need be. Each file is replaced whole or not at all. */
bool dump_write(const char *folder, Error *error);

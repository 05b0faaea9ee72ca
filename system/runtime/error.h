/* Errors are returned values: a function that can fail returns false and fills an Error. */
#pragma once

#include "system/runtime/base.h"

typedef struct Error {
    char text[1024];
} Error;

/* Always returns false, so that a caller can write `return error_set(...)`. */
bool error_set(Error *error, const char *format, ...) PRINTF_LIKE(2);

/* For what no caller could mend: prints the message and exits with status 1. */
_Noreturn void error_fatal(const char *format, ...) PRINTF_LIKE(1);

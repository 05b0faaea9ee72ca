#include "system/runtime/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

bool error_set(Error *error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->text, sizeof error->text, format, arguments);
    va_end(arguments);
    return false;
}

void error_fatal(const char *format, ...) {
    Error error;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error.text, sizeof error.text, format, arguments);
    va_end(arguments);
    fprintf(stderr, "rundb: %s\n", error.text);
    _exit(1);
}

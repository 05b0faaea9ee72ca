/* cmocka, with the headers that it wants first. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "system/runtime/runtime.h"

/* cmocka's assertions jump between stacks: a fiber records what it saw, for the test to assert. */
static inline void run_fibers(void) {
    Error error;
    if (!runtime_run(&error))
        fail_msg("%s", error.text);
}

/*
 * SIGINT and SIGTERM interrupt the run, and a second one kills the process. A closed pipe and a
 * file-size limit become errors of the write that meets them.
 */
#pragma once

#include "system/runtime/error.h"

/* Call before any other thread starts. Threads and child processes inherit the two as blocked. */
bool signals_listen(Error *error);

/* The same, with another function in the place of run_interrupt. */
bool signals_listen_with(bool (*interrupt)(void), Error *error);
void signals_close(void);

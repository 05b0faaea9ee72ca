/* Threads for what blocks, so that a worker never does. */
#pragma once

#include "system/runtime/base.h"

typedef struct IoThread IoThread;

/* Call outside a run. While one exists, idle workers sleep sooner, to leave it their CPUs. */
IoThread *io_thread_start(void);
void io_thread_stop(IoThread *thread);

/* Parks the calling fiber until `work` has returned, even past the run's stop. One at a time. */
void io_thread_call(IoThread *thread, void (*work)(void *argument), void *argument);

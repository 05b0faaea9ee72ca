#include "system/runtime/io_thread.h"

#include <string.h>

#include "system/runtime/cpu.h"
#include "system/runtime/memory.h"
#include "system/runtime/worker.h"

enum {
    IO_IDLE,
    IO_CALLED,
    IO_DISMISSED,
};

struct IoThread {
    _Atomic uint32_t state;
    void (*work)(void *argument);
    void *argument;
    Fiber *caller;
    CpuThread *thread;
};

static void *serve(void *argument) {
    IoThread *self = argument;
    for (uint32_t state; (state = self->state) != IO_DISMISSED;) {
        if (state == IO_IDLE) {
            cpu_sleep_on(&self->state, IO_IDLE, NEVER);
            continue;
        }
        Fiber *caller = self->caller;
        self->work(self->argument);
        self->state = IO_IDLE;
        fiber_wake(caller);
        runtime.io_calls--;
    }
    return NULL;
}

IoThread *io_thread_start(void) {
    IoThread *thread = memory_allocate(sizeof *thread);
    int failure = cpu_start_thread(&thread->thread, ANY_CPU, serve, thread);
    if (failure)
        error_fatal("cannot start a thread for input and output: %s", strerror(failure));
    runtime.io_threads++;
    return thread;
}

static void signal_thread(IoThread *thread, uint32_t state) {
    thread->state = state;
    cpu_wake_all_on(&thread->state);
}

void io_thread_stop(IoThread *thread) {
    if (!thread)
        return;
    signal_thread(thread, IO_DISMISSED);
    cpu_join_thread(thread->thread);
    runtime.io_threads--;
    memory_free(thread);
}

void io_thread_call(IoThread *thread, void (*work)(void *argument), void *argument) {
    thread->work = work;
    thread->argument = argument;
    thread->caller = fiber_self();
    runtime.io_calls++;
    signal_thread(thread, IO_CALLED);
    while (thread->state != IO_IDLE)
        fiber_park(NEVER);
}

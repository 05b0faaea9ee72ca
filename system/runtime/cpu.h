/* The CPUs that the process may use, and how a thread idles on one. Private to the runtime. */
#pragma once

#include <pthread.h>

#include "system/runtime/clock.h"

static inline void cpu_relax(void) {
#if defined(__x86_64__)
    __builtin_ia32_pause();
#elif defined(__aarch64__)
    __asm__ volatile("yield");
#endif
}

/* Starts a thread pinned to the nth allowed CPU, wrapping around. Returns an errno value. */
int cpu_start_pinned_thread(pthread_t *thread, unsigned nth, void *(*main)(void *), void *argument);

/* Sleeps while *word == expected, for at most `patience` (or NEVER). May return early. */
void cpu_sleep_on(_Atomic uint32_t *word, uint32_t expected, Nanos patience);

/* Safe in a signal handler. */
void cpu_wake_all_on(_Atomic uint32_t *word);

Nanos cpu_process_time(void);

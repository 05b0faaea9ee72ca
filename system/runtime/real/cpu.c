#include "system/runtime/cpu.h"

#include <errno.h>
#include <limits.h>
#include <linux/futex.h>
#include <pthread.h>
#include <sched.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#include "system/runtime/memory.h"
#include "system/runtime/runtime.h"

/* Linux's own limit; one cpu_set_t holds only 1,024. */
#define MAX_CPUS 8192
#define THREAD_STACK_BYTES ((size_t)2 << 20)

struct CpuThread {
    pthread_t id;
};

typedef struct CpuSet {
    cpu_set_t parts[MAX_CPUS / CPU_SETSIZE];
} CpuSet;

/* Asks about the main thread: a worker's own set is its one CPU. */
static unsigned allowed_cpus(CpuSet *set) {
    if (sched_getaffinity(getpid(), sizeof *set, set->parts) != 0)
        error_fatal("cannot tell which CPUs this process may use: %s", strerror(errno));
    return (unsigned)CPU_COUNT_S(sizeof *set, set->parts);
}

unsigned runtime_cpu_count(void) {
    CpuSet set;
    return allowed_cpus(&set);
}

static CpuSet only_nth_cpu(unsigned nth) {
    CpuSet allowed;
    CpuSet only = {0};
    unsigned to_skip = nth % allowed_cpus(&allowed);
    for (unsigned cpu = 0; cpu < MAX_CPUS; cpu++) {
        if (CPU_ISSET_S(cpu, sizeof allowed, allowed.parts) && to_skip-- == 0) {
            CPU_SET_S(cpu, sizeof only, only.parts);
            break;
        }
    }
    return only;
}

int cpu_start_thread(CpuThread **started, int nth_cpu, void *(*main)(void *), void *argument) {
    prctl(PR_SET_TIMERSLACK, 1); /* the thread inherits it */
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, THREAD_STACK_BYTES);
    int failure = 0;
    if (nth_cpu != ANY_CPU) {
        CpuSet cpu = only_nth_cpu((unsigned)nth_cpu);
        failure = pthread_attr_setaffinity_np(&attributes, sizeof cpu, cpu.parts);
    }
    *started = memory_allocate(sizeof **started);
    if (!failure)
        failure = pthread_create(&(*started)->id, &attributes, main, argument);
    if (failure)
        memory_free(*started);
    pthread_attr_destroy(&attributes);
    return failure;
}

void cpu_join_thread(CpuThread *thread) {
    pthread_join(thread->id, NULL);
    memory_free(thread);
}

bool cpu_suits_polling(unsigned workers) {
    return workers <= runtime_cpu_count();
}

void cpu_work_towards(UNUSED Nanos moment) {
}

void cpu_sleep_on(_Atomic uint32_t *word, uint32_t expected, Nanos patience) {
    struct timespec timeout = {(time_t)(patience / SECOND), (long)(patience % SECOND)};
    syscall(SYS_futex, word, FUTEX_WAIT_PRIVATE, expected, patience == NEVER ? NULL : &timeout);
}

void cpu_wake_all_on(_Atomic uint32_t *word) {
    syscall(SYS_futex, word, FUTEX_WAKE_PRIVATE, INT_MAX);
}

Nanos cpu_process_time(void) {
    struct timespec time;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &time);
    return (Nanos)time.tv_sec * SECOND + (Nanos)time.tv_nsec;
}

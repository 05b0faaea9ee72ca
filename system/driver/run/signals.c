/*
 * A thread of its own takes the signals. A handler could run on a fiber's small stack, and
 * ThreadSanitizer can put one off for as long as its thread stays blocked.
 */
#include "system/driver/run/signals.h"

#include <pthread.h>
#include <signal.h>
#include <string.h>
#include <time.h>

#include "system/driver/run/progress.h"
#include "system/driver/run/run.h"

/* timeout(1) signals its child and then its whole group: that is one request, not two. */
#define ECHO_TIME (100 * MILLISECOND)

static sigset_t stop_signals;
static bool (*on_first_signal)(void);
static pthread_t listener;
static _Atomic bool closing;

/* The runtime's clock may not have started yet. */
static Nanos system_time(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (Nanos)now.tv_sec * SECOND + (Nanos)now.tv_nsec;
}

static void die_of(int number) {
    signal(number, SIG_DFL);
    pthread_sigmask(SIG_UNBLOCK, &stop_signals, NULL);
    raise(number);
}

static void *listen_for_signals(UNUSED void *argument) {
    Nanos first = NEVER;
    for (int number = 0; sigwait(&stop_signals, &number) == 0 && !closing;) {
        if (first != NEVER) {
            if (system_time() > first + ECHO_TIME)
                die_of(number);
            continue;
        }
        first = system_time();
        if (!on_first_signal()) {
            progress_clear();
            error_fatal("interrupted before the run began; there is no result");
        }
    }
    return NULL;
}

bool signals_listen(Error *error) {
    return signals_listen_with(run_interrupt, error);
}

bool signals_listen_with(bool (*interrupt)(void), Error *error) {
    on_first_signal = interrupt;
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    sigemptyset(&stop_signals);
    sigaddset(&stop_signals, SIGINT);
    sigaddset(&stop_signals, SIGTERM);
    pthread_sigmask(SIG_BLOCK, &stop_signals, NULL);
    int failure = pthread_create(&listener, NULL, listen_for_signals, NULL);
    return !failure || error_set(error, "cannot start a thread: %s", strerror(failure));
}

void signals_close(void) {
    closing = true;
    pthread_kill(listener, SIGINT);
    pthread_join(listener, NULL);
}

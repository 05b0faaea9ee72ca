#include "system/driver/signals.h"

#include <errno.h>
#include <signal.h>
#include <time.h>
#include <unistd.h>

#include "system/driver/files.h"
#include "system/driver/run.h"

/* timeout(1) signals its child and then its whole group: that is one request, not two. */
#define ECHO_TIME (100 * MILLISECOND)

static _Atomic Nanos first_request;

/* The runtime's clock may not have started yet. */
static Nanos system_time(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (Nanos)now.tv_sec * SECOND + (Nanos)now.tv_nsec;
}

static void on_stop_request(int number) {
    static const char too_early[] =
        "\nrundb: interrupted before the run began; there is no result\n";
    int saved_errno = errno;
    Nanos now = system_time();
    Nanos first = 0;
    if (atomic_compare_exchange_strong(&first_request, &first, now)) {
        if (!run_interrupt()) {
            size_t skipped = isatty(STDERR_FILENO) ? 0 : 1;
            files_write(STDERR_FILENO, too_early + skipped, sizeof too_early - 1 - skipped);
            _exit(1);
        }
    } else if (now > first + ECHO_TIME) {
        signal(number, SIG_DFL);
        raise(number);
    }
    errno = saved_errno;
}

void signals_install(void) {
    struct sigaction action = {.sa_handler = on_stop_request, .sa_flags = SA_RESTART};
    sigemptyset(&action.sa_mask);
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

#include "storage/log/replier.h"

#include <pthread.h>
#include <string.h>
#include <sys/prctl.h>
#include <time.h>

#define HELD_REPLIES 16384
#define KEEP_ALIVE_INTERVAL (25 * MILLISECOND)

typedef struct Held {
    Nanos due;
    Reply reply;
} Held;

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;

static struct {
    NetSocket *socket;
    Nanos delay;
    pthread_t thread;
    Held held[HELD_REPLIES];
    uint64_t posted;
    uint64_t taken;
    bool keeps_alive;
    _Atomic bool stops;
} replier;

static void send_reply(const Reply *reply) {
    Error ignored; /* the receiver meets the same end */
    for (size_t done = 0, sent = 0;;) {
        if (!net_send(replier.socket, (const char *)reply + done, sizeof *reply - done, &sent,
                      &ignored))
            return;
        done += sent;
        if (done == sizeof *reply || replier.stops)
            return;
        net_wait(&(NetWatch){replier.socket, .to_send = true}, 1,
                 clock_now() + KEEP_ALIVE_INTERVAL);
    }
}

static void wait_for_change(Nanos patience) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    Nanos end = (Nanos)now.tv_sec * SECOND + (Nanos)now.tv_nsec + min_u64(patience, 60 * SECOND);
    pthread_cond_clockwait(&changed, &mutex, CLOCK_MONOTONIC,
                           &(struct timespec){(time_t)(end / SECOND), (long)(end % SECOND)});
}

static void *send_when_due(UNUSED void *argument) {
    prctl(PR_SET_TIMERSLACK, 1);
    Held latest = {0};
    pthread_mutex_lock(&mutex);
    while (replier.taken < replier.posted || !replier.stops) {
        Nanos now = clock_now();
        bool holds = replier.taken < replier.posted;
        Nanos due = holds                 ? replier.held[replier.taken % HELD_REPLIES].due
                    : replier.keeps_alive ? latest.due + KEEP_ALIVE_INTERVAL
                                          : NEVER;
        if (now < due) {
            wait_for_change(due - now);
            continue;
        }
        if (holds)
            latest = replier.held[replier.taken++ % HELD_REPLIES];
        latest.due = now;
        pthread_mutex_unlock(&mutex);
        send_reply(&latest.reply);
        pthread_mutex_lock(&mutex);
    }
    pthread_mutex_unlock(&mutex);
    return NULL;
}

void replier_start(NetSocket *socket, Nanos delay) {
    replier.socket = socket;
    replier.delay = delay;
    replier.posted = replier.taken = 0;
    replier.keeps_alive = false;
    replier.stops = false;
    int failure = pthread_create(&replier.thread, NULL, send_when_due, NULL);
    if (failure)
        error_fatal("cannot start a thread for replies: %s", strerror(failure));
}

void replier_post(Reply reply) {
    reply.magic = REPLY_MAGIC;
    pthread_mutex_lock(&mutex);
    bool was_empty = replier.taken == replier.posted;
    if (replier.posted - replier.taken == HELD_REPLIES)
        replier.posted--; /* a reply covers those before it */
    replier.held[replier.posted++ % HELD_REPLIES] = (Held){clock_now() + replier.delay, reply};
    pthread_mutex_unlock(&mutex);
    if (was_empty)
        pthread_cond_signal(&changed);
}

void replier_keep_alive(bool on) {
    pthread_mutex_lock(&mutex);
    replier.keeps_alive = on;
    pthread_mutex_unlock(&mutex);
    pthread_cond_signal(&changed);
}

void replier_stop(void) {
    replier.stops = true;
    replier_keep_alive(false);
    pthread_join(replier.thread, NULL);
}

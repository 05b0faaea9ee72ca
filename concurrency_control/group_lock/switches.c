#include "switches.h"

/* Long enough to tell a rate from one cascade; and then long enough off to have been worth it. */
#define WATCH_TIME (100 * MILLISECOND)
#define FEWEST_ATTEMPTS_TO_JUDGE 10
#define FALLBACK_TIME SECOND

typedef struct Attempts {
    uint64_t all;
    uint64_t rolled_back;
} Attempts;

typedef struct WorkerAttempts {
    OWN_CACHE_LINE _Atomic uint64_t by_outcome[2];
} WorkerAttempts;

static struct {
    OWN_CACHE_LINE _Atomic uint64_t batch_size;
    _Atomic bool grouping;
    _Atomic bool has_fallen_back;
} switches;

static WorkerAttempts attempts[MAX_THREADS];

void cc_retune(const Tuning *tuning) {
    STORE_RELAXED(&switches.batch_size, tuning->batch_size);
    STORE_RELAXED(&switches.grouping, tuning->group_locking);
}

bool switches_grouping_is_on(void) {
    return LOAD_RELAXED(&switches.grouping) && !LOAD_RELAXED(&switches.has_fallen_back);
}

uint64_t switches_batch_size(void) {
    return LOAD_RELAXED(&switches.batch_size);
}

void switches_count_attempt(bool rolled_back) {
    _Atomic uint64_t *count = &attempts[runtime_worker_index()].by_outcome[rolled_back];
    STORE_RELAXED(count, LOAD_RELAXED(count) + 1);
}

static Attempts attempts_so_far(void) {
    Attempts total = {0};
    for (unsigned i = 0; i < runtime_worker_count(); i++) {
        uint64_t rolled_back = LOAD_RELAXED(&attempts[i].by_outcome[true]);
        total.rolled_back += rolled_back;
        total.all += rolled_back + LOAD_RELAXED(&attempts[i].by_outcome[false]);
    }
    return total;
}

static void watch_rollbacks(UNUSED void *argument) {
    Attempts before = attempts_so_far();
    while (fiber_sleep_until(clock_now() + WATCH_TIME)) {
        Attempts now = attempts_so_far();
        uint64_t all = now.all - before.all;
        if (all < FEWEST_ATTEMPTS_TO_JUDGE)
            continue;
        double ratio = (double)(now.rolled_back - before.rolled_back) / (double)all;
        if (ratio > engine_settings.tuning.fallback_ratio) {
            STORE_RELAXED(&switches.has_fallen_back, true);
            fiber_sleep_until(clock_now() + FALLBACK_TIME);
            STORE_RELAXED(&switches.has_fallen_back, false);
        }
        before = attempts_so_far();
    }
}

void switches_start(void) {
    cc_retune(&engine_settings.tuning);
    if (engine_settings.tuning.fallback_ratio < 1)
        fiber_spawn_background(0, watch_rollbacks, NULL);
}

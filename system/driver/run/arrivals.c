#include "system/driver/run/arrivals.h"

#include <math.h>

#include "system/driver/options/scenario.h"

#define ARRIVAL_STREAMS ((uint64_t)3 << 62)

/* A leap covers half of those expected, and so falls short by 11 standard deviations or more. */
#define SHORTEST_LEAP 128

static uint64_t dealt_to(uint64_t hand, uint64_t hands, uint64_t total) {
    return total / hands + (hand < total % hands);
}

uint64_t arrivals_share(const Settings *settings, unsigned worker, uint64_t total) {
    uint64_t rounds = total / settings->clients;
    return rounds * dealt_to(worker, settings->threads, settings->clients) +
           dealt_to(worker, settings->threads, total % settings->clients);
}

/* A stretch of constant rate. The first one takes in the warm-up, and the last has no end. */
typedef struct Stretch {
    double time;
    double position;
    double rate;
} Stretch;

/* The stretch that holds the time or the position, whichever comes first. */
static Stretch find_stretch(const Arrivals *arrivals, double time, double position) {
    const Settings *settings = arrivals->settings;
    Stretch stretch = {0};
    for (const LoadStage *stage = arrivals->stages;; stage++) {
        stretch.rate = settings->rate * stage->factor;
        if (stage->until >= 1)
            return stretch;
        double end = (double)settings->warmup + stage->until * (double)arrivals->span;
        double reached = stretch.position + (end - stretch.time) * stretch.rate / SECOND;
        if (time < end || position < reached)
            return stretch;
        stretch = (Stretch){.time = end, .position = reached};
    }
}

static double position_at(const Arrivals *arrivals, Nanos time) {
    Stretch stretch = find_stretch(arrivals, (double)time, INFINITY);
    return stretch.position + ((double)time - stretch.time) * stretch.rate / SECOND;
}

static void plan_next(Arrivals *arrivals) {
    Stretch stretch = find_stretch(arrivals, INFINITY, arrivals->position);
    double time = stretch.time + (arrivals->position - stretch.position) * SECOND / stretch.rate;
    arrivals->next = arrivals->taken < arrivals->quota ? (Nanos)fmin(time, FAR_FUTURE) : NEVER;
}

static double exponential(Random *random) {
    return -log(1 - random_fraction(random));
}

/* The sum of `count` exponential gaps: a gamma variate, by Marsaglia and Tsang (2000). */
static double sum_of_gaps(Random *random, uint64_t count) {
    if (count == 1)
        return exponential(random);
    double shape = (double)count - 1.0 / 3;
    for (;;) {
        double radius = sqrt(2 * exponential(random));
        double normal = radius * cos(2 * M_PI * random_fraction(random));
        double cube = pow(1 + normal / sqrt(9 * shape), 3);
        if (cube > 0 && -exponential(random) < normal * normal / 2 + shape * (1 - cube + log(cube)))
            return shape * cube;
    }
}

static double mean_gap(const Arrivals *arrivals) {
    return (double)arrivals->settings->clients / (double)arrivals->clients;
}

/* Even arrivals go to the clients' workers in turn, so that together they are evenly spaced. */
static void move_on(Arrivals *arrivals, uint64_t count) {
    const Settings *settings = arrivals->settings;
    arrivals->taken += count;
    if (settings->arrivals == ARRIVALS_POISSON) {
        arrivals->position += mean_gap(arrivals) * sum_of_gaps(&arrivals->random, count);
    } else {
        uint64_t round = arrivals->taken / arrivals->clients;
        uint64_t client =
            arrivals->taken % arrivals->clients * settings->threads + arrivals->worker;
        arrivals->position = (double)(round * settings->clients + client);
    }
    plan_next(arrivals);
}

Arrivals arrivals_of(const Settings *settings, unsigned worker) {
    Arrivals arrivals = {
        .settings = settings,
        .stages = scenario_stages(settings),
        .span = scenario_span(settings),
        .worker = worker,
        .clients = arrivals_share(settings, worker, settings->clients),
        .quota = settings->txns ? arrivals_share(settings, worker, settings->txns) : UINT64_MAX,
        .position = worker,
        .random = random_stream(settings->seed, ARRIVAL_STREAMS + worker),
    };
    if (settings->arrivals == ARRIVALS_POISSON)
        arrivals.position = mean_gap(&arrivals) * exponential(&arrivals.random);
    plan_next(&arrivals);
    return arrivals;
}

void arrivals_advance(Arrivals *arrivals) {
    move_on(arrivals, 1);
}

uint64_t arrivals_skip(Arrivals *arrivals, Nanos before) {
    uint64_t first = arrivals->taken;
    uint64_t shortest = arrivals->settings->arrivals == ARRIVALS_POISSON ? SHORTEST_LEAP : 1;
    double goal = position_at(arrivals, before);
    while (arrivals->next < before) {
        double expected = fmax(goal - arrivals->position, 0) / mean_gap(arrivals);
        uint64_t leap = min_u64((uint64_t)(expected / 2), arrivals->quota - arrivals->taken);
        move_on(arrivals, leap < shortest ? 1 : leap);
    }
    return arrivals->taken - first;
}

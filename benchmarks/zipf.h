/*
 * The key sampler of every workload: rank r of 1..count comes with a probability proportional to
 * r^-theta. It is exact for any theta >= 0, and its set-up takes constant time and space.
 */
#pragma once

#include "system/runtime/random.h"

/* Never changes after zipf_make, so all clients share one. */
typedef struct Zipf {
    uint64_t count;
    double theta;
    double rise;       /* 1 - theta, the exponent of the curve's integral */
    double first_area; /* where rank 1's stretch of the integral starts */
    double total_area;
    double sure_margin; /* a point this far below its rank, or less, needs no test */
} Zipf;

Zipf zipf_make(uint64_t count, double theta);

uint64_t zipf_draw_skewed(const Zipf *zipf, Random *random);

/* Among the ranks from `first` on, however unlikely those are. Several times slower. */
uint64_t zipf_draw_from(const Zipf *zipf, uint64_t first, Random *random);

static inline uint64_t zipf_draw(const Zipf *zipf, Random *random) {
    if (zipf->theta == 0)
        return random_between(random, 1, zipf->count);
    return zipf_draw_skewed(zipf, random);
}

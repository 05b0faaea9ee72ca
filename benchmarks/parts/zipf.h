/*
 * The key sampler of every workload: rank r of 1..count comes with a probability proportional to
 * r^-theta. It is exact for any theta >= 0, and its set-up takes bounded time and space.
 */
#pragma once

#include "system/runtime/random.h"

#define ZIPF_BANDS_PER_DOUBLING 16
#define ZIPF_MOST_BANDS (29 * ZIPF_BANDS_PER_DOUBLING) /* enough for 2^32 ranks */

/* Neighbouring ranks, whose probabilities are nearly equal. */
typedef struct ZipfBand {
    uint64_t stays;     /* of 2^64: how often a draw that lands here is not sent on to `alias` */
    uint32_t sure_keep; /* of 2^32: the last rank's probability over the first's */
    uint32_t first;
    uint32_t width;
    uint32_t alias;
} ZipfBand;

/* Never changes after zipf_make, so all clients share one. */
typedef struct Zipf {
    uint64_t count;
    double theta;
    unsigned band_count;
    ZipfBand bands[ZIPF_MOST_BANDS];
} Zipf;

/* `count` is below 2^32. */
Zipf zipf_make(uint64_t count, double theta);

uint64_t zipf_draw_skewed(const Zipf *zipf, Random *random);

/* Among the ranks from `first` on, however unlikely those are. Several times slower. */
uint64_t zipf_draw_from(const Zipf *zipf, uint64_t first, Random *random);

static inline uint64_t zipf_draw(const Zipf *zipf, Random *random) {
    if (zipf->theta == 0)
        return random_between(random, 1, zipf->count);
    return zipf_draw_skewed(zipf, random);
}

/*
 * Rejection from a staircase. The ranks are cut into bands, each as high as its first rank. A draw
 * picks a band by Walker's alias method and a rank within it, and keeps that with its share of the
 * band's height. Bands are narrow, so only a few draws in a hundred need a power.
 */
#include "benchmarks/parts/zipf.h"

#include <math.h>

static uint64_t fraction_of_2_64(double fraction) {
    return fraction >= 1 ? UINT64_MAX : (uint64_t)(fraction * 0x1p64);
}

/* The weights must average 1. Each light band is topped up from one heavy band. */
static void choose_aliases(Zipf *zipf, double *weights) {
    uint32_t light[ZIPF_MOST_BANDS];
    uint32_t heavy[ZIPF_MOST_BANDS];
    unsigned lights = 0;
    unsigned heavies = 0;
    for (uint32_t i = 0; i < zipf->band_count; i++)
        *(weights[i] < 1 ? &light[lights++] : &heavy[heavies++]) = i;
    while (lights && heavies) {
        uint32_t small = light[--lights];
        uint32_t large = heavy[heavies - 1];
        zipf->bands[small].stays = fraction_of_2_64(weights[small]);
        zipf->bands[small].alias = large;
        weights[large] -= 1 - weights[small];
        if (weights[large] < 1)
            light[lights++] = heavy[--heavies];
    }
}

Zipf zipf_make(uint64_t count, double theta) {
    Zipf zipf = {.count = count, .theta = theta};
    double weights[ZIPF_MOST_BANDS];
    double total = 0;
    for (uint64_t first = 1, width = 1; first <= count; first += width, zipf.band_count++) {
        uint64_t doubling = round_up_to_power_of_two(first + 1) / 2;
        width = min_u64(max_u64(doubling / ZIPF_BANDS_PER_DOUBLING, 1), count - first + 1);
        double drop = pow((double)first / (double)(first + width - 1), theta);
        zipf.bands[zipf.band_count] = (ZipfBand){.stays = UINT64_MAX,
                                                 .sure_keep = fraction_of_2_64(drop) >> 32,
                                                 .first = (uint32_t)first,
                                                 .width = (uint32_t)width,
                                                 .alias = zipf.band_count};
        weights[zipf.band_count] = (double)width * pow((double)first, -theta);
        total += weights[zipf.band_count];
    }
    for (unsigned i = 0; i < zipf.band_count; i++)
        weights[i] *= zipf.band_count / total;
    choose_aliases(&zipf, weights);
    return zipf;
}

/* A product's high half chooses among `range`, and its low half is still uniform. */
uint64_t zipf_draw_skewed(const Zipf *zipf, Random *random) {
    for (;;) {
        __uint128_t pick = (__uint128_t)random_next(random) * zipf->band_count;
        uint32_t landed = (uint32_t)(pick >> 64);
        uint32_t sent_on = -(uint32_t)((uint64_t)pick >= zipf->bands[landed].stays);
        const ZipfBand *band =
            &zipf->bands[landed ^ ((landed ^ zipf->bands[landed].alias) & sent_on)];
        __uint128_t place = (__uint128_t)random_next(random) * band->width;
        uint64_t rank = band->first + (uint64_t)(place >> 64);
        uint64_t height = (uint64_t)place;
        if (LIKELY(height >> 32 < band->sure_keep) ||
            height <= fraction_of_2_64(pow((double)band->first / (double)rank, zipf->theta)))
            return rank;
    }
}

/* Closer than this to theta = 1, 1 + rise * area would round away too much of the area. */
#define LEAST_PLAIN_RISE 0.005

/* The area under the curve from 1 to x. */
static double area_up_to(double rise, double x) {
    return rise == 0 ? log(x) : expm1(rise * log(x)) / rise;
}

/* The inverse of area_up_to. Infinite where rounding puts the area past the whole curve's. */
static double point_at(double rise, double area) {
    double scaled = rise * area;
    if (UNLIKELY(scaled <= -1))
        return INFINITY;
    if (fabs(rise) >= LEAST_PLAIN_RISE)
        return pow(1 + scaled, 1 / rise);
    return exp(rise == 0 ? area : log1p(scaled) / rise);
}

/*
 * Rejection-inversion, after Hormann and Derflinger (ACM TOMACS 6(3), 1996): draw an area under the
 * curve, invert the integral and round to a rank, and keep that if the area lies in the last
 * r^-theta of its stretch. Ranks are measured in units of `first`, which keeps the far tail's areas
 * from rounding to 0.
 */
uint64_t zipf_draw_from(const Zipf *zipf, uint64_t first, Random *random) {
    double rise = 1 - zipf->theta;
    double step = 1 / (double)first;
    double least = area_up_to(rise, 1 + step / 2) - step;
    double most = area_up_to(rise, ((double)zipf->count + 0.5) * step);
    for (;;) {
        double area = least + random_fraction(random) * (most - least);
        double rank = round(point_at(rise, area) * (double)first);
        if (rank <= (double)first)
            return first;
        if (rank <= (double)zipf->count &&
            area >= area_up_to(rise, (rank + 0.5) * step) - step * pow(rank * step, -zipf->theta))
            return (uint64_t)rank;
    }
}

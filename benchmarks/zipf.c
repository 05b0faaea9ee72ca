/*
 * Rejection-inversion, after Hormann and Derflinger (ACM TOMACS 6(3), 1996).
 *
 * The curve x^-theta is convex, so the area under it from r - 1/2 to r + 1/2 is at least r^-theta.
 * Draw an area, invert the integral to get a point, and round that to a rank. Keep the rank if the
 * area lies in the last r^-theta of the rank's stretch. Rank 1's stretch is cut to exactly 1, which
 * keeps rejections rare however steep the curve.
 */
#include "benchmarks/zipf.h"

#include <math.h>

/* Closer than this to theta = 1, 1 + rise * area would round away too much of the area. */
#define LEAST_PLAIN_RISE 0.005

/* The area under the curve from 1 to x. */
static double area_up_to(const Zipf *zipf, double x) {
    return zipf->rise == 0 ? log(x) : expm1(zipf->rise * log(x)) / zipf->rise;
}

/* The inverse of area_up_to. Infinite where rounding puts the area past the whole curve's. */
static double point_at(const Zipf *zipf, double area) {
    double scaled = zipf->rise * area;
    if (UNLIKELY(scaled <= -1))
        return INFINITY;
    if (fabs(zipf->rise) >= LEAST_PLAIN_RISE)
        return pow(1 + scaled, 1 / zipf->rise);
    return exp(zipf->rise == 0 ? area : log1p(scaled) / zipf->rise);
}

static double least_kept_area(const Zipf *zipf, double rank) {
    return area_up_to(zipf, rank + 0.5) - pow(rank, -zipf->theta);
}

Zipf zipf_make(uint64_t count, double theta) {
    Zipf zipf = {.count = count, .theta = theta, .rise = 1 - theta};
    zipf.first_area = least_kept_area(&zipf, 1);
    zipf.total_area = area_up_to(&zipf, (double)count + 0.5) - zipf.first_area;
    /* Rank 2 rejects the widest strip. */
    zipf.sure_margin = 2 - point_at(&zipf, least_kept_area(&zipf, 2));
    return zipf;
}

uint64_t zipf_draw_skewed(const Zipf *zipf, Random *random) {
    for (;;) {
        double area = zipf->first_area + random_fraction(random) * zipf->total_area;
        double point = point_at(zipf, area);
        if (point < 1.5)
            return 1;
        if (UNLIKELY(point >= (double)zipf->count + 0.5))
            continue;
        int64_t rank = (int64_t)(point + 0.5); // NOLINT(bugprone-incorrect-roundings): positive
        if (LIKELY((double)rank - point <= zipf->sure_margin) ||
            area >= least_kept_area(zipf, (double)rank))
            return (uint64_t)rank;
    }
}

/* Ranks are measured in units of `first`, which keeps the far tail's areas from rounding to 0. */
uint64_t zipf_draw_from(const Zipf *zipf, uint64_t first, Random *random) {
    double step = 1 / (double)first;
    double least = area_up_to(zipf, 1 + step / 2) - step;
    double most = area_up_to(zipf, ((double)zipf->count + 0.5) * step);
    for (;;) {
        double area = least + random_fraction(random) * (most - least);
        double rank = round(point_at(zipf, area) * (double)first);
        if (rank <= (double)first)
            return first;
        if (rank <= (double)zipf->count &&
            area >= area_up_to(zipf, (rank + 0.5) * step) - step * pow(rank * step, -zipf->theta))
            return (uint64_t)rank;
    }
}

#include <math.h>

#include "tests/support/testing.h"

#include "benchmarks/parts/zipf.h"

#define DRAWS 200000
#define SINGLE_RANKS 32
#define BINS (SINGLE_RANKS + 32)

static const double thetas[] = {0, 0.7, 0.99, 0.999999999, 1, 1.2, 3};

/* The first ranks have a bin each; after them, bins double in width. */
static unsigned bin_of(uint64_t rank) {
    if (rank < SINGLE_RANKS)
        return (unsigned)rank;
    return SINGLE_RANKS + 63 - __builtin_clzll(rank / SINGLE_RANKS);
}

/* Pearson's statistic must lie within five standard deviations of its mean. */
static void assert_draws_follow(const double weights[BINS], uint64_t first, uint64_t count,
                                double theta) {
    double seen[BINS] = {0};
    Zipf zipf = zipf_make(count, theta);
    Random random = random_stream(1, count);
    for (unsigned i = 0; i < DRAWS; i++) {
        uint64_t rank =
            first == 1 ? zipf_draw(&zipf, &random) : zipf_draw_from(&zipf, first, &random);
        assert_in_range(rank, first, count);
        seen[bin_of(rank)]++;
    }
    double total = 0, statistic = 0, terms = 0, pooled_seen = 0, pooled_expected = 0;
    for (unsigned bin = 0; bin < BINS; bin++)
        total += weights[bin];
    for (unsigned bin = 0; bin < BINS; bin++) {
        pooled_seen += seen[bin];
        pooled_expected += DRAWS * weights[bin] / total;
        if (pooled_expected < 10) /* too few for the statistic: joins the next bin */
            continue;
        statistic += pow(pooled_seen - pooled_expected, 2) / pooled_expected;
        terms++;
        pooled_seen = pooled_expected = 0;
    }
    assert_true(pooled_seen < 30);
    if (statistic > terms + 5 * sqrt(2 * terms))
        fail_msg("theta %g, %g ranks: chi-square %g over %g bins", theta, (double)count, statistic,
                 terms);
}

static void frequencies_match_theory(void **state UNUSED) {
    const uint64_t counts[] = {2, 10, 50000};
    for (size_t t = 0; t < COUNT_OF(thetas); t++) {
        for (size_t c = 0; c < COUNT_OF(counts); c++) {
            double weights[BINS] = {0};
            for (uint64_t rank = 1; rank <= counts[c]; rank++)
                weights[bin_of(rank)] += pow((double)rank, -thetas[t]);
            assert_draws_follow(weights, 1, counts[c], thetas[t]);
        }
    }
}

static void a_tail_alone_matches_theory(void **state UNUSED) {
    const double skews[] = {0, 0.7, 1, 3, 100};
    for (size_t t = 0; t < COUNT_OF(skews); t++) {
        double weights[BINS] = {0};
        for (uint64_t rank = 20; rank <= 1000; rank++)
            weights[bin_of(rank)] += pow((double)rank / 20, -skews[t]);
        assert_draws_follow(weights, 20, 1000, skews[t]);
    }
}

static void the_largest_table_matches_theory(void **state UNUSED) {
    double weights[BINS] = {0};
    for (uint64_t rank = 1; rank < SINGLE_RANKS; rank++)
        weights[rank] = 1 / (double)rank;
    for (uint64_t first = SINGLE_RANKS; first <= MAX_TABLE_ROWS; first *= 2) {
        uint64_t last = min_u64(2 * first - 1, MAX_TABLE_ROWS);
        weights[bin_of(first)] = log(((double)last + 0.5) / ((double)first - 0.5));
    }
    assert_draws_follow(weights, 1, MAX_TABLE_ROWS, 1);
}

static void one_rank_or_a_sheer_curve_gives_rank_one(void **state UNUSED) {
    const Zipf cases[] = {zipf_make(1, 0), zipf_make(1, 1), zipf_make(MAX_TABLE_ROWS, 100)};
    Random random = random_stream(1, 0);
    for (unsigned i = 0; i < 3000; i++)
        assert_int_equal(zipf_draw(&cases[i % COUNT_OF(cases)], &random), 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(frequencies_match_theory),
        cmocka_unit_test(a_tail_alone_matches_theory),
        cmocka_unit_test(the_largest_table_matches_theory),
        cmocka_unit_test(one_rank_or_a_sheer_curve_gives_rank_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Seeded random numbers (SplitMix64): the same on every machine and compiler. */
#pragma once

#include "system/runtime/base.h"

typedef struct Random {
    uint64_t state;
} Random;

/* One seed has many independent streams: one for each client, or for each loaded row. */
static inline Random random_stream(uint64_t seed, uint64_t stream) {
    return (Random){mix_u64(mix_u64(seed + 1) + stream)};
}

static inline uint64_t random_next(Random *random) {
    random->state += 0x9e3779b97f4a7c15U;
    return mix_u64(random->state);
}

/* Uniform in [0, count). */
static inline uint64_t random_below(Random *random, uint64_t count) {
    return scale_u64(random_next(random), count);
}

/* Uniform in [low, high]. */
static inline uint64_t random_between(Random *random, uint64_t low, uint64_t high) {
    return low + random_below(random, high - low + 1);
}

/* Uniform in [0, 1). */
static inline double random_fraction(Random *random) {
    return (double)(int64_t)(random_next(random) >> 11) * 0x1p-53;
}

static inline bool random_chance(Random *random, double probability) {
    return random_fraction(random) < probability;
}

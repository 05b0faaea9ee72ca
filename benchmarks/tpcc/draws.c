#include "draws.h"

#include <string.h>

static const char alphabet[] = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
#define ALPHABET_SIZE (sizeof alphabet - 1)
#define PAIR_COUNT (ALPHABET_SIZE * ALPHABET_SIZE)

TpccConstants tpcc_constants;

static struct {
    uint64_t seed;
    char pairs[PAIR_COUNT][2]; /* so that one random number makes eight characters */
} draws;

Random tpcc_stream(TpccStream kind, uint64_t number) {
    return random_stream(draws.seed, (uint64_t)kind << 48 | number);
}

/* Clause 2.1.6.1: the run's popular names must not be the most frequent ones in the table. */
static bool are_valid_name_constants(unsigned loaded, unsigned run) {
    unsigned delta = loaded > run ? loaded - run : run - loaded;
    return delta >= 65 && delta <= 119 && delta != 96 && delta != 112;
}

void tpcc_seed_draws(uint64_t seed) {
    draws.seed = seed;
    for (size_t i = 0; i < PAIR_COUNT; i++) {
        draws.pairs[i][0] = alphabet[i / ALPHABET_SIZE];
        draws.pairs[i][1] = alphabet[i % ALPHABET_SIZE];
    }
    Random random = tpcc_stream(TPCC_STREAM_CONSTANTS, 0);
    tpcc_constants.customer = tpcc_uniform(&random, 0, 1023);
    tpcc_constants.item = tpcc_uniform(&random, 0, 8191);
    tpcc_constants.loaded_name = tpcc_uniform(&random, 0, 255);
    do {
        tpcc_constants.name = tpcc_uniform(&random, 0, 255);
    } while (!are_valid_name_constants(tpcc_constants.loaded_name, tpcc_constants.name));
}

bool tpcc_is_chosen_tenth(TpccStream kind, uint64_t row) {
    Random random = tpcc_stream(kind, row / 10);
    return random_below(&random, 10) == row % 10;
}

static inline void draw_eight(Random *random, char *text) {
    uint64_t bits = random_next(random);
    for (size_t i = 0; i < 8; i += 2, bits >>= 16)
        memcpy(text + i, draws.pairs[(bits & 0xffff) * PAIR_COUNT >> 16], 2);
}

size_t tpcc_draw_text(Random *random, char *field, unsigned shortest, unsigned longest) {
    Random local = *random; /* stores to the field could alias the caller's */
    size_t length = tpcc_uniform(&local, shortest, longest);
    if (length < 8) {
        char text[8];
        draw_eight(&local, text);
        memcpy(field, text, length);
    } else {
        for (size_t done = 0; done + 8 < length; done += 8)
            draw_eight(&local, field + done);
        draw_eight(&local, field + length - 8);
    }
    *random = local;
    return length;
}

void tpcc_draw_characters(Random *random, char *field, size_t length, char first, char last) {
    for (size_t i = 0; i < length; i++)
        field[i] = (char)tpcc_uniform(random, (unsigned)first, (unsigned)last);
}

void tpcc_spell_last_name(char *field, unsigned number) {
    static const char *const syllables[] = {"BAR", "OUGHT", "ABLE",  "PRI",   "PRES",
                                            "ESE", "ANTI",  "CALLY", "ATION", "EING"};
    for (unsigned place = 100; place; place /= 10) {
        for (const char *letter = syllables[number / place % 10]; *letter; letter++)
            *field++ = *letter;
    }
}

/* TPC-C's random numbers and strings (clauses 2.1.6 and 4.3.2). */
#pragma once

#include "system/runtime/random.h"

typedef enum TpccStream {
    TPCC_STREAM_CONSTANTS = 1,
    TPCC_STREAM_ITEM,
    TPCC_STREAM_STOCK,
    TPCC_STREAM_WAREHOUSE,
    TPCC_STREAM_DISTRICT,
    TPCC_STREAM_ORIGINAL_ITEM,
    TPCC_STREAM_ORIGINAL_STOCK,
    TPCC_STREAM_BAD_CREDIT,
} TpccStream;

/* NURand's C for each field. */
typedef struct TpccConstants {
    unsigned loaded_name, name, customer, item;
} TpccConstants;

extern TpccConstants tpcc_constants;

/* Call before anything else here. */
void tpcc_seed_draws(uint64_t seed);

/* The stream for one row, or one group of rows. It is none of the clients'. */
Random tpcc_stream(TpccStream kind, uint64_t number);

/* True for one row, at random, in each ten: those from 0 to 9, from 10 to 19, and so on. */
bool tpcc_is_chosen_tenth(TpccStream kind, uint64_t row);

static inline unsigned tpcc_uniform(Random *random, unsigned low, unsigned high) {
    return (unsigned)random_between(random, low, high);
}

static inline bool tpcc_percent(Random *random, unsigned percent) {
    return random_below(random, 100) < percent;
}

static inline unsigned tpcc_nurand(Random *random, unsigned a, unsigned c, unsigned low,
                                   unsigned high) {
    unsigned bits = tpcc_uniform(random, 0, a);
    bits |= tpcc_uniform(random, low, high);
    return (bits + c) % (high - low + 1) + low;
}

static inline unsigned tpcc_draw_last_name(Random *random, unsigned c) {
    return tpcc_nurand(random, 255, c, 0, 999);
}

/* These fill a zeroed field, and add no terminator. */

/* Letters and digits, of a length from `shortest` to `longest`, which it returns. */
size_t tpcc_draw_text(Random *random, char *field, unsigned shortest, unsigned longest);

/* `length` characters from `first` to `last`. */
void tpcc_draw_characters(Random *random, char *field, size_t length, char first, char last);

/* Spells a number from 0 to 999 in at most 15 letters. */
void tpcc_spell_last_name(char *field, unsigned number);

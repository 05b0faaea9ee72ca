/* Tables have no pages. This says which rows would share one in InnoDB, which locks by page. */
#pragma once

#include "storage/table.h"

#define PAGE_BYTES 16384
#define MOST_ROWS_PER_PAGE 256

/* A page holds 2 to the power of this many neighbouring rows. */
static inline unsigned page_shift_of(const Table *table) {
    uint64_t fitting = PAGE_BYTES / table->heap.stride;
    return 63 - (unsigned)__builtin_clzll(min_u64(fitting | 1, MOST_ROWS_PER_PAGE));
}

/* Unique among all tables. */
static inline uint64_t page_of(const Table *table, const Row *row, unsigned shift) {
    return (uint64_t)table->id << 32 | row->number >> shift;
}

/* A number below `count`. */
static inline uint64_t page_hash(uint64_t page, uint64_t count) {
    return scale_u64(page * 0x9e3779b97f4a7c15U, count);
}

/* A table's inside, for the protocols. Workloads have database.h. */
#pragma once

#include <string.h>

#include "storage/database.h"
#include "storage/hash_index.h"

struct Table {
    Heap heap;
    HashIndex hash;
    uint32_t image_offset;
    uint32_t image_bytes;
    unsigned id;
    Schema schema;
};

static inline void *row_image(const Table *table, Row *row) {
    return (char *)row + table->image_offset;
}

static inline bool image_is_present(const Table *table, const void *image) {
    return ((const char *)image)[table->schema.row_bytes];
}

static inline void image_set_present(const Table *table, void *image, bool present) {
    ((char *)image)[table->schema.row_bytes] = (char)present;
}

static inline void image_copy(const Table *table, void *to, const void *from) {
    memcpy(to, from, table->image_bytes);
}

/* NULL if the index has no such key. The row may be absent. */
static inline Row *table_find(const Table *table, Key key) {
    return hash_index_find(&table->hash, &table->heap, key);
}

/*
 * For ordered tables: the first row with a key of at least `from` that is not vacant (see row.h).
 * There always is one, as the table ends in an absent row past KEY_MAX. The cursor starts zeroed,
 * and makes nearby calls cheap.
 */
Row *table_next_entry(const Table *table, Key from, BtreeCursor *cursor);

static inline Row *table_find_or_add(Table *table, Key key) {
    return hash_index_find_or_add(&table->hash, &table->heap, key);
}

/*
 * A row in memory:
 *
 *     Row | the protocol's lock state | image | tail
 *
 * The image is what a write changes and an undo restores: the workload's bytes, a byte that says
 * whether the row is present, and a stamp. An insert makes an absent row present, so protocols
 * treat inserts, and reads of missing keys, like any other access.
 */
#pragma once

#include "storage/schema.h"

/* A row's place in its table's heap. No row has number 0. */
typedef uint32_t RowNumber;

typedef struct Row {
    Key key;
    RowNumber number;
} Row;

static inline void *row_lock_state(Row *row) {
    return row + 1;
}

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

/* A row's standing in an ordered table. In a hashed one it does not matter. */
typedef enum RowState {
    ROW_ARRIVING, /* absent, and its inserter has not yet waited for the scans of its gap */
    ROW_SETTLED,
    ROW_VACANT,  /* deleted for good: only snapshots and gap locks still refer to it */
    ROW_REMOVED, /* it is leaving the index */
} RowState;

#define ROW_STATE_MASK 3U
#define ROW_ONE_GAP_GUARD 4U
#define ROW_GAP_IS_AWAITED (1U << 31) /* by an insert; only the part gap_locks sets it */

typedef struct Row {
    Key key;
    RowNumber number;
    _Atomic uint32_t link; /* its RowState, and how many attempts guard the gap before it */
} Row;

static inline void *row_lock_state(Row *row) {
    return row + 1;
}

static inline RowState row_state(const Row *row) {
    return (RowState)(atomic_load(&row->link) & ROW_STATE_MASK);
}

static inline bool row_is_vacant(const Row *row) {
    return row_state(row) >= ROW_VACANT;
}

/* False if the row is not in state `from`. */
static inline bool row_change_state(Row *row, RowState from, RowState to) {
    uint32_t link = LOAD_RELAXED(&row->link);
    while ((link & ROW_STATE_MASK) == from) {
        if (atomic_compare_exchange_weak(&row->link, &link, link - from + to))
            return true;
    }
    return false;
}

static inline uint32_t link_gap_guards(uint32_t link) {
    return (link & ~ROW_GAP_IS_AWAITED) / ROW_ONE_GAP_GUARD;
}

static inline void row_add_gap_guards(Row *row, int count) {
    atomic_fetch_add(&row->link, (uint32_t)count * ROW_ONE_GAP_GUARD);
}

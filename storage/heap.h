/* One table's rows, in chunks that never move. Each worker fills chunks of its own. */
#pragma once

#include "storage/row.h"

typedef struct HeapCursor {
    OWN_CACHE_LINE RowNumber next;
    RowNumber end;
    RowNumber recycled; /* chained through their keys */
} HeapCursor;

typedef struct Heap {
    char **chunks;
    uint32_t stride;
    uint32_t chunk_shift;
    uint32_t chunk_limit;
    char *array;
    uint64_t array_rows;
    HeapCursor *cursors;
    _Atomic uint32_t *chunk_count;
} Heap;

/* The heap starts with `array_rows` zeroed rows in one piece. Too many are fatal. */
void heap_open(Heap *heap, uint32_t stride, uint64_t array_rows);
void heap_close(Heap *heap);

static inline Row *heap_row(const Heap *heap, RowNumber number) {
    size_t within = number & ((1U << heap->chunk_shift) - 1);
    return (Row *)(heap->chunks[number >> heap->chunk_shift] + within * heap->stride);
}

static inline Row *heap_array_row(const Heap *heap, uint64_t position) {
    return (Row *)(heap->array + position * heap->stride);
}

/* Absent and arriving. A recycled row keeps its lock state and its tail; a new one's are zero. */
Row *heap_add_row(Heap *heap, Key key);

/* Nobody may refer to the row any more, and its image must be zero. */
void heap_recycle_row(Heap *heap, Row *row);

/* Every number from the first to before the end is a row, though perhaps an unused, absent one. */
RowNumber heap_first_number(const Heap *heap);
RowNumber heap_end_number(const Heap *heap);

/*
 * Key to row, by open addressing. Look-ups take no latch and write nothing. The index is split
 * into shards that grow one at a time, so an insert never waits for the whole index to be copied.
 */
#pragma once

#include "storage/heap.h"

typedef struct HashShard HashShard;
typedef struct HashWriter HashWriter;

typedef struct HashIndex {
    HashShard *shards;
    HashWriter *writers;
    void *first_slots;
    size_t first_slots_bytes;
} HashIndex;

uint64_t hash_index_bytes_needed(uint64_t rows);
void hash_index_open(HashIndex *index, uint64_t rows);
void hash_index_close(HashIndex *index);

/* NULL if no row has this key. */
Row *hash_index_find(const HashIndex *index, const Heap *heap, Key key);

/* Adds an absent row if no row has this key. */
Row *hash_index_find_or_add(HashIndex *index, Heap *heap, Key key);

void hash_index_prefetch_slot(const HashIndex *index, Key key);

/* Almost surely the key's row, found without touching it. NULL if there is none. */
const Row *hash_index_guess(const HashIndex *index, const Heap *heap, Key key);

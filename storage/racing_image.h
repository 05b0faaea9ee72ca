/*
 * Copies of an image that a writer may be changing at that moment. The reader must find out
 * afterwards, from a version that it loads with acquire, whether its copy is whole.
 */
#pragma once

#include "storage/table.h"

#if UNDER_TSAN

/* Word by word, as the sanitizer knows neither fences nor harmless races. */
static inline void image_read_racing(const Table *table, void *to, const void *from) {
    for (size_t i = 0; i < table->image_bytes / sizeof(uint64_t); i++)
        ((uint64_t *)to)[i] = LOAD_ACQUIRE((const _Atomic uint64_t *)from + i);
}

static inline void image_write_racing(const Table *table, void *to, const void *from) {
    for (size_t i = 0; i < table->image_bytes / sizeof(uint64_t); i++)
        STORE_RELEASE((_Atomic uint64_t *)to + i, ((const uint64_t *)from)[i]);
}

#else

static inline void image_read_racing(const Table *table, void *to, const void *from) {
    MAY_SWITCH(image_copy(table, to, from));
    atomic_thread_fence(memory_order_acquire);
}

static inline void image_write_racing(const Table *table, void *to, const void *from) {
    atomic_thread_fence(memory_order_release);
    MAY_SWITCH(image_copy(table, to, from));
}

#endif

static inline bool image_is_present_racing(const Table *table, const void *image) {
    return LOAD_ACQUIRE((const _Atomic char *)image + table->schema.row_bytes);
}

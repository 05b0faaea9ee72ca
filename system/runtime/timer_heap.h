/* One worker's timers, earliest first; those due together, in the order they were armed. */
#pragma once

#include "system/runtime/clock.h"

typedef struct Timer {
    uint32_t slot; /* 0 while it is not armed */
    uint32_t order;
} Timer;

typedef struct TimerEntry {
    Nanos due;
    Timer *timer;
} TimerEntry;

typedef struct TimerHeap {
    TimerEntry *entries; /* from index 1 */
    uint32_t count;
    uint32_t next_order; /* may wrap around */
} TimerHeap;

void timer_heap_init(TimerHeap *heap, uint32_t capacity);
void timer_heap_free(TimerHeap *heap);

static inline Nanos timer_heap_earliest(const TimerHeap *heap) {
    return heap->count ? heap->entries[1].due : NEVER;
}

/*
 * Makes the timer fire no later than `due`. There is no cancelling: most lock timeouts never fire,
 * and ignoring the few stale ones is cheaper than removing them all.
 */
void timer_heap_arm(TimerHeap *heap, Timer *timer, Nanos due);

Timer *timer_heap_pop(TimerHeap *heap);

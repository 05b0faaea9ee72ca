#include "system/runtime/timer_heap.h"

#include "system/runtime/memory.h"

void timer_heap_init(TimerHeap *heap, uint32_t capacity) {
    *heap = (TimerHeap){.entries = memory_allocate(((size_t)capacity + 1) * sizeof(TimerEntry))};
}

void timer_heap_free(TimerHeap *heap) {
    memory_free(heap->entries);
    *heap = (TimerHeap){0};
}

static void place(TimerHeap *heap, uint32_t slot, TimerEntry entry) {
    heap->entries[slot] = entry;
    entry.timer->slot = slot;
}

static bool fires_before(TimerEntry a, TimerEntry b) {
    return LIKELY(a.due != b.due) ? a.due < b.due : (int32_t)(a.timer->order - b.timer->order) < 0;
}

void timer_heap_arm(TimerHeap *heap, Timer *timer, Nanos due) {
    uint32_t slot = timer->slot;
    if (!slot)
        slot = ++heap->count;
    else if (heap->entries[slot].due <= due)
        return;
    timer->order = heap->next_order++;
    for (; slot > 1 && heap->entries[slot / 2].due > due; slot /= 2)
        place(heap, slot, heap->entries[slot / 2]);
    place(heap, slot, (TimerEntry){due, timer});
}

Timer *timer_heap_pop(TimerHeap *heap) {
    Timer *first = heap->entries[1].timer;
    TimerEntry last = heap->entries[heap->count--];
    uint32_t slot = 1;
    for (uint32_t child = 2; child <= heap->count; child = slot * 2) {
        child +=
            child < heap->count && fires_before(heap->entries[child + 1], heap->entries[child]);
        if (!fires_before(heap->entries[child], last))
            break;
        place(heap, slot, heap->entries[child]);
        slot = child;
    }
    place(heap, slot, last);
    first->slot = 0;
    return first;
}

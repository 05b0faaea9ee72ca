/* InnoDB's read views: each is a copy of the list of active writers, made under one latch. */
#include "concurrency_control/parts/snapshots/snapshots.h"
#include "system/runtime/memory.h"

static struct {
    OWN_CACHE_LINE Latch latch;
    uint32_t count;
    uint64_t next_id;
    uint64_t *ids; /* ascending */
} writers;

void views_start(void) {
    writers.ids = memory_allocate(engine_settings.clients * sizeof(uint64_t));
    writers.next_id = 1;
}

void views_close(void) {
    memory_free(writers.ids);
    writers.ids = NULL;
}

void view_begin(Txn *txn) {
    txn->cc.view = (ReadView){0};
}

void view_open(Txn *txn) {
    ReadView *view = &txn->cc.view;
    latch_acquire(&writers.latch);
    if (writers.count >= view->room) {
        view->room = writers.count + writers.count / 8 + 1;
        view->active_ids = arena_take(&txn->arena, view->room * sizeof(uint64_t));
    }
    memcpy(view->active_ids, writers.ids, writers.count * sizeof(uint64_t));
    view->active_count = writers.count;
    view->next_id = writers.next_id;
    latch_release(&writers.latch);
}

/* How many of the ids are below `id`. */
static uint32_t rank_of(const uint64_t *ids, uint32_t count, uint64_t id) {
    uint32_t low = 0;
    while (low < count) {
        uint32_t middle = low + (count - low) / 2;
        if (ids[middle] < id)
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}

bool view_sees(const Txn *txn, const Version *version) {
    const ReadView *view = &txn->cc.view;
    uint64_t id = LOAD_RELAXED(&version->mark);
    uint32_t rank = rank_of(view->active_ids, view->active_count, id);
    return id < view->next_id && (rank == view->active_count || view->active_ids[rank] != id);
}

uint64_t view_mark_for_write(Txn *txn) {
    ReadView *view = &txn->cc.view;
    if (!view->own_id) {
        latch_acquire(&writers.latch);
        view->own_id = writers.next_id++;
        writers.ids[writers.count++] = view->own_id;
        latch_release(&writers.latch);
    }
    return view->own_id;
}

Ticket view_enter_commit_queue(Txn *txn) {
    return txn_enter_commit_queue(txn);
}

void view_forget_writer(Txn *txn) {
    latch_acquire(&writers.latch);
    uint32_t rank = rank_of(writers.ids, writers.count--, txn->cc.view.own_id);
    memmove(&writers.ids[rank], &writers.ids[rank + 1], (writers.count - rank) * sizeof(uint64_t));
    latch_release(&writers.latch);
}

void view_publish(Txn *txn) {
    view_forget_writer(txn);
}

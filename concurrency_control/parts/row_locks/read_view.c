/*
 * The copy-free snapshot (the paper's section 3.1.2): a view is one number.
 *
 * A writer draws its del_ts as it enters the commit queue, so del_ts follows both a hot row's
 * update order and the order of durability. Once it is durable, so is every smaller del_ts, and it
 * makes them all visible at once.
 */
#include "concurrency_control/parts/snapshots/snapshots.h"

#define UNCOMMITTED UINT64_MAX

static struct {
    OWN_CACHE_LINE Latch latch;
    uint64_t last_drawn;
    OWN_CACHE_LINE _Atomic uint64_t last_visible;
} del_ts;

void views_start(void) {
    del_ts.last_drawn = 0;
    del_ts.last_visible = 0;
}

void views_close(void) {
}

void view_begin(Txn *txn) {
    txn->cc.view.is_open = false;
}

void view_open(Txn *txn) {
    txn->cc.view.tick = atomic_load(&del_ts.last_visible);
}

bool view_sees(const Txn *txn, const Version *version) {
    return LOAD_RELAXED(&version->mark) <= txn->cc.view.tick;
}

uint64_t view_mark_for_write(UNUSED Txn *txn) {
    return UNCOMMITTED;
}

Ticket view_enter_commit_queue(Txn *txn) {
    latch_acquire(&del_ts.latch);
    txn->cc.view.own_del_ts = ++del_ts.last_drawn;
    for (Access *access = txn->accesses; access; access = access->older) {
        if (access->cc.before)
            STORE_RELAXED(&version_of(access->cc.before)->mark, del_ts.last_drawn);
    }
    Ticket ticket = txn_enter_commit_queue(txn);
    latch_release(&del_ts.latch);
    return ticket;
}

void view_publish(Txn *txn) {
    atomic_raise(&del_ts.last_visible, txn->cc.view.own_del_ts);
}

void view_forget_writer(UNUSED Txn *txn) {
}

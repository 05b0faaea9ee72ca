/*
 * InnoDB's lock table: a hash of pages, whose lock objects have a bit for each row.
 *
 * 1. Under a cell's latch, no two granted objects of different transactions conflict on a row.
 * 2. A waiter conflicts with a granted object, or with a waiter ahead of it.
 * 3. A row whose implicit lock is not in the table has no bit there at all.
 */
#include "concurrency_control/parts/gap_locks/gap_locks.h"
#include "concurrency_control/parts/locking/deadlock.h"
#include "concurrency_control/parts/strict/lock_manager.h"
#include "system/runtime/latch.h"
#include "system/runtime/memory.h"

#define LATCH_SHARDS 512
#define CELLS_PER_CLIENT 32

struct LockCell {
    List granted;
    List waiting;
};

typedef struct Shard {
    OWN_CACHE_LINE Latch latch;
    WalkClock walks;
} Shard;

/* Where a row's locks are. */
typedef struct Place {
    LockCell *cell;
    uint64_t page;
    unsigned word;
    uint64_t bit;
} Place;

static Shard shards[LATCH_SHARDS];
static LockCell *cells;
static size_t cell_count;
static unsigned page_shifts[MAX_TABLES];

void lock_manager_start(void) {
    cell_count = round_up_to_power_of_two(
        max_u64(4 * (uint64_t)LATCH_SHARDS, (uint64_t)engine_settings.clients * CELLS_PER_CLIENT));
    cells = memory_map_shared(cell_count * sizeof *cells);
    for (unsigned i = 0; i < database_table_count(); i++)
        page_shifts[i] = page_shift_of(database_table(i));
    for (Shard *shard = shards; shard < shards + LATCH_SHARDS; shard++)
        shard->walks = (WalkClock){0};
    gap_locks_start();
    deadlock_start();
}

void lock_manager_close(void) {
    if (cells)
        memory_unmap_shared(cells, cell_count * sizeof *cells);
    cells = NULL;
    gap_locks_close();
    deadlock_close();
}

void lock_manager_begin(Txn *txn) {
    txn->cc.locks = NULL;
}

static Shard *shard_of(const LockCell *cell) {
    return &shards[(size_t)(cell - cells) % LATCH_SHARDS];
}

static Latch *latch_of(const LockCell *cell) {
    return &shard_of(cell)->latch;
}

static Place place_of(const Access *access) {
    unsigned shift = page_shifts[access->table->id];
    unsigned slot = access->row->number & ((1U << shift) - 1);
    uint64_t page = page_of(access->table, access->row, shift);
    return (Place){&cells[page_hash(page, cell_count)], page, slot / 64, (uint64_t)1 << slot % 64};
}

static PageLock *lock_at(Link *link) {
    return CONTAINER_OF(link, PageLock, link);
}

static void describe(PageLock *lock, Txn *txn, Place place, LockMode mode) {
    *lock = (PageLock){.txn = txn, .page = place.page, .cell = place.cell, .mode = mode};
    lock->rows[place.word] = place.bit;
}

static bool share_a_row(const PageLock *a, const PageLock *b) {
    uint64_t common = 0;
    for (unsigned i = 0; i < PAGE_BITMAP_WORDS; i++)
        common |= a->rows[i] & b->rows[i];
    return common && a->page == b->page;
}

static bool conflicts(const PageLock *a, const PageLock *b) {
    return a->txn != b->txn && lock_modes_conflict(a->mode, b->mode) && share_a_row(a, b);
}

/* Looks at `link` and all before it. */
static bool conflicts_up_to(Link *link, const PageLock *request) {
    for (; link; link = link->previous) {
        cost_charge(COST_QUEUE_STEP);
        if (conflicts(lock_at(link), request))
            return true;
    }
    return false;
}

/* The newest granted object for the waiter's row, other than its own. NULL if there is none. */
static const PageLock *find_holder(const PageLock *waiter) {
    for (Link *link = waiter->cell->granted.last; link; link = link->previous) {
        if (lock_at(link)->txn != waiter->txn && share_a_row(lock_at(link), waiter))
            return lock_at(link);
    }
    return NULL;
}

static void add_blocked(Txn *blocker, int count) {
    if (blocker && count)
        atomic_fetch_add(&blocker->cc.blocked, (uint32_t)count);
}

static PageLock *new_lock_object(Txn *txn, const PageLock *like) {
    PageLock *lock = arena_take(&txn->arena, sizeof *lock);
    memcpy(lock, like, sizeof *lock);
    lock->older = txn->cc.locks;
    txn->cc.locks = lock;
    txn->counters.lock_objects++;
    return lock;
}

/* The caller holds the cell's latch. */
static void grant_at_once(Txn *txn, const PageLock *request, Place place) {
    for (Link *link = place.cell->granted.last; link; link = link->previous) {
        cost_charge(COST_QUEUE_STEP);
        PageLock *lock = lock_at(link);
        if (lock->txn == txn && lock->page == place.page && lock->mode == request->mode) {
            lock->rows[place.word] |= place.bit;
            return;
        }
    }
    PageLock *lock = new_lock_object(txn, request);
    STORE_RELAXED(&lock->granted, true);
    list_append(&place.cell->granted, &lock->link);
}

/* The caller holds the cell's latch. */
static void put_implicit_lock_in_table(Txn *txn, Row *row) {
    ImplicitLock *implicit = cc_row(row)->implicit;
    if (implicit && !implicit->is_in_table) {
        implicit->is_in_table = true;
        STORE_RELAXED(&implicit->lock.granted, true);
        list_append(&implicit->lock.cell->granted, &implicit->lock.link);
        txn->counters.lock_objects++;
    }
}

/* The caller holds the cell's latch. */
static PageLock *enqueue(Txn *txn, const PageLock *request, Link *ahead, const Row *row) {
    walk_list(&shard_of(request->cell)->walks, &request->cell->waiting);
    PageLock *waiter = new_lock_object(txn, request);
    const PageLock *holder = find_holder(waiter);
    waiter->blocker = holder ? holder->txn : NULL;
    add_blocked(waiter->blocker, 1);
    waiter->may_block = txn->accesses->older;
    list_insert_after(&waiter->cell->waiting, ahead, &waiter->link);
    txn->cc.request = waiter;
    txn->cc.requested_row = row;
    STORE_RELEASE(&txn->cc.waits_in, waiter->cell);
    if (waiter->link.next)
        deadlock_note_overtaking(txn);
    return waiter;
}

/* The caller holds the cell's latch. */
static void dequeue(PageLock *waiter) {
    list_remove(&waiter->cell->waiting, &waiter->link);
    add_blocked(waiter->blocker, -1);
    STORE_RELAXED(&waiter->txn->cc.waits_in, NULL);
}

void lock_prepare_gap_wait(Txn *txn) {
    gap_locks_expose(txn);
    deadlock_check(txn);
}

bool lock_acquire(Txn *txn, Access *access, LockMode mode) {
    Place place = place_of(access);
    PageLock request;
    describe(&request, txn, place, mode);
    request.is_upgrade = access->cc.held != LOCK_NONE;

    latch_acquire(latch_of(place.cell));
    put_implicit_lock_in_table(txn, access->row);
    /* An upgrade passes the waiters, since it already blocks them. */
    Link *ahead = request.is_upgrade ? NULL : place.cell->waiting.last;
    if (!conflicts_up_to(place.cell->granted.last, &request) && !conflicts_up_to(ahead, &request)) {
        const PageLock *newest = txn->cc.locks;
        grant_at_once(txn, &request, place);
        latch_release(latch_of(place.cell));
        access->cc.held = mode;
        if (txn->cc.locks != newest)
            txn_pay(txn, COST_LOCK_OBJECT);
        return true;
    }
    PageLock *waiter = enqueue(txn, &request, ahead, access->row);
    latch_release(latch_of(place.cell));

    lock_prepare_gap_wait(txn);
    txn_pay(txn, COST_LOCK_OBJECT);
    /* After an abort the request stays queued until lock_release_all, which comes at once. */
    if (!attempt_await_flag(txn, &waiter->granted, engine_settings.tuning.lock_timeout))
        return false;
    access->cc.held = mode;
    /* InnoDB repeats its search for the row, and so waits for the release's walks to end. */
    latch_acquire(latch_of(place.cell));
    WalkClock walks = shard_of(place.cell)->walks;
    latch_release(latch_of(place.cell));
    return walk_await(txn, walks);
}

bool lock_acquire_for_insert(Txn *txn, Access *access) {
    Place place = place_of(access);
    ImplicitLock *implicit = arena_take(&txn->arena, sizeof *implicit);
    describe(&implicit->lock, txn, place, LOCK_EXCLUSIVE);
    implicit->is_in_table = false;

    latch_acquire(latch_of(place.cell));
    bool unclaimed = access->cc.held == LOCK_NONE && !cc_row(access->row)->implicit &&
                     !conflicts_up_to(place.cell->granted.last, &implicit->lock);
    if (unclaimed)
        cc_row(access->row)->implicit = implicit;
    latch_release(latch_of(place.cell));
    if (!unclaimed)
        return lock_acquire(txn, access, LOCK_EXCLUSIVE);
    access->cc.implicit = implicit;
    access->cc.held = LOCK_EXCLUSIVE;
    return true;
}

/* Offers the rows of a lock that has gone to their waiters. The caller holds the cell's latch. */
static void grant_waiters(LockCell *cell, const PageLock *gone) {
    PageLock open; /* the rows whose queues have not yet met a waiter that must stay */
    memcpy(&open, gone, sizeof open);
    for (Link *link = cell->waiting.first, *next; link && share_a_row(&open, gone); link = next) {
        cost_charge(COST_QUEUE_STEP);
        next = link->next;
        PageLock *waiter = lock_at(link);
        if (!share_a_row(waiter, &open))
            continue;
        if (conflicts_up_to(cell->granted.last, waiter)) {
            for (unsigned i = 0; i < PAGE_BITMAP_WORDS; i++)
                open.rows[i] &= ~waiter->rows[i];
            continue;
        }
        Txn *txn = waiter->txn;
        dequeue(waiter);
        list_append(&cell->granted, link);
        STORE_RELEASE(&waiter->granted, true);
        fiber_wake(txn->fiber);
    }
}

static uint32_t blocked_by(const PageLock *waiter) {
    return waiter->may_block ? LOAD_RELAXED(&waiter->txn->cc.blocked) : 0;
}

/*
 * A release's first walk: InnoDB classifies every waiter before it grants any. It adds to `heavy`
 * the rows for which a waiter blocks others, and returns false if the release concerns no waiter.
 */
static bool classify_waiters(LockCell *cell, const PageLock *gone, PageLock *heavy) {
    uint64_t steps = 0;
    bool found = false;
    for (Link *link = cell->waiting.first; link; link = link->next, steps++) {
        const PageLock *waiter = lock_at(link);
        if (!share_a_row(waiter, gone))
            continue;
        found = true;
        if (!blocked_by(waiter))
            continue;
        for (unsigned i = 0; i < PAGE_BITMAP_WORDS; i++)
            heavy->rows[i] |= waiter->rows[i];
    }
    walk_charge(&shard_of(cell)->walks, steps);
    return found;
}

/*
 * If the row that `first` waits for is free, puts its heaviest waiter in front. That one is granted
 * under the same latch, so the new order closes no cycle.
 */
static void put_heaviest_first(LockCell *cell, PageLock *first) {
    if (first->is_upgrade || first->passes == MOST_GRANTS_PAST_A_WAITER || find_holder(first))
        return;
    PageLock *heaviest = first;
    uint32_t most = 0;
    for (Link *link = &first->link; link; link = link->next) {
        uint32_t blocked = share_a_row(lock_at(link), first) ? blocked_by(lock_at(link)) : 0;
        if (blocked > most) {
            most = blocked;
            heaviest = lock_at(link);
        }
    }
    if (heaviest == first)
        return;
    first->passes++;
    list_remove(&cell->waiting, &heaviest->link);
    list_insert_after(&cell->waiting, first->link.previous, &heaviest->link);
    deadlock_note_overtaking(heaviest->txn);
}

static void order_by_weight(LockCell *cell, PageLock *heavy) {
    for (Link *link = cell->waiting.first; link && share_a_row(heavy, heavy); link = link->next) {
        if (!share_a_row(lock_at(link), heavy))
            continue;
        for (unsigned i = 0; i < PAGE_BITMAP_WORDS; i++)
            heavy->rows[i] &= ~lock_at(link)->rows[i];
        put_heaviest_first(cell, lock_at(link));
    }
}

/* Waiters that pass from one blocker to another. A run of them costs two atomic operations. */
typedef struct Transfer {
    Txn *from;
    Txn *to;
    int count;
} Transfer;

static void complete(Transfer transfer) {
    add_blocked(transfer.from, -transfer.count);
    add_blocked(transfer.to, transfer.count);
}

/* Its second walk: each waiter that is left learns who blocks it now. */
static void point_at_blockers(LockCell *cell, const PageLock *gone) {
    uint64_t steps = 0;
    const PageLock *holder = NULL;
    Transfer transfer = {0};
    for (Link *link = cell->waiting.first; link; link = link->next) {
        PageLock *waiter = lock_at(link);
        if (!share_a_row(waiter, gone))
            continue;
        steps++;
        if (!holder || holder->txn == waiter->txn || !share_a_row(holder, waiter))
            holder = find_holder(waiter);
        Txn *blocker = holder ? holder->txn : NULL;
        if (transfer.from != waiter->blocker || transfer.to != blocker) {
            complete(transfer);
            transfer = (Transfer){waiter->blocker, blocker, 0};
        }
        transfer.count++;
        waiter->blocker = blocker;
    }
    complete(transfer);
    walk_charge(&shard_of(cell)->walks, steps);
}

/* The caller holds the cell's latch. */
static NOINLINE void hand_on(LockCell *cell, const PageLock *gone) {
    PageLock heavy = {.page = gone->page};
    if (!classify_waiters(cell, gone, &heavy))
        return;
    order_by_weight(cell, &heavy);
    grant_waiters(cell, gone);
    point_at_blockers(cell, gone);
}

/* The caller holds the cell's latch. */
static void remove_lock(PageLock *lock) {
    LockCell *cell = lock->cell;
    if (LOAD_RELAXED(&lock->granted))
        list_remove(&cell->granted, &lock->link);
    else
        dequeue(lock);
    if (cell->waiting.first)
        hand_on(cell, lock);
}

static void release_implicit_lock(Access *access) {
    ImplicitLock *implicit = access->cc.implicit;
    latch_acquire(latch_of(implicit->lock.cell));
    cc_row(access->row)->implicit = NULL;
    if (implicit->is_in_table)
        remove_lock(&implicit->lock);
    latch_release(latch_of(implicit->lock.cell));
}

void lock_release_departed(Txn *txn, Access *access) {
    access->cc.held = LOCK_NONE;
    if (access->cc.implicit) {
        release_implicit_lock(access);
        access->cc.implicit = NULL;
        return;
    }
    Place place = place_of(access);
    PageLock gone;
    describe(&gone, txn, place, LOCK_NONE);
    latch_acquire(latch_of(place.cell));
    for (PageLock *lock = txn->cc.locks; lock; lock = lock->older) {
        if (lock->page == place.page)
            lock->rows[place.word] &= ~place.bit;
    }
    hand_on(place.cell, &gone);
    latch_release(latch_of(place.cell));
}

void lock_release_all(Txn *txn) {
    for (PageLock *lock = txn->cc.locks; lock; lock = lock->older) {
        latch_acquire(latch_of(lock->cell));
        remove_lock(lock);
        latch_release(latch_of(lock->cell));
    }
    for (Access *access = txn->accesses; access; access = access->older) {
        if (access->cc.implicit)
            release_implicit_lock(access);
    }
}

void lock_list_blockers(Txn *txn) {
    gap_locks_list_blockers(txn);
    LockCell *cell = LOAD_ACQUIRE(&txn->cc.waits_in);
    if (!cell)
        return;
    latch_acquire(latch_of(cell));
    if (LOAD_RELAXED(&txn->cc.waits_in) == cell) {
        const PageLock *request = txn->cc.request;
        bool needs_holders =
            request->is_upgrade ||
            deadlock_needs_holders(txn->cc.requested_row, request->mode == LOCK_EXCLUSIVE);
        for (Link *link = cell->granted.first; link && needs_holders; link = link->next) {
            cost_charge(COST_QUEUE_STEP);
            if (conflicts(lock_at(link), request))
                deadlock_note_blocker(lock_at(link)->txn);
        }
        for (Link *link = request->link.previous; link; link = link->previous) {
            cost_charge(COST_QUEUE_STEP);
            const PageLock *ahead = lock_at(link);
            if (conflicts(ahead, request) && deadlock_note_blocker(ahead->txn) &&
                ahead->mode == LOCK_EXCLUSIVE)
                break;
        }
    }
    latch_release(latch_of(cell));
}

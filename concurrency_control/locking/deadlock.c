/*
 * A depth-first search, one at a time. It latches one queue after another while transactions go
 * on, so it never sees the whole graph at once. But an edge lasts until one of its two attempts
 * ends or aborts: a cycle whose attempts are all still running is real.
 */
#include "concurrency_control/locking/deadlock.h"

#include "system/runtime/latch.h"
#include "system/runtime/memory.h"

typedef struct Attempt {
    Txn *txn;
    AttemptNumber number;
} Attempt;

/* A step of the current path, and which of its edges are still to be followed. */
typedef struct Step {
    Attempt attempt;
    size_t next_edge;
    size_t end_edge;
} Step;

typedef struct Visit {
    uint64_t search;
    unsigned depth; /* its place in the path, from 1; 0 once it has been left */
} Visit;

static struct {
    OWN_CACHE_LINE Latch latch;
    uint64_t search;
    Visit *visits; /* by client */
    Step *path;
    unsigned depth;
    Attempt *edges;
    size_t edge_count;
    size_t edge_capacity;
} detector;

void deadlock_start(void) {
    detector.visits = memory_allocate(engine_settings.clients * sizeof(Visit));
    detector.path = memory_allocate(engine_settings.clients * sizeof(Step));
    detector.edge_capacity = 4 * (size_t)engine_settings.clients;
    detector.edges = memory_allocate(detector.edge_capacity * sizeof(Attempt));
}

void deadlock_close(void) {
    memory_free(detector.visits);
    memory_free(detector.path);
    memory_free(detector.edges);
    memset(&detector, 0, sizeof detector);
}

static NOINLINE void grow_edges(void) {
    Attempt *edges = memory_allocate(2 * detector.edge_capacity * sizeof(Attempt));
    memcpy(edges, detector.edges, detector.edge_capacity * sizeof(Attempt));
    memory_free(detector.edges);
    detector.edges = edges;
    detector.edge_capacity *= 2;
}

bool deadlock_note_blocker(Txn *blocker) {
    if (attempt_abort_cause(blocker))
        return false;
    const Visit *visit = &detector.visits[blocker->client];
    if (visit->search == detector.search && visit->depth == 0)
        return true;
    if (detector.edge_count == detector.edge_capacity)
        grow_edges();
    detector.edges[detector.edge_count++] = (Attempt){blocker, attempt_number(blocker)};
    return true;
}

static bool is_running(Attempt attempt) {
    return attempt_is_running(attempt.txn) && attempt_number(attempt.txn) == attempt.number;
}

static void enter(Attempt attempt) {
    Step *step = &detector.path[detector.depth++];
    detector.visits[attempt.txn->client] = (Visit){detector.search, detector.depth};
    *step = (Step){.attempt = attempt, .next_edge = detector.edge_count};
    lock_list_blockers(attempt.txn);
    step->end_edge = detector.edge_count;
}

static void leave(void) {
    detector.visits[detector.path[--detector.depth].attempt.txn->client].depth = 0;
    detector.edge_count = detector.depth ? detector.path[detector.depth - 1].end_edge : 0;
}

/* The cycle is the path from `first` to its end. */
static void break_cycle(unsigned first) {
    Attempt victim = detector.path[first].attempt;
    for (unsigned i = first; i < detector.depth; i++) {
        Attempt member = detector.path[i].attempt;
        if (!is_running(member))
            return;
        if (txn_is_older(victim.txn, member.txn))
            victim = member;
    }
    attempt_abort_numbered(victim.txn, victim.number, ABORT_DEADLOCK);
}

/* True if it met a cycle: the graph has then changed, and the search must start afresh. */
static bool search_from(Attempt root) {
    enter(root);
    while (detector.depth) {
        Step *step = &detector.path[detector.depth - 1];
        if (step->next_edge == step->end_edge) {
            leave();
            continue;
        }
        Attempt blocker = detector.edges[step->next_edge++];
        /* An aborted waiter may have hidden those ahead of it, who are now the blockers. */
        if (!is_running(blocker) && !attempt_is_sealed(blocker.txn))
            return true;
        const Visit *visit = &detector.visits[blocker.txn->client];
        if (!is_running(blocker))
            continue;
        if (visit->search != detector.search) {
            enter(blocker);
        } else if (visit->depth) {
            break_cycle(visit->depth - 1);
            return true;
        }
    }
    return false;
}

static void start_afresh(void) {
    detector.search++;
    detector.depth = 0;
    detector.edge_count = 0;
}

void deadlock_check(Txn *txn) {
    Attempt root = {txn, attempt_number(txn)};
    latch_acquire(&detector.latch);
    do {
        start_afresh();
    } while (is_running(root) && !runtime_stopping() && search_from(root));
    latch_release(&detector.latch);
}

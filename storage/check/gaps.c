#include "storage/check/gaps.h"

#include <stdlib.h>

#include "storage/check/dependency.h"
#include "system/runtime/memory.h"

#define STALE UINT32_MAX

/* A committed fill, vacating or gap read. */
typedef struct Entry {
    const Event *event;
    AttemptId attempt;
    VersionId version; /* written or vacated */
} Entry;

typedef struct Entries {
    Entry *items;
    size_t count;
} Entries;

/* What stands for a range of keys: nothing, one write's transaction, a junction, or STALE. */
typedef struct Span {
    Node node;
    VersionId version; /* if it is one write */
} Span;

/* Span 1 is the root, n has the halves 2n and 2n + 1, and the leaves start at `width`. */
typedef struct Tree {
    Span *spans;
    size_t width;
    DependencyKind kind;
    Graph *graph;
} Tree;

static uint64_t most_keys(const Versions *versions) {
    return versions->counts[EVENT_FILL] + versions->counts[EVENT_VACATE];
}

static uint64_t most_levels(const Versions *versions) {
    return 1 + __builtin_ctzll(round_up_to_power_of_two(most_keys(versions)));
}

uint64_t gaps_most_junctions(const Versions *versions) {
    return 2 * (most_keys(versions) + versions->counts[EVENT_VACATE] * most_levels(versions));
}

uint64_t gaps_most_edges(const Versions *versions) {
    return 2 * gaps_most_junctions(versions) +
           4 * versions->counts[EVENT_GAP] * most_levels(versions);
}

static int compare(uint64_t a, uint64_t b) {
    return (a > b) - (a < b);
}

/* A vacating comes before whatever else has its moment. */
static int by_moment(const void *first, const void *second) {
    const Event *a = ((const Entry *)first)->event;
    const Event *b = ((const Entry *)second)->event;
    int order = compare(a->moment, b->moment);
    return order ? order : compare(a->kind != EVENT_VACATE, b->kind != EVENT_VACATE);
}

static int compare_place(const Event *event, unsigned table, Key key) {
    return event->table != table ? compare(event->table, table) : compare(event->key, key);
}

static int by_key_and_moment(const void *first, const void *second) {
    const Event *b = ((const Entry *)second)->event;
    int order = compare_place(((const Entry *)first)->event, b->table, b->key);
    return order ? order : by_moment(first, second);
}

/* The vacatings, and the events of one more kind. */
static Entries collect(const Versions *versions, EventKind kind,
                       int (*order)(const void *, const void *)) {
    size_t most = versions->counts[kind] + versions->counts[EVENT_VACATE];
    Entries entries = {.items = memory_allocate(most * sizeof(Entry))};
    for (Walk walk = {0}; most > 0 && walk_on(&walk);) {
        const Event *event = walk.event;
        if (event->kind == EVENT_VACATE)
            entries.items[entries.count++] =
                (Entry){event, walk.attempt, versions_of_stamp(versions, event->stamp)};
        else if (event->kind == kind && walk.committed)
            entries.items[entries.count++] = (Entry){event, walk.attempt, walk.version};
    }
    qsort(entries.items, entries.count, sizeof(Entry), order);
    return entries;
}

/* Also thins `keys` to the first entry of each key. */
static bool link_fills(Versions *versions, Entries *keys, Error *error) {
    size_t kept = 0;
    VersionId last_vacated = 0;
    for (size_t at = 0; at < keys->count; at++) {
        Entry entry = keys->items[at];
        if (!kept ||
            compare_place(keys->items[kept - 1].event, entry.event->table, entry.event->key) != 0) {
            keys->items[kept++] = entry;
            last_vacated = 0;
        }
        if (entry.event->kind == EVENT_VACATE)
            last_vacated = entry.version;
        else if (!versions_replace(versions, last_vacated, entry.version, error))
            return false;
    }
    keys->count = kept;
    return true;
}

/* How many keys come before this one; with `inclusive`, it counts too. */
static size_t rank_of(const Entries *keys, unsigned table, Key key, bool inclusive) {
    size_t low = 0;
    for (size_t high = keys->count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (compare_place(keys->items[middle].event, table, key) < (int)inclusive)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static Tree tree_make(Graph *graph, size_t keys, DependencyKind kind) {
    size_t width = round_up_to_power_of_two(keys);
    return (Tree){memory_allocate(2 * width * sizeof(Span)), width, kind, graph};
}

/* Junctions never change, as earlier gaps rely on them: those above the leaf are made anew. */
static void tree_set(Tree *tree, size_t leaf, const Versions *versions, VersionId version) {
    size_t at = tree->width + leaf;
    tree->spans[at] = (Span){versions->all[version].writer, version};
    for (at /= 2; at > 0 && tree->spans[at].node != STALE; at /= 2)
        tree->spans[at].node = STALE;
}

static void tree_connect(Tree *tree, Node node, Span span) {
    Label label = {span.version, span.version ? tree->kind : DEPENDENCY_NONE};
    if (tree->kind == DEPENDENCY_GAP_INSERT)
        graph_add_edge(tree->graph, node, span.node, label);
    else
        graph_add_edge(tree->graph, span.node, node, label);
}

static Span tree_join(Tree *tree, Span left, Span right) {
    if (!left.node || !right.node)
        return left.node ? left : right;
    Node junction = graph_add_junction(tree->graph);
    tree_connect(tree, junction, left);
    tree_connect(tree, junction, right);
    return (Span){.node = junction};
}

static Span tree_refresh(Tree *tree, size_t top) {
    Span *spans = tree->spans;
    for (size_t at = top; spans[top].node == STALE;) {
        if (spans[2 * at].node == STALE) {
            at = 2 * at;
        } else if (spans[2 * at + 1].node == STALE) {
            at = 2 * at + 1;
        } else {
            spans[at] = tree_join(tree, spans[2 * at], spans[2 * at + 1]);
            at /= 2;
        }
    }
    return spans[top];
}

static void tree_connect_range(Tree *tree, Node reader, size_t low, size_t end) {
    for (low += tree->width, end += tree->width; low < end; low /= 2, end /= 2) {
        if (low % 2)
            tree_connect(tree, reader, tree_refresh(tree, low++));
        if (end % 2)
            tree_connect(tree, reader, tree_refresh(tree, --end));
    }
}

/* Replays the run's moments. The trees hold each key's last delete, and the insert after it. */
static void add_gap_edges(const Versions *versions, const Entries *keys, Graph *graph) {
    Tree deletes = tree_make(graph, keys->count, DEPENDENCY_DELETE_GAP);
    Tree inserts = tree_make(graph, keys->count, DEPENDENCY_GAP_INSERT);
    for (size_t leaf = 0; leaf < keys->count; leaf++) {
        const Event *event = keys->items[leaf].event;
        tree_set(&inserts, leaf, versions, versions_row(versions, event->table, event->key)->first);
    }
    Entries timeline = collect(versions, EVENT_GAP, by_moment);
    for (const Entry *entry = timeline.items; entry < timeline.items + timeline.count; entry++) {
        const Event *event = entry->event;
        size_t low = rank_of(keys, event->table, event->key, false);
        if (event->kind == EVENT_VACATE) {
            tree_set(&deletes, low, versions, entry->version);
            tree_set(&inserts, low, versions, versions->all[entry->version].next);
        } else {
            size_t end = rank_of(keys, event->table, event->high, true);
            tree_connect_range(&deletes, entry->attempt, low, end);
            tree_connect_range(&inserts, entry->attempt, low, end);
        }
    }
    memory_free(timeline.items);
    memory_free(deletes.spans);
    memory_free(inserts.spans);
}

bool gaps_link(Versions *versions, Graph *graph, Error *error) {
    Entries keys = collect(versions, EVENT_FILL, by_key_and_moment);
    bool linked = link_fills(versions, &keys, error);
    if (linked && keys.count > 0)
        add_gap_edges(versions, &keys, graph);
    memory_free(keys.items);
    return linked;
}

#include "storage/check/check.h"

#include <stdio.h>

#include "storage/check/dependency.h"
#include "storage/check/gaps.h"
#include "storage/table.h"
#include "system/runtime/memory.h"

/* As many as an Error has room for. */
#define MOST_STEPS_SHOWN 6

static void summarize(CheckSummary *summary) {
    *summary = (CheckSummary){0};
    for (Walk walk = {0}; walk_on(&walk);) {
        if (!walk.committed)
            continue;
        summary->transactions += walk.event->kind == EVENT_BEGIN;
        summary->reads += walk.event->kind == EVENT_READ;
        summary->writes += event_writes(walk.event);
        summary->gaps += walk.event->kind == EVENT_GAP;
    }
}

static bool add_read_edges(const Versions *versions, Graph *graph, Error *error) {
    for (Walk walk = {0}; walk_on(&walk);) {
        const Event *event = walk.event;
        if (!walk.committed || event->kind != EVENT_READ)
            continue;
        VersionId seen = versions_of_stamp(versions, event->stamp);
        VersionId next = seen ? versions->all[seen].next
                              : versions_row(versions, event->table, event->key)->first;
        AttemptId writer = versions->all[seen].writer;
        AttemptId next_writer = versions->all[next].writer;
        if (next_writer == walk.attempt)
            continue; /* its write gives the edge */
        if (seen && next_writer == writer)
            return versions_report_intermediate(versions, walk.attempt, seen, error);
        graph_add_edge(graph, writer, walk.attempt, (Label){seen, DEPENDENCY_WRITE_READ});
        graph_add_edge(graph, walk.attempt, next_writer, (Label){next, DEPENDENCY_READ_WRITE});
    }
    return true;
}

static void add_write_edges(const Versions *versions, Graph *graph) {
    for (VersionId id = 1; id <= versions->count; id++) {
        const Version *version = &versions->all[id];
        graph_add_edge(graph, version->writer, versions->all[version->next].writer,
                       (Label){id, DEPENDENCY_WRITE_WRITE});
    }
}

static void describe_step(const Versions *versions, const Dependency *step, Error *error) {
    static const char *const verbs[][2] = {
        [DEPENDENCY_WRITE_WRITE] = {"wrote", "overwrote it"},
        [DEPENDENCY_WRITE_READ] = {"wrote", "read it"},
        [DEPENDENCY_READ_WRITE] = {"read", "overwrote it"},
        [DEPENDENCY_DELETE_GAP] = {"deleted", "found it gone"},
        [DEPENDENCY_GAP_INSERT] = {"found no", "wrote it (a phantom)"},
    };
    const Version *version = &versions->all[step->label.version];
    size_t used = strlen(error->text);
    snprintf(error->text + used, sizeof error->text - used, "\n  %s %s %s before %s %s",
             name_of_attempt(versions, step->from).text, verbs[step->label.kind][0],
             name_of_row(version->table, version->key).text,
             name_of_attempt(versions, step->to).text, verbs[step->label.kind][1]);
}

static bool check_acyclic(const Versions *versions, const Graph *graph, Error *error) {
    uint32_t length = 0;
    Dependency *cycle = graph_find_cycle(graph, &length);
    if (!cycle)
        return true;
    error_set(error, "cycle: no serial order fits these %u transactions%s:", length,
              length > MOST_STEPS_SHOWN ? " (the first steps)" : "");
    for (uint32_t at = 0; at < min_u64(length, MOST_STEPS_SHOWN); at++)
        describe_step(versions, &cycle[at], error);
    memory_free(cycle);
    return false;
}

typedef struct FinalCheck {
    const Versions *versions;
    unsigned table;
    Error *error;
} FinalCheck;

static bool report_final_row(const FinalCheck *check, Key key, Stamp stamp) {
    const Versions *versions = check->versions;
    VersionId held = versions_of_stamp(versions, stamp);
    VersionId last = versions_row(versions, check->table, key)->first;
    while (versions->all[last].next)
        last = versions->all[last].next;
    return error_set(check->error, "final state: %s should hold %s, but holds %s",
                     name_of_row(check->table, key).text, name_of_version(versions, last).text,
                     held    ? name_of_version(versions, held).text
                     : stamp ? "what nobody wrote"
                             : "no write");
}

/* A row without a stamp is left to check_last_write. */
static bool check_present_row(Key key, const void *image, void *context) {
    const FinalCheck *check = context;
    Stamp stamp = image_stamp(database_table(check->table), image);
    return !stamp || versions_row(check->versions, check->table, key)->latest ||
           report_final_row(check, key, stamp);
}

static bool check_last_write(const Versions *versions, VersionId id, Error *error) {
    const Version *last = &versions->all[id];
    const Table *table = database_table(last->table);
    Row *row = table_find(table, last->key);
    Stamp stamp = row ? image_stamp(table, row_image(table, row)) : 0;
    bool present = row && image_is_present(table, row_image(table, row));
    return versions_of_stamp(versions, stamp) == id || (last->vacated && !stamp && !present) ||
           report_final_row(&(FinalCheck){versions, last->table, error}, last->key, stamp);
}

static bool check_final_state(const Versions *versions, Error *error) {
    for (VersionId id = 1; id <= versions->count; id++) {
        const Version *version = &versions->all[id];
        if (version->committed && !version->next && !check_last_write(versions, id, error))
            return false;
    }
    for (unsigned table = 0; table < database_table_count(); table++) {
        FinalCheck check = {versions, table, error};
        if (!table_for_each(database_table(table), check_present_row, &check))
            return false;
    }
    return true;
}

static bool report_too_long(Error *error) {
    return error_set(error, "the history is too long for --check; shorten the run");
}

static bool check_order(Versions *versions, Error *error) {
    Graph graph;
    uint64_t edges = 2 * versions->counts[EVENT_READ] + versions->count + gaps_most_edges(versions);
    if (!graph_open(&graph, versions->counts[EVENT_BEGIN], gaps_most_junctions(versions), edges))
        return report_too_long(error);
    bool ordered = versions_link(versions, error) && gaps_link(versions, &graph, error) &&
                   add_read_edges(versions, &graph, error);
    if (ordered) {
        add_write_edges(versions, &graph);
        ordered = check_acyclic(versions, &graph, error);
    }
    graph_close(&graph);
    return ordered;
}

bool check_history(CheckSummary *summary, Error *error) {
    summarize(summary);
    Versions versions;
    if (!versions_open(&versions))
        return report_too_long(error);
    bool passed = check_order(&versions, error) && check_final_state(&versions, error);
    versions_close(&versions);
    return passed;
}

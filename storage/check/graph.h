/*
 * A directed graph of transactions, and of junctions, which stand for sets of them. A path from a
 * transaction through junctions alone is one dependency; if it returns to its start, it is none.
 */
#pragma once

#include "system/runtime/base.h"

/* Transactions count from 1, and junctions follow them. 0 is no node. */
typedef uint32_t Node;

/* The caller's note on an edge. Of the edges that make one dependency, one has a kind above 0. */
typedef struct Label {
    uint32_t version;
    uint32_t kind;
} Label;

typedef struct Edge {
    Node to;
    uint32_t next; /* from the same node */
    Label label;
} Edge;

typedef struct Graph {
    uint32_t *first_edges;
    Edge *edges;
    uint32_t transactions;
    uint32_t node_count;
    uint32_t edge_count;
    uint32_t most_nodes;
    uint32_t most_edges;
} Graph;

typedef struct Dependency {
    Node from;
    Node to;
    Label label;
} Dependency;

/* The bounds take only address space. False if they pass what 32 bits can number. */
bool graph_open(Graph *graph, uint64_t transactions, uint64_t most_junctions, uint64_t most_edges);
void graph_close(Graph *graph);

static inline Node graph_add_junction(Graph *graph) {
    return ++graph->node_count;
}

/* Does nothing if an end is missing, or both are the same. */
static inline void graph_add_edge(Graph *graph, Node from, Node to, Label label) {
    if (!from || !to || from == to)
        return;
    graph->edges[++graph->edge_count] = (Edge){to, graph->first_edges[from], label};
    graph->first_edges[from] = graph->edge_count;
}

/* A short cycle, for memory_free, and its length. NULL if there is none. */
Dependency *graph_find_cycle(const Graph *graph, uint32_t *length);

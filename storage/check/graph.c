#include "storage/check/graph.h"

#include "system/runtime/memory.h"

/* Each try at a shorter cycle is one more search. */
#define SHORTENING_TRIES 8
#define FINISHED UINT32_MAX

bool graph_open(Graph *graph, uint64_t transactions, uint64_t most_junctions, uint64_t most_edges) {
    uint64_t most_nodes = 1 + transactions + most_junctions;
    if (most_nodes >= UINT32_MAX / 2 || most_edges >= UINT32_MAX)
        return false;
    *graph = (Graph){
        .first_edges = memory_reserve(most_nodes * sizeof(uint32_t)),
        .edges = memory_reserve((most_edges + 1) * sizeof(Edge)),
        .transactions = (uint32_t)transactions,
        .node_count = (uint32_t)transactions,
        .most_nodes = (uint32_t)most_nodes,
        .most_edges = (uint32_t)most_edges + 1,
    };
    return true;
}

void graph_close(Graph *graph) {
    memory_unreserve(graph->first_edges, graph->most_nodes * sizeof(uint32_t));
    memory_unreserve(graph->edges, graph->most_edges * sizeof(Edge));
}

/* A node's state in Tarjan's search for strongly connected components. */
typedef struct Visit {
    uint32_t order; /* 0 before the visit, FINISHED once its component is known */
    uint32_t low;
    uint32_t next_edge;
    Node caller;
} Visit;

typedef struct ComponentSearch {
    const Graph *graph;
    Visit *visits;
    Node *stack;
    uint32_t height;
    uint32_t visited;
} ComponentSearch;

static Node enter(ComponentSearch *search, Node node, Node caller) {
    uint32_t order = ++search->visited;
    search->visits[node] = (Visit){order, order, search->graph->first_edges[node], caller};
    search->stack[search->height++] = node;
    return node;
}

/* Returns one of the component's transactions if it has two or more. */
static Node pop_component(ComponentSearch *search, Node root) {
    Node member;
    Node transaction = 0;
    do {
        member = search->stack[--search->height];
        search->visits[member].order = FINISHED;
        if (member <= search->graph->transactions) {
            if (transaction)
                return transaction;
            transaction = member;
        }
    } while (member != root);
    return 0;
}

static Node search_from(ComponentSearch *search, Node start) {
    for (Node node = enter(search, start, 0); node;) {
        Visit *visit = &search->visits[node];
        if (visit->next_edge) {
            const Edge *edge = &search->graph->edges[visit->next_edge];
            visit->next_edge = edge->next;
            if (search->visits[edge->to].order)
                visit->low = min_u64(visit->low, search->visits[edge->to].order);
            else
                node = enter(search, edge->to, node);
            continue;
        }
        Node found = visit->low == visit->order ? pop_component(search, node) : 0;
        if (found)
            return found;
        node = visit->caller;
        search->visits[node].low = min_u64(search->visits[node].low, visit->low);
    }
    return 0;
}

static Node find_transaction_on_a_cycle(const Graph *graph) {
    size_t nodes = (size_t)graph->node_count + 1;
    ComponentSearch search = {.graph = graph,
                              .visits = memory_allocate(nodes * sizeof(Visit)),
                              .stack = memory_allocate(nodes * sizeof(Node))};
    Node found = 0;
    for (Node start = 1; !found && start <= graph->transactions; start++) {
        if (!search.visits[start].order)
            found = search_from(&search, start);
    }
    memory_free(search.visits);
    memory_free(search.stack);
    return found;
}

/* Twice a node, plus 1 if the path to it has met a transaction other than its start. */
typedef uint32_t Place;

typedef struct Arrival {
    Place from;
    uint32_t edge;
} Arrival;

/* Breadth first, until the path is back at `start` by way of another transaction. */
static void search_way_back(const Graph *graph, Node start, Arrival *arrivals, Place *queue) {
    size_t queued = 0;
    queue[queued++] = 2 * start;
    for (size_t at = 0; at < queued && !arrivals[2 * start + 1].edge; at++) {
        Place place = queue[at];
        for (uint32_t edge = graph->first_edges[place / 2]; edge; edge = graph->edges[edge].next) {
            Node to = graph->edges[edge].to;
            Place next = 2 * to + (place % 2 || (to != start && to <= graph->transactions));
            if (next != 2 * start && !arrivals[next].edge) {
                arrivals[next] = (Arrival){place, edge};
                queue[queued++] = next;
            }
        }
    }
}

static Dependency *trace_back(const Graph *graph, Node start, const Arrival *arrivals,
                              uint32_t *length) {
    *length = 0;
    for (Place place = 2 * start + 1; place != 2 * start; place = arrivals[place].from)
        *length += place / 2 <= graph->transactions;
    Dependency *cycle = memory_allocate(*length * sizeof(Dependency));
    Dependency *step = cycle + *length;
    for (Place place = 2 * start + 1; place != 2 * start; place = arrivals[place].from) {
        if (place / 2 <= graph->transactions)
            (--step)->to = place / 2;
        step->from = arrivals[place].from / 2;
        if (graph->edges[arrivals[place].edge].label.kind)
            step->label = graph->edges[arrivals[place].edge].label;
    }
    return cycle;
}

static Dependency *cycle_through(const Graph *graph, Node start, uint32_t *length) {
    size_t places = 2 * ((size_t)graph->node_count + 1);
    Arrival *arrivals = memory_reserve(places * sizeof(Arrival));
    Place *queue = memory_reserve(places * sizeof(Place));
    search_way_back(graph, start, arrivals, queue);
    Dependency *cycle = trace_back(graph, start, arrivals, length);
    memory_unreserve(arrivals, places * sizeof(Arrival));
    memory_unreserve(queue, places * sizeof(Place));
    return cycle;
}

Dependency *graph_find_cycle(const Graph *graph, uint32_t *length) {
    Node start = find_transaction_on_a_cycle(graph);
    if (!start)
        return NULL;
    Dependency *best = cycle_through(graph, start, length);
    for (uint32_t try = 1; try <= SHORTENING_TRIES && *length > 2; try++) {
        uint32_t other_length = 0;
        Dependency *other = cycle_through(graph, best[try % *length].from, &other_length);
        bool shorter = other_length < *length;
        memory_free(shorter ? best : other);
        if (shorter) {
            best = other;
            *length = other_length;
        }
    }
    return best;
}

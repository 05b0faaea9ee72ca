/*
 * Absences without a stamp. A gap read follows the last delete of each key in its range, and
 * precedes the next insert. One edge for each key would be quadratic, so the edges pass through
 * the junctions of two segment trees over the keys that were ever filled or vacated.
 */
#pragma once

#include "storage/check/graph.h"
#include "storage/check/versions.h"

/* What gaps_link may add at most. */
uint64_t gaps_most_junctions(const Versions *versions);
uint64_t gaps_most_edges(const Versions *versions);

/* After versions_link: links the writes that fill gaps, and adds the gap reads' edges. */
bool gaps_link(Versions *versions, Graph *graph, Error *error);

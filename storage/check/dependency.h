/* Why one transaction must precede another: the kind in an edge's Label. */
#pragma once

typedef enum DependencyKind {
    DEPENDENCY_NONE,
    DEPENDENCY_WRITE_WRITE,
    DEPENDENCY_WRITE_READ,
    DEPENDENCY_READ_WRITE,
    DEPENDENCY_DELETE_GAP,
    DEPENDENCY_GAP_INSERT,
} DependencyKind;

/* Numbers a history's attempts and writes, and puts each row's committed versions in order. */
#pragma once

#include "storage/check/events.h"
#include "system/runtime/error.h"

/* Both count from 1, client by client. Version 0 is any row's state before the run. */
typedef uint32_t AttemptId;
typedef uint32_t VersionId;

typedef struct Version {
    Key key;
    AttemptId writer;
    VersionId next; /* the committed write that replaced it */
    uint8_t table;
    bool committed;
    bool vacated;
} Version;

/* A row that committed attempts wrote. */
typedef struct WrittenRow {
    Key key;
    VersionId first;
    VersionId latest; /* in the order of the walk, not of the run */
} WrittenRow;

typedef struct Versions {
    uint64_t counts[EVENT_KIND_COUNT]; /* aborted attempts included */
    uint64_t count;
    Version *all;
    AttemptId *attempts_before; /* for each client, and one past the last */
    VersionId *versions_before; /* likewise */
    WrittenRow *rows;           /* a hash table */
    uint64_t row_slots;
} Versions;

/* A place in the history. Start with all zeroes, and call walk_on. */
typedef struct Walk {
    const Event *event;
    AttemptId attempt;
    bool committed;
    VersionId version;       /* the last one written, by this event or before it */
    VersionId older_version; /* the last one written before this attempt */
    const Chunk *chunk;
    uint32_t position;
    unsigned next_client;
} Walk;

static inline bool event_writes(const Event *event) {
    return event->kind == EVENT_WRITE || event->kind == EVENT_FILL;
}

/* Moves to the next event. False after the last. */
static inline bool walk_on(Walk *walk) {
    while (!walk->chunk || walk->position == walk->chunk->count) {
        walk->position = 0;
        if (walk->chunk)
            walk->chunk = walk->chunk->next;
        else if (walk->next_client < history_client_count())
            walk->chunk = history_recorder(walk->next_client++)->first;
        else
            return false;
    }
    walk->event = &walk->chunk->events[walk->position++];
    if (walk->event->kind == EVENT_BEGIN) {
        walk->attempt++;
        walk->committed = walk->event->committed;
        walk->older_version = walk->version;
    }
    walk->version += event_writes(walk->event);
    return true;
}

/* False if the history is too long for 32-bit numbers; then there is nothing to close. */
bool versions_open(Versions *versions);
void versions_close(Versions *versions);

/*
 * Checks what each committed attempt saw, and links its writes to what they replaced. Writes that
 * fill gaps are left to gaps_link.
 */
bool versions_link(Versions *versions, Error *error);

/* False if another committed write replaced the same version. */
bool versions_replace(Versions *versions, VersionId replaced, VersionId write, Error *error);

/* 0 for stamp 0, and for one that no write was given. */
VersionId versions_of_stamp(const Versions *versions, Stamp stamp);

/* The row's slot. If no committed attempt wrote the row, that is all zeroes. */
WrittenRow *versions_row(const Versions *versions, unsigned table, Key key);

/* Always false: describes `reader` seeing a version that its writer went on to replace. */
bool versions_report_intermediate(const Versions *versions, AttemptId reader, VersionId seen,
                                  Error *error);

/* Returned by value, so that it can be an argument of printf. */
typedef struct Name {
    char text[96];
} Name;

Name name_of_attempt(const Versions *versions, AttemptId attempt);
Name name_of_row(unsigned table, Key key);

/* As in "the write of transaction 2 of client 0". */
Name name_of_version(const Versions *versions, VersionId version);

/*
 * The primary's side of replication. It has no thread: the log's stages drive it. In order:
 * replication_connect, log_writer_open with replication_followers, log_writer_note_loaded,
 * replication_await_loaded, the run, log_writer_finish, replication_finish, replication_close.
 */
#pragma once

#include "storage/log/log_writer.h"
#include "storage/log/stream.h"

#define MAX_REPLICAS 16

typedef enum ReplicationMode {
    REPLICATION_SYNC,
    REPLICATION_ASYNC,
} ReplicationMode;

typedef struct ReplicationSettings {
    ReplicationMode mode;
    ApplyMode apply_mode;
    Nanos network_delay;
    Nanos timeout;                   /* for a replica that owes a reply, beyond the delay */
    void (*warn)(const Error *loss); /* of an asynchronous replica */
} ReplicationSettings;

typedef struct ReplicationSummary {
    unsigned finished; /* replicas that ended with the primary's tables */
    unsigned lost;
    Lag lag; /* the worst among the finished */
} ReplicationSummary;

/* Call replication_close afterwards in either case. */
bool replication_connect(ReplicationSettings settings, const char *const *addresses, unsigned count,
                         Error *error);
LogFollowers replication_followers(void);
bool replication_await_loaded(Error *error);

/* Waits until every replica has applied everything and compared its tables. */
bool replication_finish(ReplicationSummary *summary, Error *error);
void replication_close(void);

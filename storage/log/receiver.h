/*
 * A replica's side of one connection. In order, until one fails: receiver_greet,
 * receiver_take_description, loading the tables, receiver_take_loaded, receiver_follow. Then always
 * receiver_close. Nothing is stored before receiver_follow.
 */
#pragma once

#include "storage/log/applier.h"
#include "storage/log/log_reader.h"
#include "system/runtime/net.h"

#define STOP_CHECK_INTERVAL (100 * MILLISECOND)

/* Starts zeroed, but for the first two. */
typedef struct Receiver {
    NetSocket *socket;
    const _Atomic bool *stops; /* once set, waiting for the primary fails */

    Greeting greeting;
    bool is_replying;
    Buffer incoming;
    size_t checked_bytes; /* of `incoming`: whole frames, in sequence */
    FrameSequence sequence;
    uint64_t tables_checksum; /* what the primary last said its tables have */
    DiskFile *log;
    uint64_t durable_bytes;
    Applied applied;
    Verdict verdict; /* for receiver_close to send */
} Receiver;

bool receiver_greet(Receiver *receiver, Error *error);

/* The frame is valid until the next call. */
bool receiver_take_description(Receiver *receiver, Frame *description, Error *error);

/* Fails unless the loaded tables are the primary's. */
bool receiver_take_loaded(Receiver *receiver, Error *error);

/*
 * Stores, acknowledges and applies the stream, in a run of the runtime. True if it reached its
 * end, with the primary's tables. Frames before a bad one are kept and applied.
 */
bool receiver_follow(Receiver *receiver, const char *folder, Error *error);

/* Closes the socket and the log. */
void receiver_close(Receiver *receiver);

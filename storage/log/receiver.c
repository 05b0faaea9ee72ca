#include "storage/log/receiver.h"

#include "storage/log/record.h"
#include "storage/log/replier.h"
#include "system/runtime/io_thread.h"
#include "system/runtime/runtime.h"

#define RECEIVE_BYTES ((size_t)4 << 20)
#define MOST_NOTE_BYTES ((uint32_t)1 << 20)
#define GREETING_PATIENCE SECOND
#define DESCRIPTION_PATIENCE (30 * SECOND) /* the primary syncs its own files first */

typedef struct Following {
    Receiver *receiver;
    IoThread *thread;
    bool reached_end;
    Error error;
} Following;

static bool refuse(Receiver *receiver, Verdict verdict, const char *reason, Error *error) {
    receiver->verdict = verdict;
    return error_set(error, "%s", reason);
}

/* Adds at least one byte to `incoming`. */
static bool receive_more(Receiver *receiver, Nanos deadline, Error *error) {
    Buffer *incoming = &receiver->incoming;
    for (size_t got = 0; !got;) {
        Nanos now = clock_now();
        if (*receiver->stops || runtime_stopping())
            return refuse(receiver, VERDICT_FAILED, "the replica was stopped", error);
        if (now >= deadline)
            return refuse(receiver, VERDICT_BAD_STREAM, "it stayed silent", error);
        net_wait(&(NetWatch){receiver->socket, .to_receive = true}, 1,
                 min_u64(deadline, now + STOP_CHECK_INTERVAL));
        bool is_open = net_receive(receiver->socket, buffer_extend(incoming, RECEIVE_BYTES),
                                   RECEIVE_BYTES, &got, error);
        incoming->size -= RECEIVE_BYTES - got;
        if (!is_open)
            return false;
    }
    return true;
}

static void drop_front(Buffer *buffer, size_t count) {
    buffer->size -= count;
    memmove(buffer->bytes, buffer->bytes + count, buffer->size);
}

bool receiver_greet(Receiver *receiver, Error *error) {
    Greeting *greeting = &receiver->greeting;
    for (Nanos deadline = clock_now() + GREETING_PATIENCE;
         receiver->incoming.size < sizeof *greeting;) {
        if (!receive_more(receiver, deadline, error))
            return false;
    }
    memcpy(greeting, receiver->incoming.bytes, sizeof *greeting);
    drop_front(&receiver->incoming, sizeof *greeting);
    if (greeting->magic != GREETING_MAGIC)
        return error_set(error, "it did not greet as a primary does");
    bool is_known = greeting->version == STREAM_VERSION && greeting->apply_mode <= APPLY_PARALLEL &&
                    greeting->network_delay <= MOST_NETWORK_DELAY;
    replier_start(receiver->socket, is_known ? greeting->network_delay : 0);
    receiver->is_replying = true;
    return is_known ||
           refuse(receiver, VERDICT_BAD_STREAM, "its greeting is of another version", error);
}

static bool records_are_sound(const Frame *frame) {
    const char *rest = frame->payload;
    size_t left = frame->header.payload_bytes;
    for (uint32_t count = 0; count < frame->header.txn_count; count++) {
        Record record;
        if (!record_read(&rest, &left, false, &record))
            return false;
        for (Change change; record.size;) {
            if (!record_read_change(&record, &change) || !change_fits_database(&change))
                return false;
        }
    }
    return left == 0;
}

/* What is wrong with the next frame, or NULL. Its payload stays NULL until it is all there. */
static const char *check_next(Receiver *receiver, Frame *frame) {
    size_t available = receiver->incoming.size - receiver->checked_bytes;
    FrameSequence sequence = receiver->sequence;
    *frame = (Frame){0};
    if (available < sizeof(FrameHeader))
        return NULL;
    FrameStatus status =
        frame_parse(receiver->incoming.bytes + receiver->checked_bytes, available, frame);
    if (status == FRAME_OTHER_VERSION)
        return "a frame is of another version";
    bool is_note = frame->header.kind != FRAME_COMMITTED;
    if (status == FRAME_BAD || (is_note && frame->header.payload_bytes > MOST_NOTE_BYTES))
        return "a frame is malformed or oversized";
    if (!frame_sequence_accept(&sequence, &frame->header, FRAME_COMMITTED))
        return "a frame is out of sequence";
    if (status == FRAME_SHORT)
        return NULL;
    if (!is_note && !records_are_sound(frame))
        return "a frame has a malformed record";
    if (is_note && frame->header.kind != FRAME_DESCRIPTION)
        memcpy(&receiver->tables_checksum, frame->payload, sizeof(uint64_t));
    receiver->sequence = sequence;
    receiver->checked_bytes += frame_size(&frame->header);
    return NULL;
}

static bool take_frame(Receiver *receiver, Frame *frame, Nanos deadline, Error *error) {
    for (;;) {
        const char *fault = check_next(receiver, frame);
        if (fault)
            return refuse(receiver, VERDICT_BAD_STREAM, fault, error);
        if (frame->payload)
            return true;
        if (!receive_more(receiver, deadline, error))
            return false;
    }
}

bool receiver_take_description(Receiver *receiver, Frame *description, Error *error) {
    replier_post((Reply){0});
    Nanos deadline = clock_now() + receiver->greeting.network_delay + DESCRIPTION_PATIENCE;
    if (!take_frame(receiver, description, deadline, error))
        return false;
    replier_keep_alive(true);
    return true;
}

bool receiver_take_loaded(Receiver *receiver, Error *error) {
    Frame frame;
    uint64_t own_checksum = database_checksum();
    replier_keep_alive(false);
    return take_frame(receiver, &frame, NEVER, error) &&
           (receiver->tables_checksum == own_checksum ||
            refuse(receiver, VERDICT_OTHER_TABLES, "its description loads other tables here",
                   error));
}

/* Makes the checked frames durable, and says so. */
static bool store(Receiver *receiver, Error *error) {
    /* Recovery tells a torn tail from damage by what was durable here, not at the primary. */
    for (size_t at = 0; at < receiver->checked_bytes;)
        at += frame_set_durable_bytes(receiver->incoming.bytes + at, receiver->durable_bytes);
    if (!disk_append(receiver->log, receiver->incoming.bytes, receiver->checked_bytes, error) ||
        !disk_sync(receiver->log, error)) {
        receiver->verdict = VERDICT_FAILED;
        return false;
    }
    receiver->durable_bytes += receiver->checked_bytes;
    replier_post((Reply){.durable_bytes = receiver->durable_bytes, .applied_txns = applier_txns()});
    drop_front(&receiver->incoming, receiver->checked_bytes);
    receiver->checked_bytes = 0;
    return true;
}

/* All that came during one sync shares the next. */
static bool receive_to_end(Receiver *receiver, Error *error) {
    do {
        Nanos arrival = clock_now();
        Frame frame;
        const char *fault = check_next(receiver, &frame);
        while (!fault && frame.payload)
            fault = check_next(receiver, &frame);
        if (receiver->checked_bytes && !store(receiver, error))
            return false;
        applier_extend(receiver->durable_bytes, receiver->sequence.txn_count, arrival);
        if (receiver->sequence.last_kind == FRAME_END)
            return true;
        if (fault)
            return refuse(receiver, VERDICT_BAD_STREAM, fault, error);
    } while (receive_more(receiver, NEVER, error));
    return false;
}

static void receive_on_thread(void *argument) {
    Following *following = argument;
    following->reached_end = receive_to_end(following->receiver, &following->error);
    replier_keep_alive(following->reached_end);
    applier_end();
}

static void receive_in_fiber(void *following) {
    io_thread_call(((Following *)following)->thread, receive_on_thread, following);
}

bool receiver_follow(Receiver *receiver, const char *folder, Error *error) {
    receiver->log = disk_create(folder, BINLOG_NAME, error);
    if (!receiver->log) {
        receiver->verdict = VERDICT_FAILED;
        return false;
    }
    Following following = {.receiver = receiver, .thread = io_thread_start()};
    applier_spawn(receiver->log, (ApplyMode)receiver->greeting.apply_mode);
    fiber_spawn(0, receive_in_fiber, &following);
    bool ran = runtime_run(error);
    io_thread_stop(following.thread);
    receiver->applied = applier_close();
    if (!ran) {
        receiver->verdict = receiver->applied.has_diverged ? VERDICT_OTHER_TABLES : VERDICT_FAILED;
        return false;
    }
    if (!following.reached_end) {
        *error = following.error;
        return false;
    }
    receiver->verdict = VERDICT_SAME_TABLES;
    return receiver->tables_checksum == database_checksum() ||
           refuse(receiver, VERDICT_OTHER_TABLES, "the tables differ from the primary's", error);
}

void receiver_close(Receiver *receiver) {
    if (receiver->is_replying) {
        if (receiver->verdict != VERDICT_NONE)
            replier_post((Reply){.verdict = receiver->verdict,
                                 .durable_bytes = receiver->durable_bytes,
                                 .applied_txns = receiver->applied.txns,
                                 .lag = receiver->applied.lag});
        replier_stop();
    }
    net_close(receiver->socket);
    disk_close(receiver->log);
    buffer_free(&receiver->incoming);
}

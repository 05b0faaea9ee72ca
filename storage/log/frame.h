/* A log file, and the stream to a replica, is a series of frames. docs/log-format.md has the bytes.
 */
#pragma once

#include "system/runtime/buffer.h"

#define LOG_FORMAT_VERSION 1
#define FRAME_MAGIC 0x474c5248U /* "HRLG" */
#define FRAME_MOST_BYTES ((uint32_t)256 << 20)

#define ENGINE_LOG_NAME "engine.log"
#define BINLOG_NAME "binlog"
#define MERGED_LOG_NAME "merged.log"

typedef enum FrameKind {
    FRAME_DESCRIPTION = 1, /* always first: the text from which the tables are loaded again */
    FRAME_LOADED,          /* always second: the checksum of the loaded tables */
    FRAME_PREPARED,        /* transactions, with undo */
    FRAME_COMMITTED,       /* transactions, without */
    FRAME_END,             /* after a clean run: the checksum of the final tables */
} FrameKind;

typedef struct FrameHeader {
    uint32_t magic;
    uint16_t version;
    uint16_t kind;
    uint32_t payload_bytes;
    uint32_t txn_count;
    uint64_t first_order;   /* hot_update_order of its first transaction, or of the next to come */
    uint64_t durable_bytes; /* how much of this file was durable when the frame was written */
    uint64_t payload_checksum;
    uint64_t header_checksum;
} FrameHeader;

typedef enum FrameStatus {
    FRAME_WHOLE,
    FRAME_SHORT, /* sound so far, but more bytes are needed */
    FRAME_BAD,
    FRAME_OTHER_VERSION,
} FrameStatus;

typedef struct Frame {
    FrameHeader header;
    const char *payload;
} Frame;

/* Starts a frame at the buffer's end, and returns its offset there. The payload is appended next.
 */
size_t frame_begin(Buffer *buffer);

/* Takes kind, txn_count, first_order and durable_bytes from `header`, and works out the rest. */
void frame_end(Buffer *buffer, size_t offset, FrameHeader header);

/* For a whole frame that is copied to another file. Returns its size. */
size_t frame_set_durable_bytes(char *frame, uint64_t durable_bytes);

/* Safe on any bytes. The header is set once there are enough for it. */
FrameStatus frame_parse(const char *bytes, size_t available, Frame *frame);

/* The same, without looking at the payload. */
FrameStatus frame_parse_header(const char *bytes, size_t available, FrameHeader *header);

static inline size_t frame_size(const FrameHeader *header) {
    return sizeof *header + header->payload_bytes;
}

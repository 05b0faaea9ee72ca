/* Reads a log file, and tells a tail that a crash tore from damage to what was durable. */
#pragma once

#include "storage/log/frame.h"
#include "system/runtime/disk.h"

/* What must come next in a log. Starts zeroed. */
typedef struct FrameSequence {
    FrameKind last_kind;
    uint64_t txn_count;
} FrameSequence;

/* False if a log of transactions of that kind cannot go on with this frame. */
bool frame_sequence_accept(FrameSequence *sequence, const FrameHeader *header, FrameKind txn_kind);

typedef struct LogReader {
    const char *folder;
    const char *name;
    DiskView view;
    uint64_t sound_bytes; /* the rest is a torn tail */
    FrameSequence contents;
    Frame description; /* no payload if even this was torn */
    bool has_loaded;
    uint64_t loaded_checksum;
    uint64_t final_checksum; /* if contents.last_kind is FRAME_END */
} LogReader;

/* Checks every frame of reader->view. An error names the file and the offset. */
bool log_reader_survey(LogReader *reader, FrameKind txn_kind, Error *error);

/* The frame at *offset, which starts at 0 and moves past it. False at the end of the sound part. */
bool log_reader_next(const LogReader *reader, uint64_t *offset, Frame *frame);

bool log_reader_damage(const LogReader *reader, uint64_t offset, const char *what, Error *error);

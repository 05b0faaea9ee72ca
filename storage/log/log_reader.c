#include "storage/log/log_reader.h"

#include <inttypes.h>
#include <string.h>

static bool may_follow(FrameKind last, const FrameHeader *header, FrameKind txn_kind) {
    if (last == FRAME_END)
        return false;
    if (header->kind == txn_kind)
        return last >= FRAME_LOADED;
    if (header->txn_count)
        return false;
    if (header->kind == FRAME_DESCRIPTION)
        return last == 0;
    return header->payload_bytes == sizeof(uint64_t) &&
           (header->kind == FRAME_LOADED ? last == FRAME_DESCRIPTION
                                         : header->kind == FRAME_END && last >= FRAME_LOADED);
}

bool frame_sequence_accept(FrameSequence *sequence, const FrameHeader *header, FrameKind txn_kind) {
    if (header->first_order != sequence->txn_count + 1 ||
        !may_follow(sequence->last_kind, header, txn_kind))
        return false;
    sequence->last_kind = (FrameKind)header->kind;
    sequence->txn_count += header->txn_count;
    return true;
}

bool log_reader_damage(const LogReader *reader, uint64_t offset, const char *what, Error *error) {
    return error_set(error, "%s/%s is damaged at offset %" PRIu64 ": %s", reader->folder,
                     reader->name, offset, what);
}

/*
 * A power cut may keep a later write and lose an earlier one, so a sound frame after a bad one
 * proves nothing by itself. But each frame says how much was durable when it was written.
 */
static bool was_durable(DiskView view, uint64_t offset) {
    const uint32_t magic = FRAME_MAGIC;
    const char *end = view.bytes + view.size;
    for (const char *at = view.bytes + offset + 1;
         (at = memmem(at, (size_t)(end - at), &magic, sizeof magic)); at++) {
        FrameHeader header;
        if (frame_parse_header(at, (size_t)(end - at), &header) == FRAME_WHOLE &&
            header.durable_bytes > offset)
            return true;
    }
    return false;
}

static void take_note(LogReader *reader, const Frame *frame) {
    if (frame->header.kind == FRAME_DESCRIPTION)
        reader->description = *frame;
    if (frame->header.kind == FRAME_LOADED) {
        reader->has_loaded = true;
        memcpy(&reader->loaded_checksum, frame->payload, sizeof(uint64_t));
    }
    if (frame->header.kind == FRAME_END)
        memcpy(&reader->final_checksum, frame->payload, sizeof(uint64_t));
}

bool log_reader_survey(LogReader *reader, FrameKind txn_kind, Error *error) {
    DiskView view = reader->view;
    for (reader->sound_bytes = 0; reader->sound_bytes < view.size;) {
        uint64_t offset = reader->sound_bytes;
        Frame frame;
        FrameStatus status = frame_parse(view.bytes + offset, view.size - offset, &frame);
        if (status == FRAME_OTHER_VERSION)
            return error_set(error, "%s/%s has log format %u; this release reads format %d",
                             reader->folder, reader->name, frame.header.version,
                             LOG_FORMAT_VERSION);
        if (status != FRAME_WHOLE)
            return !was_durable(view, offset) ||
                   log_reader_damage(reader, offset,
                                     "this frame fails its checksum, and is not the log's tail",
                                     error);
        if (!frame_sequence_accept(&reader->contents, &frame.header, txn_kind))
            return log_reader_damage(reader, offset, "this frame is out of sequence", error);
        take_note(reader, &frame);
        reader->sound_bytes += frame_size(&frame.header);
    }
    return true;
}

bool log_reader_next(const LogReader *reader, uint64_t *offset, Frame *frame) {
    if (*offset >= reader->sound_bytes)
        return false;
    memcpy(&frame->header, reader->view.bytes + *offset, sizeof frame->header);
    frame->payload = reader->view.bytes + *offset + sizeof frame->header;
    *offset += frame_size(&frame->header);
    return true;
}

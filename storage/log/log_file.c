#include "storage/log/log_file.h"

#include "storage/log/record.h"

/* A larger group is split, so that readers need little memory. */
#define USUAL_FRAME_BYTES ((size_t)1 << 20)

bool log_exists_in(const char *folder) {
    return disk_exists(folder, ENGINE_LOG_NAME) || disk_exists(folder, BINLOG_NAME) ||
           disk_exists(folder, MERGED_LOG_NAME);
}

bool log_file_create(LogFile *file, const char *folder, const char *name, Error *error) {
    *file = (LogFile){.disk = disk_create(folder, name, error), .next_order = 1};
    return file->disk;
}

void log_file_close(LogFile *file) {
    disk_close(file->disk);
    buffer_free(&file->frames);
    *file = (LogFile){0};
}

static void end_frame(LogFile *file, size_t offset, FrameKind kind, uint32_t txn_count) {
    frame_end(&file->frames, offset,
              (FrameHeader){.kind = (uint16_t)kind,
                            .txn_count = txn_count,
                            .first_order = file->next_order,
                            .durable_bytes = file->durable_bytes});
    file->next_order += txn_count;
}

static bool write_frames(LogFile *file, Error *error) {
    size_t size = file->frames.size;
    file->frames.size = 0;
    if (!disk_append(file->disk, file->frames.bytes, size, error))
        return false;
    file->written_bytes += size;
    return true;
}

bool log_file_write_note(LogFile *file, FrameKind kind, const void *payload, size_t size,
                         Error *error) {
    size_t offset = frame_begin(&file->frames);
    buffer_append(&file->frames, payload, size);
    end_frame(file, offset, kind, 0);
    return write_frames(file, error);
}

bool log_file_write_records(LogFile *file, FrameKind kind, const Buffer *records, Error *error) {
    const char *rest = records->bytes;
    for (size_t left = records->size; left;) {
        size_t offset = frame_begin(&file->frames);
        uint32_t count = 0;
        for (Record record; left && file->frames.size - offset < USUAL_FRAME_BYTES &&
                            record_read(&rest, &left, true, &record);
             count++)
            record_write(&file->frames, record, kind == FRAME_PREPARED);
        if (file->frames.size - offset - sizeof(FrameHeader) > FRAME_MOST_BYTES)
            return error_set(error, "a transaction is too large to log: the limit is %u MiB",
                             (FRAME_MOST_BYTES >> 20) - 1);
        end_frame(file, offset, kind, count);
    }
    return write_frames(file, error);
}

bool log_file_sync(LogFile *file, Error *error) {
    uint64_t written = file->written_bytes;
    if (!disk_sync(file->disk, error))
        return false;
    file->durable_bytes = written;
    return true;
}

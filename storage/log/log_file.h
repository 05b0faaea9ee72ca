/* A log file that is being written. Its functions block, as those of disk.h do. */
#pragma once

#include "storage/log/frame.h"
#include "system/runtime/disk.h"

/* One thread may write while another syncs. A zeroed one is closed. */
typedef struct LogFile {
    DiskFile *disk;
    _Atomic uint64_t written_bytes;
    _Atomic uint64_t durable_bytes;
    uint64_t next_order;
    Buffer frames;
} LogFile;

/* Whether the folder has any of the files of a log. */
bool log_exists_in(const char *folder);

bool log_file_create(LogFile *file, const char *folder, const char *name, Error *error);
void log_file_close(LogFile *file);

/* A frame without transactions. */
bool log_file_write_note(LogFile *file, FrameKind kind, const void *payload, size_t size,
                         Error *error);

/* `records` holds records with undo, which only FRAME_PREPARED keeps. */
bool log_file_write_records(LogFile *file, FrameKind kind, const Buffer *records, Error *error);

bool log_file_sync(LogFile *file, Error *error);

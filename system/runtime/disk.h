/*
 * The log's files. These functions block: during a run, call them through an IoThread. An error
 * names the file and the cause.
 */
#pragma once

#include "system/runtime/error.h"

typedef struct DiskFile DiskFile;

/* A whole file, read-only. */
typedef struct DiskView {
    const char *bytes;
    uint64_t size;
} DiskView;

bool disk_exists(const char *folder, const char *name);

/* Fails if the file exists. Its name is durable on return. NULL on failure. */
DiskFile *disk_create(const char *folder, const char *name, Error *error);
void disk_close(DiskFile *file);

/* One thread may append while another syncs or reads. */
bool disk_append(DiskFile *file, const void *bytes, size_t count, Error *error);

/* Makes durable at least what was appended before the call. */
bool disk_sync(DiskFile *file, Error *error);

/* The bytes must have been appended. */
bool disk_read(DiskFile *file, uint64_t offset, void *bytes, size_t count, Error *error);

bool disk_view_open(const char *folder, const char *name, DiskView *view, Error *error);
void disk_view_close(DiskView *view);

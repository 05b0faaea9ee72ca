/*
 * A small text file that a person wrote, read whole and handed out line by line as UTF-8. It may
 * be UTF-8 or UTF-16, with or without a byte-order mark, and end its lines in LF, CRLF or CR.
 */
#pragma once

#include "system/runtime/error.h"

typedef struct TextFile {
    const char *name; /* for messages; the caller's pointer */
    char *text;
    char *unread;
    unsigned line_number; /* of the line last returned, from 1 */
} TextFile;

/*
 * Takes as Latin-1 what is neither UTF-8 nor UTF-16. False, with nothing to close, if it cannot be
 * read, is past the limit or is not text.
 */
bool text_file_open(TextFile *file, const char *path, size_t most_bytes, Error *error);

/* The same for bytes in memory, which it copies; they may not be Latin-1. */
bool text_file_from_bytes(TextFile *file, const char *name, const void *bytes, size_t length,
                          Error *error);

/* Without its ending; NULL after the last. The caller may change it; it lasts until the close. */
char *text_file_next_line(TextFile *file);

/* Like error_set, with the file's name and the current line's number in front. */
bool text_file_error(const TextFile *file, Error *error, const char *format, ...) PRINTF_LIKE(3);

void text_file_close(TextFile *file);

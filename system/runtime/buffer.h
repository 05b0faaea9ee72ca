/* Bytes that grow at the end. Emptying keeps the room, so a buffer in steady use never allocates.
 */
#pragma once

#include "system/runtime/base.h"

/* A zeroed one is empty. */
typedef struct Buffer {
    char *bytes;
    size_t size;
    size_t room;
} Buffer;

/* Returns the new bytes, which are not set. Earlier pointers into the buffer become stale. */
char *buffer_extend(Buffer *buffer, size_t count);

void buffer_append(Buffer *buffer, const void *bytes, size_t count);
void buffer_free(Buffer *buffer);

#include "system/runtime/buffer.h"

#include <string.h>

#include "system/runtime/memory.h"

static NOINLINE void grow(Buffer *buffer, size_t count) {
    buffer->room = round_up_to_power_of_two(max_u64(buffer->size + count, 256));
    char *bytes = memory_allocate(buffer->room);
    if (buffer->size)
        memcpy(bytes, buffer->bytes, buffer->size);
    memory_free(buffer->bytes);
    buffer->bytes = bytes;
}

char *buffer_extend(Buffer *buffer, size_t count) {
    if (UNLIKELY(count >= buffer->room - buffer->size))
        grow(buffer, count + 1);
    buffer->size += count;
    return buffer->bytes + buffer->size - count;
}

void buffer_append(Buffer *buffer, const void *bytes, size_t count) {
    if (count)
        memcpy(buffer_extend(buffer, count), bytes, count);
}

void buffer_free(Buffer *buffer) {
    memory_free(buffer->bytes);
    *buffer = (Buffer){0};
}

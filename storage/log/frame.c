#include "storage/log/frame.h"

#include <string.h>
#include <xxhash.h>

_Static_assert(sizeof(FrameHeader) == 48, "the header has no padding");
_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "logs are little-endian");

static uint64_t checksum_of_header(const FrameHeader *header) {
    return XXH3_64bits(header, offsetof(FrameHeader, header_checksum));
}

size_t frame_begin(Buffer *buffer) {
    buffer_extend(buffer, sizeof(FrameHeader));
    return buffer->size - sizeof(FrameHeader);
}

void frame_end(Buffer *buffer, size_t offset, FrameHeader header) {
    header.magic = FRAME_MAGIC;
    header.version = LOG_FORMAT_VERSION;
    header.payload_bytes = (uint32_t)(buffer->size - offset - sizeof header);
    header.payload_checksum =
        XXH3_64bits(buffer->bytes + offset + sizeof header, header.payload_bytes);
    header.header_checksum = checksum_of_header(&header);
    memcpy(buffer->bytes + offset, &header, sizeof header);
}

size_t frame_set_durable_bytes(char *frame, uint64_t durable_bytes) {
    FrameHeader header;
    memcpy(&header, frame, sizeof header);
    header.durable_bytes = durable_bytes;
    header.header_checksum = checksum_of_header(&header);
    memcpy(frame, &header, sizeof header);
    return frame_size(&header);
}

FrameStatus frame_parse_header(const char *bytes, size_t available, FrameHeader *header) {
    const uint32_t magic = FRAME_MAGIC;
    if (available && memcmp(bytes, &magic, min_u64(available, sizeof magic)) != 0)
        return FRAME_BAD;
    if (available < sizeof *header)
        return FRAME_SHORT;
    memcpy(header, bytes, sizeof *header);
    if (header->header_checksum != checksum_of_header(header))
        return FRAME_BAD;
    if (header->version != LOG_FORMAT_VERSION)
        return FRAME_OTHER_VERSION;
    return header->payload_bytes > FRAME_MOST_BYTES ? FRAME_BAD : FRAME_WHOLE;
}

FrameStatus frame_parse(const char *bytes, size_t available, Frame *frame) {
    FrameStatus status = frame_parse_header(bytes, available, &frame->header);
    if (status != FRAME_WHOLE)
        return status;
    if (available < frame_size(&frame->header))
        return FRAME_SHORT;
    frame->payload = bytes + sizeof frame->header;
    bool intact =
        XXH3_64bits(frame->payload, frame->header.payload_bytes) == frame->header.payload_checksum;
    return intact ? FRAME_WHOLE : FRAME_BAD;
}

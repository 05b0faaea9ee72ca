/*
 * What a primary and a replica say to each other. The primary sends a Greeting, then the bytes of
 * its deciding log. The replica sends Replies. docs/replication.md has the bytes.
 */
#pragma once

#include "system/runtime/clock.h"

#define GREETING_MAGIC 0x50525248U /* "HRRP" */
#define REPLY_MAGIC 0x41525248U    /* "HRRA" */
#define STREAM_VERSION 1
#define MOST_NETWORK_DELAY (10 * SECOND)

typedef enum ApplyMode {
    APPLY_HOT_SERIAL,
    APPLY_PARALLEL,
} ApplyMode;

typedef struct Greeting {
    uint32_t magic;
    uint16_t version;
    uint16_t apply_mode;
    Nanos network_delay;
} Greeting;

typedef enum Verdict {
    VERDICT_NONE, /* any other is the last reply */
    VERDICT_SAME_TABLES,
    VERDICT_OTHER_TABLES,
    VERDICT_BAD_STREAM,
    VERDICT_CANNOT_LOAD,
    VERDICT_HOLDS_A_LOG,
    VERDICT_FAILED,
    VERDICT_COUNT,
} Verdict;

/* From a group's arrival at the replica until it is applied. The final lag is the last group's. */
typedef struct Lag {
    uint64_t greatest_txns;
    Nanos greatest_time;
    uint64_t final_txns;
    Nanos final_time;
} Lag;

typedef struct Reply {
    uint32_t magic;
    uint32_t verdict;
    uint64_t durable_bytes;
    uint64_t applied_txns;
    Lag lag; /* only with a verdict */
} Reply;

_Static_assert(sizeof(Greeting) == 16 && sizeof(Reply) == 56, "messages have no padding");

/*
 * What a socket will not take now is read back from the log later, so a slow replica costs no
 * memory. Either stage may send, under the peer's latch. Only one reads replies: the commit stage
 * if replication is synchronous, and otherwise the sync stage.
 */
#include "storage/log/replication.h"

#include <string.h>

#include "system/runtime/latch.h"
#include "system/runtime/net.h"

#define SEND_BYTES ((size_t)64 << 10)

_Static_assert(MAX_REPLICAS <= NET_MOST_WATCHES, "one wait watches every replica");

typedef struct Peer {
    NetSocket *socket;
    Latch sending;
    _Atomic uint64_t sent_bytes;
    bool is_full;             /* the socket refused bytes last time */
    _Atomic bool has_drained; /* a full socket took more, since the last check for silence */
    char outgoing[SEND_BYTES];

    char incoming[64 * sizeof(Reply)];
    size_t incoming_size;
    Reply latest;
    Nanos silent_since; /* NEVER while it owes nothing */
    bool is_lost;
} Peer;

typedef enum Goal {
    GOAL_GREETED,
    GOAL_DURABLE,
    GOAL_VERDICT,
} Goal;

static struct {
    ReplicationSettings settings;
    Peer peers[MAX_REPLICAS];
    unsigned count;
    LogFile *file;
    _Atomic uint64_t offered_bytes;
    bool has_loaded;
} primary;

static const char *const complaints[VERDICT_COUNT] = {
    [VERDICT_OTHER_TABLES] = "its tables differ from the primary's",
    [VERDICT_BAD_STREAM] = "it could not read the stream; is it of another release?",
    [VERDICT_CANNOT_LOAD] = "it could not load the tables",
    [VERDICT_HOLDS_A_LOG] = "it already holds a log",
    [VERDICT_FAILED] = "it failed, or was stopped",
};

static bool is_sync(void) {
    return primary.settings.mode == REPLICATION_SYNC;
}

/* A broken connection is left for the reader of replies, who may still find the reason there. */
static bool send_up_to(Peer *peer, uint64_t bytes, Error *error) {
    if (peer->is_lost || peer->sent_bytes >= bytes)
        return true;
    bool readable = true;
    latch_acquire(&peer->sending);
    for (size_t count = 0, sent = 0; sent == count && peer->sent_bytes < bytes;) {
        Error ignored;
        count = min_u64(bytes - peer->sent_bytes, SEND_BYTES);
        readable = disk_read(primary.file->disk, peer->sent_bytes, peer->outgoing, count, error);
        if (!readable || !net_send(peer->socket, peer->outgoing, count, &sent, &ignored))
            break;
        if (peer->is_full && sent)
            peer->has_drained = true;
        peer->is_full = sent < count;
        peer->sent_bytes += sent;
    }
    latch_release(&peer->sending);
    return readable;
}

static bool take_reply(Peer *peer, const char *bytes, Error *cause) {
    Reply reply;
    memcpy(&reply, bytes, sizeof reply);
    if (reply.magic != REPLY_MAGIC || reply.verdict >= VERDICT_COUNT ||
        reply.durable_bytes < peer->latest.durable_bytes ||
        reply.durable_bytes > primary.offered_bytes)
        return error_set(cause, "its reply is malformed");
    peer->latest = reply;
    peer->silent_since = NEVER;
    return !complaints[reply.verdict] || error_set(cause, "%s", complaints[reply.verdict]);
}

static bool read_replies(Peer *peer, Error *cause) {
    for (size_t room = 0, got = 0; got == room && peer->latest.verdict == VERDICT_NONE;) {
        room = sizeof peer->incoming - peer->incoming_size;
        if (!net_receive(peer->socket, peer->incoming + peer->incoming_size, room, &got, cause))
            return false;
        const char *next = peer->incoming;
        for (peer->incoming_size += got; peer->incoming_size >= sizeof(Reply);
             peer->incoming_size -= sizeof(Reply), next += sizeof(Reply)) {
            if (!take_reply(peer, next, cause))
                return false;
        }
        memmove(peer->incoming, next, peer->incoming_size);
    }
    return true;
}

static bool has_reached(const Peer *peer, Goal goal, uint64_t bytes) {
    if (goal == GOAL_GREETED)
        return peer->latest.magic == REPLY_MAGIC;
    return peer->latest.durable_bytes >= bytes &&
           (goal == GOAL_DURABLE || peer->latest.verdict == VERDICT_SAME_TABLES);
}

static Nanos deadline_of(const Peer *peer) {
    return peer->silent_since + primary.settings.network_delay + primary.settings.timeout;
}

/*
 * A replica cannot answer half a frame, so making room for the rest counts as its answer. Bytes
 * that go into a socket with room prove nothing: the kernel takes those for a stopped replica too.
 */
static bool check_silence(Peer *peer, Goal goal, uint64_t bytes, Error *cause) {
    if (atomic_exchange(&peer->has_drained, false))
        peer->silent_since = NEVER;
    if (has_reached(peer, goal, bytes))
        return true;
    Nanos now = clock_now();
    peer->silent_since = min_u64(peer->silent_since, now);
    return now < deadline_of(peer) || error_set(cause, "it was silent past --replica-timeout");
}

/* False unless the run can do without it. */
static bool lose(Peer *peer, const Error *cause, Error *error) {
    error_set(error, "lost the replica at %s: %s", net_address(peer->socket), cause->text);
    if (is_sync() || !primary.has_loaded || peer->latest.verdict == VERDICT_OTHER_TABLES)
        return false;
    peer->is_lost = true;
    primary.settings.warn(error);
    return true;
}

/* Sends and reads what it can without waiting. */
static bool attend(Peer *peer, Goal goal, uint64_t bytes, Error *error) {
    Error cause;
    if (!send_up_to(peer, bytes, error))
        return false;
    return peer->is_lost ||
           (read_replies(peer, &cause) && check_silence(peer, goal, bytes, &cause)) ||
           lose(peer, &cause, error);
}

/* Until `enough` replicas have reached the goal, or all that are left. */
static bool await_goal(Goal goal, uint64_t bytes, unsigned enough, Error *error) {
    for (;;) {
        NetWatch watches[MAX_REPLICAS];
        unsigned behind = 0;
        unsigned reached = 0;
        Nanos deadline = NEVER;
        for (Peer *peer = primary.peers; peer < primary.peers + primary.count; peer++) {
            if (!attend(peer, goal, bytes, error))
                return false;
            if (has_reached(peer, goal, bytes)) {
                reached++;
            } else if (!peer->is_lost) {
                watches[behind++] = (NetWatch){peer->socket, true, peer->sent_bytes < bytes};
                deadline = min_u64(deadline, deadline_of(peer));
            }
        }
        if (reached >= enough || !behind)
            return true;
        net_wait(watches, behind, deadline);
    }
}

static bool offer(LogFile *file, uint64_t bytes, Error *error) {
    if (!primary.file)
        primary.file = file;
    primary.offered_bytes = bytes;
    for (Peer *peer = primary.peers; peer < primary.peers + primary.count; peer++) {
        if (!(is_sync() ? send_up_to(peer, bytes, error)
                        : attend(peer, GOAL_DURABLE, bytes, error)))
            return false;
    }
    return true;
}

static bool await_one(UNUSED LogFile *file, uint64_t bytes, Error *error) {
    return await_goal(GOAL_DURABLE, bytes, 1, error);
}

LogFollowers replication_followers(void) {
    return (LogFollowers){offer, is_sync() ? await_one : NULL};
}

bool replication_connect(ReplicationSettings settings, const char *const *addresses, unsigned count,
                         Error *error) {
    Greeting greeting = {GREETING_MAGIC, STREAM_VERSION, (uint16_t)settings.apply_mode,
                         settings.network_delay};
    primary.settings = settings;
    while (primary.count < count) {
        NetSocket *socket = net_connect(addresses[primary.count], settings.timeout, error);
        if (!socket)
            return false;
        primary.peers[primary.count++] = (Peer){.socket = socket, .silent_since = NEVER};
        size_t sent = 0; /* a new connection has room for all of it */
        if (!net_send(socket, &greeting, sizeof greeting, &sent, error))
            return false;
    }
    return await_goal(GOAL_GREETED, 0, count, error);
}

bool replication_await_loaded(Error *error) {
    primary.has_loaded = await_goal(GOAL_DURABLE, primary.offered_bytes, primary.count, error);
    return primary.has_loaded;
}

static Lag worse_lag(Lag a, Lag b) {
    return (Lag){max_u64(a.greatest_txns, b.greatest_txns),
                 max_u64(a.greatest_time, b.greatest_time), max_u64(a.final_txns, b.final_txns),
                 max_u64(a.final_time, b.final_time)};
}

bool replication_finish(ReplicationSummary *summary, Error *error) {
    bool agreed = await_goal(GOAL_VERDICT, primary.offered_bytes, primary.count, error);
    *summary = (ReplicationSummary){0};
    for (const Peer *peer = primary.peers; peer < primary.peers + primary.count; peer++) {
        summary->lost += peer->is_lost;
        if (has_reached(peer, GOAL_VERDICT, primary.offered_bytes)) {
            summary->finished++;
            summary->lag = worse_lag(summary->lag, peer->latest.lag);
        }
    }
    return agreed;
}

void replication_close(void) {
    while (primary.count)
        net_close(primary.peers[--primary.count].socket);
    primary.file = NULL;
    primary.offered_bytes = 0;
    primary.has_loaded = false;
}

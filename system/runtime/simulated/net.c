/*
 * Connections to a modelled replica. Bytes reach it after half a round trip. It syncs whatever has
 * arrived, one sync at a time, and each sync's reply takes the other half.
 */
#include "system/runtime/net.h"

#include <stdio.h>
#include <string.h>

#include "system/runtime/buffer.h"
#include "system/runtime/memory.h"
#include "system/runtime/simulated/simulation.h"

typedef struct Sync {
    Nanos begins;
    Nanos reply_arrives;
    uint64_t bytes; /* since the connection was made */
} Sync;

struct NetSocket {
    char address[64];
    uint64_t sent_bytes;
    Nanos disk_is_free;
    Buffer syncs; /* those whose replies have not been received, oldest first */
};

static SimulatedReplica replica;

void simulation_set_replica(SimulatedReplica model) {
    replica = model;
}

bool net_check_address(UNUSED const char *address, UNUSED Error *error) {
    return true;
}

NetSocket *net_connect(const char *address, UNUSED Nanos patience, Error *error) {
    if (!replica.write_reply) {
        error_set(error, "cannot connect to %s: this simulation has no replica", address);
        return NULL;
    }
    NetSocket *socket = memory_allocate(sizeof *socket);
    snprintf(socket->address, sizeof socket->address, "%s", address);
    return socket;
}

NetSocket *net_listen(const char *address, Error *error) {
    error_set(error, "cannot listen on %s: a simulated binary has no real network", address);
    return NULL;
}

NetSocket *net_accept(UNUSED NetSocket *listener) {
    return NULL;
}

void net_close(NetSocket *socket) {
    if (socket)
        buffer_free(&socket->syncs);
    memory_free(socket);
}

const char *net_address(const NetSocket *socket) {
    return socket->address;
}

static Sync *syncs_of(const NetSocket *socket) {
    return (Sync *)socket->syncs.bytes;
}

static size_t sync_count(const NetSocket *socket) {
    return socket->syncs.size / sizeof(Sync);
}

bool net_send(NetSocket *socket, UNUSED const void *bytes, size_t count, size_t *sent,
              UNUSED Error *error) {
    Nanos trip = simulation_cost(COST_ROUND_TRIP) + replica.added_delay;
    Nanos arrival = clock_now() + trip / 2;
    size_t pending = sync_count(socket);
    socket->sent_bytes += *sent = count;
    if (pending && syncs_of(socket)[pending - 1].begins >= arrival) {
        syncs_of(socket)[pending - 1].bytes = socket->sent_bytes;
        return true;
    }
    Sync sync = {.begins = max_u64(arrival, socket->disk_is_free), .bytes = socket->sent_bytes};
    socket->disk_is_free = sync.begins + simulation_cost(COST_SYNC);
    sync.reply_arrives = socket->disk_is_free + (trip - trip / 2);
    buffer_append(&socket->syncs, &sync, sizeof sync);
    return true;
}

static Nanos next_reply(const NetSocket *socket) {
    return sync_count(socket) ? syncs_of(socket)->reply_arrives : NEVER;
}

bool net_receive(NetSocket *socket, void *bytes, size_t room, size_t *received,
                 UNUSED Error *error) {
    for (*received = 0;
         next_reply(socket) <= clock_now() && *received + replica.reply_bytes <= room;
         *received += replica.reply_bytes) {
        replica.write_reply(syncs_of(socket)->bytes, (char *)bytes + *received);
        socket->syncs.size -= sizeof(Sync);
        memmove(syncs_of(socket), syncs_of(socket) + 1, socket->syncs.size);
    }
    return true;
}

/* Sending never has to wait, and a later send's reply cannot pass an earlier one's. */
void net_wait(const NetWatch *watches, unsigned count, Nanos deadline) {
    for (const NetWatch *watch = watches; watch < watches + count; watch++) {
        if (watch->to_receive)
            deadline = min_u64(deadline, next_reply(watch->socket));
    }
    simulation_sleep(deadline > clock_now() ? deadline - clock_now() : 1);
}

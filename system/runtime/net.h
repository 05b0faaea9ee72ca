/* TCP. Only net_connect and net_wait block: during a run, call them through an IoThread. */
#pragma once

#include "system/runtime/clock.h"
#include "system/runtime/error.h"

#define NET_MOST_WATCHES 16

typedef struct NetSocket NetSocket;

/* An address is HOST:PORT, [IPV6]:PORT, or a bare PORT on loopback. This looks only at its form. */
bool net_check_address(const char *address, Error *error);

/* NULL on failure. */
NetSocket *net_connect(const char *address, Nanos patience, Error *error);

/* With port 0 the kernel chooses. NULL on failure. */
NetSocket *net_listen(const char *address, Error *error);

/* NULL if nobody is waiting. */
NetSocket *net_accept(NetSocket *listener);

void net_close(NetSocket *socket);

/* A listener's own address; otherwise that of the other end. */
const char *net_address(const NetSocket *socket);

/* Each moves what it can now, perhaps nothing. False once the connection has ended. */
bool net_send(NetSocket *socket, const void *bytes, size_t count, size_t *sent, Error *error);
bool net_receive(NetSocket *socket, void *bytes, size_t room, size_t *received, Error *error);

typedef struct NetWatch {
    NetSocket *socket;
    bool to_receive; /* or to accept */
    bool to_send;
} NetWatch;

/* Until one of them is ready or has ended, or the deadline. May return early. */
void net_wait(const NetWatch *watches, unsigned count, Nanos deadline);

#include "system/runtime/net.h"

#include <errno.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "system/runtime/memory.h"

#define LOOPBACK "127.0.0.1"
#define SOCKET_FLAGS (SOCK_NONBLOCK | SOCK_CLOEXEC)

typedef struct Endpoint {
    char host[256];
    char port[8];
} Endpoint;

struct NetSocket {
    int descriptor;
    char address[sizeof(Endpoint) + 4];
};

static bool split(const char *address, Endpoint *endpoint, Error *error) {
    const char *colon = strrchr(address, ':');
    const char *port = colon ? colon + 1 : address;
    const char *host = colon ? address : LOOPBACK;
    size_t length = colon ? (size_t)(colon - address) : strlen(LOOPBACK);
    if (length >= 2 && host[0] == '[' && host[length - 1] == ']') {
        host++;
        length -= 2;
    }
    size_t digits = strspn(port, "0123456789");
    if (!length || length >= sizeof endpoint->host || !digits || digits > 5 || port[digits] ||
        strtoul(port, NULL, 10) > UINT16_MAX)
        return error_set(error, "'%s' is not HOST:PORT or PORT, with a port up to 65535", address);
    snprintf(endpoint->host, sizeof endpoint->host, "%.*s", (int)length, host);
    snprintf(endpoint->port, sizeof endpoint->port, "%.5s", port);
    return true;
}

bool net_check_address(const char *address, Error *error) {
    Endpoint endpoint;
    return split(address, &endpoint, error);
}

static struct addrinfo *resolve(const char *address, Error *error) {
    Endpoint endpoint;
    if (!split(address, &endpoint, error))
        return NULL;
    struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    struct addrinfo *found = NULL;
    int failure = getaddrinfo(endpoint.host, endpoint.port, &hints, &found);
    if (failure)
        error_set(error, "cannot find %s: %s", endpoint.host, gai_strerror(failure));
    return failure ? NULL : found;
}

static void switch_on(int descriptor, int level, int option) {
    setsockopt(descriptor, level, option, &(int){1}, sizeof(int));
}

static NetSocket *wrap(int descriptor, bool listens) {
    struct sockaddr_storage storage;
    struct sockaddr *place = (struct sockaddr *)&storage;
    socklen_t size = sizeof storage;
    Endpoint endpoint = {"?", "?"};
    if ((listens ? getsockname(descriptor, place, &size) : getpeername(descriptor, place, &size)) ==
        0)
        getnameinfo(place, size, endpoint.host, sizeof endpoint.host, endpoint.port,
                    sizeof endpoint.port, NI_NUMERICHOST | NI_NUMERICSERV);
    NetSocket *socket = memory_allocate(sizeof *socket);
    socket->descriptor = descriptor;
    snprintf(socket->address, sizeof socket->address,
             strchr(endpoint.host, ':') ? "[%s]:%s" : "%s:%s", endpoint.host, endpoint.port);
    switch_on(descriptor, IPPROTO_TCP, TCP_NODELAY);
    switch_on(descriptor, SOL_SOCKET, SO_KEEPALIVE);
    return socket;
}

static int poll_until(struct pollfd *polls, unsigned count, Nanos deadline) {
    Nanos now = clock_now();
    Nanos left = deadline > now ? deadline - now : 0;
    struct timespec patience = {(time_t)(left / SECOND), (long)(left % SECOND)};
    return ppoll(polls, count, deadline == NEVER ? NULL : &patience, NULL);
}

/* These two return an errno value. */

static int connect_to(int descriptor, const struct addrinfo *place, Nanos deadline) {
    if (connect(descriptor, place->ai_addr, place->ai_addrlen) != 0 && errno != EINPROGRESS)
        return errno;
    int failure = ETIMEDOUT;
    if (poll_until(&(struct pollfd){descriptor, POLLOUT, 0}, 1, deadline) > 0)
        getsockopt(descriptor, SOL_SOCKET, SO_ERROR, &failure, &(socklen_t){sizeof failure});
    return failure;
}

static int listen_at(int descriptor, const struct addrinfo *place) {
    switch_on(descriptor, SOL_SOCKET, SO_REUSEADDR);
    bool listens = bind(descriptor, place->ai_addr, place->ai_addrlen) == 0 &&
                   listen(descriptor, SOMAXCONN) == 0;
    return listens ? 0 : errno;
}

static NetSocket *open_socket(const char *address, bool listens, Nanos deadline, Error *error) {
    struct addrinfo *found = resolve(address, error);
    if (!found)
        return NULL;
    NetSocket *opened = NULL;
    for (const struct addrinfo *place = found; place && !opened; place = place->ai_next) {
        int descriptor = socket(place->ai_family, SOCK_STREAM | SOCKET_FLAGS, 0);
        int failure = errno;
        if (descriptor >= 0) {
            failure =
                listens ? listen_at(descriptor, place) : connect_to(descriptor, place, deadline);
            if (failure)
                close(descriptor);
            else
                opened = wrap(descriptor, listens);
        }
        if (!opened)
            error_set(error, "cannot %s %s: %s", listens ? "listen on" : "connect to", address,
                      strerror(failure));
    }
    freeaddrinfo(found);
    return opened;
}

NetSocket *net_connect(const char *address, Nanos patience, Error *error) {
    return open_socket(address, false, clock_now() + patience, error);
}

NetSocket *net_listen(const char *address, Error *error) {
    return open_socket(address, true, NEVER, error);
}

NetSocket *net_accept(NetSocket *listener) {
    int descriptor = accept4(listener->descriptor, NULL, NULL, SOCKET_FLAGS);
    return descriptor < 0 ? NULL : wrap(descriptor, false);
}

void net_close(NetSocket *socket) {
    if (socket)
        close(socket->descriptor);
    memory_free(socket);
}

const char *net_address(const NetSocket *socket) {
    return socket->address;
}

static bool count_moved(ssize_t result, size_t *moved, Error *error) {
    char cause[128];
    *moved = result > 0 ? (size_t)result : 0;
    return result >= 0 || errno == EAGAIN || errno == EINTR ||
           error_set(error, "the connection broke: %s", strerror_r(errno, cause, sizeof cause));
}

bool net_send(NetSocket *socket, const void *bytes, size_t count, size_t *sent, Error *error) {
    return count_moved(send(socket->descriptor, bytes, count, MSG_NOSIGNAL), sent, error);
}

bool net_receive(NetSocket *socket, void *bytes, size_t room, size_t *received, Error *error) {
    ssize_t result = recv(socket->descriptor, bytes, room, 0);
    return count_moved(result, received, error) &&
           (result != 0 || error_set(error, "the connection was closed"));
}

void net_wait(const NetWatch *watches, unsigned count, Nanos deadline) {
    struct pollfd polls[NET_MOST_WATCHES];
    for (unsigned at = 0; at < count; at++) {
        int events = (watches[at].to_receive ? POLLIN : 0) | (watches[at].to_send ? POLLOUT : 0);
        polls[at] = (struct pollfd){watches[at].socket->descriptor, (short)events, 0};
    }
    poll_until(polls, count, deadline);
}

/*
 * A replica's replies. Each is held back for the network delay, by a thread of its own, so that
 * neither a slow disk nor the appliers add to that.
 */
#pragma once

#include "storage/log/stream.h"
#include "system/runtime/net.h"

void replier_start(NetSocket *socket, Nanos delay);
void replier_post(Reply reply);

/* While on, the latest reply is repeated: long work must not look like silence. */
void replier_keep_alive(bool on);

/* Returns once what was posted has been sent, or cannot be. */
void replier_stop(void);

/* --replicas: `rundb replica` processes on loopback, which never outlive this one. */
#pragma once

#include "system/driver/options/options.h"

/* That their folders hold no logs. Changes nothing. */
bool local_replicas_check(const Settings *settings, Error *error);

/*
 * Starts them, and sets settings->replica_address. Call on the main thread: they are killed when
 * the calling thread ends. Call local_replicas_stop afterwards in either case.
 */
bool local_replicas_start(Settings *settings, Error *error);
void local_replicas_stop(void);

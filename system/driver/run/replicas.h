/* The options of replication, and the primary's connections. */
#pragma once

#include "storage/log/replication.h"
#include "system/driver/options/options.h"

/* Checks the options against each other. Afterwards settings->replicas counts either kind. */
bool replicas_resolve(Settings *settings, Error *error);

/* To those of settings->replica_address. */
bool replicas_connect(const Settings *settings, Error *error);

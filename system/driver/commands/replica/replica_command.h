/* rundb replica --listen ADDRESS:PORT --log-dir DIR */
#pragma once

#include "system/driver/commands/command.h"

/* The first line of its output is this, and its address. */
#define LISTENING_LABEL "listening    "

/* Takes the whole command line. */
Status command_replica(char **arguments);

/* rundb schedule FILE [options] */
#pragma once

#include "system/driver/commands/command.h"

/* `arguments` is the whole command line. */
Status command_schedule(char **arguments);

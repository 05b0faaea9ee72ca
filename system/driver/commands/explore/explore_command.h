/* rundb explore [--cc NAME|all] [--seed N] [--schedules N] [--duration T] [--jobs N] */
#pragma once

#include "system/driver/commands/command.h"

/* Takes the whole command line. */
Status command_explore(char **arguments);

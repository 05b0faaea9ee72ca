/* rundb recover --log-dir DIR */
#pragma once

#include "system/driver/commands/command.h"

/* Takes the whole command line. */
Status command_recover(char **arguments);

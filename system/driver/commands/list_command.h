/* rundb list: the names in this build, one a line, for scripts. */
#pragma once

#include "system/driver/commands/command.h"

Status command_list(char **arguments);

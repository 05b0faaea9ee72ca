/* rundb without a subcommand: makes one run, and delivers its results. */
#pragma once

#include "system/driver/commands/command.h"

Status command_run(char **arguments);

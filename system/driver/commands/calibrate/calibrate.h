/* rundb calibrate: measures this engine's primitives on this machine, and writes their profile. */
#pragma once

#include "system/driver/commands/command.h"

Status command_calibrate(char **arguments);

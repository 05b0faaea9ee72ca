/* --ack-log: the id of each acknowledged transaction on a line, soon after the acknowledgement. */
#pragma once

#include "system/driver/options/options.h"

/* Replaces the file. It forks, so call it before any other thread starts. */
bool ack_log_open(const Settings *settings, Error *error);

/* From a client. Makes no system call; it parks only if the file has fallen far behind. */
void ack_log_add(uint64_t id);

/* Writes what is left. False if any id could not be written. Safe without ack_log_open. */
bool ack_log_close(Error *error);

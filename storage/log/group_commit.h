/* The commit queue over real logs; commit_queue.h is the way in. A ticket is a hot_update_order. */
#pragma once

#include "storage/log/commit_queue.h"

/* Around the run, while log_writer.h has the logs open. Each commit takes `turn` alone. */
void group_commit_start(Nanos turn);
void group_commit_stop(void);

Ticket group_commit_enter(Record record);
bool group_commit_is_durable(Ticket ticket);
void group_commit_await(Ticket ticket);
bool group_commit_has_failed(void);

/* Groups that went through the sync stage. */
uint64_t group_commit_sync_count(void);

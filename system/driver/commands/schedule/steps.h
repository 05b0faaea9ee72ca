/* A schedule's table, and its steps as statements of the engine. Free each text with free(). */
#pragma once

#include "concurrency_control/engine/engine.h"
#include "system/driver/commands/schedule/schedule.h"

/* Declares, opens and loads the table. */
Table *steps_open_table(const Schedule *schedule);

/* After engine_start. */
void steps_mark_hot_rows(const Schedule *schedule, Table *table);

/*
 * Performs the step in its transaction's fiber, with the rollback that follows an abort, and
 * returns its result. Sets *ended if the transaction is over.
 */
char *steps_perform(const ScheduleStep *step, Txn *txn, Table *table, bool *ended);

/* As a scan of everything would give it, once no transaction runs. */
char *steps_final_state(const Table *table);

#include "system/driver/run/run_log.h"

#include "storage/log/group_commit.h"
#include "storage/log/log_writer.h"
#include "system/driver/run/description.h"

bool run_log_resolve(Settings *settings, Error *error) {
    if (!replicas_resolve(settings, error))
        return false;
    if (!settings->log_dir)
        return !settings->given[OPTION_log_layout] ||
               error_set(error, "--log-layout is the layout of real logs; give --log-dir too");
    if (settings->given[OPTION_commit_delay])
        return error_set(error, "--commit-delay stands for the logs that --log-dir really writes; "
                                "give one of them");
    settings->commit_delay = 0;
    return true;
}

bool run_log_open(const Settings *settings, Error *error) {
    if (!settings->log_dir)
        return true;
    if (settings->replicas && !replicas_connect(settings, error))
        return false;
    LogFollowers followers = settings->replicas ? replication_followers() : (LogFollowers){0};
    Buffer description = description_of(settings);
    bool opened = log_writer_open(settings->log_dir, (LogLayout)settings->log_layout,
                                  description.bytes, followers, error);
    buffer_free(&description);
    return opened;
}

bool run_log_start(const Settings *settings, Error *error) {
    Nanos turn = settings->costs.costs[COST_COMMIT_TURN];
    commit_queue_configure((CommitQueueSettings){.delay = settings->commit_delay,
                                                 .turn = turn,
                                                 .group_commit = settings->group_commit,
                                                 .logs = settings->log_dir != NULL});
    if (!settings->log_dir)
        return true;
    group_commit_start(turn);
    return log_writer_note_loaded(database_checksum(), error) && replication_await_loaded(error);
}

bool run_log_finish(const Settings *settings, LogTotals *totals, Error *error) {
    if (!settings->log_dir)
        return true;
    bool finished = log_writer_finish(database_checksum(), error);
    *totals = (LogTotals){.bytes = log_writer_bytes(), .syncs = group_commit_sync_count()};
    /* A modelled replica has no tables to compare. */
    return finished && (SIMULATED || replication_finish(&totals->replicas, error));
}

void run_log_close(void) {
    group_commit_stop();
    replication_close();
    log_writer_close();
    commit_queue_configure((CommitQueueSettings){.group_commit = true});
}

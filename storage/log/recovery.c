#include "storage/log/recovery.h"

#include <stdlib.h>

#include "storage/log/record.h"

/* A change of a transaction that was prepared and did not commit. */
typedef struct Doomed {
    Change change;
    uint64_t order;
} Doomed;

static bool open_reader(LogReader *reader, const char *folder, const char *name, FrameKind txn_kind,
                        Error *error) {
    *reader = (LogReader){.folder = folder, .name = name};
    return disk_view_open(folder, name, &reader->view, error) &&
           log_reader_survey(reader, txn_kind, error);
}

static bool describe_same_run(const Frame *a, const Frame *b) {
    return a->header.payload_bytes == b->header.payload_bytes &&
           memcmp(a->payload, b->payload, a->header.payload_bytes) == 0;
}

/* Each note is durable in the binlog before the engine log goes on, which shows some losses. */
static bool check_pair(const LogReader *engine, const LogReader *binlog, Error *error) {
    if (engine->description.payload && binlog->description.payload &&
        !describe_same_run(&engine->description, &binlog->description))
        return error_set(error, "%s/%s and %s are from different runs", engine->folder,
                         engine->name, binlog->name);
    if (engine->contents.txn_count && !binlog->has_loaded)
        return log_reader_damage(binlog, binlog->sound_bytes, "its beginning is lost", error);
    return true;
}

bool recovery_open(Recovery *recovery, const char *folder, Error *error) {
    *recovery = (Recovery){0};
    bool merged = disk_exists(folder, MERGED_LOG_NAME);
    bool has_engine = disk_exists(folder, ENGINE_LOG_NAME);
    if (merged && (has_engine || disk_exists(folder, BINLOG_NAME)))
        return error_set(error, "%s holds the logs of two runs", folder);
    if (!open_reader(&recovery->deciding, folder, merged ? MERGED_LOG_NAME : BINLOG_NAME,
                     FRAME_COMMITTED, error))
        return false;
    if (has_engine &&
        !(open_reader(&recovery->engine, folder, ENGINE_LOG_NAME, FRAME_PREPARED, error) &&
          check_pair(&recovery->engine, &recovery->deciding, error)))
        return false;
    if (!recovery->deciding.description.payload)
        return log_reader_damage(&recovery->deciding, 0,
                                 "it is not a log, or its run ended before it began", error);
    return true;
}

void recovery_close(Recovery *recovery) {
    disk_view_close(&recovery->engine.view);
    disk_view_close(&recovery->deciding.view);
}

/* Returns what is wrong, or NULL. */
static const char *redo_record(Recovery *recovery, Record record, uint64_t order, Buffer *doomed) {
    while (record.size) {
        Doomed item = {.order = order};
        if (!record_read_change(&record, &item.change) || !change_fits_database(&item.change))
            return "a change in this frame is malformed";
        if (!change_redo(&item.change))
            return "a change in this frame does not fit the row that it names";
        if (order > recovery->deciding.contents.txn_count)
            buffer_append(doomed, &item, sizeof item);
        else
            recovery->changes[item.change.table]++;
    }
    return NULL;
}

static const char *redo_frame(Recovery *recovery, const Frame *frame, Buffer *doomed) {
    const FrameHeader *header = &frame->header;
    const char *rest = frame->payload;
    size_t left = header->payload_bytes;
    for (uint64_t order = header->first_order; order - header->first_order < header->txn_count;
         order++) {
        Record record;
        if (!record_read(&rest, &left, header->kind == FRAME_PREPARED, &record))
            return "this frame has too few records";
        const char *fault =
            order > recovery->redone ? redo_record(recovery, record, order, doomed) : NULL;
        if (fault)
            return fault;
        recovery->redone = max_u64(recovery->redone, order);
    }
    return left ? "this frame has too many records" : NULL;
}

/* Redoes the transactions of this log that have not been redone yet. */
static bool redo_log(Recovery *recovery, const LogReader *reader, Buffer *doomed, Error *error) {
    Frame frame;
    for (uint64_t offset = 0, next = 0; log_reader_next(reader, &next, &frame); offset = next) {
        const FrameHeader *header = &frame.header;
        if (!header->txn_count || header->first_order + header->txn_count <= recovery->redone + 1)
            continue;
        const char *fault = redo_frame(recovery, &frame, doomed);
        if (fault)
            return log_reader_damage(reader, offset, fault, error);
    }
    return true;
}

static int compare_u64(uint64_t a, uint64_t b) {
    return (a > b) - (a < b);
}

static int compare_rows(const Doomed *a, const Doomed *b) {
    int by_table = compare_u64(a->change.table, b->change.table);
    return by_table ? by_table : compare_u64(a->change.key, b->change.key);
}

static int by_row_then_order(const void *a, const void *b) {
    int by_row = compare_rows(a, b);
    return by_row ? by_row : compare_u64(((const Doomed *)a)->order, ((const Doomed *)b)->order);
}

static uint64_t longest_chain(Doomed *items, size_t count) {
    qsort(items, count, sizeof *items, by_row_then_order);
    uint64_t longest = 1;
    uint64_t chain = 1;
    for (size_t i = 1; i < count; i++) {
        chain = compare_rows(&items[i - 1], &items[i])
                    ? 1
                    : chain + (items[i - 1].order != items[i].order);
        longest = max_u64(longest, chain);
    }
    return longest;
}

/* In descending hot_update_order: each undo then finds the row as its own change left it. */
static bool undo_doomed(Recovery *recovery, Buffer *doomed, Error *error) {
    Doomed *items = (Doomed *)doomed->bytes;
    size_t count = doomed->size / sizeof *items;
    for (size_t i = count; i-- > 0;) {
        if (!change_undo(&items[i].change))
            return error_set(error, "the undo of transaction %llu does not fit its row",
                             (unsigned long long)items[i].order);
    }
    recovery->undone = recovery->redone - recovery->deciding.contents.txn_count;
    recovery->longest_undone_chain = count ? longest_chain(items, count) : 0;
    return true;
}

bool recovery_replay(Recovery *recovery, Error *error) {
    const LogReader *deciding = &recovery->deciding;
    if (deciding->has_loaded && deciding->loaded_checksum != database_checksum())
        return error_set(error, "%s/%s starts from other tables than its description now loads",
                         deciding->folder, deciding->name);
    Buffer doomed = {0};
    bool replayed = redo_log(recovery, &recovery->engine, &doomed, error) &&
                    redo_log(recovery, deciding, &doomed, error) &&
                    undo_doomed(recovery, &doomed, error);
    buffer_free(&doomed);
    recovery->redone_from_deciding = recovery->redone - recovery->engine.contents.txn_count;
    if (replayed && deciding->contents.last_kind == FRAME_END &&
        deciding->final_checksum != database_checksum())
        return error_set(error, "the recovered tables are not those that the run ended with");
    return replayed;
}

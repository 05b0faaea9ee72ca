/* The statements of txn.h, in terms of the protocol's reads, locks and writes. */
#include "concurrency_control/protocol.h"

static NOINLINE bool pay_for_statement(Txn *txn) {
    if (engine_settings.statement_delay && !attempt_sleep(txn, engine_settings.statement_delay))
        return false;
    if (engine_settings.statement_work && !fiber_work(engine_settings.statement_work))
        attempt_abort(txn, ABORT_STOPPED);
    return attempt_is_running(txn);
}

static inline bool begin_statement(Txn *txn) {
    txn->statements++;
    txn->counters.statements++;
    if (engine_settings.statement_delay | engine_settings.statement_work)
        return pay_for_statement(txn);
    return attempt_is_running(txn);
}

/* The attempt's one Access for this row. */
static inline Access *access_to(Txn *txn, Table *table, Row *row) {
    unsigned bucket = (unsigned)scale_u64((uintptr_t)row * 0x9e3779b97f4a7c15U, ACCESS_BUCKETS);
    Access *first = NULL;
    if (txn->buckets_in_use >> bucket & 1) {
        first = txn->buckets[bucket];
        for (Access *access = first; access; access = access->next_in_bucket) {
            if (access->row == row)
                return access;
        }
    }
    Access *access = arena_take(&txn->arena, sizeof *access);
    *access = (Access){.row = row, .table = table, .older = txn->accesses, .next_in_bucket = first};
    txn->accesses = access;
    txn->buckets[bucket] = access;
    txn->buckets_in_use |= (uint64_t)1 << bucket;
    return access;
}

/* A missing key gets an absent row, which the protocol guards against inserts like any other. */
static inline Access *access_by_key(Txn *txn, Table *table, Key key) {
    Row *row = table_find(table, key);
    return access_to(txn, table, LIKELY(row) ? row : table_find_or_add(table, key));
}

static inline TxnResult result_of(const Table *table, const void *image) {
    if (UNLIKELY(!image))
        return TXN_ABORTED;
    return image_is_present(table, image) ? TXN_OK : TXN_MISSING;
}

static inline void *begin_write(Txn *txn, Access *access) {
    void *image = cc_write(txn, access);
    access->written = true;
    txn->has_written = true;
    return image;
}

void txn_plan(Txn *txn, unsigned statements) {
    txn->planned_statements = statements;
}

TxnResult txn_read(Txn *txn, Table *table, Key key, const void **row) {
    if (!begin_statement(txn))
        return TXN_ABORTED;
    *row = cc_read(txn, access_by_key(txn, table, key));
    return result_of(table, *row);
}

TxnResult txn_lock(Txn *txn, Table *table, Key key, const void **row) {
    if (!begin_statement(txn))
        return TXN_ABORTED;
    Access *access = access_by_key(txn, table, key);
    *row = access->written ? cc_read(txn, access) : cc_lock(txn, access, INTENT_LOCK);
    return result_of(table, *row);
}

TxnResult txn_update(Txn *txn, Table *table, Key key, RowEditor *edit, void *context,
                     UpdateHint hint) {
    if (!begin_statement(txn))
        return TXN_ABORTED;
    Access *access = access_by_key(txn, table, key);
    TxnResult result = result_of(table, cc_lock(txn, access, INTENT_UPDATE));
    if (result == TXN_OK) {
        edit(begin_write(txn, access), context);
        cc_wrote(txn, access, hint);
    }
    return result;
}

TxnResult txn_insert(Txn *txn, Table *table, Key key, const void *row) {
    if (!begin_statement(txn))
        return TXN_ABORTED;
    Access *access = access_to(txn, table, table_find_or_add(table, key));
    TxnResult found = result_of(table, cc_lock(txn, access, INTENT_INSERT));
    if (found != TXN_MISSING)
        return found == TXN_OK ? TXN_EXISTS : found;
    void *image = begin_write(txn, access);
    memcpy(image, row, table->schema.row_bytes);
    image_set_present(table, image, true);
    cc_wrote(txn, access, UPDATE_LAST);
    return TXN_OK;
}

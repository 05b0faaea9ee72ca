/* The life of the engine and of each attempt, around the protocol's own steps. */
#include "concurrency_control/protocol.h"
#include "system/runtime/memory.h"

EngineSettings engine_settings;

const char *engine_protocol_name(void) {
    return CC_NAME;
}

bool engine_configure(const EngineSettings *settings, Error *error) {
    engine_settings = *settings;
    return cc_configure(error);
}

RowLayout engine_row_layout(void) {
    return (RowLayout){.lock_bytes = sizeof(CcRow)};
}

void engine_start(void) {
    cc_start();
}

void engine_close(void) {
    cc_close();
}

Txn *engine_attach_client(unsigned client) {
    Txn *txn = memory_carve(sizeof *txn);
    txn->fiber = fiber_self();
    txn->client = client;
    return txn;
}

void engine_detach_client(UNUSED Txn *txn) {
}

uint64_t engine_hot_row_count(void) {
    return cc_hot_row_count();
}

static void begin_attempt(Txn *txn) {
    STORE_RELEASE(&txn->state, (uint64_t)(attempt_number(txn) + 1) << ATTEMPT_NUMBER_SHIFT);
    txn->planned_statements = 0;
    txn->statements = 0;
    txn->has_written = false;
    txn->dependency = NO_TICKET;
    txn->accesses = NULL;
    txn->buckets_in_use = 0;
    arena_reset(&txn->arena);
    cc_begin(txn);
}

void txn_begin(Txn *txn, Nanos submitted) {
    STORE_RELAXED(&txn->submitted, submitted);
    txn->retries = 0;
    txn->counters = (TxnCounters){0};
    begin_attempt(txn);
}

void txn_retry(Txn *txn) {
    txn->retries++;
    begin_attempt(txn);
}

Ticket txn_enter_commit_queue(Txn *txn) {
    return txn->has_written ? commit_queue_enter(txn->dependency) : txn->dependency;
}

bool txn_commit(Txn *txn) {
    return cc_commit(txn);
}

AbortCause txn_rollback(Txn *txn) {
    attempt_abort(txn, ABORT_USER);
    cc_rollback(txn);
    return attempt_abort_cause(txn);
}

const TxnCounters *txn_counters(const Txn *txn) {
    return &txn->counters;
}

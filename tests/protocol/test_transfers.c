/*
 * Clients move money between a few accounts in every way that the statements allow, while others
 * audit the total. Any order of rows, any upgrade and any rollback may occur.
 */
#include "concurrency_control/engine.h"
#include "storage/log/commit_queue.h"
#include "system/driver/options.h"
#include "tests/support/testing.h"

#define ACCOUNTS 4
#define CLIENTS 12
#define TXNS_EACH 100

typedef enum Style {
    STYLE_UPDATE,
    STYLE_READ_THEN_WRITE,
    STYLE_LOCK_THEN_WRITE,
    STYLE_UPDATE_TWICE,
    STYLE_UPDATE_TWICE_WITH_HINT,
    STYLE_COUNT,
} Style;

static Table *table;
static _Atomic int64_t expected[ACCOUNTS];
static _Atomic unsigned wrong_audits;
static _Atomic unsigned timeouts;
static _Atomic unsigned next_client;

static void add(void *row, void *amount) {
    *(int64_t *)row += *(int64_t *)amount;
}

static void set(void *row, void *value) {
    *(int64_t *)row = *(int64_t *)value;
}

static bool credit(Txn *txn, Key key, int64_t amount, Style style) {
    const void *row = NULL;
    if (style == STYLE_READ_THEN_WRITE || style == STYLE_LOCK_THEN_WRITE) {
        if ((style == STYLE_READ_THEN_WRITE ? txn_read : txn_lock)(txn, table, key, &row))
            return false;
        int64_t value = *(const int64_t *)row + amount;
        return txn_update(txn, table, key, set, &value, UPDATE_LAST) == TXN_OK;
    }
    if (style != STYLE_UPDATE) {
        int64_t part = 1000;
        if (txn_update(txn, table, key, add, &part,
                       style == STYLE_UPDATE_TWICE ? UPDATE_LAST : UPDATE_AGAIN_LATER))
            return false;
        amount -= part;
    }
    return txn_update(txn, table, key, add, &amount, UPDATE_LAST) == TXN_OK;
}

static bool try_audit(Txn *txn, Random input) {
    Key first = random_below(&input, ACCOUNTS);
    int64_t total = 0;
    for (Key i = 0; i < ACCOUNTS; i++) {
        const void *row = NULL;
        if (txn_read(txn, table, (first + i) % ACCOUNTS, &row) != TXN_OK)
            return false;
        total += *(const int64_t *)row;
    }
    if (!txn_commit(txn))
        return false;
    wrong_audits += total != 0;
    return true;
}

static bool try_transfer(Txn *txn, Random input) {
    Key from = random_below(&input, ACCOUNTS);
    Key to = random_below(&input, ACCOUNTS);
    int64_t amount = (int64_t)random_between(&input, 1, 100);
    if (!credit(txn, from, -amount, (Style)random_below(&input, STYLE_COUNT)) ||
        !credit(txn, to, amount, (Style)random_below(&input, STYLE_COUNT)))
        return false;
    if (random_chance(&input, 0.1)) {
        txn_rollback(txn);
        return true;
    }
    if (!txn_commit(txn))
        return false;
    expected[from] -= amount;
    expected[to] += amount;
    return true;
}

static void run_client(UNUSED void *argument) {
    unsigned client = next_client++;
    Txn *txn = engine_attach_client(client);
    for (unsigned i = 0; i < TXNS_EACH; i++) {
        Random input = random_stream(client, i);
        bool audits = random_chance(&input, 0.25);
        fiber_yield();
        txn_begin(txn, clock_now());
        while (!(audits ? try_audit : try_transfer)(txn, input)) {
            timeouts += txn_rollback(txn) == ABORT_TIMEOUT;
            fiber_yield();
            txn_retry(txn);
        }
    }
    engine_detach_client(txn);
}

static void run_with(unsigned workers, Nanos delay, bool group_commit, uint64_t threshold) {
    Error error;
    EngineSettings settings = {
        .clients = CLIENTS, .statement_delay = delay / 10, .tuning = options_defaults().tuning};
    settings.tuning.hot_threshold = threshold;
    settings.tuning.batch_size = 3;
    settings.tuning.cool_after = 100 * MICROSECOND;
    assert_true(engine_configure(&settings, &error));
    runtime_init(workers);
    table = database_declare(&(Schema){.name = "account", .row_bytes = sizeof(int64_t)});
    database_open(engine_row_layout());
    for (Key key = 0; key < ACCOUNTS; key++) {
        table_load_row(table, key);
        expected[key] = 0;
    }
    commit_queue_configure((CommitQueueSettings){.delay = delay, .group_commit = group_commit});
    engine_start();
    next_client = 0;
    for (unsigned i = 0; i < CLIENTS; i++)
        fiber_spawn(i % workers, run_client, NULL);
    run_fibers();

    assert_int_equal(wrong_audits, 0);
    assert_int_equal(timeouts, 0);
    for (Key key = 0; key < ACCOUNTS; key++)
        assert_int_equal(*(const int64_t *)table_peek(table, key), expected[key]);
    engine_close();
    database_close();
    runtime_close();
}

static void without_delays(UNUSED void **state) {
    run_with(2, 0, true, 0);
}

static void on_one_worker(UNUSED void **state) {
    run_with(1, 20 * MICROSECOND, true, 0);
}

static void while_rows_heat_and_cool(UNUSED void **state) {
    run_with(2, 20 * MICROSECOND, true, 4);
}

static void on_many_workers_without_group_commit(UNUSED void **state) {
    run_with(6, 20 * MICROSECOND, false, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(without_delays),
        cmocka_unit_test(on_one_worker),
        cmocka_unit_test(while_rows_heat_and_cool),
        cmocka_unit_test(on_many_workers_without_group_commit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

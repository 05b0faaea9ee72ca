#include "storage/table.h"
#include "system/runtime/random.h"
#include "tests/support/testing.h"

#define KEYS 6000
#define WORKERS 4

static Table *table;
static bool model[KEYS];
static _Atomic unsigned wrong;

static int open_table(UNUSED void **state) {
    runtime_init(WORKERS);
    table = database_declare(&(Schema){.name = "keys", .row_bytes = 8, .index = INDEX_ORDERED});
    database_open((RowLayout){0});
    memset(model, 0, sizeof model);
    return 0;
}

static int close_table(UNUSED void **state) {
    database_close();
    runtime_close();
    return 0;
}

static void set_present(Key key, bool present) {
    if (present)
        table_find_or_add(table, key);
    else if (model[key])
        btree_remove(&table->tree, key);
    model[key] = present;
}

static void assert_matches_model(void) {
    BtreeCursor cursor = {0};
    Key next = KEY_MAX + 1;
    for (Key key = KEYS; key-- > 0;) {
        next = model[key] ? key : next;
        assert_int_equal(table_find(table, key) != NULL, model[key]);
        assert_int_equal(btree_seek(&table->tree, &table->heap, key, &cursor)->key, next);
    }
}

static void grows_and_empties_in_any_order(UNUSED void **state) {
    const Key strides[] = {1, KEYS - 1, 2347}; /* up, down and scattered */
    for (size_t i = 0; i < 2 * COUNT_OF(strides) * COUNT_OF(strides); i++) {
        bool adding = i % 2 == 0;
        Key stride = strides[adding ? i / 2 % COUNT_OF(strides) : i / 2 / COUNT_OF(strides)];
        for (Key step = 0; step < KEYS; step++) {
            set_present(step * stride % KEYS, adding);
            if (step == KEYS / 2 || step == KEYS - 1)
                assert_matches_model();
        }
    }
}

static void a_queue_reuses_its_nodes(UNUSED void **state) {
    for (Key key = 0; key < KEYS; key++) {
        set_present(key, true);
        if (key >= 100)
            set_present(key - 100, false);
    }
    assert_matches_model();
    for (Key key = KEYS - 100; key < KEYS; key++)
        set_present(key, false);
    assert_non_null(table->tree.spare_nodes);
}

/* Each worker fills and empties keys of its own; every 500th key stays, and no scan may miss one.
 */
static void churn(unsigned part, unsigned parts) {
    Random random = random_stream(1, part);
    for (unsigned round = 0; round < 6; round++) {
        for (Key key = part; key < KEYS; key += parts) {
            if (key % 500 == 0)
                continue;
            set_present(key, round % 2 == 0 || (round == 5 && random_chance(&random, 0.5)));
            wrong += (table_find(table, key) != NULL) != model[key];
            BtreeCursor cursor = {0};
            Key from = random_below(&random, KEYS - 500);
            Key found = btree_seek(&table->tree, &table->heap, from, &cursor)->key;
            wrong += found < from || found > round_up(from, 500);
        }
    }
}

static void readers_and_writers_run_together(UNUSED void **state) {
    Error error;
    for (Key key = 0; key < KEYS; key += 500)
        set_present(key, true);
    assert_true(runtime_run_on_each_worker(churn, &error));
    assert_int_equal(wrong, 0);
    assert_matches_model();
}

#define TEST(function) cmocka_unit_test_setup_teardown(function, open_table, close_table)

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(grows_and_empties_in_any_order),
        TEST(a_queue_reuses_its_nodes),
        TEST(readers_and_writers_run_together),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

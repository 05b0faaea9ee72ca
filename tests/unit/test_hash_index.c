#include "storage/table.h"
#include "tests/support/testing.h"

#define WORKERS 4
#define KEYS 20000

static Table *table;
static Row *found[WORKERS][KEYS];
static _Atomic unsigned lost;

/* Spread over all 64 bits, with 0 among them. */
static Key key_at(unsigned i) {
    return (Key)i << (i % 4 * 16);
}

/* Every worker adds every key, from a start of its own, while the index grows from nothing. */
static void add_all(unsigned part, UNUSED unsigned parts) {
    for (unsigned step = 0; step < KEYS; step++) {
        unsigned i = (step + part / 2 * KEYS / 2) % KEYS;
        found[part][i] = table_find_or_add(table, key_at(i));
        lost += table_find(table, key_at(i)) != found[part][i];
    }
}

static void racing_inserts_agree_on_one_row(UNUSED void **state) {
    Error error;
    runtime_init(WORKERS);
    table = database_declare(&(Schema){.name = "keys", .row_bytes = 8});
    database_open((RowLayout){0});
    assert_true(runtime_run_on_each_worker(add_all, &error));
    assert_int_equal(lost, 0);
    for (unsigned i = 0; i < KEYS; i++) {
        Row *row = table_find(table, key_at(i));
        assert_int_equal(row->key, key_at(i));
        for (unsigned part = 0; part < WORKERS; part++)
            assert_ptr_equal(found[part][i], row);
        assert_null(table_peek(table, key_at(i)));
    }
    assert_null(table_find(table, KEY_MAX));
    database_close();
    runtime_close();
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(racing_inserts_agree_on_one_row)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

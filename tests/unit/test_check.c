/* Hand-made histories. Client n runs one transaction at a time; table 0 is "t". */
#include "storage/check/check.h"
#include "storage/check/history.h"
#include "storage/table.h"
#include "system/runtime/random.h"
#include "tests/support/testing.h"

#define CLIENTS 4

static Table *table;

static int set_up(UNUSED void **state) {
    runtime_init(1);
    table = database_declare(&(Schema){.name = "t", .row_bytes = 8});
    database_declare(&(Schema){.name = "other", .row_bytes = 8});
    database_open((RowLayout){.stamp_bytes = sizeof(Stamp)});
    history_open(CLIENTS);
    for (unsigned client = 0; client < CLIENTS; client++)
        history_begin(history_recorder(client));
    return 0;
}

static int tear_down(UNUSED void **state) {
    history_close();
    database_close();
    runtime_close();
    return 0;
}

static void leave(Key key, Stamp stamp, bool present) {
    char *image = row_image(table, table_find_or_add(table, key));
    image_set_present(table, image, present);
    memcpy(image + table->schema.row_bytes + 1, &stamp, sizeof stamp);
}

static void get(unsigned client, Key key, Stamp seen) {
    history_read(history_recorder(client), 0, key, seen);
}

static Stamp put(unsigned client, Key key, Stamp replaced) {
    Stamp stamp = history_write(history_recorder(client), 0, key, replaced, false);
    leave(key, stamp, true);
    return stamp;
}

static Stamp insert(unsigned client, Key key) {
    Stamp stamp = history_write(history_recorder(client), 0, key, 0, true);
    leave(key, stamp, true);
    return stamp;
}

static void vacate(unsigned client, Key key, Stamp replaced) {
    history_vacate(history_recorder(client), 0, key, put(client, key, replaced));
    leave(key, 0, false);
}

static void gap(unsigned client, Key low, Key high) {
    history_read_gap(history_recorder(client), 0, low, high, history_now());
}

static void end(unsigned client, bool committed) {
    history_end(history_recorder(client), committed);
    history_begin(history_recorder(client));
}

/* Commits what is open. `words` is NULL for a correct history. */
static CheckSummary expect(const char *words) {
    for (unsigned client = 0; client < CLIENTS; client++)
        history_end(history_recorder(client), true);
    CheckSummary summary;
    Error error = {""};
    bool passed = check_history(&summary, &error);
    if (passed != !words || (words && !strstr(error.text, words)))
        fail_msg("expected '%s', got '%s'", words ? words : "", error.text);
    return summary;
}

static void a_serial_history_passes(UNUSED void **state) {
    get(2, 1, 0);
    Stamp first = put(1, 1, 0);
    get(1, 1, first);
    Stamp second = put(1, 1, first);
    get(3, 1, first);
    put(3, 1, second);
    end(3, false);
    put(0, 1, second);
    history_read(history_recorder(0), 1, 1, 0);
    CheckSummary summary = expect(NULL);
    assert_int_equal(summary.transactions, CLIENTS);
    assert_int_equal(summary.reads, 3);
    assert_int_equal(summary.writes, 3);
}

static void write_cycle(UNUSED void **state) {
    put(1, 1, put(0, 1, 0));
    put(0, 2, put(1, 2, 0));
    expect("transaction 1 of client 1 wrote t key 2 before transaction 1 of client 0 overwrote it");
}

static void circular_information_flow(UNUSED void **state) {
    get(1, 1, put(0, 1, 0));
    get(0, 2, put(1, 2, 0));
    expect("client 0 wrote t key 1 before transaction 1 of client 1 read it");
}

static void write_skew(UNUSED void **state) {
    get(0, 1, 0);
    get(1, 2, 0);
    put(0, 2, 0);
    put(1, 1, 0);
    expect("client 0 read t key 1 before transaction 1 of client 1 overwrote it");
}

static void aborted_read(UNUSED void **state) {
    end(2, true);
    get(1, 7, put(2, 7, 0));
    end(2, false);
    expect("aborted read: in t key 7, transaction 1 of client 1 saw the write of transaction 2 of "
           "client 2");
}

static void intermediate_read(UNUSED void **state) {
    Stamp first = put(0, 1, 0);
    get(1, 1, first);
    put(0, 1, first);
    expect("intermediate read: in t key 1, transaction 1 of client 1");
}

static void lost_update(UNUSED void **state) {
    Stamp first = put(0, 1, 0);
    put(1, 1, first);
    put(2, 1, first);
    expect("lost update");
}

static void double_insert(UNUSED void **state) {
    insert(0, 1);
    insert(1, 1);
    expect("both replaced its initial state");
}

static void own_write_missed(UNUSED void **state) {
    put(0, 1, 0);
    get(0, 1, 0);
    expect("own write missed");
}

static void own_insert_missed(UNUSED void **state) {
    insert(0, 5);
    gap(0, 1, 9);
    expect("own write missed");
}

static void another_rows_stamp(UNUSED void **state) {
    get(1, 2, put(0, 1, 0));
    expect("garbled read");
}

static void stale_final_row(UNUSED void **state) {
    Stamp first = put(0, 1, 0);
    put(1, 1, first);
    leave(1, first, true);
    expect("final state: t key 1 should hold the write of transaction 1 of client 1");
}

static void missing_final_row(UNUSED void **state) {
    insert(0, 1);
    leave(1, 0, false);
    expect("but holds no write");
}

static void failed_undo(UNUSED void **state) {
    put(0, 1, 0);
    end(0, false);
    expect("final state: t key 1 should hold its initial state");
}

static void phantoms(UNUSED void **state) {
    gap(0, 1, 9);
    gap(1, 1, 9);
    insert(0, 1);
    insert(1, 9);
    expect("client 0 found no t key 9 before transaction 1 of client 1 wrote it (a phantom)");
}

static void inserts_into_ones_own_gap_or_beside_anothers_pass(UNUSED void **state) {
    gap(0, 2, 8);
    for (Key key = 2; key <= 8; key++)
        insert(0, key);
    get(0, 1, insert(1, 1));
    insert(1, 9);
    expect(NULL);
}

static void half_of_a_delete_seen(UNUSED void **state) {
    get(1, 20, 0);
    vacate(2, 4, 0);
    vacate(0, 5, 0);
    put(0, 20, 0);
    gap(1, 1, 9);
    expect("client 0 deleted t key 5 before transaction 1 of client 1 found it gone");
}

static void a_long_cycle_needs_no_stack(UNUSED void **state) {
    Stamp stamp = put(1, 1, 0);
    for (unsigned count = 0; count < 100000; count++) {
        stamp = put(0, 1, stamp);
        end(0, true);
    }
    put(0, 1, stamp);
    get(1, 2, put(0, 2, 0));
    expect("no serial order fits these 100002 transactions");
}

/* One edge for each key of each gap would make 200 million. */
static void a_queue_scanned_from_its_start_passes(UNUSED void **state) {
    Stamp head = insert(0, 1);
    for (Key key = 1; key <= 20000; key++) {
        end(0, true);
        Stamp tail = insert(0, key + 1);
        gap(1, 0, key - 1);
        vacate(1, key, head);
        gap(1, key + 2, KEY_MAX);
        end(1, true);
        head = tail;
    }
    assert_int_equal(expect(NULL).gaps, 40000);
}

static void keys_that_come_and_go_serially_pass(UNUSED void **state) {
    Stamp stamps[37] = {0};
    Random random = random_stream(1, 1);
    for (unsigned count = 0; count < 5000; count++) {
        unsigned client = (unsigned)random_below(&random, CLIENTS);
        Key key = random_below(&random, COUNT_OF(stamps));
        Key past = key;
        while (past < COUNT_OF(stamps) && !stamps[past])
            past++;
        if (past > key)
            gap(client, key, past - 1);
        if (stamps[key])
            vacate(client, key, stamps[key]);
        stamps[key] = stamps[key] ? 0 : insert(client, key);
        end(client, true);
    }
    expect(NULL);
}

#define CASE(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(a_serial_history_passes),
        CASE(write_cycle),
        CASE(circular_information_flow),
        CASE(write_skew),
        CASE(aborted_read),
        CASE(intermediate_read),
        CASE(lost_update),
        CASE(double_insert),
        CASE(own_write_missed),
        CASE(own_insert_missed),
        CASE(another_rows_stamp),
        CASE(stale_final_row),
        CASE(missing_final_row),
        CASE(failed_undo),
        CASE(phantoms),
        CASE(inserts_into_ones_own_gap_or_beside_anothers_pass),
        CASE(half_of_a_delete_seen),
        CASE(a_long_cycle_needs_no_stack),
        CASE(a_queue_scanned_from_its_start_passes),
        CASE(keys_that_come_and_go_serially_pass),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

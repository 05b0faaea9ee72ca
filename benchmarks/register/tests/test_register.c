#include "tests/support/workload_rig.h"

extern const Workload register_workload;

TxnResult txn_lock(Txn *txn, Table *table, Key key, const void **row) {
    return txn_read(txn, table, key, row);
}

static uint64_t *value_of(Key key) {
    return (uint64_t *)rig_row(0, key) + 1;
}

static void open_one_row(void) {
    rig_open(&register_workload,
             (Parameters){GIVEN(rows, 1), GIVEN(txn_length, 2), GIVEN(write_ratio, 1)});
}

static void only_a_rows_last_write_is_hinted_as_last(void **state UNUSED) {
    open_one_row();
    const Txn *txn = rig_commit();
    assert_int_equal(txn->count, 4);
    assert_int_equal(txn->statements[1].hint, UPDATE_AGAIN_LATER);
    assert_int_equal(txn->statements[3].hint, UPDATE_LAST);
}

static void verify_finds_a_lost_update_that_was_overwritten(void **state UNUSED) {
    open_one_row();
    rig_commit();
    uint64_t older = *value_of(1);
    rig_commit();
    assert_verifies();
    *value_of(1) = older;
    rig_commit();
    assert_verify_says("an update was lost");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_a_rows_last_write_is_hinted_as_last),
        cmocka_unit_test(verify_finds_a_lost_update_that_was_overwritten),
    };
    return cmocka_run_group_tests(tests, rig_start_runtime, rig_close_runtime);
}

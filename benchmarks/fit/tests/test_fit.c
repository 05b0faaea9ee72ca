#include "tests/support/workload_rig.h"

#define PAYMENTS 300
#define SIZED(all, hot) ((Parameters){GIVEN(rows, all), GIVEN(hot_rows, hot)})

extern const Workload fit_workload;

enum {
    ACCOUNT,
    JOURNAL
};

typedef struct Account {
    int64_t id, balance;
} Account;

typedef struct Entry {
    int64_t id;
    int32_t account, amount;
    int64_t balance_after;
} Entry;

static Account *account(Key key) {
    return rig_row(ACCOUNT, key);
}

static Entry *entry(Key key) {
    return rig_row(JOURNAL, key);
}

static void pay_into(unsigned hot_rows) {
    rig_open(&fit_workload, SIZED(10, hot_rows));
    assert_verifies();
    while (rig.commits < PAYMENTS)
        rig_commit();
    assert_verifies();
}

static void payments_reach_the_hot_accounts_and_the_journal(void **state UNUSED) {
    pay_into(4);
    int64_t balances[10 + 1] = {0};
    for (Key id = 1; id <= PAYMENTS; id++) {
        assert_in_range(entry(id)->amount, 1, 100);
        balances[entry(id)->account] += entry(id)->amount;
        assert_int_equal(entry(id)->balance_after, balances[entry(id)->account]);
    }
    for (Key id = 1; id <= 10; id++) {
        assert_int_equal(account(id)->balance, balances[id]);
        assert_int_equal(balances[id] > 0, id <= 4);
    }
}

static void verify_finds_wrong_balances(void **state UNUSED) {
    pay_into(2);
    account(1)->balance--;
    assert_verify_says("outside the balance of account 1");
    account(1)->balance += 2;
    assert_verify_says("amounts sum to");
    account(1)->balance = -1;
    assert_verify_says("account 1 holds -1");
    account(1)->balance = account(2)->balance = PAYMENTS * 100;
    assert_verify_says("more than all payments");

    pay_into(2);
    account(3)->balance = 1;
    assert_verify_says("account 3 holds 1");

    rig_open_partly(&fit_workload, SIZED(10, 1), 2);
    assert_verify_says("6 rows, not 10");
}

/* The second payment read the balance from before the first, though the sums are right. */
static void verify_finds_a_stale_read(void **state UNUSED) {
    pay_into(1);
    entry(2)->balance_after = entry(2)->amount;
    assert_verify_says("account 1 breaks at balance 0");
}

static void verify_finds_a_break_in_any_account(void **state UNUSED) {
    pay_into(3);
    Key id = PAYMENTS / 2;
    while (entry(id)->account != 3)
        id++;
    entry(id)->balance_after++;
    assert_verify_says("account 3 breaks");
}

static void verify_finds_wrong_entries(void **state UNUSED) {
    pay_into(1);
    rig.commits++;
    assert_verify_says("300 rows, but 301 committed");

    /* A whole chain, but an entry that was rolled back stands in for an acknowledged one. */
    account(1)->balance += 5;
    Entry *extra = table_load_row(database_table(JOURNAL), 999);
    *extra = (Entry){.id = 999, .account = 1, .amount = 5, .balance_after = account(1)->balance};
    assert_verify_says("not the payments that committed");
    rig.commits--;
    assert_verify_says("301 rows, but 300 committed");
    extra->account = 2;
    assert_verify_says("999 is no client's payment");
}

static void more_hot_rows_than_rows_are_refused(void **state UNUSED) {
    assert_refused(&fit_workload, SIZED(10, 11), "--hot-rows");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(payments_reach_the_hot_accounts_and_the_journal),
        cmocka_unit_test(verify_finds_wrong_balances),
        cmocka_unit_test(verify_finds_a_stale_read),
        cmocka_unit_test(verify_finds_a_break_in_any_account),
        cmocka_unit_test(verify_finds_wrong_entries),
        cmocka_unit_test(more_hot_rows_than_rows_are_refused),
    };
    return cmocka_run_group_tests(tests, rig_start_runtime, rig_close_runtime);
}

#include "tests/support/workload_rig.h"

#define ROWS 50
#define REQUESTS 600

extern const Workload hotspots_workload;

enum {
    APPLICATIONS = 3,
    LEDGER = APPLICATIONS
};

typedef struct Holding {
    int64_t id, balance, updates;
} Holding;

static Holding *holding(unsigned place) {
    return rig_row(place / ROWS, place % ROWS + 1);
}

/* Returns the place of the row that was updated most. */
static unsigned run_at(double arrival) {
    rig_open(&hotspots_workload, (Parameters){GIVEN(rows, ROWS)});
    for (unsigned i = 0; i < RIG_CLIENTS; i++)
        rig.clients[i].arrival = arrival;
    while (rig.commits < REQUESTS)
        rig_commit();
    assert_verifies();
    unsigned busiest = 0;
    for (unsigned place = 0; place < APPLICATIONS * ROWS; place++)
        busiest = holding(place)->updates > holding(busiest)->updates ? place : busiest;
    return busiest;
}

static void each_burst_has_its_own_row(void **state UNUSED) {
    bool was_hot[APPLICATIONS * ROWS] = {false};
    unsigned bursts = 0;
    for (const LoadStage *stage = hotspots_workload.scenario->stages; stage->until < 1; stage++) {
        unsigned busiest = run_at(stage->until - 0.01);
        double share = (double)holding(busiest)->updates / REQUESTS;
        assert_float_equal(share, (1 - 1 / stage->factor), 0.08);
        if (stage->factor > 1) {
            assert_false(was_hot[busiest]);
            was_hot[busiest] = true;
            bursts++;
        }
    }
    assert_int_equal(bursts, 5);
}

static void verify_finds_damage(void **state UNUSED) {
    holding(run_at(0.1))->balance++;
    assert_verify_says("do not lead to merchant");
    holding(run_at(0.3))->updates--;
    assert_verify_says("do not lead to envelope");
    run_at(0);
    ++*(int64_t *)rig_row(LEDGER, 1);
    assert_verify_says("no client's request");
    run_at(0);
    rig.commits++;
    assert_verify_says("600 rows, but 601");
    rig.commits--;
    hotspots_workload.committed(&rig.clients[0]);
    assert_verify_says("not the requests that committed");
    rig_open_partly(&hotspots_workload, (Parameters){GIVEN(rows, 3)}, 2);
    assert_verify_says("6 rows, not 9");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_burst_has_its_own_row),
        cmocka_unit_test(verify_finds_damage),
    };
    return cmocka_run_group_tests(tests, rig_start_runtime, rig_close_runtime);
}

#include "system/driver/commands/explore/trial.h"

#include <inttypes.h>
#include <string.h>

#include "system/driver/commands/explore/witness.h"
#include "system/driver/run/recover.h"
#include "system/driver/run/run.h"

static bool is_serializable(const Settings *settings) {
    return settings->isolation == ISOLATION_SERIALIZABLE;
}

static bool keeps_invariants(const Plan *plan) {
    return plan->settings.isolation <= plan->workload->weakest_level;
}

static bool judge_results(const Plan *plan, const Results *results, Error *error) {
    if (results->anomaly.text[0] && is_serializable(&plan->settings))
        return error_set(error, "%s", results->anomaly.text);
    if (results->violation.text[0] && keeps_invariants(plan))
        return error_set(error, "an invariant broke: %s", results->violation.text);
    return !results->interrupted || error_set(error, "the run ended with transactions left");
}

static bool judge_run(Plan *plan, const Testimony *testimony, Error *error) {
    static Results results;
    if (!run_prepare(&plan->settings, error))
        return false;
    bool has_result = run_execute(&plan->settings, NULL, &results, error);
    if (testimony->fault.text[0])
        return error_set(error, "%s", testimony->fault.text);
    if (!has_result)
        return strstr(error->text, SIMULATED_POWER_CUT);
    return judge_results(plan, &results, error);
}

static bool judge_recovery(const Plan *plan, const Testimony *testimony, uint64_t final_checksum,
                           Recovered *recovered, Error *error) {
    Settings settings = options_defaults();
    settings.log_dir = plan->settings.log_dir;
    settings.memory_limit = plan->settings.memory_limit;
    settings.threads = 1;
    Error cause;
    if (!recover_prepare(&settings, recovered, &cause) ||
        !recover_execute(&settings, recovered, &cause))
        return error_set(error, "recovery failed: %s", cause.text);
    if (!recovered->verified && keeps_invariants(plan))
        return error_set(error, "after recovery, an invariant broke: %s",
                         recovered->violation.text);
    uint64_t kept = recovered->log.deciding.contents.txn_count;
    if (kept < testimony->newest_acknowledged)
        return error_set(
            error, "recovery lost an acknowledged transaction: it kept %" PRIu64 " of %" PRIu64,
            kept, testimony->newest_acknowledged);
    return simulation_power_is_cut() || database_checksum() == final_checksum ||
           error_set(error, "the recovered tables are not the run's");
}

bool trial_run(uint64_t seed, const Explored *workload, TrialTotals *totals, Error *error) {
    static Plan plan;
    plan_draw(&plan, seed, workload);
    simulation_configure(&plan.simulation);
    simulation_wipe_disk();
    simulation_plan_power_cut(plan.disk_operations_until_cut, seed);
    const Testimony *testimony = witness_start(&plan);
    if (!judge_run(&plan, testimony, error))
        return false;
    uint64_t checksum = database_checksum();
    totals->schedules++;
    totals->commits += testimony->commits;
    totals->aborts += testimony->aborts;
    totals->power_cuts += simulation_power_is_cut();
    totals->fingerprint += mix_u64(checksum + mix_u64(clock_now() + mix_u64(testimony->aborts)));
    run_close();
    if (!plan.settings.log_dir)
        return true;
    Recovered recovered;
    bool passed = judge_recovery(&plan, testimony, checksum, &recovered, error);
    recover_close(&recovered);
    totals->recoveries++;
    return passed;
}

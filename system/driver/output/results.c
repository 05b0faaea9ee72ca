#include "system/driver/output/results.h"

double results_seconds(const Results *results) {
    return (double)results->window / SECOND;
}

double statistics_finished(const Statistics *measured) {
    return (double)(measured->latency.count + measured->aborts[ABORT_USER]);
}

const char *const failure_names[FAILURE_COUNT] = {
    [FAILURE_REJECTED] = "rejected",
    [FAILURE_EXPIRED] = "expired",
    [FAILURE_ABORTED] = "aborted",
    [FAILURE_LATE] = "late",
};

const char *const activity_names[ACTIVITY_COUNT] = {
    [ACTIVITY_USEFUL] = "useful",     [ACTIVITY_INDEX] = "index",
    [ACTIVITY_PROTOCOL] = "protocol", [ACTIVITY_WAITING] = "waiting",
    [ACTIVITY_ABORTED] = "aborted",   [ACTIVITY_COMMIT] = "commit",
};

double results_per_minute(const Workload *workload, const Results *results) {
    return 60 * (double)results->by_type[workload->per_minute_type].count /
           results_seconds(results);
}

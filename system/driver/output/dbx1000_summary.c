#include "system/driver/output/dbx1000_summary.h"

#include <inttypes.h>

#include "system/driver/output/output_file.h"

static struct {
    const Settings *settings;
    const Results *results;
} summarised;

static void print_summary(FILE *out) {
    static const char *const names[ACTIVITY_COUNT] = {
        [ACTIVITY_INDEX] = "time_index",    [ACTIVITY_PROTOCOL] = "time_man",
        [ACTIVITY_WAITING] = "time_wait",   [ACTIVITY_ABORTED] = "time_abort",
        [ACTIVITY_COMMIT] = "time_cleanup",
    };
    const Statistics *measured = &summarised.results->measured;
    double seconds = (double)summarised.results->window / SECOND;
    fprintf(out, "[summary] txn_cnt=%" PRIu64 ", abort_cnt=%" PRIu64 ", run_time=%.9f",
            measured->latency.count, statistics_protocol_aborts(measured),
            seconds * (double)summarised.settings->clients);
    for (Activity each = 0; summarised.settings->breakdown && each < ACTIVITY_COUNT; each++) {
        if (names[each])
            fprintf(out, ", %s=%.9f", names[each], (double)measured->times.spent[each] / SECOND);
    }
    if (measured->latency.count > 0)
        fprintf(out, ", latency=%.9f", histogram_mean(&measured->latency) / SECOND);
    fprintf(out, ", deadlock_cnt=%" PRIu64 "%s\n", measured->aborts[ABORT_DEADLOCK],
            SIMULATED ? ", simulated=1" : "");
}

bool dbx1000_write_summary(const Settings *settings, const Results *results, Error *error) {
    summarised.settings = settings;
    summarised.results = results;
    return output_file_write("-o", settings->summary_file, print_summary, error);
}

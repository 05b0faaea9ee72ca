#include "system/driver/report.h"

#include <inttypes.h>
#include <string.h>

#include "system/driver/provenance.h"

/* One list of columns makes both lines, so that they cannot drift apart. */
typedef struct Line {
    Csv csv;
    bool is_header;
} Line;

static void add_text(Line *line, const char *column, const char *cell) {
    csv_text(&line->csv, line->is_header ? column : cell);
}

static void add_count(Line *line, const char *column, uint64_t count) {
    add_text(line, column, phrase_of("%" PRIu64, count).text);
}

/* Empty if there is nothing to divide by. */
static void add_ratio(Line *line, const char *column, int decimals, double amount, double per) {
    add_text(line, column, per > 0 ? phrase_of("%.*f", decimals, amount / per).text : "");
}

static void add_settings(Line *line, const Settings *settings, OptionId first, OptionId end) {
    for (OptionId id = first; id < end; id++) {
        const Option *option = &options[id];
        ValueKind kind = option->type.kind;
        const char *unit = kind == VALUE_TIME ? "_us" : kind == VALUE_BYTES ? "_bytes" : "";
        if (option->group != GROUP_CONTROL)
            add_text(line, phrase_of("%s%s", option->field, unit).text,
                     options_cell(settings, id).text);
    }
}

static double seconds_of(const Results *results) {
    return (double)results->window / SECOND;
}

static double finished_transactions(const Statistics *measured) {
    return (double)(measured->latency.count + measured->aborts[ABORT_USER]);
}

static void add_latencies(Line *line, const Histogram *latency) {
    double unit = latency->count > 0 ? MICROSECOND : 0;
    add_ratio(line, "mean_us", 3, latency->count > 0 ? histogram_mean(latency) : 0, unit);
    add_ratio(line, "p50_us", 3, (double)histogram_percentile(latency, 50), unit);
    add_ratio(line, "p95_us", 3, (double)histogram_percentile(latency, 95), unit);
    add_ratio(line, "p99_us", 3, (double)histogram_percentile(latency, 99), unit);
    add_ratio(line, "max_us", 3, (double)latency->max, unit);
}

static void add_results(Line *line, const Results *results) {
    const Statistics *measured = &results->measured;
    add_text(line, "mode", SIMULATED ? "simulated" : "measured");
    add_ratio(line, "seconds", 9, seconds_of(results), 1);
    add_count(line, "committed", measured->latency.count);
    add_ratio(line, "tps", 3, (double)measured->latency.count, seconds_of(results));
    add_count(line, "aborted", statistics_protocol_aborts(measured));
    add_count(line, "cascade_aborts", measured->aborts[ABORT_CASCADE]);
    add_count(line, "deadlock_aborts", measured->aborts[ABORT_DEADLOCK]);
    add_count(line, "timeout_aborts", measured->aborts[ABORT_TIMEOUT]);
    add_count(line, "conflict_aborts", measured->aborts[ABORT_CONFLICT]);
    add_count(line, "user_aborts", measured->aborts[ABORT_USER]);
    add_latencies(line, &measured->latency);
    add_ratio(line, "lock_wait_us", 3, (double)measured->work.lock_wait / MICROSECOND,
              finished_transactions(measured));
    add_ratio(line, "locks_per_query", 6, (double)measured->work.lock_objects,
              (double)measured->work.statements);
    add_ratio(line, "cpu_percent", 2, results->cpu_percent, 1);
    add_text(line, "verified", results->verified ? "ok" : "failed");
    add_text(line, "ended", results->interrupted ? "interrupted" : "complete");
    add_count(line, "total_committed", results->total_committed);
}

static const char *const failure_names[FAILURE_COUNT] = {
    [FAILURE_REJECTED] = "rejected",
    [FAILURE_EXPIRED] = "expired",
    [FAILURE_ABORTED] = "aborted",
    [FAILURE_LATE] = "late",
};

static void add_count_if(Line *line, bool applies, const char *column, uint64_t count) {
    add_text(line, column, applies ? phrase_of("%" PRIu64, count).text : "");
}

static void add_requests(Line *line, bool is_open_loop, const RequestCounts *requests) {
    add_count_if(line, is_open_loop, "offered", requests->offered);
    add_count_if(line, is_open_loop, "failed", requests_failed(requests));
    for (Failure failure = 0; failure < FAILURE_COUNT; failure++)
        add_count_if(line, is_open_loop, phrase_of("failed_%s", failure_names[failure]).text,
                     requests->failed[failure]);
    add_count_if(line, is_open_loop, "carried_in", requests->carried_in);
    add_count_if(line, is_open_loop, "unfinished", requests->unfinished);
}

static void add_replicas(Line *line, const Settings *settings, const ReplicationSummary *replicas) {
    const Lag *lag = &replicas->lag;
    double unit = replicas->finished ? MICROSECOND : 0;
    add_count_if(line, settings->replicas, "replicas_lost", replicas->lost);
    add_count_if(line, replicas->finished, "max_lag_txns", lag->greatest_txns);
    add_ratio(line, "max_lag_us", 3, (double)lag->greatest_time, unit);
    add_count_if(line, replicas->finished, "final_lag_txns", lag->final_txns);
    add_ratio(line, "final_lag_us", 3, (double)lag->final_time, unit);
}

static const char *const activity_names[ACTIVITY_COUNT] = {
    [ACTIVITY_USEFUL] = "useful",     [ACTIVITY_INDEX] = "index",
    [ACTIVITY_PROTOCOL] = "protocol", [ACTIVITY_WAITING] = "waiting",
    [ACTIVITY_ABORTED] = "aborted",   [ACTIVITY_COMMIT] = "commit",
};

static void add_breakdown(Line *line, bool applies, const Breakdown *times) {
    for (Activity each = 0; each < ACTIVITY_COUNT; each++)
        add_ratio(line, phrase_of("%s_seconds", activity_names[each]).text, 9,
                  (double)times->spent[each], applies ? SECOND : 0);
}

/* The workload's type of that name; -1 if it has none. */
static int find_type(const Workload *workload, const char *name) {
    for (unsigned type = 0; type < workload_type_count(workload); type++) {
        if (strcmp(workload->txn_types[type], name) == 0)
            return (int)type;
    }
    return -1;
}

/* Workloads that share a type's name share its columns. */
static bool is_first_with_type(const Workload *workload, const char *name) {
    const Workload *const *first = workloads;
    while (find_type(*first, name) < 0)
        first++;
    return *first == workload;
}

static void add_type(Line *line, const char *name, const Workload *ran, const Results *results) {
    int type = find_type(ran, name);
    const Histogram *latency = &results->by_type[type < 0 ? 0 : type];
    double unit = type >= 0 && latency->count > 0 ? MICROSECOND : 0;
    add_count_if(line, type >= 0, phrase_of("%s_committed", name).text, latency->count);
    add_ratio(line, phrase_of("%s_mean_us", name).text, 3, unit > 0 ? histogram_mean(latency) : 0,
              unit);
    add_ratio(line, phrase_of("%s_p95_us", name).text, 3, (double)histogram_percentile(latency, 95),
              unit);
}

static double per_minute(const Workload *workload, const Results *results) {
    return 60 * (double)results->by_type[workload->per_minute_type].count / seconds_of(results);
}

/* Every workload's columns, with cells for the one that ran. */
static void add_types(Line *line, const Workload *ran, const Results *results) {
    for (const Workload *const *each = workloads; *each; each++) {
        const Workload *workload = *each;
        if (workload->per_minute_column)
            add_text(line, workload->per_minute_column,
                     workload == ran ? phrase_of("%.3f", per_minute(ran, results)).text : "");
        for (unsigned type = 0; type < workload_type_count(workload); type++) {
            if (is_first_with_type(workload, workload->txn_types[type]))
                add_type(line, workload->txn_types[type], ran, results);
        }
    }
}

static Csv make_line(bool is_header, const Settings *settings, const Results *results) {
    Line line = {.is_header = is_header};
    add_settings(&line, settings, 0, OPTION_seed + 1);
    add_results(&line, results);
    add_requests(&line, settings->rate > 0, &results->measured.requests);
    add_count_if(&line, settings->log_dir, "log_bytes", results->log.bytes);
    add_count_if(&line, settings->log_dir, "syncs", results->log.syncs);
    add_replicas(&line, settings, &results->log.replicas);
    add_breakdown(&line, settings->breakdown, &results->measured.times);
    add_settings(&line, settings, OPTION_seed + 1, OPTION_COUNT);
    add_types(&line, options_workload(settings), results);
    add_text(&line, "costs", SIMULATED ? profile_describe(&settings->costs).text : "");
    add_text(&line, "commit", provenance_commit());
    add_text(&line, "compiler", provenance_compiler().text);
    add_text(&line, "cpu_model", SIMULATED ? "" : provenance_cpu_model().text);
    csv_end_row(&line.csv);
    return line.csv;
}

Csv report_header(void) {
    Settings settings = options_defaults();
    Results none = {0};
    return make_line(true, &settings, &none);
}

Csv report_row(const Settings *settings, const Results *results) {
    return make_line(false, settings, results);
}

static void print_setup(FILE *out, const Settings *settings) {
    if (SIMULATED)
        fprintf(
            out,
            "mode         SIMULATED, not measured: %" PRIu64 " virtual core%s, profile %s%s%s\n",
            settings->simulate_cores, settings->simulate_cores == 1 ? "" : "s", settings->profile,
            settings->set_cost ? ", but " : "", settings->set_cost ? settings->set_cost : "");
    fprintf(out, "protocol     %s\nworkload     %s", settings->cc, settings->workload);
    for (OptionId id = 0; id < OPTION_COUNT; id++) {
        Phrase cell = options_cell(settings, id);
        if (options[id].group == GROUP_WORKLOAD && cell.text[0])
            fprintf(out, ", %s %s", options[id].name, cell.text);
    }
    fprintf(out, "\nclients      %s on %" PRIu64 " thread%s\n",
            value_readable_count(settings->clients).text, settings->threads,
            settings->threads == 1 ? "" : "s");
}

/* In brackets, those that are not zero. */
static void print_parts(FILE *out, const uint64_t *counts, const char *const *names, size_t size) {
    Phrase parts = {""};
    for (size_t at = 0; at < size; at++) {
        Phrase count = value_readable_count(counts[at]);
        if (counts[at] > 0)
            phrase_list(&parts, phrase_of("%s %s", count.text, names[at]).text);
    }
    if (parts.text[0])
        fprintf(out, " (%s)", parts.text);
}

static void print_aborts(FILE *out, const Statistics *measured) {
    static const char *const causes[] = {
        [ABORT_DEADLOCK] = "deadlock",
        [ABORT_TIMEOUT] = "timeout",
        [ABORT_CASCADE] = "cascade",
        [ABORT_CONFLICT] = "conflict",
    };
    fprintf(out, "aborts       %s retried",
            value_readable_count(statistics_protocol_aborts(measured)).text);
    print_parts(out, measured->aborts, causes, COUNT_OF(causes));
    fprintf(out, ", %s intended\n", value_readable_count(measured->aborts[ABORT_USER]).text);
}

static void print_requests(FILE *out, const Settings *settings, const RequestCounts *requests) {
    fprintf(out, "arrivals     %s, rate %s, backlog %s, deadline %s\n",
            options_cell(settings, OPTION_arrivals).text, options_cell(settings, OPTION_rate).text,
            value_readable_count(settings->backlog).text,
            settings->deadline ? value_readable_time((double)settings->deadline).text : "none");
    fprintf(out, "requests     %s offered, %s from the warm-up, %s failed",
            value_readable_count(requests->offered).text,
            value_readable_count(requests->carried_in).text,
            value_readable_count(requests_failed(requests)).text);
    print_parts(out, requests->failed, failure_names, FAILURE_COUNT);
    fprintf(out, ", %s unfinished\n", value_readable_count(requests->unfinished).text);
}

static void print_latency(FILE *out, const Histogram *latency) {
    static const unsigned percents[] = {50, 95, 99};
    if (latency->count == 0) {
        fputs("latency      none: nothing committed in the window\n", out);
        return;
    }
    fprintf(out, "latency      mean %s", value_readable_time(histogram_mean(latency)).text);
    for (unsigned at = 0; at < COUNT_OF(percents); at++)
        fprintf(out, ", p%u %s", percents[at],
                value_readable_time((double)histogram_percentile(latency, percents[at])).text);
    fprintf(out, ", max %s\n", value_readable_time((double)latency->max).text);
}

static void print_types(FILE *out, const Workload *workload, const Results *results) {
    for (unsigned type = 0; type < workload_type_count(workload); type++) {
        const Histogram *latency = &results->by_type[type];
        if (latency->count == 0)
            continue;
        fprintf(out, "  %-12s %s committed, mean %s, p95 %s", workload->txn_types[type],
                value_readable_count(latency->count).text,
                value_readable_time(histogram_mean(latency)).text,
                value_readable_time((double)histogram_percentile(latency, 95)).text);
        if (workload->per_minute_column && type == workload->per_minute_type)
            fprintf(out, ", %s a minute",
                    value_readable_count((uint64_t)per_minute(workload, results)).text);
        fputc('\n', out);
    }
}

static void print_breakdown(FILE *out, const Breakdown *times) {
    Nanos total = 0;
    for (Activity each = 0; each < ACTIVITY_COUNT; each++)
        total += times->spent[each];
    Phrase shares = {""};
    for (Activity each = 0; each < ACTIVITY_COUNT; each++) {
        double percent = 100 * (double)times->spent[each] / (double)max_u64(total, 1);
        phrase_list(&shares, phrase_of("%.1f%% %s", percent, activity_names[each]).text);
    }
    fprintf(out, "time         %s\n", shares.text);
}

static void print_check(FILE *out, const Results *results) {
    const CheckSummary *checked = &results->checked;
    fprintf(out, "check        %s: %s committed transactions, %s reads, %s writes, %s gaps\n",
            results->anomaly.text[0] ? "FAILED" : "serializable",
            value_readable_count(checked->transactions).text,
            value_readable_count(checked->reads).text, value_readable_count(checked->writes).text,
            value_readable_count(checked->gaps).text);
}

static void print_replicas(FILE *out, const Settings *settings,
                           const ReplicationSummary *replicas) {
    if (SIMULATED) {
        fprintf(out, "replicas     %s, %" PRIu64 " modelled: no process was started\n",
                options_cell(settings, OPTION_replication).text, settings->replicas);
        return;
    }
    fprintf(out, "replicas     %s, %u ended with the same tables, %u lost\n",
            options_cell(settings, OPTION_replication).text, replicas->finished, replicas->lost);
    if (replicas->finished)
        fprintf(out, "lag          %s\n", replicas_describe_lag(&replicas->lag).text);
}

void report_summary(FILE *out, const Settings *settings, const Results *results) {
    const Statistics *measured = &results->measured;
    double tps = (double)measured->latency.count / seconds_of(results);
    print_setup(out, settings);
    if (settings->rate > 0)
        print_requests(out, settings, &measured->requests);
    fprintf(out, "throughput   %s transactions/s (%s committed in %s%s)\n",
            (tps < 100 ? phrase_of("%.2f", tps) : value_readable_count((uint64_t)tps)).text,
            value_readable_count(measured->latency.count).text,
            value_readable_time((double)results->window).text,
            results->interrupted ? ", interrupted" : "");
    print_latency(out, &measured->latency);
    print_types(out, options_workload(settings), results);
    print_aborts(out, measured);
    if (measured->work.statements > 0)
        fprintf(
            out, "locks        %s of waiting a transaction, %.3f lock objects a statement\n",
            value_readable_time((double)measured->work.lock_wait / finished_transactions(measured))
                .text,
            (double)measured->work.lock_objects / (double)measured->work.statements);
    if (settings->breakdown)
        print_breakdown(out, &measured->times);
    fprintf(out, "cpu          %.1f%%\n", results->cpu_percent);
    if (settings->log_dir)
        fprintf(out, "log          %s, %s, %s groups synced%s\n",
                options_cell(settings, OPTION_log_layout).text,
                value_readable_bytes(results->log.bytes).text,
                value_readable_count(results->log.syncs).text,
                SIMULATED ? ", in memory: no file was written" : "");
    if (settings->replicas)
        print_replicas(out, settings, &results->log.replicas);
    if (settings->check)
        print_check(out, results);
    fprintf(out, "verified     %s\n", results->verified ? "ok" : "FAILED");
}

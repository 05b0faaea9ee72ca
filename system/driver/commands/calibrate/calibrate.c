/*
 * The costs of transactions and statements are differences between short runs of one client. They
 * run under light-lock, whose uncontended path uses no other primitive.
 */
#include "system/driver/commands/calibrate/calibrate.h"

#include <errno.h>
#include <math.h>
#include <string.h>
#include <strings.h>

#include "system/driver/commands/calibrate/probes.h"
#include "system/driver/options/parse.h"
#include "system/driver/output/files.h"
#include "system/driver/output/output_file.h"
#include "system/driver/output/provenance.h"
#include "system/driver/run/progress.h"
#include "system/driver/run/run.h"

#define PLAIN_PROTOCOL "light-lock"
#define TRIALS 9
#define LONG_LENGTH 14
#define CACHED_ROWS "1000"
#define MANY_ROWS "100000"

typedef enum Sample {
    SHORT_READ,
    LONG_READ,
    SHORT_WRITE,
    LONG_WRITE,
    LONG_READ_OF_MANY,
    SAMPLE_COUNT,
} Sample;

static const struct {
    char *mix;
    char *rows;
    unsigned length;
} samples[SAMPLE_COUNT] = {
    [SHORT_READ] = {"uniform-read-only", CACHED_ROWS, 1},
    [LONG_READ] = {"uniform-read-only", CACHED_ROWS, LONG_LENGTH},
    [SHORT_WRITE] = {"uniform-update", CACHED_ROWS, 1},
    [LONG_WRITE] = {"uniform-update", CACHED_ROWS, LONG_LENGTH},
    [LONG_READ_OF_MANY] = {"uniform-read-only", MANY_ROWS, LONG_LENGTH},
};

static const char *const meanings[FIRST_OPTIONAL_COST] = {
    [COST_TRANSACTION] = "a read-only transaction, less its statements",
    [COST_STATEMENT] = ("a read in a table of " CACHED_ROWS " rows"),
    [COST_ROW_ACCESS] = ("what a table of " MANY_ROWS " rows adds to that"),
    [COST_ROW_WRITE] = "what an update adds to a read",
    [COST_COMMIT] = "what having written adds to a transaction",
    [COST_LATCH] = "taking and releasing a free one",
    [COST_QUEUE_STEP] = "following a link of a scattered list",
    [COST_SWITCH] = "a yield to another fiber",
    [COST_WAKE_UP] = "waking a fiber on an idle worker",
    [COST_SYNC] = "appending to a file and syncing it",
    [COST_ROUND_TRIP] = "over TCP on loopback",
};

static Profile measured;

static bool time_transaction(Sample sample, double *time, Error *error) {
    static Results results;
    Phrase length = phrase_of("%u", samples[sample].length);
    Phrase txns = phrase_of("%u", 100000 / samples[sample].length);
    char *arguments[] = {"--threads=1", "--mix",  samples[sample].mix,  "--txn-length",
                         length.text,   "--rows", samples[sample].rows, "--txns",
                         txns.text,     NULL};
    Settings settings = options_defaults();
    bool ran = options_parse(&settings, arguments, error) && run_prepare(&settings, error) &&
               run_execute(&settings, NULL, &results, error);
    run_close();
    /* The median leaves out the transactions that lost their CPU to another process. */
    *time = (double)histogram_percentile(&results.measured.latency, 50);
    return ran;
}

/* Noise can make a small difference negative. */
static Nanos rounded(double time) {
    return (Nanos)llround(fmax(time, 0));
}

static bool measure_engine(Nanos *costs, Error *error) {
    double best[SAMPLE_COUNT];
    for (unsigned trial = 0; trial < TRIALS; trial++) {
        for (Sample sample = 0; sample < SAMPLE_COUNT; sample++) {
            double time = 0;
            if (!time_transaction(sample, &time, error))
                return false;
            best[sample] = trial ? fmin(best[sample], time) : time;
        }
    }
    double read = (best[LONG_READ] - best[SHORT_READ]) / (LONG_LENGTH - 1);
    double write = (best[LONG_WRITE] - best[SHORT_WRITE]) / (LONG_LENGTH - 1);
    costs[COST_TRANSACTION] = rounded(best[SHORT_READ] - read);
    costs[COST_STATEMENT] = rounded(read);
    costs[COST_ROW_ACCESS] = rounded((best[LONG_READ_OF_MANY] - best[LONG_READ]) / LONG_LENGTH);
    costs[COST_ROW_WRITE] = rounded(write - read);
    costs[COST_COMMIT] = rounded(best[SHORT_WRITE] - write - (best[SHORT_READ] - read));
    return true;
}

static void print_profile(FILE *out) {
    fprintf(out, "# This engine's primitives, from `rundb calibrate`.\n# %s, %s\n\n",
            provenance_cpu_model().text, provenance_compiler().text);
    for (Cost cost = 0; cost < FIRST_OPTIONAL_COST; cost++) {
        Phrase time = profile_format_time(measured.costs[cost]);
        fprintf(out, "%-24s # %s\n", phrase_of("%s = %s", profile_cost_names[cost], time.text).text,
                meanings[cost]);
    }
}

typedef struct Request {
    const char *out; /* NULL for standard output */
    const char *log_dir;
    bool help;
} Request;

static bool parse_arguments(char **arguments, Request *request, Error *error) {
    while (*arguments) {
        const char *argument = *arguments++;
        Phrase name = phrase_of("%.*s", (int)strcspn(argument, "="), argument);
        const char **value = strcasecmp(name.text, "--out") == 0       ? &request->out
                             : strcasecmp(name.text, "--log-dir") == 0 ? &request->log_dir
                                                                       : NULL;
        request->help = strcasecmp(argument, "--help") == 0 || strcmp(argument, "-h") == 0;
        if (!value)
            return request->help ||
                   error_set(error, "calibrate takes --out FILE and --log-dir DIR, not '%s'",
                             argument);
        const char *equals = strchr(argument, '=');
        *value = equals ? equals + 1 : *arguments ? *arguments++ : "";
        if (!**value || strncmp(*value, "--", 2) == 0)
            return error_set(error, "%s needs a name", name.text);
    }
    return true;
}

static bool check_places(const Request *request, Error *error) {
    Settings no_other_outputs = options_defaults();
    if (!files_can_create_in(request->log_dir))
        return error_set(error, "cannot time a sync in %s: %s; name a folder with --log-dir",
                         request->log_dir, strerror(errno));
    return !request->out || output_file_check(&no_other_outputs, "--out", request->out, error);
}

Status command_calibrate(char **arguments) {
    Error error;
    Request request = {.log_dir = "."};
    if (!parse_arguments(arguments + 2, &request, &error))
        return complain(STATUS_BAD_INPUT, &error);
    if (request.help) {
        puts("Usage: rundb calibrate [--out FILE] [--log-dir DIR]\n\n"
             "Measures the engine's primitives, and writes a profile for --simulate-cores.\n\n"
             "  --out FILE      where the profile goes (default: standard output)\n"
             "  --log-dir DIR   a folder on the disk whose syncs are timed (default: .)");
        return flush_stdout();
    }
    if (!become_binary(PLAIN_PROTOCOL, false, arguments, &error) || !check_places(&request, &error))
        return complain(STATUS_BAD_INPUT, &error);
    progress_show("calibrating");
    bool done = measure_engine(measured.costs, &error) && probe_runtime(measured.costs, &error) &&
                probe_sync(request.log_dir, &measured.costs[COST_SYNC], &error);
    progress_clear();
    if (!done || (request.out && !output_file_write("--out", request.out, print_profile, &error)))
        return complain(STATUS_FAILED, &error);
    if (!request.out)
        print_profile(stdout);
    return flush_stdout();
}

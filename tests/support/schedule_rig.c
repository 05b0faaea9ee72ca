#include "tests/support/schedule_rig.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "concurrency_control/engine/engine.h"
#include "tests/support/known_options.h"
#include "tests/support/testing.h"

static struct {
    Trial *trial; /* NULL between schedules */
    const char *text;
    const char *flags;
    FILE *transcript;
} current;

static void print_current(void) {
    if (!current.trial)
        return;
    fflush(current.transcript);
    fprintf(stderr, "# rundb schedule FILE --cc %s %s\n%s\n# Its output:\n", engine_protocol_name(),
            current.flags, current.text);
    for (const char *line = current.trial->transcript; *line; line = strchr(line, '\n') + 1)
        fprintf(stderr, "# %.*s\n", (int)strcspn(line, "\n"), line);
    current.trial = NULL;
}

/* For a failed assertion in the engine. The process is lost, so unsafe calls risk nothing. */
static void print_on_abort(UNUSED int number) {
    print_current();
}

static void print_if_process_ends(void) {
    static bool arranged;
    if (!arranged) {
        atexit(print_current);
        sigaction(SIGABRT, &(struct sigaction){.sa_handler = print_on_abort}, NULL);
    }
    arranged = true;
}

void trial_fail(const char *cause) {
    fprintf(stderr, "# %s\n", cause);
    print_current();
    fail();
}

static void keep_line(const Schedule *schedule, const ScheduleStep *step, const char *result,
                      void *context) {
    Trial *trial = context;
    runner_print_line(schedule, step, result, current.transcript);
    if (step && step->kind == STEP_END)
        return;
    char **kept = step ? &trial->results[step - schedule->steps] : &trial->final_state;
    free(*kept);
    *kept = strdup(result);
}

bool trial_run(Trial *trial, const char *text, const char *flags) {
    static size_t transcript_length;
    print_if_process_ends();
    *trial = (Trial){.settings = options_defaults()};
    current.trial = trial;
    current.text = text;
    current.flags = flags;
    current.transcript = open_memstream(&trial->transcript, &transcript_length);

    Error error;
    TextFile source;
    if (!apply_known_options(&trial->settings, flags, &error) ||
        !text_file_from_bytes(&source, "schedule", text, strlen(text), &error) ||
        !schedule_parse(&trial->schedule, source, &error))
        trial_fail(error.text);
    trial->results = calloc(trial->schedule.step_count + 1, sizeof *trial->results);
    bool prepared = runner_prepare(&trial->schedule, &trial->settings, &error);
    if (!prepared && trial->settings.isolation != ISOLATION_SERIALIZABLE) {
        trial_free(trial);
        return false;
    }
    if (!prepared || !runner_run(keep_line, trial, &error))
        trial_fail(error.text);
    fflush(current.transcript);
    return true;
}

void trial_free(Trial *trial) {
    current.trial = NULL;
    fclose(current.transcript);
    for (unsigned i = 0; i < trial->schedule.step_count; i++)
        free(trial->results[i]);
    free(trial->results);
    free(trial->transcript);
    free(trial->final_state);
    schedule_free(&trial->schedule);
}

void trial_expect_serial_order(const Trial *trial) {
    if (trial->settings.isolation == ISOLATION_SERIALIZABLE && !trial_is_serial(trial))
        trial_fail("no serial order gives these results");
}

void trial_expect_no_timeout(const Trial *trial) {
    if (strstr(trial->transcript, "(timeout)"))
        trial_fail("every transaction ends, yet one timed out");
}

bool trial_has_line(const Trial *trial, const char *line) {
    size_t length = strlen(line);
    for (const char *at = trial->transcript; *at; at = strchr(at, '\n') + 1) {
        if (strncmp(at, line, length) == 0 && at[length] == '\n')
            return true;
    }
    return false;
}

char *read_text(const char *path) {
    Error error;
    TextFile file;
    if (!text_file_open(&file, path, SCHEDULE_MAX_BYTES, &error))
        error_fatal("%s; run this from the project's root", error.text);
    char *text = strdup(file.unread);
    text_file_close(&file);
    return text;
}

/*
 * Runs tests/schedules/ against the expectations beside each file, and its anomalies against the
 * table in the manual. With --update it rewrites the sections that name this protocol first.
 */
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "concurrency_control/engine.h"
#include "tests/support/schedule_rig.h"
#include "tests/support/testing.h"

#define SUFFIX ".schedule"
#define HEADING "== "
#define WITNESS "# shows: "

static bool updating;

static const char *const levels[] = {"serializable", "repeatable-read", "read-committed"};

static void for_each_schedule(const char *folder, void (*check)(const char *stem, const char *)) {
    glob_t found;
    assert_int_equal(glob(phrase_of("%s/*" SUFFIX, folder).text, 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        char *path = found.gl_pathv[i];
        char *text = read_text(path);
        path[strlen(path) - strlen(SUFFIX)] = '\0';
        check(path, text);
        free(text);
    }
    globfree(&found);
}

static Phrase line_at(const char *text) {
    return phrase_of("%.*s", (int)strcspn(text, "\n"), text);
}

/* Where " 2pl light-lock " names this protocol; NULL if it does not. */
static const char *own_name_in(const char *names) {
    return strstr(names, phrase_of(" %s ", engine_protocol_name()).text);
}

/* A section is a heading, "== PROTOCOL... OPTION...", and the output of those protocols. */
static void check_section(const char *stem, const char *text, const char *section,
                          FILE *rewritten) {
    Phrase heading = line_at(section);
    const char *expected = section + strlen(heading.text) + 1;
    Phrase names = phrase_of("%s ", heading.text + strlen(HEADING) - 1);
    const char *flags = strstr(heading.text, "--");
    Trial trial;
    if (!trial_run(&trial, text, flags ? flags : "")) {
        if (own_name_in(names.text))
            fail_msg("%s: the protocol lacks the level of '%s'", stem, heading.text);
        fputs(section, rewritten);
        return;
    }
    if (updating && own_name_in(names.text) == names.text)
        expected = trial.transcript;
    if (!updating && own_name_in(names.text) && strcmp(trial.transcript, expected) != 0) {
        fprintf(stderr, "%s.expected has:\n%s", stem, section);
        trial_fail("the output differs");
    }
    if (trial.settings.isolation == ISOLATION_SERIALIZABLE && !trial_is_serial(&trial))
        trial_fail("no serial order gives these results");
    fprintf(rewritten, "%s\n%s", heading.text, expected);
    trial_free(&trial);
}

static void check_expectations(const char *stem, const char *text) {
    Phrase path = phrase_of("%s.expected", stem);
    char *sections = read_text(path.text);
    assert_memory_equal(sections, HEADING, strlen(HEADING));
    char *new_sections = NULL;
    size_t length = 0;
    FILE *rewritten = open_memstream(&new_sections, &length);
    for (const char *start = sections, *end; *start; start = end) {
        end = strstr(start, "\n" HEADING);
        end = end ? end + 1 : strchr(start, '\0');
        char *section = strndup(start, (size_t)(end - start));
        check_section(stem, text, section, rewritten);
        free(section);
    }
    fclose(rewritten);
    if (updating) {
        FILE *file = fopen(path.text, "w");
        assert_true(file && fputs(new_sections, file) >= 0 && fclose(file) == 0);
    }
    free(new_sections);
    free(sections);
}

static void schedules_give_their_expected_output(UNUSED void **state) {
    for_each_schedule("tests/schedules", check_expectations);
}

/* The anomaly occurred if the output has every line that the file marks. */
static bool shows_anomaly(const Trial *trial, const char *text) {
    assert_non_null(strstr(text, WITNESS));
    for (const char *at = text; (at = strstr(at, WITNESS)); at++) {
        if (!trial_has_line(trial, line_at(at + strlen(WITNESS)).text))
            return false;
    }
    return true;
}

/* A row of the table is "| `FILE` | meaning | LEVEL | LEVEL | LEVEL |". */
static bool manual_says_it_occurs(const char *stem, size_t level) {
    char *manual = read_text("docs/schedules.md");
    const char *row = strstr(manual, phrase_of("| `%s` |", strrchr(stem, '/') + 1).text);
    char cells[COUNT_OF(levels)][16];
    int found = sscanf(row ? row : "", "|%*[^|]|%*[^|]| %15s | %15s | %15s |", cells[0], cells[1],
                       cells[2]);
    free(manual);
    assert_int_equal(found, COUNT_OF(levels));
    bool occurs = strcmp(cells[level], "occurs") == 0;
    assert_string_equal(cells[level], occurs ? "occurs" : "prevented");
    return occurs;
}

static void check_anomaly_at_each_level(const char *stem, const char *text) {
    for (size_t level = 0; level < COUNT_OF(levels); level++) {
        bool documented = manual_says_it_occurs(stem, level);
        Phrase flags = phrase_of("--isolation %s", levels[level]);
        Trial trial;
        if (!trial_run(&trial, text, flags.text))
            continue;
        if (shows_anomaly(&trial, text) != documented)
            trial_fail("the table in docs/schedules.md says otherwise");
        if (documented && trial_is_serial(&trial))
            trial_fail("the serial model misses this anomaly");
        if (level == ISOLATION_SERIALIZABLE && !trial_is_serial(&trial))
            trial_fail("no serial order gives these results");
        if (strstr(trial.transcript, "(timeout)"))
            trial_fail("every transaction ends, yet one timed out");
        trial_free(&trial);
    }
}

static char *with_hot_rows(const char *text) {
    char *hot = NULL;
    size_t length = 0;
    FILE *out = open_memstream(&hot, &length);
    for (const char *line = text; *line; line = strchr(line, '\n') + 1)
        fprintf(out, "%s%s\n", line_at(line).text, strncmp(line, "row ", 4) == 0 ? " hot" : "");
    fclose(out);
    return hot;
}

static void check_anomaly(const char *stem, const char *text) {
    check_anomaly_at_each_level(stem, text);
    char *hot = with_hot_rows(text);
    check_anomaly_at_each_level(stem, hot);
    free(hot);
}

static void anomalies_are_as_the_manual_says(UNUSED void **state) {
    for_each_schedule("tests/schedules/anomalies", check_anomaly);
}

int main(int count, char **arguments) {
    updating = count == 2 && strcmp(arguments[1], "--update") == 0;
    if (count > 1 && !updating)
        error_fatal("the only option is --update");
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(schedules_give_their_expected_output),
        cmocka_unit_test(anomalies_are_as_the_manual_says),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

#include "system/driver/scenario.h"

#include <inttypes.h>

#include "system/driver/arrivals.h"

/* The latest time that --change takes. */
#define LONGEST_WINDOW (604800 * SECOND)

static void suggest(Settings *settings, const char *option, const char *value) {
    Error error;
    if (settings->given[options_id(option)])
        return;
    if (!options_set(settings, option, value, &error))
        error_fatal("--workload %s: %s", settings->workload, error.text);
    OptionId id = options_id(option);
    settings->given[id] = false;
    settings->suggested[id] = true;
}

void scenario_suggest_options(Settings *settings) {
    const Scenario *scenario = options_workload(settings)->scenario;
    for (const Suggestion *each = scenario ? scenario->options : NULL; each && each->option; each++)
        suggest(settings, each->option, each->value);
}

void scenario_suggest_changes(Settings *settings) {
    static Phrase list; /* the settings keep a pointer to it */
    const Scenario *scenario = options_workload(settings)->scenario;
    if (!scenario)
        return;
    list = (Phrase){""};
    double span = (double)min_u64(arrivals_span(settings), LONGEST_WINDOW);
    for (const Suggestion *change = scenario->changes; change->option; change++) {
        if (!settings->given[options_id(change->option)])
            list =
                phrase_of("%s%s%" PRIu64 "us:%s=%s", list.text, list.text[0] ? " " : "",
                          (Nanos)(change->at * span) / MICROSECOND, change->option, change->value);
    }
    if (list.text[0])
        suggest(settings, "change", list.text);
}

#include "system/driver/options.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "concurrency_control/engine.h"
#include "system/driver/dbx1000.h"
#include "system/driver/replica/replicas.h"
#include "system/driver/scenario.h"
#include "system/driver/timeline.h"
#include "system/runtime/runtime.h"

/* Enough for 250,000 requests a second that take 1 ms each. */
#define OPEN_LOOP_CLIENTS 256
#define DEFAULT_INTERVALS 100

#define QUOTED(token) #token
#define TEXT_OF(macro) QUOTED(macro)
#define ROW(group, member, field, name, kind, initial, least, most, users, help)                   \
    [OPTION_##field] = {name, #field, {VALUE_##kind, least, most}, initial, users,                 \
                        help, group,  offsetof(Settings, member)},

const Option options[OPTION_COUNT] = {
#define SETTING(field, ...) ROW(GROUP_RUN, field, field, __VA_ARGS__)
#define CONTROL(field, ...) ROW(GROUP_CONTROL, field, field, __VA_ARGS__)
#include "system/driver/options.def"
#undef SETTING
#define SETTING(field, ...) ROW(GROUP_WORKLOAD, parameters.field, field, __VA_ARGS__)
#include "benchmarks/parameters.def"
#undef SETTING
#define SETTING(field, ...) ROW(GROUP_TUNING, tuning.field, field, __VA_ARGS__)
#include "concurrency_control/tuning.def"
#undef SETTING
};

/* Where Settings keeps each workload option's flag in Parameters.has. */
static const size_t has_offsets[OPTION_COUNT] = {
#define SETTING(field, ...) [OPTION_##field] = offsetof(Settings, parameters.has.field),
#include "benchmarks/parameters.def"
#undef SETTING
};

const Protocol protocols[] = {
#define PROTOCOL(constant, name, folders, summary) {name, summary},
#include "concurrency_control/protocols.def"
#undef PROTOCOL
    {NULL, NULL},
};

Settings options_defaults(void) {
    Settings settings = {.cc = engine_protocol_name()};
    for (const Option *option = options; option < options + OPTION_COUNT; option++) {
        if (option->initial[0] &&
            !value_parse(&option->type, option->initial, (char *)&settings + option->offset))
            error_fatal("the default of --%s is not a value that it accepts", option->name);
    }
    return settings;
}

/* Levenshtein's distance, ignoring letter case. */
static size_t edit_distance(const char *typed, const char *name) {
    size_t costs[64];
    size_t length = min_u64(strlen(name), COUNT_OF(costs) - 1);
    for (size_t at = 0; at < COUNT_OF(costs); at++)
        costs[at] = at;
    for (; *typed; typed++) {
        size_t diagonal = costs[0]++;
        for (size_t at = 1; at <= length; at++) {
            size_t replaced = diagonal + (tolower((unsigned char)*typed) != name[at - 1]);
            diagonal = costs[at];
            costs[at] = min_u64(replaced, min_u64(costs[at], costs[at - 1]) + 1);
        }
    }
    return costs[length];
}

/* NULL if none is close. */
static const Option *closest_option(const char *typed) {
    const Option *closest = NULL;
    size_t least = strlen(typed) / 3 + 2;
    for (const Option *option = options; option < options + OPTION_COUNT; option++) {
        bool is_part = strlen(typed) >= 4 && strcasestr(option->name, typed);
        size_t distance = edit_distance(typed, option->name);
        if (is_part)
            distance = min_u64(distance, 2);
        if (distance < least) {
            least = distance;
            closest = option;
        }
    }
    return closest;
}

static const Option *find_option(const char *name, Error *error) {
    for (const Option *option = options; option < options + OPTION_COUNT; option++) {
        if (strcasecmp(option->name, name) == 0)
            return option;
    }
    const Option *closest = closest_option(name);
    if (closest)
        error_set(error, "unknown option --%s; did you mean --%s?", name, closest->name);
    else
        error_set(error, "unknown option --%s; --help lists the options", name);
    return NULL;
}

/* The names that an option takes from a layer's list. NULL past the last, and for other options. */
static const char *listed_name(const Option *option, unsigned position) {
    if (option == &options[OPTION_cc])
        return protocols[position].name;
    if (option == &options[OPTION_workload] && workloads[position])
        return workloads[position]->name;
    return NULL;
}

static Phrase describe(const Option *option) {
    if (!listed_name(option, 0))
        return value_describe(&option->type);
    Phrase names = {""};
    for (unsigned position = 0; listed_name(option, position); position++)
        phrase_list(&names, listed_name(option, position));
    return phrase_of("one of %s", names.text);
}

/* The list's own spelling of a listed name, or NULL; any other option's text as it is. */
static const char *canonical_text(const Option *option, const char *text) {
    unsigned position = 0;
    for (const char *name; (name = listed_name(option, position)); position++) {
        if (strcasecmp(name, text) == 0)
            return name;
    }
    return position == 0 ? text : NULL;
}

bool options_set(Settings *settings, const char *name, const char *text, Error *error) {
    const Option *option = find_option(name, error);
    if (!option)
        return false;
    const char *canonical = canonical_text(option, text);
    if (!canonical || !value_parse(&option->type, canonical, (char *)settings + option->offset))
        return error_set(error, "--%s takes %s, not '%s'", option->name, describe(option).text,
                         text);
    settings->given[option - options] = true;
    return true;
}

static bool is_option(const char *argument) {
    return strncmp(argument, "--", 2) == 0;
}

/* Applies the option at `*arguments`, and moves past it and its value. */
static bool take_option(Settings *settings, char *const **arguments, Error *error) {
    const char *argument = *(*arguments)++;
    if (strcmp(argument, "-h") == 0)
        argument = "--help";
    Phrase name = phrase_of("%.*s", (int)strcspn(argument + 2, "="), argument + 2);
    const Option *option = find_option(name.text, error);
    if (!option)
        return false;
    const char *equals = strchr(argument, '=');
    const char *text = equals ? equals + 1 : NULL;
    if (option->type.kind == VALUE_FLAG) {
        if (text)
            return error_set(error, "--%s takes no value", option->name);
        text = "on";
    } else if (!text) {
        if (!**arguments || is_option(**arguments))
            return error_set(error, "--%s needs a value: %s", option->name, describe(option).text);
        text = *(*arguments)++;
    }
    return options_set(settings, option->name, text, error);
}

bool options_parse(Settings *settings, char *const *arguments, Error *error) {
    ShortFlags flags = {0};
    while (*arguments) {
        bool is_ours = is_option(*arguments) || strcmp(*arguments, "-h") == 0;
        if (!dbx1000_check_flag(*arguments, error) ||
            !(is_ours ? take_option(settings, &arguments, error)
                      : dbx1000_take_flag(&flags, settings, &arguments, error)))
            return false;
    }
    return dbx1000_finish_flags(&flags, settings, error);
}

static bool is_used_by(const Option *option, const char *user) {
    return option->users[0] == '\0' ||
           strstr(phrase_of(" %s ", option->users).text, phrase_of(" %s ", user).text);
}

static bool resolve_parameters(Settings *settings, Error *error) {
    for (OptionId id = 0; id < OPTION_COUNT; id++) {
        const Option *option = &options[id];
        if (option->group != GROUP_WORKLOAD)
            continue;
        bool used = is_used_by(option, settings->workload);
        if (settings->given[id] && !used)
            return error_set(error, "--%s is not an option of --workload %s; it belongs to: %s",
                             option->name, settings->workload, option->users);
        *((bool *)settings + has_offsets[id]) = used && (settings->given[id] || option->initial[0]);
    }
    if (settings->properties && !is_used_by(&options[OPTION_properties], settings->workload))
        return error_set(error, "--properties needs --workload ycsb");
    settings->parameters.properties = settings->properties;
    settings->parameters.seed = settings->seed;
    settings->parameters.clients = (unsigned)settings->clients;
    return true;
}

static bool needs_rate(OptionId id) {
    return id == OPTION_arrivals || id == OPTION_backlog || id == OPTION_deadline;
}

static bool resolve_open_loop(Settings *settings, Error *error) {
    for (OptionId id = 0; id < OPTION_COUNT; id++) {
        if (needs_rate(id) && settings->given[id] && settings->rate == 0)
            return error_set(error, "--%s belongs to an open loop; give --rate too",
                             options[id].name);
    }
    if (settings->rate > 0 && settings->clients == 0)
        settings->clients = max_u64(settings->threads, OPEN_LOOP_CLIENTS);
    scenario_suggest_changes(settings);
    return true;
}

static bool resolve_interval(Settings *settings, Error *error) {
    if (!settings->timeline)
        return !settings->given[OPTION_interval] ||
               error_set(error, "--interval is the step of a timeline; give --timeline too");
    Nanos share = (settings->duration + DEFAULT_INTERVALS - 1) / DEFAULT_INTERVALS;
    if (settings->interval == 0)
        settings->interval = settings->txns ? 100 * MILLISECOND : max_u64(share, MILLISECOND);
    if (settings->duration > settings->interval * MAX_INTERVALS)
        return error_set(error,
                         "a timeline has at most %d rows; raise --interval, or shorten --duration",
                         MAX_INTERVALS);
    return true;
}

bool options_resolve(Settings *settings, Error *error) {
    scenario_suggest_options(settings);
    if (settings->txns > 0) {
        if (settings->given[OPTION_duration])
            return error_set(error, "--txns and --duration both end the run; give one of them");
        if (settings->given[OPTION_warmup] && settings->warmup > 0)
            return error_set(error, "--txns measures every transaction; leave out --warmup");
        settings->duration = settings->warmup = 0;
    }
    if (settings->history && !options_workload(settings)->historian)
        return error_set(error, "--history is not an option of --workload %s; it belongs to: %s",
                         settings->workload, options[OPTION_history].users);
    if (settings->ack_log && !options_workload(settings)->acknowledged_id)
        return error_set(error, "--ack-log is not an option of --workload %s; it belongs to: %s",
                         settings->workload, options[OPTION_ack_log].users);
    if (settings->threads == 0)
        settings->threads = min_u64(runtime_cpu_count(), MAX_THREADS);
    if (!resolve_open_loop(settings, error) || !resolve_interval(settings, error))
        return false;
    if (settings->clients == 0)
        settings->clients = settings->threads;
    return resolve_parameters(settings, error);
}

bool options_take_default_txns(Settings *settings, Error *error) {
    if (!settings->parameters.default_txns || settings->txns || settings->given[OPTION_duration])
        return true;
    if (settings->given[OPTION_warmup] && settings->warmup > 0)
        return error_set(error,
                         "--warmup needs --duration: operationcount measures every transaction");
    settings->txns = settings->parameters.default_txns;
    settings->given[OPTION_txns] = true;
    settings->duration = settings->warmup = 0;
    return true;
}

const Workload *options_workload(const Settings *settings) {
    const Workload *const *workload = workloads;
    while (strcmp((*workload)->name, settings->workload) != 0)
        workload++;
    return *workload;
}

OptionId options_id(const char *name) {
    Error error;
    const Option *option = find_option(name, &error);
    if (!option)
        error_fatal("%s", error.text);
    return (OptionId)(option - options);
}

uint64_t options_count(const Settings *settings, const char *name) {
    return *(const Setting_COUNT *)((const char *)settings + options[options_id(name)].offset);
}

static bool shaped_the_run(const Settings *settings, OptionId id) {
    if (options[id].group == GROUP_WORKLOAD)
        return *((const bool *)settings + has_offsets[id]);
    if (options[id].group == GROUP_TUNING)
        return is_used_by(&options[id], settings->cc);
    if (id == OPTION_profile)
        return settings->simulate_cores > 0;
    if (id == OPTION_duration || id == OPTION_warmup)
        return settings->txns == 0;
    if (id == OPTION_log_layout || id == OPTION_commit_delay)
        return (id == OPTION_log_layout) == (settings->log_dir != NULL);
    if ((needs_rate(id) && settings->rate == 0) || (replicas_needed_by(id) && !settings->replicas))
        return false;
    return settings->given[id] || settings->suggested[id] || options[id].initial[0] ||
           id == OPTION_cc || id == OPTION_threads || id == OPTION_clients;
}

Phrase options_cell(const Settings *settings, OptionId id) {
    if (!shaped_the_run(settings, id))
        return (Phrase){""};
    return value_format(&options[id].type, (const char *)settings + options[id].offset);
}

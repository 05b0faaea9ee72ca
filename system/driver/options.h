/* The one table of options, made from the layers' .def files, and the settings that it fills. */
#pragma once

#include "benchmarks/workload.h"
#include "concurrency_control/tuning.h"
#include "system/driver/profile.h"
#include "system/driver/value.h"

/* Positions in the table: OPTION_threads, OPTION_batch_size, ... */
typedef enum OptionId {
#define SETTING(field, ...) OPTION_##field,
#define CONTROL SETTING
#include "system/driver/options.def"

#include "benchmarks/parameters.def"
#include "concurrency_control/tuning.def"
#undef CONTROL
#undef SETTING
    OPTION_COUNT
} OptionId;

typedef enum OptionGroup {
    GROUP_RUN,
    GROUP_WORKLOAD,
    GROUP_TUNING,
    GROUP_CONTROL,
} OptionGroup;

typedef struct Option {
    const char *name;
    const char *field;
    ValueType type;
    const char *initial;
    const char *users;
    const char *help;
    OptionGroup group;
    size_t offset; /* of the value, in Settings */
} Option;

typedef struct Settings {
#define SETTING(field, option, kind, ...) Setting_##kind field;
#define CONTROL SETTING
#include "system/driver/options.def"
#undef CONTROL
#undef SETTING
    Parameters parameters;
    Tuning tuning;
    Profile costs;                /* what --profile names, in a simulated run */
    bool given[OPTION_COUNT];     /* by the user */
    bool suggested[OPTION_COUNT]; /* by the workload's Scenario */
} Settings;

typedef struct Protocol {
    const char *name;
    const char *summary;
} Protocol;

extern const Option options[OPTION_COUNT];

/* The list of protocols.def, ending in a NULL name. */
extern const Protocol protocols[];

Settings options_defaults(void);

/* `name` has no dashes before it. The settings may keep the pointer `text`. */
bool options_set(Settings *settings, const char *name, const char *text, Error *error);

/* Applies a command line that ends in NULL, less the program's name and any subcommand. */
bool options_parse(Settings *settings, char *const *arguments, Error *error);

/* Checks the options against each other, and fills in the defaults that depend on others. */
bool options_resolve(Settings *settings, Error *error);

/* After the workload's configure, which may have read the run's length from a file. */
bool options_take_default_txns(Settings *settings, Error *error);

const Workload *options_workload(const Settings *settings);

/* The option must exist. */
OptionId options_id(const char *name);

/* The value of a COUNT option that exists. */
uint64_t options_count(const Settings *settings, const char *name);

/* The option's value as in the CSV; empty if it did not shape the run. */
Phrase options_cell(const Settings *settings, OptionId id);

#include "system/driver/options/dbx1000.h"

#include <math.h>
#include <string.h>

typedef enum Family {
    FAMILY_ANY,
    FAMILY_YCSB,
    FAMILY_TPCC
} Family;

typedef struct Alias {
    const char *flag;
    const char *option;
    Family family;
} Alias;

static const Alias aliases[] = {
    {"-t", "threads", FAMILY_ANY},         {"-s", "rows", FAMILY_YCSB},
    {"-R", "txn-length", FAMILY_YCSB},     {"-w", "write-ratio", FAMILY_YCSB},
    {"-z", "theta", FAMILY_YCSB},          {"-n", "warehouses", FAMILY_TPCC},
    {"-Tp", "payment-ratio", FAMILY_TPCC},
};

#define NO_PARTITIONS "tables are not partitioned; leave it out"
#define NO_TIMESTAMPS "a transaction's age is a reading of the clock; leave it out"
#define NO_CHOICE "silo and tictoc have one form each; leave it out"

static const struct {
    const char *flag;
    const char *meaning;
    const char *advice;
} foreign_flags[] = {
    {"-p", "PART_CNT", NO_PARTITIONS},
    {"-v", "VIRTUAL_PART_CNT", NO_PARTITIONS},
    {"-c", "PART_PER_TXN", NO_PARTITIONS},
    {"-e", "PERC_MULTI_PART", NO_PARTITIONS},
    {"-a", "PART_ALLOC", NO_PARTITIONS},
    {"-m", "MEM_PAD", "the engine lays out its own memory; leave it out"},
    {"-q", "QUERY_INTVL", "use --rate to pace the transactions"},
    {"-d", "PRT_LAT_DISTR", "every result has percentiles; use --timeline for more"},
    {"-f", "FIELD_PER_TUPLE", "use --fields"},
    {"-Ga", "ABORT_PENALTY", "use --backoff"},
    {"-Gc", "CENTRAL_MAN", "use --cc 2pl for a central lock table, light-lock for locks in rows"},
    {"-Gt", "TS_ALLOC", NO_TIMESTAMPS},
    {"-Gb", "TS_BATCH_ALLOC", NO_TIMESTAMPS},
    {"-Gu", "TS_BATCH_NUM", NO_TIMESTAMPS},
    {"-Gk", "KEY_ORDER",
     "ycsb keeps the order drawn; use sysbench's --mix hotspot-scan for rising keys"},
    {"-Gn", "NO_DL", "use --cc no-wait, wait-die or wound-wait, which need no deadlock search"},
    {"-Go", "TIMEOUT", "use --lock-timeout"},
    {"-Gl", "DL_LOOP_DETECT",
     "the deadlock search paces itself; use --lock-timeout to bound a wait"},
    {"-Tu", "WH_UPDATE", "Payment always updates its warehouse; use more --warehouses to cool it"},
    {"-Ar", "READ_WRITE test", "use `rundb schedule FILE` or --check"},
    {"-Ac", "CONFLICT test", "use `rundb schedule FILE` or --check"},
    {"--abort_buffer_enable", "ABORT_BUFFER_ENABLE", "use more --clients than --threads"},
    {"--write_copy_form", "WRITE_COPY_FORM", NO_CHOICE},
    {"--validation_lock", "VALIDATION_LOCK", NO_CHOICE},
    {"--pre_abort", "PRE_ABORT", NO_CHOICE},
    {"--atomic_timestamp", "ATOMIC_TIMESTAMP", NO_CHOICE},
};

/* What follows the flag; NULL if the argument is something else, such as -threads. */
static const char *value_after(const char *flag, const char *argument) {
    size_t length = strlen(flag);
    if (strncmp(argument, flag, length) != 0)
        return NULL;
    const char *value = argument + length;
    return *value == '\0' || strchr("0123456789.-+=", *value) ? value : NULL;
}

bool dbx1000_check_flag(const char *argument, Error *error) {
    for (size_t at = 0; at < COUNT_OF(foreign_flags); at++) {
        if (value_after(foreign_flags[at].flag, argument))
            return error_set(error, "%s is DBx1000's %s: %s", foreign_flags[at].flag,
                             foreign_flags[at].meaning, foreign_flags[at].advice);
    }
    return true;
}

static bool take_alias(ShortFlags *flags, Settings *settings, const Alias *alias,
                       const char *argument, Error *error) {
    const char *value = value_after(alias->flag, argument);
    const char *name = alias->option;
    if (!*value)
        return error_set(error, "%s needs its value attached, with no space; or use --%s",
                         alias->flag, name);
    if (alias->family == FAMILY_YCSB)
        flags->ycsb = argument;
    if (alias->family == FAMILY_TPCC)
        flags->tpcc = argument;
    Error cause;
    return options_set(settings, name, value, &cause) ||
           error_set(error, "%s: %s", argument, cause.text);
}

static bool take_reads(ShortFlags *flags, const char *argument, Error *error) {
    flags->ycsb = flags->reads = argument;
    return value_parse(&options[OPTION_write_ratio].type, value_after("-r", argument),
                       &flags->read_ratio) ||
           error_set(error, "%s: -r takes a number from 0 to 1, attached as in -r0.9", argument);
}

bool dbx1000_take_flag(ShortFlags *flags, Settings *settings, char *const **arguments,
                       Error *error) {
    const char *argument = *(*arguments)++;
    if (strcmp(argument, "-o") == 0) {
        if (!**arguments || ***arguments == '-')
            return error_set(error, "-o needs a file's name after it");
        return options_set(settings, options[OPTION_summary_file].name, *(*arguments)++, error);
    }
    if (value_after("-r", argument))
        return take_reads(flags, argument, error);
    for (const Alias *alias = aliases; alias < aliases + COUNT_OF(aliases); alias++) {
        if (value_after(alias->flag, argument))
            return take_alias(flags, settings, alias, argument, error);
    }
    return error_set(error, "unexpected '%s'; options look like --name value (see --help)",
                     argument);
}

static bool apply_reads(const ShortFlags *flags, Settings *settings, Error *error) {
    double writes = 1 - flags->read_ratio;
    if (!settings->given[OPTION_write_ratio])
        return options_set(settings, "write-ratio", phrase_of("%.12f", writes).text, error);
    return fabs(settings->parameters.write_ratio - writes) < 1e-9 ||
           error_set(error,
                     "%s and -w%g must add up to 1; for scans use --mix core --scan-proportion",
                     flags->reads, settings->parameters.write_ratio);
}

bool dbx1000_finish_flags(const ShortFlags *flags, Settings *settings, Error *error) {
    if (flags->reads && !apply_reads(flags, settings, error))
        return false;
    if (settings->given[OPTION_workload])
        return true;
    if (flags->ycsb && flags->tpcc)
        return error_set(error, "%s is for YCSB and %s is for TPC-C; a run has one workload",
                         flags->ycsb, flags->tpcc);
    if (flags->tpcc)
        return options_set(settings, "workload", "tpcc", error) &&
               (settings->given[OPTION_mix] ||
                options_set(settings, "mix", "neworder-payment", error));
    return !flags->ycsb || options_set(settings, "workload", "ycsb", error);
}

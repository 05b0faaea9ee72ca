#include "system/driver/help.h"

#include <string.h>

#include "system/driver/options.h"

enum {
    INDENT = 26,
    WIDTH = 100,
};

static const char *const group_titles[] = {
    [GROUP_RUN] = "The run",
    [GROUP_WORKLOAD] = "Workload options (refused by a workload that is not named)",
    [GROUP_TUNING] = "Protocol options (no effect under a protocol that is not named)",
    [GROUP_CONTROL] = "Output",
};

static const char *const placeholders[] = {
    [VALUE_COUNT] = "N",     [VALUE_BYTES] = "SIZE",    [VALUE_TIME] = "T",
    [VALUE_REAL] = "X",      [VALUE_SWITCH] = "on|off", [VALUE_FLAG] = "",
    [VALUE_CHOICE] = "WORD", [VALUE_TEXT] = "NAME",
};

/* A term, and beside it a text that wraps. */
static void print_entry(FILE *out, const char *term, const char *text) {
    for (; *text; term = "") {
        size_t length = strlen(text);
        if (length > WIDTH - INDENT) {
            const char *space = memrchr(text, ' ', WIDTH - INDENT + 1);
            length = space ? (size_t)(space - text) : length;
        }
        fprintf(out, "  %-*s %.*s\n", INDENT - 3, term, (int)length, text);
        text += length + strspn(text + length, " ");
    }
}

static void print_option(FILE *out, const Option *option) {
    const ValueType *type = &option->type;
    print_entry(out, phrase_of("--%s %s", option->name, placeholders[type->kind]).text,
                option->help);
    Phrase facts = {""};
    if (type->most[0])
        phrase_list(&facts, phrase_of("%s to %s", type->least, type->most).text);
    else if (type->least[0])
        phrase_list(&facts, type->least);
    if (option->initial[0])
        phrase_list(&facts, phrase_of("default %s", option->initial).text);
    if (option->users[0])
        phrase_list(&facts, phrase_of("for: %s", option->users).text);
    if (facts.text[0])
        print_entry(out, "", phrase_of("[%s]", facts.text).text);
}

void help_print(FILE *out) {
    fputs("Usage: rundb [options]\n"
          "       rundb calibrate [--out FILE]    this machine's costs, for --profile\n"
          "       rundb schedule FILE [options]   one interleaving, step by step\n"
          "       rundb explore [--cc NAME|all]   hunt for races under seeded schedules; see its "
          "--help\n"
          "       rundb recover --log-dir DIR     rebuild the tables from a log; takes --dump and "
          "--csv\n"
          "       rundb replica --log-dir DIR     follow a primary; takes --listen and --dump\n\n"
          "Runs one workload under one concurrency-control protocol, and verifies the result.\n"
          "Times and sizes carry a unit: 500us, 1ms, 2.5s, 512MiB. For example:\n\n"
          "  rundb --cc 2pl --workload fit --clients 256 --commit-delay 1ms --csv results.csv\n",
          out);
    for (OptionGroup group = 0; group < COUNT_OF(group_titles); group++) {
        fprintf(out, "\n%s:\n", group_titles[group]);
        for (const Option *option = options; option < options + OPTION_COUNT; option++) {
            if (option->group == group)
                print_option(out, option);
        }
    }
    fputs("\nDBx1000's flags:\n", out);
    print_entry(out, "-t4 -o FILE", "--threads, --summary-file");
    print_entry(out, "-s -R -r -w -z",
                "ycsb's rows, requests, reads, writes and skew, as in -z0.9");
    print_entry(out, "-n -Tp", "tpcc's warehouses and Payments, as in -n2 -Tp0.5");
    fputs("\nProtocols (--cc):\n", out);
    for (const Protocol *protocol = protocols; protocol->name; protocol++)
        print_entry(out, protocol->name, protocol->summary);
    fputs("\nWorkloads (--workload):\n", out);
    for (const Workload *const *workload = workloads; *workload; workload++)
        print_entry(out, (*workload)->name, (*workload)->summary);
    fputs("\nExit status: 0 ran and verified; 1 a check or the run failed; 2 bad usage or input.\n",
          out);
}

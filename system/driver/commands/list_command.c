#include "system/driver/commands/list_command.h"

#include <strings.h>

static const char usage[] = "Usage: rundb list protocols|workloads\n";

Status command_list(char **arguments) {
    const char *kind = arguments[2] && !arguments[3] ? arguments[2] : "";
    if (strcasecmp(kind, "protocols") == 0) {
        for (const Protocol *protocol = protocols; protocol->name; protocol++)
            puts(protocol->name);
    } else if (strcasecmp(kind, "workloads") == 0) {
        for (const Workload *const *workload = workloads; *workload; workload++)
            puts((*workload)->name);
    } else if (strcasecmp(kind, "--help") == 0 || strcasecmp(kind, "-h") == 0) {
        fputs(usage, stdout);
    } else {
        fputs(usage, stderr);
        return STATUS_BAD_INPUT;
    }
    return flush_stdout();
}

/* rundb: hands the command line to its subcommand. */
#include <string.h>

#include "system/driver/commands/calibrate/calibrate.h"
#include "system/driver/commands/explore/explore_command.h"
#include "system/driver/commands/list_command.h"
#include "system/driver/commands/recover_command.h"
#include "system/driver/commands/replica/replica_command.h"
#include "system/driver/commands/run_command.h"
#include "system/driver/commands/schedule/schedule_command.h"

static const struct {
    const char *name;
    Status (*run)(char **arguments);
} commands[] = {
    {"calibrate", command_calibrate}, {"explore", command_explore}, {"list", command_list},
    {"recover", command_recover},     {"replica", command_replica}, {"schedule", command_schedule},
};

int main(int count, char **arguments) {
    for (size_t at = 0; count > 1 && at < COUNT_OF(commands); at++) {
        if (strcmp(arguments[1], commands[at].name) == 0)
            return (int)commands[at].run(arguments);
    }
    return (int)(count > 0 ? command_run(arguments) : STATUS_BAD_INPUT);
}

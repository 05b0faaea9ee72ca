#include "system/driver/prediction.h"

#include <inttypes.h>
#include <string.h>

#include "system/runtime/simulated/simulation.h"

static void configure_back_end(UNUSED const Settings *settings) {
#if SIMULATED
    Simulation simulation = {.cores = (unsigned)settings->simulate_cores};
    memcpy(simulation.costs, settings->costs.costs, sizeof simulation.costs);
    simulation_configure(&simulation);
#endif
}

bool prediction_prepare(Settings *settings, Error *error) {
    if (!settings->simulate_cores)
        return !settings->given[OPTION_profile] ||
               error_set(error, "--profile holds a simulation's costs; give --simulate-cores too");
    if (settings->threads > settings->simulate_cores)
        return error_set(error,
                         "--threads %" PRIu64 " is more than --simulate-cores %" PRIu64
                         "; each worker needs a virtual core of its own",
                         settings->threads, settings->simulate_cores);
    if (!profile_load(&settings->costs, settings->profile, error))
        return false;
    configure_back_end(settings);
    return true;
}

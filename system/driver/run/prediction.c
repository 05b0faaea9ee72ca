#include "system/driver/run/prediction.h"

#include <inttypes.h>
#include <string.h>

#include "storage/log/stream.h"
#include "system/runtime/simulated/simulation.h"

#if SIMULATED
static void write_reply(uint64_t durable_bytes, void *bytes) {
    Reply reply = {.magic = REPLY_MAGIC, .durable_bytes = durable_bytes - sizeof(Greeting)};
    memcpy(bytes, &reply, sizeof reply);
}
#endif

static void configure_back_end(UNUSED const Settings *settings) {
#if SIMULATED
    simulation_set_replica((SimulatedReplica){settings->network_delay, sizeof(Reply), write_reply});
    Simulation simulation = {.cores = (unsigned)settings->simulate_cores};
    memcpy(simulation.costs, settings->costs.costs, sizeof simulation.costs);
    simulation_configure(&simulation);
#endif
}

static bool load_costs(Settings *settings, Error *error) {
    return profile_load(&settings->costs, settings->profile, error) &&
           (!settings->set_cost || profile_change(&settings->costs, settings->set_cost, error));
}

bool prediction_prepare(Settings *settings, Error *error) {
    if (settings->emulate_cores && settings->simulate_cores)
        return error_set(error, "--emulate-cores measures, and --simulate-cores predicts; give "
                                "one of them");
    if (settings->emulate_cores)
        return load_costs(settings, error);
    if (!settings->simulate_cores) {
        OptionId id = settings->given[OPTION_profile] ? OPTION_profile : OPTION_set_cost;
        return !settings->given[id] ||
               error_set(
                   error,
                   "--%s holds a simulation's costs; give --simulate-cores or --emulate-cores too",
                   options[id].name);
    }
    if (settings->threads > settings->simulate_cores)
        return error_set(error,
                         "--threads %" PRIu64 " is more than --simulate-cores %" PRIu64
                         "; each worker needs a virtual core of its own",
                         settings->threads, settings->simulate_cores);
    if (settings->replica_address)
        return error_set(error, "--simulate-cores reaches no real replica; give --replicas in "
                                "place of --replica-address");
    if (settings->ack_log)
        return error_set(error, "--ack-log is for checking real logs, and --simulate-cores writes "
                                "none; give one of them");
    if (!load_costs(settings, error))
        return false;
    configure_back_end(settings);
    return true;
}

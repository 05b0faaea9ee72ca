#include "system/driver/explore/plan.h"

#include <inttypes.h>
#include <stdarg.h>
#include <string.h>

#include "concurrency_control/engine.h"

#define PLAN_STREAM ((uint64_t)1 << 61)
#define SHORTEST_COOLING (100 * MICROSECOND)

/* In ticks. A lock wait of half the limit means a lost wake-up or a deadlock that nobody saw. */
#define TIME_LIMIT 4000000

typedef struct Draw {
    Plan *plan;
    Random random;
    Nanos tick; /* every time is a multiple, so the engine's fixed intervals fall anywhere */
} Draw;

#define PICK(draw, type, ...)                                                                      \
    ((type[]){__VA_ARGS__}[random_below(&(draw)->random, COUNT_OF(((type[]){__VA_ARGS__})))])
#define SET_WORD(draw, field, ...)                                                                 \
    set(draw, OPTION_##field, "%s", PICK(draw, const char *, __VA_ARGS__))
#define SET_TICKS(draw, field, ...)                                                                \
    set_time(draw, OPTION_##field, (draw)->tick *PICK(draw, Nanos, __VA_ARGS__))

static PRINTF_LIKE(3) void set(Draw *draw, OptionId id, const char *format, ...) {
    Plan *plan = draw->plan;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(plan->values[id], sizeof plan->values[id], format, arguments);
    va_end(arguments);
    const Option *option = &options[id];
    if (!value_parse(&option->type, plan->values[id], (char *)&plan->settings + option->offset))
        error_fatal("exploration drew --%s %s, which is refused", option->name, plan->values[id]);
    plan->settings.given[id] = true;
}

static void set_time(Draw *draw, OptionId id, Nanos time) {
    set(draw, id, "%" PRIu64 "us", time / MICROSECOND);
}

static void set_between(Draw *draw, OptionId id, uint64_t least, uint64_t most) {
    set(draw, id, "%" PRIu64, random_between(&draw->random, least, most));
}

static bool chance(Draw *draw, double probability) {
    return random_chance(&draw->random, probability);
}

static void draw_machine(Draw *draw) {
    Simulation *machine = &draw->plan->simulation;
    machine->cores = PICK(draw, unsigned, 1, 2, 2, 3, 3, 4, 4, 4);
    for (Cost cost = 0; cost < COST_COUNT; cost++)
        machine->costs[cost] = random_between(&draw->random, 1, draw->tick);
    machine->costs[COST_WAKE_UP] *= PICK(draw, Nanos, 1, 1, 20);
    machine->costs[COST_SYNC] = draw->tick * PICK(draw, Nanos, 1, 10, 100);
    machine->stall_chance = PICK(draw, double, 0, 0.003, 0.01, 0.03, 0.03, 0.1, 0.3);
    Nanos stall = machine->stall_chance > 0.05 ? PICK(draw, Nanos, 4, 30, 100)
                                               : PICK(draw, Nanos, 30, 200, 1000);
    machine->longest_stall = draw->tick * stall;
    machine->stall_seed = random_next(&draw->random);
    machine->time_limit = draw->tick * TIME_LIMIT;
}

static void draw_workload(Draw *draw) {
    SET_WORD(draw, workload, "bank", "bank", "bank", "bank", "bank", "register", "register", "fit",
             "sysbench");
    const char *workload = draw->plan->settings.workload;
    if (strcmp(workload, "bank") == 0) {
        set_between(draw, OPTION_rows, 1, 3);
        return;
    }
    set_between(draw, OPTION_rows, 2, 5);
    if (strcmp(workload, "fit") == 0) {
        set_between(draw, OPTION_hot_rows, 1, 2);
        return;
    }
    if (strcmp(workload, "sysbench") == 0)
        SET_WORD(draw, mix, "hotspot-update", "hotspot-read-write", "uniform-update");
    set_between(draw, OPTION_txn_length, 1, 4);
    SET_WORD(draw, write_ratio, "0.3", "0.5", "0.8", "1");
}

static bool has_snapshots(void) {
    Error error;
    return engine_configure(&(EngineSettings){.isolation = ISOLATION_REPEATABLE_READ}, &error);
}

static void draw_clients(Draw *draw) {
    set(draw, OPTION_threads, "%u", draw->plan->simulation.cores);
    set_between(draw, OPTION_clients, 2, 8);
    set_between(draw, OPTION_txns, 12, 36);
    SET_WORD(draw, abort_ratio, "0", "0.1", "0.3");
    SET_TICKS(draw, statement_delay, 0, 0, 0, 2, 20);
    SET_TICKS(draw, statement_work, 0, 0, 0, 5);
    if (chance(draw, 0.25) && has_snapshots())
        SET_WORD(draw, isolation, "repeatable-read", "repeatable-read", "read-committed");
    if (chance(draw, 0.1)) {
        set(draw, OPTION_rate, "%" PRIu64, SECOND / (draw->tick * PICK(draw, Nanos, 3, 30)));
        SET_WORD(draw, arrivals, "even", "poisson");
        SET_TICKS(draw, deadline, 30, 200, 1000);
        draw->plan->may_time_out = true;
    }
}

static void draw_durability(Draw *draw) {
    SET_WORD(draw, group_commit, "on", "on", "off");
    if (chance(draw, 0.75)) {
        SET_TICKS(draw, commit_delay, 0, 3, 20, 200);
        return;
    }
    set(draw, OPTION_log_dir, "logs");
    SET_WORD(draw, log_layout, "two-phase", "merged");
    if (chance(draw, 0.7))
        draw->plan->disk_operations_until_cut = random_between(&draw->random, 1, 40);
}

static void draw_locking(Draw *draw) {
    if (chance(draw, 0.2)) {
        SET_TICKS(draw, lock_timeout, 10, 50, 300);
        draw->plan->may_time_out = true;
    } else {
        SET_TICKS(draw, lock_timeout, TIME_LIMIT / 2);
    }
    SET_WORD(draw, deadlock_detector, "inline", "inline", "background");
    SET_WORD(draw, hot_threshold, "0", "0", "0", "1", "2");
    set_time(draw, OPTION_cool_after,
             max_u64(SHORTEST_COOLING, draw->tick * PICK(draw, Nanos, 30, 100, 2000, 2000)));
}

static void draw_changes(Draw *draw) {
    Nanos step = draw->tick / MICROSECOND * random_between(&draw->random, 10, 200);
    bool starts_on = draw->plan->settings.tuning.group_locking;
    set(draw, OPTION_change,
        "%" PRIu64 "us:group-locking=%s,%" PRIu64 "us:batch-size=%u,%" PRIu64 "us:group-locking=%s",
        step, starts_on ? "off" : "on", 2 * step, PICK(draw, unsigned, 1, 2, 8), 3 * step,
        starts_on ? "on" : "off");
}

static void draw_grouping(Draw *draw) {
    SET_WORD(draw, batch_mode, "dynamic", "dynamic", "dynamic", "fixed");
    bool is_fixed = strcmp(draw->plan->values[OPTION_batch_mode], "fixed") == 0;
    set_between(draw, OPTION_batch_size, is_fixed, 4);
    SET_TICKS(draw, batch_timeout, 5, 100);
    SET_WORD(draw, handover, "commit", "commit", "durable");
    SET_WORD(draw, same_hot_row, "abort", "wait");
    SET_WORD(draw, hot_rows_per_txn, "1", "2", "16", "16");
    SET_WORD(draw, fallback_ratio, "1", "1", "1", "0.1");
    if (chance(draw, 0.2)) {
        SET_WORD(draw, group_locking, "on", "off");
        draw_changes(draw);
    }
}

static void draw_rivals(Draw *draw) {
    SET_WORD(draw, retire_delta, "0", "0.15", "0.6", "1");
    SET_WORD(draw, reads_wound, "off", "on");
    SET_WORD(draw, dynamic_timestamps, "on", "on", "off");
    SET_WORD(draw, aria_batch_size, "1", "2", "3", "5", "1000", "1000");
    SET_WORD(draw, aria_reorder, "on", "on", "off");
    SET_WORD(draw, aria_fallback, "off", "on", "auto");
}

void plan_draw(Plan *plan, uint64_t seed) {
    static Settings defaults;
    if (!defaults.cc)
        defaults = options_defaults();
    *plan = (Plan){.settings = defaults};
    Draw draw = {plan, random_stream(seed, PLAN_STREAM), 0};
    draw.tick = MICROSECOND * PICK(&draw, Nanos, 1, 4, 4, 200);
    set(&draw, OPTION_seed, "%" PRIu64, seed);
    plan->settings.check = true;
    plan->settings.memory_limit = (uint64_t)256 << 20;
    draw_machine(&draw);
    draw_workload(&draw);
    draw_clients(&draw);
    draw_durability(&draw);
    draw_locking(&draw);
    draw_grouping(&draw);
    draw_rivals(&draw);
    SET_TICKS(&draw, wake_delay, 0, 0, 0, 0, 5);
}

void plan_print(const Plan *plan, FILE *out) {
    fputs("settings:", out);
    for (OptionId id = 0; id < OPTION_COUNT; id++) {
        bool is_foreign =
            options[id].group == GROUP_TUNING && !options_cell(&plan->settings, id).text[0];
        if (plan->settings.given[id] && !is_foreign)
            fprintf(out, " --%s %s", options[id].name, plan->values[id]);
    }
    const Simulation *machine = &plan->simulation;
    fprintf(out, "\nmachine: stalls of up to %s, with a chance of %g",
            value_readable_time((double)machine->longest_stall).text, machine->stall_chance);
    if (plan->disk_operations_until_cut)
        fprintf(out, "; the power fails at disk operation %" PRIu64,
                plan->disk_operations_until_cut);
    fputc('\n', out);
}

#include "system/driver/commands/calibrate/probes.h"

#include <stdlib.h>
#include <unistd.h>

#include "system/driver/options/value.h"
#include "system/driver/output/files.h"
#include "system/runtime/disk.h"
#include "system/runtime/io_thread.h"
#include "system/runtime/latch.h"
#include "system/runtime/list.h"
#include "system/runtime/net.h"
#include "system/runtime/random.h"
#include "system/runtime/runtime.h"

#define TRIALS 101
#define ROUNDS 1024
#define TURNS_PER_TRIAL 32
#define MESSAGE_BYTES 256
#define PATIENCE (10 * SECOND)

static Nanos best_of_trials(void (*trial)(void), unsigned operations) {
    Nanos best = NEVER;
    for (unsigned i = 0; i < TRIALS; i++) {
        Nanos start = clock_now();
        trial();
        best = min_u64(best, clock_now() - start);
    }
    return (best + operations / 2) / operations;
}

static void take_latches(void) {
    static Latch latch;
    for (unsigned i = 0; i < ROUNDS; i++) {
        latch_acquire(&latch);
        latch_release(&latch);
    }
}

/* Entries lie apart and in no order, as those of different clients do. */
static struct {
    OWN_CACHE_LINE Link link;
    char rest_of_client[3 * CACHE_LINE_BYTES];
} entries[ROUNDS];
static List queue;

static void fill_queue(void) {
    Random random = random_stream(1, 0);
    queue = (List){0};
    for (unsigned i = 0; i < ROUNDS; i++)
        list_insert_after(&queue, i ? &entries[random_below(&random, i)].link : NULL,
                          &entries[i].link);
}

static void walk_queue(void) {
    for (const volatile Link *link = queue.first; link;)
        link = link->next;
}

static void yield_often(void) {
    for (unsigned i = 0; i < ROUNDS; i++)
        fiber_yield();
}

static void keep_yielding(UNUSED void *argument) {
    while (!runtime_stopping())
        yield_often();
}

static void probe_one_worker(void *argument) {
    Nanos *costs = argument;
    fill_queue();
    costs[COST_LATCH] = best_of_trials(take_latches, ROUNDS);
    costs[COST_QUEUE_STEP] = best_of_trials(walk_queue, ROUNDS);
    costs[COST_SWITCH] = best_of_trials(yield_often, 2 * ROUNDS);
}

/* Two fibers on two workers wake each other in turn. */
static struct {
    _Atomic(Fiber *) fibers[2];
    _Atomic unsigned turn;
} rally;

static void pass_turn_and_wait(unsigned player) {
    atomic_store(&rally.turn, !player);
    fiber_wake(rally.fibers[!player]);
    while (atomic_load(&rally.turn) != player && !runtime_stopping())
        fiber_park(NEVER);
}

static void play_turns(void) {
    for (unsigned i = 0; i < TURNS_PER_TRIAL; i++)
        pass_turn_and_wait(0);
}

static void return_turns(UNUSED void *argument) {
    rally.fibers[1] = fiber_self();
    while (atomic_load(&rally.turn) != 1 && !runtime_stopping())
        fiber_park(NEVER);
    while (!runtime_stopping())
        pass_turn_and_wait(1);
}

static void probe_two_workers(void *argument) {
    Nanos *costs = argument;
    rally.fibers[0] = fiber_self();
    while (!rally.fibers[1]) {
        if (!fiber_sleep_until(clock_now() + MILLISECOND))
            return;
    }
    costs[COST_WAKE_UP] = best_of_trials(play_turns, 2 * TURNS_PER_TRIAL);
}

static bool run_pair(unsigned workers, FiberMain *probe, FiberMain *partner, Nanos *costs,
                     Error *error) {
    runtime_init(workers);
    fiber_spawn(0, probe, costs);
    fiber_spawn_background(workers - 1, partner, NULL);
    bool ran = runtime_run(error);
    runtime_close();
    return ran;
}

/* A device's time includes the way to its IoThread and back. Its best case is rare, so no guide. */
static struct {
    bool (*operate)(Error *error);
    bool succeeded;
    Error error;
    Nanos times[TRIALS];
    DiskFile *file;
    NetSocket *ends[2];
    char message[MESSAGE_BYTES];
} device;

static void operate_device(UNUSED void *argument) {
    device.succeeded = device.operate(&device.error);
}

static void time_device(void *thread) {
    for (unsigned i = 0; i < TRIALS && device.succeeded; i++) {
        Nanos start = clock_now();
        io_thread_call(thread, operate_device, NULL);
        device.times[i] = clock_now() - start;
    }
}

static int compare_times(const void *a, const void *b) {
    return (*(const Nanos *)a > *(const Nanos *)b) - (*(const Nanos *)a < *(const Nanos *)b);
}

static bool probe_device(bool (*operate)(Error *error), Nanos *median, Error *error) {
    device.operate = operate;
    device.succeeded = true;
    runtime_init(1);
    IoThread *thread = io_thread_start();
    fiber_spawn(0, time_device, thread);
    bool ran = runtime_run(error);
    io_thread_stop(thread);
    runtime_close();
    qsort(device.times, TRIALS, sizeof(Nanos), compare_times);
    *median = device.times[TRIALS / 2];
    return ran && (device.succeeded || error_set(error, "%s", device.error.text));
}

static bool append_and_sync(Error *error) {
    return disk_append(device.file, device.message, MESSAGE_BYTES, error) &&
           disk_sync(device.file, error);
}

bool probe_sync(const char *folder, Nanos *time, Error *error) {
    Phrase name = phrase_of(".rundb.%d.sync", (int)getpid());
    Path path;
    if (!files_join(&path, folder, name.text))
        return error_set(error, "the folder's name is too long: %s", folder);
    device.file = disk_create(folder, name.text, error);
    if (!device.file)
        return false;
    unlink(path.text);
    bool probed = probe_device(append_and_sync, time, error);
    disk_close(device.file);
    return probed;
}

static bool carry(NetSocket *from, NetSocket *to, Error *error) {
    size_t count = 0;
    if (!net_send(from, device.message, MESSAGE_BYTES, &count, error))
        return false;
    for (size_t received = 0; count > 0; count -= received) {
        net_wait(&(NetWatch){.socket = to, .to_receive = true}, 1, clock_now() + PATIENCE);
        if (!net_receive(to, device.message, count, &received, error))
            return false;
    }
    return true;
}

static bool go_there_and_back(Error *error) {
    return carry(device.ends[0], device.ends[1], error) &&
           carry(device.ends[1], device.ends[0], error);
}

static bool probe_loopback(Nanos *time, Error *error) {
    NetSocket *listener = net_listen("127.0.0.1:0", error);
    if (!listener)
        return false;
    device.ends[0] = net_connect(net_address(listener), PATIENCE, error);
    if (device.ends[0]) {
        net_wait(&(NetWatch){.socket = listener, .to_receive = true}, 1, clock_now() + PATIENCE);
        device.ends[1] = net_accept(listener);
        if (!device.ends[1])
            error_set(error, "a connection on loopback did not arrive");
    }
    bool probed = device.ends[1] && probe_device(go_there_and_back, time, error);
    for (unsigned end = 0; end < 2 && device.ends[end]; end++)
        net_close(device.ends[end]);
    net_close(listener);
    return probed;
}

bool probe_runtime(Nanos *costs, Error *error) {
    return run_pair(1, probe_one_worker, keep_yielding, costs, error) &&
           run_pair(2, probe_two_workers, return_turns, costs, error) &&
           probe_loopback(&costs[COST_ROUND_TRIP], error);
}

/*
 * The log is applied a batch at a time. Worker 0 plans the batch: each transaction gets an applier,
 * and depends on the last earlier writer of each of its rows. Every applier takes its share in log
 * order, so the earliest unfinished transaction can always run.
 */
#include "storage/log/applier.h"

#include "storage/log/frame.h"
#include "storage/log/record.h"
#include "system/runtime/io_thread.h"
#include "system/runtime/runtime.h"

#define BATCH_BYTES ((size_t)1 << 20)
#define WRITER_SLOTS 65536 /* rows that share one only wait for each other needlessly */
#define ARRIVALS 65536
#define TXNS_A_TURN 8 /* neighbours share cache lines, so they share an applier */

enum {
    TASK_PENDING,
    TASK_AWAITED,
    TASK_DONE,
};

typedef struct Task {
    Record record;
    uint32_t applier;
    uint32_t first_need; /* its dependencies, in `needs` */
    uint32_t end_need;
    _Atomic uint32_t state;
} Task;

typedef struct Applier {
    OWN_CACHE_LINE _Atomic(Fiber *) fiber;
    _Atomic bool has_share;
    bool is_planned;
} Applier;

typedef struct Arrival {
    uint64_t first_txn;
    Nanos moment;
} Arrival;

static struct {
    DiskFile *log;
    ApplyMode mode;
    IoThread *reader;
    uint64_t offset;
    Buffer batch;
    Buffer tasks;
    Buffer needs;
    uint64_t last_writers[WRITER_SLOTS]; /* a transaction's position in the log, from 1 */
    Applier appliers[MAX_THREADS];
    _Atomic unsigned busy_appliers;
    _Atomic bool is_dismissed;
    _Atomic bool has_diverged;
    _Atomic uint64_t applied_txns;
    uint64_t hot_txns;

    _Atomic uint64_t available_bytes;
    _Atomic bool has_ended;
    uint64_t arrived_txns;
    Nanos last_arrival;
    Nanos last_applied;
    Arrival arrivals[ARRIVALS];
    _Atomic uint64_t arrivals_noted;
    _Atomic uint64_t arrivals_passed;
    Lag lag;
} apply;

static Task *task_at(size_t position) {
    return (Task *)apply.tasks.bytes + position;
}

static size_t task_count(void) {
    return apply.tasks.size / sizeof(Task);
}

/* One that has not started yet will look before it parks. */
static void wake(unsigned applier) {
    Fiber *fiber = apply.appliers[applier].fiber;
    if (fiber)
        fiber_wake(fiber);
}

static void wake_all(void) {
    for (unsigned applier = 0; applier < runtime_worker_count(); applier++)
        wake(applier);
}

static void await_task(Task *task) {
    uint32_t pending = TASK_PENDING;
    if (LOAD_ACQUIRE(&task->state) == TASK_PENDING)
        atomic_compare_exchange_strong(&task->state, &pending, TASK_AWAITED);
    while (LOAD_ACQUIRE(&task->state) != TASK_DONE)
        fiber_park(NEVER);
}

static void run_task(Task *task) {
    for (uint32_t need = task->first_need; need < task->end_need; need++)
        await_task(task_at(((const uint32_t *)apply.needs.bytes)[need]));
    Record record = task->record;
    for (Change change; record.size && record_read_change(&record, &change);) {
        if (!change_redo(&change))
            apply.has_diverged = true;
    }
    if (atomic_exchange(&task->state, TASK_DONE) == TASK_AWAITED)
        wake_all();
}

static void run_share(unsigned applier) {
    for (size_t at = 0; at < task_count(); at++) {
        if (task_at(at)->applier == applier)
            run_task(task_at(at));
    }
}

static void help(void *argument) {
    Applier *self = argument;
    self->fiber = fiber_self();
    while (!apply.is_dismissed) {
        if (!atomic_exchange(&self->has_share, false)) {
            fiber_park(NEVER);
            continue;
        }
        run_share((unsigned)(self - apply.appliers));
        if (--apply.busy_appliers == 0)
            wake(0);
    }
}

static void plan_task(Record record) {
    uint64_t before = LOAD_RELAXED(&apply.applied_txns);
    uint64_t position = before + task_count() + 1;
    bool is_serial = record.is_hot && apply.mode == APPLY_HOT_SERIAL;
    Task task = {.record = record,
                 .applier = is_serial ? 0 : position / TXNS_A_TURN % runtime_worker_count(),
                 .first_need = (uint32_t)(apply.needs.size / sizeof(uint32_t))};
    apply.hot_txns += record.is_hot;
    apply.appliers[task.applier].is_planned = true;
    for (Change change; record.size && record_read_change(&record, &change);) {
        uint64_t *writer = &apply.last_writers[(mix_u64(change.key) + change.table) % WRITER_SLOTS];
        uint32_t need = (uint32_t)(*writer - before - 1);
        if (*writer > before && *writer != position && task_at(need)->applier != task.applier)
            buffer_append(&apply.needs, &need, sizeof need);
        *writer = position;
    }
    task.end_need = (uint32_t)(apply.needs.size / sizeof(uint32_t));
    buffer_append(&apply.tasks, &task, sizeof task);
}

/* Plans the batch's whole frames, and moves past them. */
static void plan_batch(void) {
    apply.tasks.size = apply.needs.size = 0;
    size_t at = 0;
    for (FrameHeader header; frame_parse_header(apply.batch.bytes + at, apply.batch.size - at,
                                                &header) == FRAME_WHOLE &&
                             frame_size(&header) <= apply.batch.size - at;
         at += frame_size(&header)) {
        const char *rest = apply.batch.bytes + at + sizeof header;
        size_t left = header.txn_count ? header.payload_bytes : 0;
        for (Record record; left && record_read(&rest, &left, false, &record);)
            plan_task(record);
    }
    apply.offset += at;
    if (!at)
        runtime_fail("the replica's own log does not read back as it was written");
}

static void run_batch(void) {
    for (unsigned at = 1; at < runtime_worker_count(); at++) {
        Applier *applier = &apply.appliers[at];
        if (applier->is_planned) {
            applier->is_planned = false;
            apply.busy_appliers++;
            applier->has_share = true;
            wake(at);
        }
    }
    run_share(0);
    while (apply.busy_appliers)
        fiber_park(NEVER);
    if (apply.has_diverged)
        runtime_fail("a change in the log does not fit the row that it names");
}

static bool read_more(size_t count, Error *error) {
    uint64_t offset = apply.offset + apply.batch.size;
    return disk_read(apply.log, offset, buffer_extend(&apply.batch, count), count, error);
}

/* At least one frame, however large. */
static void read_batch(UNUSED void *argument) {
    Error error;
    FrameHeader first;
    Buffer *batch = &apply.batch;
    batch->size = 0;
    bool read = read_more(min_u64(apply.available_bytes - apply.offset, BATCH_BYTES), &error);
    if (read && frame_parse_header(batch->bytes, batch->size, &first) == FRAME_WHOLE &&
        frame_size(&first) > batch->size)
        read = read_more(frame_size(&first) - batch->size, &error);
    if (!read)
        runtime_fail("%s", error.text);
}

static void note_applied(void) {
    if (!task_count())
        return;
    apply.applied_txns += task_count();
    apply.last_applied = clock_now();
    for (; apply.arrivals_passed < apply.arrivals_noted; apply.arrivals_passed++) {
        const Arrival *arrival = &apply.arrivals[apply.arrivals_passed % ARRIVALS];
        if (arrival->first_txn > apply.applied_txns)
            break;
        apply.lag.greatest_time =
            max_u64(apply.lag.greatest_time, apply.last_applied - arrival->moment);
    }
}

static void lead(UNUSED void *argument) {
    apply.appliers[0].fiber = fiber_self();
    while (!runtime_stopping()) {
        bool has_ended = apply.has_ended;
        if (apply.offset == apply.available_bytes) {
            if (has_ended)
                break;
            fiber_park(NEVER);
            continue;
        }
        io_thread_call(apply.reader, read_batch, NULL);
        if (runtime_stopping())
            break;
        plan_batch();
        run_batch();
        note_applied();
    }
    apply.is_dismissed = true;
    wake_all();
}

void applier_spawn(DiskFile *log, ApplyMode mode) {
    memset(&apply, 0, sizeof apply);
    apply.log = log;
    apply.mode = mode;
    apply.reader = io_thread_start();
    fiber_spawn(0, lead, NULL);
    for (unsigned at = 1; at < runtime_worker_count(); at++)
        fiber_spawn(at, help, &apply.appliers[at]);
}

void applier_extend(uint64_t bytes, uint64_t txns, Nanos arrival) {
    if (txns > apply.arrived_txns) {
        /* With the ring full, the time lag is sampled as places come free. */
        if (apply.arrivals_noted - apply.arrivals_passed < ARRIVALS) {
            apply.arrivals[apply.arrivals_noted % ARRIVALS] =
                (Arrival){apply.arrived_txns + 1, arrival};
            apply.arrivals_noted++;
        }
        apply.arrived_txns = txns;
        apply.last_arrival = arrival;
        apply.lag.final_txns = txns - apply.applied_txns;
        apply.lag.greatest_txns = max_u64(apply.lag.greatest_txns, apply.lag.final_txns);
    }
    apply.available_bytes = bytes;
    wake(0);
}

uint64_t applier_txns(void) {
    return apply.applied_txns;
}

void applier_end(void) {
    apply.has_ended = true;
    wake(0);
}

Applied applier_close(void) {
    io_thread_stop(apply.reader);
    buffer_free(&apply.batch);
    buffer_free(&apply.tasks);
    buffer_free(&apply.needs);
    apply.lag.final_time = max_u64(apply.last_applied, apply.last_arrival) - apply.last_arrival;
    apply.lag.greatest_time = max_u64(apply.lag.greatest_time, apply.lag.final_time);
    return (Applied){apply.applied_txns, apply.hot_txns, apply.has_diverged, apply.lag};
}

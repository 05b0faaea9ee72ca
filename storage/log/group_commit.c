/*
 * MySQL's group commit. A transaction prepares by adding its record to the flush stage's queue.
 * The first to wait at a stage leads it: when the stage is free it takes everything queued there,
 * has the stage's thread do the work, and queues the group at the next stage. If that has a leader
 * already, it becomes a follower. So up to three groups are under way, one in each stage.
 *
 * 1. One latch guards all the queues, and no work is done under it.
 * 2. Groups never pass each other, so the durable tickets are always a prefix.
 * 3. After a failure no ticket becomes durable.
 */
#include "storage/log/group_commit.h"

#include "storage/log/log_writer.h"
#include "system/runtime/io_thread.h"
#include "system/runtime/list.h"
#include "system/runtime/runtime.h"

typedef enum StageName {
    STAGE_FLUSH,
    STAGE_SYNC,
    STAGE_COMMIT,
    STAGE_COUNT,
} StageName;

/* All that comes after the previous group, up to here. */
typedef struct Group {
    Ticket last;
    uint64_t log_bytes; /* known once it is flushed */
} Group;

typedef struct Stage {
    Group queued;
    Ticket taken;  /* the last that a leader has taken from the queue */
    Fiber *leader; /* of what is queued */
    bool is_busy;
    IoThread *thread;
} Stage;

typedef struct Job {
    StageName stage;
    Group group;
    bool succeeded;
    Error error;
} Job;

typedef struct Waiter {
    Link link;
    Ticket ticket;
    Fiber *fiber;
    _Atomic bool released;
} Waiter;

static struct {
    OWN_CACHE_LINE Latch latch;
    Buffer prepared;
    Stage stages[STAGE_COUNT];
    List waiters;
    Buffer flushing; /* the flush stage's */
    uint64_t sync_count;
    Nanos turn;
    OWN_CACHE_LINE _Atomic Ticket durable;
    _Atomic bool has_failed;
} pipeline;

void group_commit_start(Nanos turn) {
    memset(&pipeline, 0, sizeof pipeline);
    pipeline.turn = turn;
    for (StageName stage = 0; stage < STAGE_COUNT; stage++)
        pipeline.stages[stage].thread = io_thread_start();
}

void group_commit_stop(void) {
    for (StageName stage = 0; stage < STAGE_COUNT; stage++) {
        io_thread_stop(pipeline.stages[stage].thread);
        pipeline.stages[stage].thread = NULL;
    }
    buffer_free(&pipeline.prepared);
    buffer_free(&pipeline.flushing);
}

Ticket group_commit_enter(Record record) {
    latch_acquire(&pipeline.latch);
    record_write(&pipeline.prepared, record, true);
    Ticket ticket = ++pipeline.stages[STAGE_FLUSH].queued.last;
    latch_release(&pipeline.latch);
    return ticket;
}

bool group_commit_is_durable(Ticket ticket) {
    return LOAD_ACQUIRE(&pipeline.durable) >= ticket;
}

bool group_commit_has_failed(void) {
    return LOAD_ACQUIRE(&pipeline.has_failed);
}

uint64_t group_commit_sync_count(void) {
    return pipeline.sync_count;
}

static void do_job(void *argument) {
    Job *job = argument;
    if (job->stage == STAGE_FLUSH)
        job->succeeded = log_writer_flush(&pipeline.flushing, &job->group.log_bytes, &job->error);
    else if (job->stage == STAGE_SYNC)
        job->succeeded = log_writer_sync(job->group.log_bytes, &job->error);
    else
        job->succeeded = log_writer_await_followers(job->group.log_bytes, &job->error);
}

/* Waits for the stage to be free, and takes its queue. */
static Group take_group(StageName name) {
    Stage *stage = &pipeline.stages[name];
    latch_acquire(&pipeline.latch);
    while (stage->is_busy) {
        latch_release(&pipeline.latch);
        fiber_park(NEVER);
        latch_acquire(&pipeline.latch);
    }
    Group group = stage->queued;
    stage->taken = group.last;
    stage->leader = NULL;
    stage->is_busy = true;
    pipeline.sync_count += name == STAGE_SYNC;
    if (name == STAGE_FLUSH) {
        Buffer emptied = {pipeline.flushing.bytes, 0, pipeline.flushing.room};
        pipeline.flushing = pipeline.prepared;
        pipeline.prepared = emptied;
    }
    latch_release(&pipeline.latch);
    return group;
}

/* The caller holds the latch. True if it is now the stage's leader. */
static bool try_to_lead(Stage *stage) {
    if (stage->leader)
        return false;
    stage->leader = fiber_self();
    return true;
}

/* The caller holds the latch. */
static List take_waiters_up_to(Ticket last) {
    List taken = {0};
    for (Link *link = pipeline.waiters.first, *next; link; link = next) {
        next = link->next;
        if (CONTAINER_OF(link, Waiter, link)->ticket <= last) {
            list_remove(&pipeline.waiters, link);
            list_append(&taken, link);
        }
    }
    return taken;
}

static void release_waiters(List waiters) {
    for (Link *link = waiters.first, *next; link; link = next) {
        Waiter *waiter = CONTAINER_OF(link, Waiter, link);
        Fiber *fiber = waiter->fiber;
        next = link->next;
        STORE_RELEASE(&waiter->released, true);
        fiber_wake(fiber);
    }
}

/* Frees the stage and moves the group on. True if the caller leads it in the next stage too. */
static bool hand_on(const Job *job) {
    Stage *stage = &pipeline.stages[job->stage];
    List finished = {0};
    bool leads = false;
    latch_acquire(&pipeline.latch);
    if (!job->succeeded || group_commit_has_failed()) {
        STORE_RELEASE(&pipeline.has_failed, true);
        finished = take_waiters_up_to(UINT64_MAX);
    } else if (job->stage == STAGE_COMMIT) {
        STORE_RELEASE(&pipeline.durable, job->group.last);
        finished = take_waiters_up_to(job->group.last);
    } else {
        stage[1].queued = job->group;
        leads = try_to_lead(&stage[1]);
    }
    stage->is_busy = false;
    Fiber *next_leader = stage->leader;
    latch_release(&pipeline.latch);
    if (next_leader)
        fiber_wake(next_leader);
    release_waiters(finished);
    return leads;
}

/* Only the commit stage's leader moves the durable ticket. */
static void commit_each_in_turn(Group group) {
    uint64_t count = group.last - LOAD_ACQUIRE(&pipeline.durable);
    fiber_sleep_until(clock_now() + count * pipeline.turn);
}

static NOINLINE void lead_group(void) {
    Job job = {.stage = STAGE_FLUSH};
    for (bool leads = true; leads; job.stage++) {
        job.group = take_group(job.stage);
        job.succeeded = true;
        bool has_work = job.stage != STAGE_COMMIT || log_writer_awaits_followers();
        if (has_work && !group_commit_has_failed())
            io_thread_call(pipeline.stages[job.stage].thread, do_job, &job);
        if (job.stage == STAGE_COMMIT && pipeline.turn)
            commit_each_in_turn(job.group);
        if (!job.succeeded)
            runtime_fail("%s", job.error.text);
        leads = hand_on(&job);
    }
}

void group_commit_await(Ticket ticket) {
    if (group_commit_is_durable(ticket))
        return;
    Waiter waiter = {.ticket = ticket, .fiber = fiber_self()};
    Stage *flush = &pipeline.stages[STAGE_FLUSH];
    latch_acquire(&pipeline.latch);
    bool waits = !group_commit_is_durable(ticket) && !group_commit_has_failed();
    bool leads = waits && ticket > flush->taken && try_to_lead(flush);
    if (waits)
        list_append(&pipeline.waiters, &waiter.link);
    latch_release(&pipeline.latch);
    if (leads)
        lead_group();
    while (waits && !LOAD_ACQUIRE(&waiter.released))
        fiber_park(NEVER);
}

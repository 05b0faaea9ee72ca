#include "system/driver/commands/explore/series.h"

#include <errno.h>
#include <inttypes.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "concurrency_control/engine/engine.h"
#include "system/driver/commands/explore/trial.h"
#include "system/runtime/memory.h"

/* For a loop in which no virtual time passes. A schedule takes about a millisecond. */
#define WATCHDOG_CPU_SECONDS 10
#define SCHEDULES_PER_LOOK 32

typedef struct Job {
    OWN_CACHE_LINE uint64_t seed; /* being tried */
    TrialTotals totals;
    Error failure;
} Job;

/* Shared with the children. */
typedef struct Board {
    _Atomic uint64_t taken;
    _Atomic bool is_over;
    Job jobs[MOST_JOBS];
} Board;

static Nanos real_time(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (Nanos)time.tv_sec * SECOND + (Nanos)time.tv_nsec;
}

static Status work(const Series *series, Nanos start, Board *board, Job *job) {
    memory_expect_tiny_runs();
    signal(SIGPROF, SIG_DFL);
    for (uint64_t round = 0; !board->is_over; round++) {
        if (round % SCHEDULES_PER_LOOK == 0) {
            if (round && series->duration && real_time() - start >= series->duration)
                break;
            setitimer(ITIMER_PROF, &(struct itimerval){.it_value.tv_sec = WATCHDOG_CPU_SECONDS},
                      NULL);
        }
        uint64_t index = board->taken++;
        if (series->schedules && index >= series->schedules)
            break;
        job->seed = series->first_seed + index;
        Error error;
        if (!trial_run(job->seed, series->workload, &job->totals, &error)) {
            job->failure = error;
            return STATUS_FAILED;
        }
    }
    return STATUS_OK;
}

static void describe_end(int status, Error *failure) {
    if (!WIFSIGNALED(status))
        error_set(failure, "a fatal error; its message is above");
    else if (WTERMSIG(status) == SIGPROF)
        error_set(failure, "a hang: no end after %d s of CPU time", WATCHDOG_CPU_SECONDS);
    else if (WTERMSIG(status) == SIGABRT)
        error_set(failure, "a failed assertion; its message is above");
    else
        error_set(failure, "a crash: %s", strsignal(WTERMSIG(status)));
}

/* Every seed that was taken is finished, so the first failure does not depend on the jobs. */
static const Job *await_first_failure(const Series *series, Board *board, const pid_t *children) {
    const Job *first = NULL;
    int status = 0;
    for (pid_t child; (child = wait(&status)) > 0;) {
        for (Job *job = board->jobs; status && job < board->jobs + series->jobs; job++) {
            if (children[job - board->jobs] != child)
                continue;
            board->is_over = true;
            if (!job->failure.text[0])
                describe_end(status, &job->failure);
            if (!first || job->seed < first->seed)
                first = job;
        }
    }
    return first;
}

static void print_shell_word(const char *word) {
    if (!word[strspn(word, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-./")]) {
        fputs(word, stdout);
        return;
    }
    putchar('\'');
    for (; *word; word++) {
        if (*word == '\'')
            fputs("'\\'", stdout);
        putchar(*word);
    }
    putchar('\'');
}

static void print_failure(const Series *series, const Job *job, const char *program) {
    static Plan plan;
    plan_draw(&plan, job->seed, series->workload);
    printf("%s: seed %" PRIu64 " FAILED: %s\n", engine_protocol_name(), job->seed,
           job->failure.text);
    plan_print(&plan, stdout);
    fputs("replay: ", stdout);
    print_shell_word(program);
    printf(" explore --cc %s --seed %" PRIu64 " --schedules 1", engine_protocol_name(), job->seed);
    if (series->workload)
        printf(" --workload %s", series->workload->name);
    putchar('\n');
}

static void print_totals(const Series *series, const Board *board, Nanos elapsed) {
    TrialTotals all = {0};
    for (const Job *job = board->jobs; job < board->jobs + series->jobs; job++) {
        all.schedules += job->totals.schedules;
        all.commits += job->totals.commits;
        all.aborts += job->totals.aborts;
        all.recoveries += job->totals.recoveries;
        all.power_cuts += job->totals.power_cuts;
        all.fingerprint += job->totals.fingerprint;
    }
    printf("%s: %" PRIu64 " schedules from seed %" PRIu64 " passed in %.1f s: %" PRIu64
           " commits, %" PRIu64 " aborts, %" PRIu64 " recoveries, %" PRIu64
           " power cuts, fingerprint %016" PRIx64 "\n",
           engine_protocol_name(), all.schedules, series->first_seed, (double)elapsed / SECOND,
           all.commits, all.aborts, all.recoveries, all.power_cuts, all.fingerprint);
}

Status series_explore(const Series *series, const char *program) {
    Board *board =
        mmap(NULL, sizeof *board, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (board == MAP_FAILED)
        error_fatal("cannot share memory with the jobs: %s", strerror(errno));
    Nanos start = real_time();
    pid_t children[MOST_JOBS];
    for (unsigned job = 0; job < series->jobs; job++) {
        children[job] = command_fork();
        if (children[job] == 0)
            _exit((int)work(series, start, board, &board->jobs[job]));
    }
    const Job *failed = await_first_failure(series, board, children);
    if (failed)
        print_failure(series, failed, program);
    else
        print_totals(series, board, real_time() - start);
    munmap(board, sizeof *board);
    return flush_stdout() == STATUS_OK && !failed ? STATUS_OK : STATUS_FAILED;
}

#include "frontends/suite/runner.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "frontends/app/real_clock.h"
#include "frontends/cli/resources.h"
#include "frontends/suite/case_command.h"

enum { EXIT_NOT_STARTED = 127 };

/* How long a process has to clear up between SIGTERM and SIGKILL, and the longest sleep. In seconds. */
static const double GRACE = 1, LONGEST_SLEEP = 60;

static const int caught[] = {SIGINT, SIGTERM, SIGHUP, SIGCHLD};
static volatile sig_atomic_t interruption;

typedef struct {
    CaseRun *run; /* NULL if the slot is free */
    pid_t process;
    int pipe; /* -1 once it has ended */
    double start, deadline;
    bool is_asked_to_end;
    size_t length;
    char output[2 * OUTPUT_KEPT];
} Slot;

typedef struct {
    Runner *runner;
    Slot *slots;
    struct pollfd *polled;
    size_t busy;
    char program[PATH_MAX];
    sigset_t usual_mask;
    struct sigaction usual_actions[COUNT_OF(caught)];
} Pool;

static WorkPath numbered_path(const CaseRun *run, const char *kind, size_t index, const char *ending)
{
    char name[96];
    snprintf(name, sizeof name, "%zu-%s%zu.%s", run->number, kind, index, ending);
    return work_folder_path(run->folder, name);
}

WorkPath run_report_path(const CaseRun *run)
{
    return numbered_path(run, "report", 0, "json");
}

WorkPath run_end_picture_path(const CaseRun *run)
{
    return numbered_path(run, "end", 0, "png");
}

WorkPath run_picture_path(const CaseRun *run, const Golden *golden)
{
    return golden->at ? numbered_path(run, "snap", (size_t)(golden - run->test->goldens), "png")
                      : run_end_picture_path(run);
}

static double steady_seconds(void)
{
    return (double)real_clock_ns(CLOCK_MONOTONIC) / 1e9;
}

static void on_signal(int number)
{
    if (number != SIGCHLD) {
        interruption = number;
    }
}

/* The signals stay blocked but for the wait in ppoll(), so that none is missed. */
static void catch_signals(Pool *pool)
{
    sigset_t blocked;
    sigemptyset(&blocked);
    for (size_t i = 0; i < COUNT_OF(caught); i++) {
        sigaddset(&blocked, caught[i]);
    }
    sigprocmask(SIG_BLOCK, &blocked, &pool->usual_mask);
    interruption = 0;
    for (size_t i = 0; i < COUNT_OF(caught); i++) {
        sigaction(caught[i], NULL, &pool->usual_actions[i]);
        bool is_under_nohup = caught[i] == SIGHUP && pool->usual_actions[i].sa_handler == SIG_IGN;
        if (!is_under_nohup) {
            sigaction(caught[i], &(struct sigaction){.sa_handler = on_signal}, NULL);
        }
    }
}

static void release_signals(const Pool *pool)
{
    sigprocmask(SIG_SETMASK, &pool->usual_mask, NULL);
    for (size_t i = 0; i < COUNT_OF(caught); i++) {
        sigaction(caught[i], &pool->usual_actions[i], NULL);
    }
}

static void build_command_line(const Pool *pool, const CaseRun *run, CommandLine *line)
{
    const Case *test = run->test;
    CommandLine outputs = {0};
    command_line_add(&outputs, "--report=%s", run_report_path(run).text);
    command_line_add(&outputs, "--png=%s", run_end_picture_path(run).text);
    for (const Golden *golden = test->goldens; golden < test->goldens + test->golden_count; golden++) {
        if (golden->at) {
            command_line_add(&outputs, "--snap=%s=%s", golden->at, run_picture_path(run, golden).text);
        }
    }
    case_command_line(test, pool->program, &outputs, line);
    command_line_free(&outputs);
}

static _Noreturn void become_case(const Pool *pool, const CaseRun *run, int output)
{
    const Case *test = run->test;
    setpgid(0, 0);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    signal(SIGTERM, SIG_DFL);
    sigprocmask(SIG_SETMASK, &pool->usual_mask, NULL);
    dup2(output, STDOUT_FILENO);
    dup2(output, STDERR_FILENO);
    dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
    /* What a killed case leaves behind then goes with our own folder. */
    setenv("TMPDIR", run->folder->path, true);
    for (size_t i = 0; i < test->environment.count; i++) {
        putenv(test->environment.words[i]);
    }
    CommandLine line = {0};
    build_command_line(pool, run, &line);
    if (!line.is_out_of_memory && (!test->folder[0] || chdir(test->folder) == 0)) {
        execv(pool->program, line.words);
    }
    dprintf(STDERR_FILENO, "panelsim: cannot start the case: %s\n", strerror(errno));
    _exit(EXIT_NOT_STARTED);
}

static bool start(Pool *pool, Slot *slot, CaseRun *run, Error *error)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0) {
        return FAIL(error, "cannot start a case: %s; try a lower -j", strerror(errno));
    }
    pid_t process = fork();
    if (process == 0) {
        become_case(pool, run, ends[1]);
    }
    if (process < 0) {
        error_set(error, "cannot start a case: %s; try a lower -j", strerror(errno));
        close(ends[0]);
        close(ends[1]);
        return false;
    }
    close(ends[1]);
    setpgid(process, process);
    fcntl(ends[0], F_SETFL, O_NONBLOCK);
    *slot = (Slot){.run = run, .process = process, .pipe = ends[0], .start = steady_seconds()};
    slot->deadline = slot->start + (double)run->timeout / (double)TIME_S;
    pool->busy++;
    return true;
}

static void close_pipe(Slot *slot)
{
    if (slot->pipe >= 0) {
        close(slot->pipe);
        slot->pipe = -1;
    }
}

/* Keeps only the end, and takes no more than a full pipe holds, so that a flood holds up nothing. */
static void read_output(Slot *slot)
{
    enum { PIPE_SIZE = 65536 };
    for (ssize_t total = 0, count = 1; slot->pipe >= 0 && count > 0 && total < PIPE_SIZE; total += count) {
        count = read(slot->pipe, slot->output + slot->length, OUTPUT_KEPT);
        if (count == 0) {
            close_pipe(slot);
        }
        slot->length += (size_t)MAX(count, 0);
        if (slot->length > OUTPUT_KEPT) {
            memmove(slot->output, slot->output + slot->length - OUTPUT_KEPT, OUTPUT_KEPT);
            slot->length = OUTPUT_KEPT;
        }
    }
}

static bool has_ended(const Slot *slot)
{
    /* Not reaped yet, so that its group's number cannot go to a stranger before the group is killed. */
    siginfo_t info = {0};
    return waitid(P_PID, (id_t)slot->process, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid != 0;
}

static void finish(Pool *pool, Slot *slot, bool is_reported)
{
    CaseRun *run = slot->run;
    kill(-slot->process, SIGKILL);
    waitpid(slot->process, &run->wait_status, 0);
    read_output(slot);
    close_pipe(slot);
    for (size_t i = 0; i < slot->length; i++) {
        slot->output[i] = slot->output[i] ? slot->output[i] : '?';
    }
    run->output = strndup(slot->output, slot->length);
    run->seconds = steady_seconds() - slot->start;
    run->has_timed_out = slot->is_asked_to_end;
    slot->run = NULL;
    pool->busy--;
    if (is_reported) {
        pool->runner->on_end(pool->runner->context, run);
    }
}

static void tend(Pool *pool, Slot *slot, bool is_stopping)
{
    read_output(slot);
    if (has_ended(slot)) {
        finish(pool, slot, !is_stopping);
    } else if (steady_seconds() >= slot->deadline || (is_stopping && !slot->is_asked_to_end)) {
        kill(-slot->process, slot->is_asked_to_end ? SIGKILL : SIGTERM);
        slot->is_asked_to_end = true;
        slot->deadline = steady_seconds() + GRACE;
    }
}

static void await_news(Pool *pool)
{
    double wait = LONGEST_SLEEP;
    double now = steady_seconds();
    for (size_t i = 0; i < pool->runner->jobs; i++) {
        const Slot *slot = &pool->slots[i];
        pool->polled[i] = (struct pollfd){.fd = slot->run ? slot->pipe : -1, .events = POLLIN};
        wait = slot->run ? CLAMP(slot->deadline - now, 0, wait) : wait;
    }
    sigset_t mask = pool->usual_mask;
    sigdelset(&mask, SIGCHLD);
    const struct timespec length = {(time_t)wait, (long)((wait - (double)(time_t)wait) * 1e9)};
    if (ppoll(pool->polled, pool->runner->jobs, &length, &mask) > 0) {
        /* A pipe that is always ready would otherwise keep the signals out. */
        ppoll(NULL, 0, &(struct timespec){0}, &mask);
    }
}

static bool run_all(Pool *pool, CaseRun *runs, size_t count, Error *error)
{
    Slot *const end = pool->slots + pool->runner->jobs;
    bool is_started = true;
    CaseRun *next = runs;
    while (pool->busy || (next < runs + count && is_started && !interruption)) {
        for (Slot *slot = pool->slots; slot < end && next < runs + count && is_started && !interruption; slot++) {
            if (next->test->skip) {
                pool->runner->on_end(pool->runner->context, next++);
            } else if (!slot->run) {
                is_started = start(pool, slot, next++, error);
            }
        }
        if (pool->busy) {
            await_news(pool);
        }
        for (Slot *slot = pool->slots; slot < end; slot++) {
            if (slot->run) {
                tend(pool, slot, interruption || !is_started);
            }
        }
    }
    return is_started;
}

bool runner_run(Runner *runner, CaseRun *runs, size_t count, Error *error)
{
    runner->jobs = CLAMP(count, 1, runner->jobs);
    Pool pool = {.runner = runner};
    pool.slots = calloc(runner->jobs, sizeof *pool.slots);
    pool.polled = calloc(runner->jobs, sizeof *pool.polled);
    bool is_done = pool.slots && pool.polled ? program_path(pool.program, error) : FAIL(error, "out of memory");
    if (is_done) {
        catch_signals(&pool);
        is_done = run_all(&pool, runs, count, error);
        release_signals(&pool);
        runner->signal = interruption;
    }
    free(pool.slots);
    free(pool.polled);
    return is_done;
}

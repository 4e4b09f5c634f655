/* panelsim run -- PROGRAM */
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>

#include "frontends/app/real_clock.h"
#include "frontends/cli/subcommand.h"
#include "frontends/linux/timekeeper.h"
#include "sim/support/units.h"

enum {
    DEFAULT_SPI_BUFFER = 4096,
    EXIT_SIGNAL_BASE = 128,
    /* With a window the clock follows real time, so a look at it need take no longer than a real one. */
    HEADLESS_CLOCK_READ_NS = 1000,
    WATCHED_CLOCK_READ_NS = 20
};

typedef struct {
    const char *spi_buffer;
} RunOptions;

typedef struct {
    RigOptions options;
    WordList words;
    Program program;
    RunFolder folder;
    Server server;
} Run;

static const Option run_options[] = {
    {"--spi-bufsiz", OPTION_TEXT, offsetof(RunOptions, spi_buffer), "BYTES",
     "the most that one spidev call can carry, as spidev.bufsiz sets it (4096)"},
    {NULL},
};

static bool is_over(const panelsim *panel)
{
    return panel->stop_requested || panel_now(panel) >= MIN(panel->stop_time, TIME_LIMIT);
}

/* Goes on answering, in real time, so that handlers can finish. Returns whether all processes have gone. */
static bool await_end(Run *run, int64_t patience_ns)
{
    int64_t waited_ns, limit = real_clock_ns(CLOCK_MONOTONIC) + patience_ns;
    while (program_reap(&run->program)) {
        if (real_clock_ns(CLOCK_MONOTONIC) > limit) {
            return false;
        }
        server_poll(&run->server, run->program.end_signal, NS_PER_SECOND / 500, &waited_ns);
        server_wake_until(&run->server, atomic_fetch_add(&run->folder.shared->now_ns, waited_ns));
    }
    return true;
}

/* Ctrl-C has reached the program as well, and it gets a moment to act on that. */
static void end_processes(Run *run, bool was_interrupted)
{
    if (await_end(run, was_interrupted ? NS_PER_SECOND / 4 : 0)) {
        return;
    }
    program_signal(&run->program, SIGTERM);
    if (!await_end(run, NS_PER_SECOND)) {
        program_signal(&run->program, SIGKILL);
        await_end(run, NS_PER_SECOND);
    }
}

static int exit_status(const Run *run)
{
    int status = run->program.wait_status;
    if (!WIFSIGNALED(status)) {
        return WEXITSTATUS(status);
    }
    fprintf(stderr, "panelsim: %s was ended by signal %d (%s) at %s\n", run->words.words[0], WTERMSIG(status),
            strsignal(WTERMSIG(status)), time_text(panel_now(run->server.board.panel)).text);
    return EXIT_SIGNAL_BASE + WTERMSIG(status);
}

static int serve_program(Run *run, Rig *rig)
{
    panelsim *panel = rig_panel(rig);
    Timekeeper keeper = {.server = &run->server, .program = &run->program, .has_window = rig_has_window(rig)};
    while (!run->program.has_ended && !is_over(panel)) {
        timekeeper_step(&keeper);
        rig_idle(rig);
        program_reap(&run->program);
    }
    int64_t waited_ns;
    server_poll(&run->server, -1, 0, &waited_ns);
    board_reach(&run->server.board, 0);
    bool was_stopped = is_over(panel);
    if (!was_stopped) {
        host_finish(panel);
    }
    board_review(&run->server.board);
    int status = was_stopped ? EXIT_FINISHED : exit_status(run);
    /* What the processes do while they are being ended no longer reaches the panel. */
    sig_atomic_t was_interrupted = panel->stop_requested;
    panel_request_stop(panel);
    end_processes(run, was_interrupted);
    panel->stop_requested = was_interrupted;
    return status;
}

static void start_clocks(Shared *shared, bool has_window)
{
    shared->realtime_base_ns = real_clock_ns(CLOCK_REALTIME);
    shared->monotonic_base_ns = real_clock_ns(CLOCK_MONOTONIC);
    shared->clock_read_ns = has_window ? WATCHED_CLOCK_READ_NS : HEADLESS_CLOCK_READ_NS;
    shared->allows_posting = !has_window;
}

static int run_with_folder(Run *run)
{
    Error error;
    Wiring wiring;
    panelsim *panel = rig_create_panel(&run->options, &wiring, &error);
    if (!panel || !gpio_wire(&run->server.board.gpio, panel, &wiring, &error)) {
        panelsim_destroy(panel);
        return exit_with_error(&error);
    }
    Rig *rig = rig_open(panel, &run->options, &error);
    if (!rig) {
        return exit_with_error(&error);
    }
    board_init(&run->server.board, panel, run->folder.shared);
    run->server.listener = run->folder.listener;
    start_clocks(run->folder.shared, rig_has_window(rig));
    if (!program_start(&run->program, (char *const *)run->words.words, &run->folder, &error)) {
        return rig_abandon(rig, &error);
    }
    int status = serve_program(run, rig);
    server_close(&run->server);
    run_folder_remove(&run->folder);
    return rig_close(rig, status);
}

static bool prepare(Run *run, int argc, char **argv, Error *error)
{
    RunOptions own = {0};
    int64_t spi_buffer = DEFAULT_SPI_BUFFER;
    if (!subcommand_parse(&run_command, argc, argv, &own, &run->options, &run->words, 1, WORD_LIST_MAX - 1, error)) {
        return false;
    }
    if (own.spi_buffer && !parse_integer(own.spi_buffer, 1, MAX_SPI_BUFFER, &spi_buffer, error)) {
        error_prefix(error, "--spi-bufsiz: ");
        return false;
    }
    run->words.words[run->words.count] = NULL;
    run->options.input = run->program.path;
    run->options.title = run->words.words[0];
    return program_find(&run->program, run->words.words[0], error) &&
           run_folder_create(&run->folder, (uint32_t)spi_buffer, error);
}

static int run_program(int argc, char **argv)
{
    Error error = {"out of memory"};
    Run *run = calloc(1, sizeof *run);
    if (!run) {
        return exit_with_error(&error);
    }
    run->folder.listener = -1;
    int status = prepare(run, argc, argv, &error) ? run_with_folder(run) : exit_with_error(&error);
    run_folder_remove(&run->folder);
    free(run);
    return status;
}

const Subcommand run_command = {
    .name = "run",
    .operands = "-- PROGRAM [ARG...]",
    .summary = "Run a Linux program whose spidev, i2c-dev and gpiochip files lead to the panel",
    .examples = "  panelsim run --panel st7789-240x240 --map dc=25,rst=27 -- ./app\n"
                "  panelsim run --panel il3829-200x200 --map dc=25,rst=17,busy=24 --png out.png -- python3 app.py\n"
                "  panelsim run --panel a035vl01 --headless -- sh -c 'sleep 0.2; i2cdetect -y 1'\n"
                "\n"
                "The program sees /dev/spidev0.0, /dev/i2c-1 and /dev/gpiochip0; --map gives a pin its GPIO line.\n"
                "It must be dynamically linked. Headless, its sleeps take only simulated time.\n",
    .options = run_options,
    .runs_panel = true,
    .run = run_program,
};

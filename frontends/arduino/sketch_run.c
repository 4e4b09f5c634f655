#include "frontends/arduino/sketch_run.h"

#include <dlfcn.h>
#include <execinfo.h>
#include <link.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <unistd.h>

#include "frontends/arduino/arduino_findings.h"
#include "frontends/arduino/board.h"
#include "frontends/toolchain/command_line.h"
#include "frontends/toolchain/work_folder.h"
#include "sim/support/text.h"
#include "sim/support/units.h"

#define QUIET_LIMIT (10 * TIME_S)
#define LONG_LIMIT (60 * TIME_S)

enum { CRASH_STACK_BYTES = 4 << 20, DEEPEST_FRAMES = 16, HALT_CHECK_US = 10000 };

static const int crash_signals[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGTRAP};

static struct {
    Rig *rig;
    const char *library;
} running;

/* The sketch's destructors are not run: on a board they never are, and the panel has gone. */
static void leave(int status)
{
    fflush(NULL);
    _exit(status);
}

static void close_run(int status)
{
    fflush(stdout);
    board_review_wiring();
    leave(rig_close(running.rig, status));
}

static void end_run(BoardEnd why)
{
    fflush(stdout);
    if (why == END_FAILED) {
        fprintf(stderr, "panelsim: %s\n", panelsim_error(board.panel));
    } else if (why == END_QUIET || why == END_LONG) {
        fprintf(stderr, "panelsim: ended at %s, as the sketch has %s for %s; --until TIME sets another end\n",
                time_text(panelsim_now(board.panel)).text, why == END_QUIET ? "left the panel alone" : "run",
                time_text(why == END_QUIET ? QUIET_LIMIT : LONG_LIMIT).text);
    }
    close_run(why == END_FAILED ? EXIT_BAD_INPUT : board.exit_status);
}

/* Appends the innermost line of the sketch or its libraries that is on the stack, if addr2line can tell. */
static void append_place(Error *message)
{
    void *frames[DEEPEST_FRAMES];
    int count = backtrace(frames, DEEPEST_FRAMES);
    CommandLine line = {0};
    const char *const words[] = {"addr2line", "-i", "-e", running.library};
    command_line_add_all(&line, words, COUNT_OF(words));
    for (int i = 0; i < count; i++) {
        Dl_info info;
        struct link_map *object = NULL;
        if (dladdr1(frames[i], &info, (void **)&object, RTLD_DL_LINKMAP) && !strcmp(info.dli_fname, running.library)) {
            command_line_add(&line, "%zx", (size_t)((uintptr_t)frames[i] - object->l_addr));
        }
    }
    Error ignored;
    WorkFolder work = {0};
    char *places = NULL;
    if (work_folder_make(&work, &ignored) &&
        command_line_run(&line, work_folder_path(&work, "at").text, &ignored) == 0) {
        places = text_read_file(work_folder_path(&work, "at").text, 1 << 16, &ignored);
    }
    char place[PATH_MAX];
    for (const char *rest = places; text_next_item(&rest, '\n', place, sizeof place);) {
        char *name = strrchr(place, '/');
        if (name && !strstr(place, "/arduino/core.cpp") && strncmp(place, "/usr/include/", 13) != 0) {
            const char *remark = strstr(name, " (discriminator");
            error_append(message, " near %.*s", (int)(remark ? remark - name - 1 : NAME_MAX), name + 1);
            break;
        }
    }
    free(places);
    work_folder_remove(&work);
    command_line_free(&line);
}

/* The signal comes from the sketch's own instruction and the handler never returns, so it may call what it likes. */
static void close_after_crash(int number)
{
    for (size_t i = 0; i < COUNT_OF(crash_signals); i++) {
        signal(crash_signals[i], SIG_DFL);
    }
    if (board.spi.count) {
        panelsim_spi_transfer(board.panel, board.spi.queue, NULL, board.spi.count);
    }
    Error message;
    error_set(&message, "the sketch crashed (%s)", strsignal(number));
    append_place(&message);
    panel_report(board.panel, &arduino_findings[FINDING_SKETCH_CRASHED], panelsim_now(board.panel), "%s", message.text);
    close_run(EXIT_CHECK_FAILED);
}

static void catch_crashes(void)
{
    /* Its own stack, for a sketch that has used up the ordinary one. */
    static char stack[CRASH_STACK_BYTES];
    sigaltstack(&(stack_t){.ss_sp = stack, .ss_size = sizeof stack}, NULL);
    for (size_t i = 0; i < COUNT_OF(crash_signals); i++) {
        sigaction(crash_signals[i], &(struct sigaction){.sa_handler = close_after_crash, .sa_flags = SA_ONSTACK}, NULL);
    }
}

static bool is_at_jump_to_self(const ucontext_t *context)
{
#if defined(__x86_64__)
    const uint8_t *code = NULL;
    memcpy((void *)&code, &context->uc_mcontext.gregs[REG_RIP], sizeof code);
    return code[0] == 0xEB && code[1] == 0xFE;
#elif defined(__aarch64__)
    return *(const uint32_t *)context->uc_mcontext.pc == 0x14000000;
#else
    return !context;
#endif
}

/* `for (;;);` becomes one instruction with no call in it. Such a sketch has halted, and only time goes on. */
static void check_for_halt(int number, siginfo_t *info, void *context)
{
    (void)number;
    (void)info;
    while (is_at_jump_to_self(context)) {
        panelsim_board.computed();
    }
}

static void catch_halts(void)
{
    const struct timeval period = {.tv_usec = HALT_CHECK_US};
    sigaction(SIGVTALRM, &(struct sigaction){.sa_sigaction = check_for_halt, .sa_flags = SA_SIGINFO | SA_RESTART},
              NULL);
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){period, period}, NULL);
}

int sketch_run(const char *library, Rig *rig, const RigOptions *options)
{
    running.rig = rig;
    running.library = library;
    bool is_endless = options->until == TIME_NEVER && !rig_has_window(rig);
    board.quiet_limit = is_endless && !options->touches.count && !options->snaps.count ? QUIET_LIMIT : TIME_NEVER;
    board.long_limit = is_endless ? LONG_LIMIT : TIME_NEVER;
    board.end = end_run;
    if (rig_has_window(rig)) {
        setvbuf(stdout, NULL, _IONBF, 0);
    }
    catch_crashes();
    catch_halts();
    /* This runs the sketch's constructors, which may use the board already. */
    void *sketch = dlopen(library, RTLD_NOW | RTLD_LOCAL);
    void (*run)(void) = NULL;
    *(void **)&run = sketch ? dlsym(sketch, "panelsim_run_sketch") : NULL;
    if (run) {
        run();
    }
    Error error;
    error_set(&error, "cannot load the built sketch: %s", dlerror());
    return rig_abandon(rig, &error);
}

#include "frontends/linux/program.h"

#include <elf.h>
#include <errno.h>
#include <fcntl.h>
#include <link.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "frontends/toolchain/command_line.h"

enum { MAX_INTERPRETERS = 4, EXIT_CANNOT_START = 127 };

typedef union {
    ElfW(Ehdr) elf;
    char text[256];
} FileStart;

static bool is_executable(const char *path)
{
    struct stat status;
    if (stat(path, &status) == 0 && S_ISDIR(status.st_mode)) {
        errno = EISDIR;
        return false;
    }
    return access(path, X_OK) == 0;
}

static bool search_path(const char *name, char path[PATH_MAX], Error *error)
{
    if (strchr(name, '/')) {
        snprintf(path, PATH_MAX, "%s", name);
        return is_executable(path) || FAIL(error, "cannot run %s: %s", name, strerror(errno));
    }
    if (find_program(name, path)) {
        return true;
    }
    error_set(error, "cannot run %s: no such program on PATH", name);
    if (access(name, F_OK) == 0) {
        error_append(error, "; did you mean ./%s?", name);
    }
    return false;
}

static bool read_at(const char *path, void *bytes, size_t size, uint64_t offset)
{
    int file = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (file < 0) {
        return false;
    }
    bool has_read = pread(file, bytes, size, (off_t)offset) > 0;
    close(file);
    return has_read;
}

static bool check_elf(const char *path, const ElfW(Ehdr) * header, Error *error)
{
    FileStart own = {0};
    if (read_at("/proc/self/exe", &own, sizeof own, 0) &&
        (own.elf.e_machine != header->e_machine || own.elf.e_ident[EI_CLASS] != header->e_ident[EI_CLASS])) {
        return header->e_machine == EM_AVR
                   ? FAIL(error, "%s is AVR firmware; run it with 'panelsim avr'", path)
                   : FAIL(error, "%s is built for another processor than panelsim; build it for this computer", path);
    }
    struct stat status;
    if (stat(path, &status) == 0 && (status.st_mode & S_ISUID) && status.st_uid != getuid()) {
        return FAIL(error, "%s is set-user-ID, so panelsim cannot stand in for its devices; no root is needed", path);
    }
    ElfW(Phdr) segment = {0};
    for (size_t i = 0; i < header->e_phnum && segment.p_type != PT_INTERP; i++) {
        read_at(path, &segment, sizeof segment, header->e_phoff + i * sizeof segment);
    }
    return segment.p_type == PT_INTERP ||
           FAIL(error,
                "%s is statically linked, so panelsim cannot stand in for its devices; link it dynamically "
                "(without -static)",
                path);
}

bool program_find(Program *program, const char *name, Error *error)
{
    char path[PATH_MAX];
    if (!search_path(name, program->path, error)) {
        return false;
    }
    memcpy(path, program->path, sizeof path);
    for (int depth = 0; depth < MAX_INTERPRETERS; depth++) {
        FileStart start = {0};
        read_at(path, &start, sizeof start - 1, 0);
        if (memcmp(start.text, ELFMAG, SELFMAG) == 0) {
            return check_elf(path, &start.elf, error);
        }
        if (strncmp(start.text, "#!", 2) != 0) {
            break;
        }
        const char *interpreter = start.text + 2 + strspn(start.text + 2, " \t");
        snprintf(path, sizeof path, "%.*s", (int)strcspn(interpreter, " \t\n"), interpreter);
        if (!is_executable(path)) {
            return strchr(path, '\r')
                       ? FAIL(error, "cannot run %s: its #! line ends in CRLF, which Linux refuses", name)
                       : FAIL(error, "cannot run %s: its interpreter %s: %s", name, path, strerror(errno));
        }
    }
    return true;
}

static void append_to_variable(const char *name, const char *value)
{
    const char *before = getenv(name);
    char *joined = NULL;
    setenv(name, before && *before && asprintf(&joined, "%s:%s", before, value) >= 0 ? joined : value, 1);
    free(joined);
}

static _Noreturn void become_program(const Program *program, char *const *argv, const RunFolder *folder, int report)
{
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    signal(SIGPIPE, SIG_DFL);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    setenv(FOLDER_VARIABLE, folder->work.path, 1);
    append_to_variable("LD_PRELOAD", folder->preload.text);
    /* AddressSanitizer otherwise refuses to run behind a preloaded library. */
    append_to_variable("ASAN_OPTIONS", "verify_asan_link_order=0");
    execvp(program->path, argv);
    int cause = errno;
    _exit(write(report, &cause, sizeof cause) < 0 ? EXIT_FAILURE : EXIT_CANNOT_START);
}

bool program_start(Program *program, char *const *argv, const RunFolder *folder, Error *error)
{
    int report[2], cause = 0;
    /* Orphans come to us, so that the whole family stays in sight. */
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    signal(SIGCHLD, SIG_DFL);
    if (pipe2(report, O_CLOEXEC) < 0) {
        return FAIL(error, "cannot run %s: %s", argv[0], strerror(errno));
    }
    program->id = fork();
    if (program->id == 0) {
        become_program(program, argv, folder, report[1]);
    }
    cause = program->id < 0 ? errno : 0;
    close(report[1]);
    if (read(report[0], &cause, sizeof cause) > 0) {
        waitpid(program->id, NULL, 0);
    }
    close(report[0]);
    program->end_signal = cause ? -1 : (int)syscall(SYS_pidfd_open, program->id, 0);
    return cause == 0 || FAIL(error, "cannot run %s: %s", argv[0], strerror(cause));
}

bool program_reap(Program *program)
{
    int status;
    pid_t ended;
    while ((ended = waitpid(-1, &status, WNOHANG)) > 0) {
        if (ended == program->id) {
            program->has_ended = true;
            program->wait_status = status;
            close(program->end_signal);
            program->end_signal = -1;
        }
    }
    return ended == 0;
}

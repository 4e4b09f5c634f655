/* FST, through GTKWave's reader. That reader trusts its input, exits on errors and cannot be stopped, so it runs in a
 * child process, which sends the wanted signals back as VCD. */
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "traces/readers/reader.h"

#ifdef HAVE_FST
#include <fstapi.h>
#endif

static bool fst_probe(Input *input)
{
    /* A header block, which is 329 bytes long, or a block that holds the whole file gzipped. */
    return input_starts_with(input, "\0\0\0\0\0\0\0\x01\x49", 9) || input_starts_with(input, "\xFE\0\0\0", 4);
}

#ifdef HAVE_FST

enum { HEADER_SECONDS = 20, IDENTIFIER_BASE = 94 };

typedef struct {
    int descriptor;
} Fst;

/* The reader writes a handle as a VCD identifier: digits from '!' up, the lowest first. */
static fstHandle handle_of(uint64_t channel)
{
    fstHandle handle = 0;
    for (fstHandle weight = 1; channel; channel >>= 8, weight *= IDENTIFIER_BASE) {
        handle += weight * ((fstHandle)(channel & 0xFF) - ' ');
    }
    return handle;
}

static bool write_as_vcd(int file, int pipe_end, const Sink *sink)
{
    char path[32];
    snprintf(path, sizeof path, "/dev/fd/%d", file);
    dup2(open("/dev/null", O_WRONLY), STDERR_FILENO);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    signal(SIGINT, SIG_IGN);
    alarm(HEADER_SECONDS);
    FILE *out = fdopen(pipe_end, "w");
    void *context = out ? fstReaderOpen(path) : NULL;
    if (!context || !fstReaderProcessHier(context, out)) {
        return false;
    }
    alarm(0);
    if (sink) {
        fstReaderClrFacProcessMaskAll(context);
        for (size_t i = 0; i < sink->route_count; i++) {
            fstReaderSetFacProcessMask(context, handle_of(sink->routes[i].channel));
        }
        fstReaderIterBlocks(context, NULL, NULL, out);
        fprintf(out, "#%llu\n", (unsigned long long)fstReaderGetEndTime(context));
    }
    return fflush(out) == 0;
}

static ptrdiff_t read_pipe(void *descriptor, uint8_t *bytes, size_t size, Error *error)
{
    ssize_t count = TEMP_FAILURE_RETRY(read(*(int *)descriptor, bytes, size));
    if (count < 0) {
        error_set(error, "cannot read from the FST reader: %s", strerror(errno));
    }
    return count;
}

/* With no sink it takes the signals, and with one the changes. */
static bool read_from_child(Reader *reader, int descriptor, Sink *sink, Error *error)
{
    Input *input = input_from_source(input_name(reader->input), read_pipe, &descriptor, error);
    Reader *inner = input ? reader_open(input, &vcd_format, reader->given_rate, error) : NULL;
    bool succeeded = inner && (!sink || reader_read(inner, sink, error));
    if (succeeded && !sink) {
        reader_take_signals(reader, inner);
        reader->facts.format = reader->format->name;
    }
    reader_close(inner);
    input_close(input);
    return succeeded;
}

static bool fst_read(Reader *reader, Sink *sink, Error *error)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0) {
        return READER_FAIL(reader, 0, error, "cannot start the FST reader: %s", strerror(errno));
    }
    pid_t child = fork();
    if (child == 0) {
        close(ends[0]);
        _exit(!write_as_vcd(((const Fst *)reader->state)->descriptor, ends[1], sink));
    }
    close(ends[1]);
    bool succeeded = child > 0 ? read_from_child(reader, ends[0], sink, error)
                               : READER_FAIL(reader, 0, error, "cannot start the FST reader: %s", strerror(errno));
    int status = 0;
    if (child > 0) {
        kill(child, SIGKILL); /* one that has failed already keeps its own status */
        TEMP_FAILURE_RETRY(waitpid(child, &status, 0));
    }
    close(ends[0]);
    bool has_failed = status != 0 && !(WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL);
    if (has_failed) {
        return READER_FAIL(reader, 0, error, "the FST file is damaged, or its simulation did not close it");
    }
    return succeeded;
}

static bool fst_open(Reader *reader, Error *error)
{
    Fst *fst = reader->state;
    fst->descriptor = input_as_file(reader->input, error);
    return fst->descriptor >= 0 && fst_read(reader, NULL, error);
}

const Format fst_format = {"FST", .probe = fst_probe, .state_size = sizeof(Fst), .open = fst_open, .read = fst_read};

#else

static bool fst_open(Reader *reader, Error *error)
{
    return READER_FAIL(reader, 0, error,
                       "this build cannot read FST; install verilator and build again, or convert with fst2vcd");
}

const Format fst_format = {"FST", .probe = fst_probe, .open = fst_open};

#endif

#include "frontends/output/atomic_file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool fail_on(AtomicFile *file, const char *path, Error *error)
{
    error_set(error, "cannot write %s: %s", path, strerror(errno));
    atomic_file_discard(file);
    return false;
}

static bool names_a_descriptor(const char *path)
{
    return strncmp(path, "/dev/std", 8) == 0 || strncmp(path, "/dev/fd/", 8) == 0 || strncmp(path, "/proc/", 6) == 0;
}

/* A file without a name leaves nothing behind if the process is killed. Not every file system has them. */
static int open_temporary(AtomicFile *file)
{
    const char *slash = strrchr(file->path, '/');
    int folder_length = slash ? (int)(slash - file->path) + 1 : 0;
    char *folder = NULL;
    if (asprintf(&folder, "%.*s.", folder_length, file->path) < 0) {
        return -1;
    }
    int descriptor = -1;
    if (asprintf(&file->temporary, "%spanelsim-%ld-%p", folder, (long)getpid(), (void *)file) < 0) {
        file->temporary = NULL;
    } else {
        descriptor = access("/proc/self/fd", X_OK) == 0 ? open(folder, O_TMPFILE | O_RDWR | O_CLOEXEC, 0666) : -1;
        file->is_unnamed = descriptor >= 0;
        descriptor = file->is_unnamed ? descriptor : open(file->temporary, O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, 0666);
    }
    free(folder);
    return descriptor;
}

bool atomic_file_open(AtomicFile *file, const char *path, Error *error)
{
    *file = (AtomicFile){0};
    struct stat earlier;
    bool is_standard_output = strcmp(path, "-") == 0;
    bool exists = !is_standard_output && stat(path, &earlier) == 0;
    bool is_direct = is_standard_output || (exists && (!S_ISREG(earlier.st_mode) || names_a_descriptor(path)));
    /* A symbolic link stays one, and its target is replaced. */
    file->path = exists && !is_direct ? realpath(path, NULL) : strdup(path);
    if (!file->path || (exists && access(path, W_OK) != 0)) {
        return fail_on(file, path, error);
    }
    if (is_direct) {
        file->stream = is_standard_output ? stdout : fopen(path, "ae");
        return file->stream || fail_on(file, path, error);
    }
    int descriptor = open_temporary(file);
    if (descriptor < 0) {
        return fail_on(file, path, error);
    }
    if (exists) {
        fchmod(descriptor, earlier.st_mode & 0777);
    }
    file->stream = fdopen(descriptor, "w+");
    if (!file->stream) {
        close(descriptor);
    }
    return file->stream || fail_on(file, path, error);
}

bool atomic_file_flush(AtomicFile *file, Error *error)
{
    errno = 0;
    if (fflush(file->stream) == 0 && !ferror(file->stream)) {
        return true;
    }
    /* The stream remembers that a write failed, but not why: one more write finds out. */
    if (!errno && write(fileno(file->stream), "\n", 1) == 1) {
        errno = EIO;
    }
    return errno == EPIPE || FAIL(error, "cannot write %s: %s", file->path, strerror(errno));
}

static bool give_name(AtomicFile *file)
{
    char link[64];
    snprintf(link, sizeof link, "/proc/self/fd/%d", fileno(file->stream));
    return !file->is_unnamed || linkat(AT_FDCWD, link, AT_FDCWD, file->temporary, AT_SYMLINK_FOLLOW) == 0;
}

bool atomic_file_commit(AtomicFile *file, Error *error)
{
    bool is_done = atomic_file_flush(file, error);
    if (is_done && file->temporary) {
        bool is_named = give_name(file);
        bool is_closed = fclose(file->stream) == 0;
        file->stream = NULL;
        if (!is_named || !is_closed || rename(file->temporary, file->path) != 0) {
            return fail_on(file, file->path, error);
        }
    }
    atomic_file_discard(file);
    return is_done;
}

void atomic_file_discard(AtomicFile *file)
{
    if (file->stream && file->stream != stdout) {
        fclose(file->stream);
    }
    if (file->temporary) {
        unlink(file->temporary);
    }
    free(file->temporary);
    free(file->path);
    *file = (AtomicFile){0};
}

bool atomic_file_write(const char *path, const void *bytes, size_t size, Error *error)
{
    AtomicFile file;
    if (!atomic_file_open(&file, path, error)) {
        return false;
    }
    fwrite(bytes, 1, size, file.stream);
    /* These are files that users keep, so they must outlast a power cut too. */
    if (fflush(file.stream) == 0 && file.temporary) {
        fsync(fileno(file.stream));
    }
    return atomic_file_commit(&file, error);
}

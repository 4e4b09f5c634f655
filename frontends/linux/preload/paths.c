/* Makes the devices, and the files of /sys that libraries check them by, appear in the file system. */
#include <dirent.h>
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <sys/xattr.h>
#include <unistd.h>

#include "frontends/linux/preload/preload.h"

enum { NO_NODE = -1 };

typedef struct {
    int node;
    const char *path; /* the one given, or its stand-in in the private folder */
    char stand_in[256];
} Target;

static bool is_in_dev(int folder, const char *path, size_t length)
{
    char parent[PATH_MAX];
    struct stat found, dev;
    snprintf(parent, sizeof parent, "%.*s.", (int)length, path);
    return REAL(fstatat)(folder, parent, &found, 0) == 0 && REAL(stat)("/dev", &dev) == 0 &&
           found.st_dev == dev.st_dev && found.st_ino == dev.st_ino;
}

static void resolve(Target *target, int folder, const char *path)
{
    static const char *const replaced[] = {"/sys/module/spidev", "/sys/bus/gpio/devices/gpiochip0",
                                           "/sys/class/i2c-dev", "/sys/dev/char/254:0"};
    target->node = NO_NODE;
    target->path = path;
    if (!path || !shared_state()) {
        return;
    }
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path, *replacement = NULL;
    for (int node = 0; node < DEVICE_NODE_COUNT; node++) {
        if (strcmp(name, basename(device_nodes[node].path)) == 0 && is_in_dev(folder, path, name - path)) {
            target->node = node;
            replacement = device_nodes[node].path;
        }
    }
    for (size_t i = 0; i < COUNT_OF(replaced); i++) {
        if (strncmp(path, replaced[i], strlen(replaced[i])) == 0) {
            replacement = path;
        }
    }
    if (replacement) {
        snprintf(target->stand_in, sizeof target->stand_in, "%s%s", private_folder(), replacement);
        target->path = target->stand_in;
    }
}

static int open_in(int folder, const char *path, int flags, va_list rest)
{
    mode_t mode = (flags & O_CREAT) || (flags & O_TMPFILE) == O_TMPFILE ? va_arg(rest, mode_t) : 0;
    Target target;
    resolve(&target, folder, path);
    if (target.node != NO_NODE && !(flags & O_PATH)) {
        return device_open(target.node, flags);
    }
    return REAL(openat)(folder, target.path, flags, mode);
}

HOOK(int, openat, int folder, const char *path, int flags, ...)
{
    va_list rest;
    va_start(rest, flags);
    int result = open_in(folder, path, flags, rest);
    va_end(rest);
    return result;
}

HOOK(int, open, const char *path, int flags, ...)
{
    va_list rest;
    va_start(rest, flags);
    int result = open_in(AT_FDCWD, path, flags, rest);
    va_end(rest);
    return result;
}

HOOK(int, __open_2, const char *path, int flags)
{
    return hook_open(path, flags, 0);
}

HOOK(int, __openat_2, int folder, const char *path, int flags)
{
    return hook_openat(folder, path, flags, 0);
}

/* stdio writes past the hooks, straight into the device's socket. Posted requests could overtake that. */
HOOK(FILE *, fdopen, int descriptor, const char *mode)
{
    if (device_of(descriptor)) {
        shared_state()->allows_posting = false;
    }
    return REAL(fdopen)(descriptor, mode);
}

HOOK(FILE *, fopen, const char *path, const char *mode)
{
    Target target;
    resolve(&target, AT_FDCWD, path);
    if (target.node == NO_NODE) {
        return REAL(fopen)(target.path, mode);
    }
    int access = strchr(mode, '+') ? O_RDWR : mode[0] == 'r' ? O_RDONLY : O_WRONLY;
    int descriptor = device_open(target.node, access | (strchr(mode, 'e') ? O_CLOEXEC : 0));
    return descriptor < 0 ? NULL : hook_fdopen(descriptor, mode);
}

HOOK(int, fstatat, int folder, const char *path, struct stat *status, int flags)
{
    Target target;
    resolve(&target, folder, path);
    int result = REAL(fstatat)(folder, target.path, status, flags);
    if (result == 0 && target.node != NO_NODE) {
        status->st_mode = S_IFCHR | (status->st_mode & ~S_IFMT);
        status->st_rdev = makedev(device_nodes[target.node].major, device_nodes[target.node].minor);
    }
    return result;
}

HOOK(int, stat, const char *path, struct stat *status)
{
    return hook_fstatat(AT_FDCWD, path, status, 0);
}

HOOK(int, lstat, const char *path, struct stat *status)
{
    return hook_fstatat(AT_FDCWD, path, status, AT_SYMLINK_NOFOLLOW);
}

HOOK(int, fstat, int descriptor, struct stat *status)
{
    const SharedDevice *device = device_of(descriptor);
    return device && device->kind < DEVICE_NODE_COUNT ? hook_stat(device_nodes[device->kind].path, status)
                                                      : REAL(fstat)(descriptor, status);
}

/* What programs call that were built before glibc 2.33. */
HOOK(int, __xstat, int version, const char *path, struct stat *status)
{
    (void)version;
    return hook_stat(path, status);
}

HOOK(int, __lxstat, int version, const char *path, struct stat *status)
{
    (void)version;
    return hook_lstat(path, status);
}

HOOK(int, statx, int folder, const char *path, int flags, unsigned mask, struct statx *status)
{
    Target target;
    resolve(&target, folder, path);
    int result = REAL(statx)(folder, target.path, flags, mask, status);
    if (result == 0 && target.node != NO_NODE) {
        status->stx_mode = (uint16_t)(S_IFCHR | (status->stx_mode & ~S_IFMT));
        status->stx_rdev_major = device_nodes[target.node].major;
        status->stx_rdev_minor = device_nodes[target.node].minor;
    }
    return result;
}

HOOK(int, faccessat, int folder, const char *path, int mode, int flags)
{
    Target target;
    resolve(&target, folder, path);
    return REAL(faccessat)(folder, target.path, mode, flags);
}

HOOK(int, access, const char *path, int mode)
{
    Target target;
    resolve(&target, AT_FDCWD, path);
    return REAL(access)(target.path, mode);
}

HOOK(ssize_t, getxattr, const char *path, const char *name, void *value, size_t size)
{
    Target target;
    resolve(&target, AT_FDCWD, path);
    return REAL(getxattr)(target.path, name, value, size);
}

HOOK(ssize_t, lgetxattr, const char *path, const char *name, void *value, size_t size)
{
    Target target;
    resolve(&target, AT_FDCWD, path);
    return REAL(lgetxattr)(target.path, name, value, size);
}

HOOK(char *, realpath, const char *path, char *resolved)
{
    Target target;
    resolve(&target, AT_FDCWD, path);
    char *result = REAL(realpath)(target.path, resolved);
    size_t prefix = strlen(private_folder());
    if (result && target.path != path && strncmp(result, private_folder(), prefix) == 0) {
        memmove(result, result + prefix, strlen(result + prefix) + 1);
    }
    return result;
}

HOOK(char *, __realpath_chk, const char *path, char *resolved, size_t capacity)
{
    if (capacity < PATH_MAX) {
        abort();
    }
    return hook_realpath(path, resolved);
}

/* ---- Listing /dev ---- */

static _Thread_local struct {
    DIR *stream;
    int next_node;
    struct dirent entry;
} listing;

static bool is_dev(const char *path)
{
    return path && shared_state() && (strcmp(path, "/dev") == 0 || strcmp(path, "/dev/") == 0);
}

HOOK(DIR *, opendir, const char *path)
{
    Target target;
    resolve(&target, AT_FDCWD, path);
    DIR *stream = REAL(opendir)(target.path);
    if (is_dev(path)) {
        listing.stream = stream;
        listing.next_node = 0;
    }
    return stream;
}

HOOK(int, closedir, DIR *stream)
{
    if (stream == listing.stream) {
        listing.stream = NULL;
    }
    return REAL(closedir)(stream);
}

HOOK(struct dirent *, readdir, DIR *stream)
{
    struct dirent *entry = REAL(readdir)(stream);
    int saved_errno = errno;
    while (!entry && stream == listing.stream && listing.next_node < DEVICE_NODE_COUNT) {
        const char *path = device_nodes[listing.next_node++].path;
        if (REAL(access)(path, F_OK) < 0) {
            entry = &listing.entry;
            *entry = (struct dirent){.d_ino = 1, .d_reclen = sizeof *entry, .d_type = DT_CHR};
            snprintf(entry->d_name, sizeof entry->d_name, "%s", basename(path));
        }
    }
    errno = saved_errno;
    return entry;
}

typedef int EntryFilter(const struct dirent *entry);
typedef int EntryOrder(const struct dirent **first, const struct dirent **second);

/* libgpiod finds chips this way. The stand-in folder's entries join those of the real one. */
HOOK(int, scandir, const char *path, struct dirent ***entries, EntryFilter *filter, EntryOrder *order)
{
    int count = REAL(scandir)(path, entries, filter, order);
    if (count < 0 || !is_dev(path)) {
        return count;
    }
    char folder[PATH_MAX];
    struct dirent **ours = NULL;
    snprintf(folder, sizeof folder, "%s/dev", private_folder());
    int our_count = REAL(scandir)(folder, &ours, filter, order);
    struct dirent **all = realloc(*entries, (count + DEVICE_NODE_COUNT) * sizeof(struct dirent *));
    *entries = all ? all : *entries;
    for (int i = 0; i < our_count; i++) {
        snprintf(folder, sizeof folder, "/dev/%s", ours[i]->d_name);
        if (all && REAL(access)(folder, F_OK) < 0) {
            ours[i]->d_type = DT_CHR;
            all[count++] = ours[i];
        } else {
            free(ours[i]);
        }
    }
    free(ours);
    if (order && all) {
        qsort(all, count, sizeof(struct dirent *), (int (*)(const void *, const void *))order);
    }
    return count;
}

/* On a 64-bit system these are the same functions. */
#ifdef __LP64__
HOOK_ALIAS(open64, open);
HOOK_ALIAS(openat64, openat);
HOOK_ALIAS(__open64_2, __open_2);
HOOK_ALIAS(__openat64_2, __openat_2);
HOOK_ALIAS(fopen64, fopen);
HOOK_ALIAS(stat64, stat);
HOOK_ALIAS(lstat64, lstat);
HOOK_ALIAS(fstat64, fstat);
HOOK_ALIAS(fstatat64, fstatat);
HOOK_ALIAS(__xstat64, __xstat);
HOOK_ALIAS(__lxstat64, __lxstat);
HOOK_ALIAS(readdir64, readdir);
HOOK_ALIAS(scandir64, scandir);
#endif

#include "frontends/linux/run_folder.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include "frontends/cli/resources.h"

static const char folder_name[] = "/panelsim-XXXXXX";

/* A socket's path must be short, and LD_PRELOAD splits its value at spaces and colons. */
static bool make_folder(RunFolder *folder)
{
    const char *places[] = {getenv("XDG_RUNTIME_DIR"), getenv("TMPDIR"), "/tmp", "/dev/shm"};
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        char *place = places[i] ? realpath(places[i], NULL) : NULL;
        bool suits = place && !strpbrk(place, " :$") && strlen(place) + sizeof folder_name <= sizeof folder->path;
        if (suits) {
            snprintf(folder->path, sizeof folder->path, "%s%s", place, folder_name);
        }
        free(place);
        if (suits && mkdtemp(folder->path)) {
            return true;
        }
    }
    folder->path[0] = '\0';
    return false;
}

/* The path of `name` inside the folder, with the folders on the way to it made. */
static char *prepare_path(const RunFolder *folder, const char *name, char path[PATH_MAX])
{
    snprintf(path, PATH_MAX, "%s%s", folder->path, name);
    for (char *slash = strchr(path + strlen(folder->path) + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(path, 0700);
        *slash = '/';
    }
    return path;
}

static bool add_file(const RunFolder *folder, const char *name, const char *text)
{
    char path[PATH_MAX];
    int file = open(prepare_path(folder, name, path), O_WRONLY | O_CREAT | O_CLOEXEC, 0660);
    return file >= 0 && (write(file, text, strlen(text)) >= 0) & (close(file) == 0);
}

static bool add_stand_ins(const RunFolder *folder, uint32_t spi_buffer_size)
{
    char path[PATH_MAX], size[16];
    snprintf(size, sizeof size, "%u\n", spi_buffer_size);
    for (int node = 0; node < DEVICE_NODE_COUNT; node++) {
        if (!add_file(folder, device_nodes[node].path, "")) {
            return false;
        }
    }
    return add_file(folder, "/sys/module/spidev/parameters/bufsiz", size) &&
           add_file(folder, "/sys/class/i2c-dev/i2c-1/name", "panelsim\n") &&
           add_file(folder, "/sys/bus/gpio/devices/gpiochip0/dev", "254:0\n") &&
           symlink("../../../bus/gpio", prepare_path(folder, "/sys/dev/char/254:0/subsystem", path)) == 0;
}

static bool add_shared_memory(RunFolder *folder)
{
    char path[PATH_MAX];
    int file = open(prepare_path(folder, SHARED_FILE, path), O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    if (file < 0) {
        return false;
    }
    errno = posix_fallocate(file, 0, sizeof(Shared));
    void *memory = errno ? MAP_FAILED : mmap(NULL, sizeof(Shared), PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    close(file);
    if (memory == MAP_FAILED) {
        return false;
    }
    folder->shared = memory;
    pthread_mutexattr_t attributes;
    pthread_mutexattr_init(&attributes);
    pthread_mutexattr_setpshared(&attributes, PTHREAD_PROCESS_SHARED);
    pthread_mutexattr_setrobust(&attributes, PTHREAD_MUTEX_ROBUST);
    pthread_mutex_init(&folder->shared->queue_lock, &attributes);
    pthread_mutexattr_destroy(&attributes);
    return true;
}

static bool add_socket(RunFolder *folder)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    snprintf(address.sun_path, sizeof address.sun_path, "%s" SOCKET_FILE, folder->path);
    folder->listener = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    return folder->listener >= 0 && bind(folder->listener, (struct sockaddr *)&address, sizeof address) == 0 &&
           listen(folder->listener, SOMAXCONN) == 0;
}

bool run_folder_create(RunFolder *folder, uint32_t spi_buffer_size, Error *error)
{
    char library[PATH_MAX];
    *folder = (RunFolder){.listener = -1};
    if (!resource_path("libpanelsim-preload.so", library, error)) {
        return false;
    }
    if (!make_folder(folder)) {
        return FAIL(error, "cannot make a temporary folder: %s", strerror(errno));
    }
    snprintf(folder->preload, sizeof folder->preload, "%s/preload.so", folder->path);
    if (symlink(library, folder->preload) < 0 || !add_stand_ins(folder, spi_buffer_size) ||
        !add_shared_memory(folder) || !add_socket(folder)) {
        return FAIL(error, "cannot set up %s: %s", folder->path, strerror(errno));
    }
    folder->shared->spi_buffer_size = spi_buffer_size;
    return true;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status;
    (void)kind;
    (void)place;
    remove(path);
    return 0;
}

void run_folder_remove(RunFolder *folder)
{
    enum { OPEN_FOLDERS = 8 };
    if (folder->listener >= 0) {
        close(folder->listener);
    }
    if (folder->shared) {
        munmap(folder->shared, sizeof(Shared));
    }
    if (folder->path[0]) {
        nftw(folder->path, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
    }
    *folder = (RunFolder){.listener = -1};
}

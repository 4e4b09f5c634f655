#include "frontends/linux/run_folder.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include "frontends/cli/resources.h"

/* The path of `name` inside the folder, with the folders on the way to it made. */
static char *prepare_path(const RunFolder *folder, const char *name, char path[PATH_MAX])
{
    snprintf(path, PATH_MAX, "%s%s", folder->work.path, name);
    for (char *slash = strchr(path + strlen(folder->work.path) + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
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
    if (file < 0) {
        return false;
    }
    bool is_written = write(file, text, strlen(text)) >= 0;
    return close(file) == 0 && is_written;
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
    snprintf(address.sun_path, sizeof address.sun_path, "%s" SOCKET_FILE, folder->work.path);
    folder->listener = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    return folder->listener >= 0 && bind(folder->listener, (struct sockaddr *)&address, sizeof address) == 0 &&
           listen(folder->listener, SOMAXCONN) == 0;
}

bool run_folder_create(RunFolder *folder, uint32_t spi_buffer_size, Error *error)
{
    char library[PATH_MAX];
    *folder = (RunFolder){.listener = -1};
    if (!resource_path("libpanelsim-preload.so", library, error) || !work_folder_make(&folder->work, error)) {
        return false;
    }
    if (strlen(folder->work.path) > MAX_FOLDER_LENGTH) {
        return FAIL(error, "%s is too long a path for a socket; set TMPDIR to a shorter one", folder->work.path);
    }
    folder->preload = work_folder_path(&folder->work, "preload.so");
    if (symlink(library, folder->preload.text) < 0 || !add_stand_ins(folder, spi_buffer_size) ||
        !add_shared_memory(folder) || !add_socket(folder)) {
        return FAIL(error, "cannot set up %s: %s", folder->work.path, strerror(errno));
    }
    folder->shared->spi_buffer_size = spi_buffer_size;
    return true;
}

void run_folder_remove(RunFolder *folder)
{
    if (folder->listener >= 0) {
        close(folder->listener);
    }
    if (folder->shared) {
        munmap(folder->shared, sizeof(Shared));
    }
    work_folder_remove(&folder->work);
    *folder = (RunFolder){.listener = -1};
}

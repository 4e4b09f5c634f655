/* The program's end of the channel to panelsim. */
#include <dlfcn.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/un.h>
#include <unistd.h>

#include "frontends/linux/preload/preload.h"

enum { FIRST_OWN_DESCRIPTOR = 700 };

static Shared *_Atomic shared;
static char folder[MAX_FOLDER_LENGTH + 1];
static pthread_key_t thread_end;

static _Thread_local struct {
    int descriptor;
    ino_t inode; /* 0 if there is no connection */
} connection __attribute__((tls_model("initial-exec")));

AnyFunction *next_function(const char *name, AnyFunction *_Atomic *cache)
{
    AnyFunction *function = *cache;
    if (!function) {
        /* Before glibc 2.36, dlsym() finds the obsolete versions of these. */
        const char *version = strstr(name, "pthread_cond_") ? "GLIBC_2.3.2"
                              : strstr(name, "timer_")      ? "GLIBC_2.3.3"
                                                            : NULL;
        void *address = version ? dlvsym(RTLD_NEXT, name, version) : NULL;
        address = address ? address : dlsym(RTLD_NEXT, name);
        memcpy(&function, &address, sizeof function);
        *cache = function;
    }
    return function;
}

/* The program may have closed the descriptor, and reused its number. */
static bool is_connected(void)
{
    struct stat status;
    return connection.inode && REAL(fstat)(connection.descriptor, &status) == 0 && status.st_ino == connection.inode;
}

static void disconnect(void)
{
    if (is_connected()) {
        close(connection.descriptor);
    }
    connection.inode = 0;
}

static void disconnect_at_thread_end(void *unused)
{
    (void)unused;
    disconnect();
}

/* Other libraries' constructors may call a hook before ours runs, some while they set up malloc(). */
Shared *shared_state(void)
{
    static atomic_flag has_tried = ATOMIC_FLAG_INIT;
    if (shared || !environ || atomic_flag_test_and_set(&has_tried)) {
        return shared;
    }
    const char *name = getenv(FOLDER_VARIABLE);
    if (!name || strlen(name) >= sizeof folder) {
        return NULL;
    }
    int saved_errno = errno;
    char path[sizeof folder + sizeof SHARED_FILE];
    memcpy(folder, name, strlen(name) + 1);
    memcpy(stpcpy(path, folder), SHARED_FILE, sizeof SHARED_FILE);
    int file = (int)REAL(syscall)(SYS_openat, AT_FDCWD, path, O_RDWR | O_CLOEXEC);
    if (file >= 0) {
        void *memory = mmap(NULL, sizeof(Shared), PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
        close(file);
        pthread_key_create(&thread_end, disconnect_at_thread_end);
        shared = memory == MAP_FAILED ? NULL : memory;
    }
    errno = saved_errno;
    return shared;
}

__attribute__((constructor)) static void attach(void)
{
    if (shared_state()) {
        pthread_atfork(NULL, NULL, disconnect);
    }
}

const char *private_folder(void)
{
    return folder;
}

int out_of_the_way(int descriptor)
{
    int moved = fcntl(descriptor, F_DUPFD_CLOEXEC, FIRST_OWN_DESCRIPTOR);
    if (moved < 0) {
        return descriptor;
    }
    close(descriptor);
    return moved;
}

static int thread_channel(void)
{
    if (is_connected()) {
        return connection.descriptor;
    }
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    snprintf(address.sun_path, sizeof address.sun_path, "%s" SOCKET_FILE, folder);
    int channel = out_of_the_way(socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0));
    if (channel < 0) {
        return -1;
    }
    struct stat status;
    if (REAL(syscall)(SYS_connect, channel, &address, sizeof address) < 0 || REAL(fstat)(channel, &status) < 0) {
        close(channel);
        return -1;
    }
    connection.descriptor = channel;
    connection.inode = status.st_ino;
    pthread_setspecific(thread_end, &connection);
    return channel;
}

/* A call on a device is atomic, as the system call is: a signal handler may make another. */
typedef struct {
    sigset_t signals;
    int cancel_state;
} Interruptions;

static void hold_interruptions(Interruptions *before)
{
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before->signals);
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &before->cancel_state);
}

static void allow_interruptions(const Interruptions *before)
{
    pthread_setcancelstate(before->cancel_state, NULL);
    pthread_sigmask(SIG_SETMASK, &before->signals, NULL);
}

static bool send_request(int channel, const Request *request, const void *payload)
{
    struct iovec parts[] = {{(void *)request, sizeof *request}, {(void *)payload, request->size}};
    struct msghdr message = {.msg_iov = parts, .msg_iovlen = COUNT_OF(parts)};
    return channel >= 0 && sendmsg(channel, &message, MSG_NOSIGNAL) == (ssize_t)(sizeof *request + request->size);
}

static bool receive_reply(int channel, Exchange *exchange)
{
    Response *reply = &exchange->reply;
    do {
        _Alignas(struct cmsghdr) char control[CMSG_SPACE(sizeof(int))];
        struct iovec part = {reply, sizeof *reply};
        struct msghdr message = {
            .msg_iov = &part, .msg_iovlen = 1, .msg_control = control, .msg_controllen = sizeof control};
        if (recvmsg(channel, &message, MSG_WAITALL | MSG_CMSG_CLOEXEC) != sizeof *reply) {
            return false;
        }
        if (CMSG_FIRSTHDR(&message)) {
            memcpy(&exchange->descriptor, CMSG_DATA((struct cmsghdr *)control), sizeof(int));
        }
    } while (reply->is_wake_up);
    return reply->size == 0 || (reply->size <= exchange->answer_capacity &&
                                recv(channel, exchange->answer, reply->size, MSG_WAITALL) == (ssize_t)reply->size);
}

int channel_exchange(Exchange *exchange)
{
    int saved_errno = errno;
    Interruptions before;
    hold_interruptions(&before);
    exchange->descriptor = -1;
    int channel = thread_channel();
    errno = 0;
    if (!send_request(channel, &exchange->request, exchange->payload) || !receive_reply(channel, exchange)) {
        exchange->reply = (Response){.result = errno == EFAULT ? -EFAULT : -ENODEV};
        disconnect();
    }
    allow_interruptions(&before);
    errno = saved_errno;
    return exchange->reply.result < 0 ? fail_with(-exchange->reply.result) : exchange->reply.result;
}

bool channel_post(const Request *request, const void *payload)
{
    Shared *state = shared;
    if (!state->allows_posting) {
        return false;
    }
    Interruptions before;
    hold_interruptions(&before);
    if (pthread_mutex_lock(&state->queue_lock) == EOWNERDEAD) {
        pthread_mutex_consistent(&state->queue_lock);
    }
    uint32_t used = state->queue_used;
    size_t size = sizeof *request + padded(request->size);
    bool fits = size <= QUEUE_SIZE - used;
    if (fits) {
        memcpy(state->queue + used, request, sizeof *request);
        memcpy(state->queue + used + sizeof *request, payload, request->size);
        state->queue_used = used + (uint32_t)size;
    }
    pthread_mutex_unlock(&state->queue_lock);
    allow_interruptions(&before);
    return fits;
}

int channel_announce_wait(WaitKind kind, int64_t deadline)
{
    int saved_errno = errno;
    Request request = {.kind = REQUEST_WAIT, .command = kind, .argument = deadline, .thread_id = gettid()};
    int channel = thread_channel();
    if (!send_request(channel, &request, NULL)) {
        channel = -1;
    }
    errno = saved_errno;
    return channel;
}

void channel_discard_wake_ups(int channel)
{
    int saved_errno = errno;
    Response wake_ups[8];
    recv(channel, wake_ups, sizeof wake_ups, MSG_DONTWAIT);
    errno = saved_errno;
}

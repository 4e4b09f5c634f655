#include "frontends/linux/server.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

#include "frontends/app/real_clock.h"

/* ---- Posted requests ---- */

/* Whoever holds the lock may have been stopped by a debugger, and Ctrl-C must still work. */
static bool lock_queue(Server *server)
{
    pthread_mutex_t *lock = &server->board.shared->queue_lock;
    int result = pthread_mutex_trylock(lock);
    while ((result == EBUSY || result == ETIMEDOUT) && !server->board.panel->stop_requested) {
        result = pthread_mutex_timedlock(lock, &(struct timespec){.tv_sec = time(NULL) + 1});
    }
    return result == 0 || (result == EOWNERDEAD && pthread_mutex_consistent(lock) == 0);
}

/* The queue counts as used until it has been played, so that the program's clock never lags behind its writes. */
static bool play_posted(Server *server)
{
    Shared *shared = server->board.shared;
    if (shared->queue_used == 0 || !lock_queue(server)) {
        return false;
    }
    size_t used = shared->queue_used;
    used = MIN(used, QUEUE_SIZE);
    memcpy(server->posted, shared->queue, used);
    for (size_t at = 0; at + sizeof(Request) <= used;) {
        Call call = {.payload = server->posted + at + sizeof(Request), .answer = server->answer};
        memcpy(&call.request, server->posted + at, sizeof(Request));
        at += sizeof(Request) + padded(call.request.size);
        if (at <= used) {
            board_serve(&server->board, &call);
        }
    }
    shared->queue_used = 0;
    pthread_mutex_unlock(&shared->queue_lock);
    return true;
}

/* ---- Threads ---- */

static bool send_reply(const Thread *thread, const Call *call)
{
    _Alignas(struct cmsghdr) char control[CMSG_SPACE(sizeof(int))] = {0};
    struct iovec parts[] = {{(void *)&call->reply, sizeof call->reply}, {call->answer, call->reply.size}};
    struct msghdr message = {.msg_iov = parts, .msg_iovlen = COUNT_OF(parts)};
    if (call->descriptor >= 0 && call->reply.result >= 0) {
        message.msg_control = control;
        message.msg_controllen = sizeof control;
        struct cmsghdr *header = (struct cmsghdr *)control;
        *header =
            (struct cmsghdr){.cmsg_len = CMSG_LEN(sizeof(int)), .cmsg_level = SOL_SOCKET, .cmsg_type = SCM_RIGHTS};
        memcpy(CMSG_DATA(header), &call->descriptor, sizeof(int));
    }
    return sendmsg(thread->socket, &message, MSG_NOSIGNAL) == (ssize_t)(sizeof call->reply + call->reply.size);
}

static bool receive_all(const Thread *thread, void *bytes, size_t size)
{
    return size == 0 || recv(thread->socket, bytes, size, MSG_WAITALL) == (ssize_t)size;
}

/* False if the thread has gone. */
static bool serve_thread(Server *server, Thread *thread)
{
    Call call = {.payload = server->payload, .answer = server->answer};
    if (!receive_all(thread, &call.request, sizeof call.request) || call.request.size > MAX_PAYLOAD ||
        !receive_all(thread, call.payload, call.request.size)) {
        return false;
    }
    if (call.request.kind == REQUEST_WAIT) {
        *thread = (Thread){thread->socket, (pid_t)call.request.thread_id, call.request.command, call.request.argument,
                           server->board.shared->now_ns};
        return true;
    }
    board_serve(&server->board, &call);
    bool was_sent = send_reply(thread, &call);
    if (call.descriptor >= 0) {
        close(call.descriptor);
    }
    return was_sent;
}

static void accept_thread(Server *server)
{
    int socket = accept4(server->listener, NULL, NULL, SOCK_CLOEXEC);
    if (socket < 0) {
        return;
    }
    if (server->thread_count == MAX_THREADS) {
        close(socket);
        return;
    }
    /* A program that stops in mid-request must not hold up the run for ever. */
    struct timeval patience = {.tv_sec = 30};
    setsockopt(socket, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
    setsockopt(socket, SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof patience);
    server->threads[server->thread_count++] = (Thread){.socket = socket};
}

void server_wake_until(Server *server, int64_t time_ns)
{
    static const Response wake_up = {.is_wake_up = true};
    for (Thread *thread = server->threads; thread < server->threads + server->thread_count; thread++) {
        if (thread->wait != WAIT_NONE && thread->deadline_ns <= time_ns) {
            thread->notices_by_ns = thread->wait == WAIT_LOCK ? real_clock_ns(CLOCK_MONOTONIC) + 10 * LOCK_SLICE_NS : 0;
            thread->wait = WAIT_NONE;
            send(thread->socket, &wake_up, sizeof wake_up, MSG_DONTWAIT | MSG_NOSIGNAL);
        }
    }
}

/* ---- Devices ---- */

/* What arrives on a device's own socket was written through stdio, which no preloaded library can intercept. */
static void serve_device(Server *server, uint32_t slot, bool was_closed)
{
    Board *board = &server->board;
    Device *device = &board->devices[slot];
    ssize_t size;
    while ((size = recv(device->socket, server->payload, MAX_PAYLOAD, MSG_DONTWAIT)) > 0) {
        Call call = {{REQUEST_WRITE, (uint32_t)size, slot}, server->payload, server->answer};
        board->shared->allows_posting = false;
        board_serve(board, &call);
    }
    if (was_closed) {
        board_close(board, device);
    }
}

bool server_poll(Server *server, int interruption, int64_t patience_ns, int64_t *waited_ns)
{
    /* Threads come before devices: if a request is seen, then so is every close() that preceded it. */
    struct pollfd files[MAX_THREADS + MAX_DEVICES + 2];
    size_t thread_count = server->thread_count, slot_count = server->board.shared->slots_used;
    slot_count = MIN(slot_count, MAX_DEVICES);
    struct pollfd *devices = files + thread_count, *others = devices + slot_count;
    for (size_t i = 0; i < thread_count; i++) {
        files[i] = (struct pollfd){.fd = server->threads[i].socket, .events = POLLIN};
    }
    for (size_t slot = 0; slot < slot_count; slot++) {
        devices[slot] = (struct pollfd){.fd = server->board.devices[slot].socket, .events = POLLIN};
    }
    others[0] = (struct pollfd){.fd = server->listener, .events = POLLIN};
    others[1] = (struct pollfd){.fd = interruption, .events = POLLIN};

    int64_t began = real_clock_ns(CLOCK_MONOTONIC);
    int ready = ppoll(files, thread_count + slot_count + 2, &(struct timespec){.tv_nsec = patience_ns}, NULL);
    *waited_ns = real_clock_ns(CLOCK_MONOTONIC) - began;

    bool has_played = play_posted(server);
    for (uint32_t slot = 0; slot < slot_count; slot++) {
        if (devices[slot].revents) {
            serve_device(server, slot, devices[slot].revents & POLLHUP);
        }
    }
    for (size_t i = thread_count; i-- > 0;) {
        if (files[i].revents && !serve_thread(server, &server->threads[i])) {
            close(server->threads[i].socket);
            server->threads[i] = server->threads[--server->thread_count];
        }
    }
    if (others[0].revents) {
        accept_thread(server);
    }
    return ready > 0 || has_played;
}

void server_close(Server *server)
{
    while (server->thread_count > 0) {
        close(server->threads[--server->thread_count].socket);
    }
    for (Device *device = server->board.devices; device < server->board.devices + MAX_DEVICES; device++) {
        if (device->socket >= 0) {
            board_close(&server->board, device);
        }
    }
}

/* Sleeps, and the time-outs of poll(), select() and epoll, run in simulated time. */
#include <poll.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <sys/select.h>
#include <sys/socket.h>
#include <threads.h>
#include <unistd.h>

#include "frontends/linux/preload/preload.h"

static const struct timespec no_time;

/* ---- The network cannot be hurried ---- */

static _Atomic int network_sockets[16];

HOOK(int, connect, int descriptor, const struct sockaddr *address, socklen_t size)
{
    if (address && (address->sa_family == AF_INET || address->sa_family == AF_INET6)) {
        network_sockets[(unsigned)descriptor % COUNT_OF(network_sockets)] = descriptor;
    }
    return REAL(connect)(descriptor, __extension__(__CONST_SOCKADDR_ARG){address}, size);
}

static bool uses_network(void)
{
    int saved_errno = errno;
    bool found = false;
    for (size_t i = 0; i < COUNT_OF(network_sockets) && !found; i++) {
        int descriptor = network_sockets[i], family = AF_UNIX;
        socklen_t size = sizeof family;
        found = descriptor > 0 && getsockopt(descriptor, SOL_SOCKET, SO_DOMAIN, &family, &size) == 0 &&
                (family == AF_INET || family == AF_INET6);
    }
    errno = saved_errno;
    return found;
}

int wait_until(int64_t deadline, struct pollfd *files, nfds_t count, const sigset_t *signals)
{
    WaitKind kind = count == 0 ? WAIT_SLEEP : uses_network() ? WAIT_OUTSIDE : WAIT_EVENT;
    int ready = count ? REAL(ppoll)(files, count, &no_time, signals) : 0;
    while (ready == 0 && simulated_now() < deadline) {
        int channel = channel_announce_wait(kind, deadline);
        if (channel < 0) {
            struct timespec left = time_left(deadline);
            return REAL(ppoll)(files, count, &left, signals);
        }
        files[count] = (struct pollfd){.fd = channel, .events = POLLIN};
        ready = REAL(ppoll)(files, count + 1, NULL, signals);
        if (ready > 0 && files[count].revents) {
            channel_discard_wake_ups(channel);
            ready--;
        }
        if (ready != 0) {
            channel_announce_wait(WAIT_NONE, NO_DEADLINE);
        }
    }
    return ready;
}

/* ---- Sleeps ---- */

HOOK(int, clock_nanosleep, clockid_t clock, int flags, const struct timespec *time, struct timespec *left)
{
    if (!is_simulated_clock(clock) || !is_valid_time(time)) {
        return REAL(clock_nanosleep)(clock, flags, time, left);
    }
    int64_t deadline = flags & TIMER_ABSTIME ? deadline_at(clock, time) : deadline_after(time);
    struct pollfd channel;
    if (wait_until(deadline, &channel, 0, NULL) == 0) {
        return 0;
    }
    if (left && !(flags & TIMER_ABSTIME)) {
        *left = time_left(deadline);
    }
    return EINTR;
}

HOOK(int, nanosleep, const struct timespec *span, struct timespec *left)
{
    int failure = hook_clock_nanosleep(CLOCK_MONOTONIC, 0, span, left);
    return failure ? fail_with(failure) : 0;
}

HOOK(int, thrd_sleep, const struct timespec *span, struct timespec *left)
{
    int failure = hook_clock_nanosleep(CLOCK_MONOTONIC, 0, span, left);
    return failure == 0 ? 0 : failure == EINTR ? -1 : -2;
}

HOOK(int, usleep, useconds_t microseconds)
{
    struct timespec span = timespec_of(microseconds * INT64_C(1000));
    return hook_nanosleep(&span, NULL);
}

HOOK(unsigned, sleep, unsigned seconds)
{
    struct timespec span = {.tv_sec = seconds};
    return hook_nanosleep(&span, &span) == 0 ? 0 : (unsigned)span.tv_sec;
}

/* ---- Waits for descriptors. With no time-out, or one of zero, time plays no part. ---- */

static bool is_timed(const struct timespec *span)
{
    return shared_state() && is_valid_time(span) && (span->tv_sec || span->tv_nsec);
}

HOOK(int, ppoll, struct pollfd *files, nfds_t count, const struct timespec *span, const sigset_t *signals)
{
    struct pollfd *all = is_timed(span) ? calloc(count + 1, sizeof *all) : NULL;
    if (!all) {
        return REAL(ppoll)(files, count, span, signals);
    }
    for (nfds_t i = 0; i < count; i++) {
        all[i] = (struct pollfd){.fd = files[i].fd, .events = files[i].events};
    }
    int ready = wait_until(deadline_after(span), all, count, signals);
    for (nfds_t i = 0; i < count; i++) {
        files[i].revents = all[i].revents;
    }
    free(all);
    return ready;
}

HOOK(int, poll, struct pollfd *files, nfds_t count, int milliseconds)
{
    struct timespec span = timespec_of(milliseconds * INT64_C(1000000));
    return hook_ppoll(files, count, milliseconds < 0 ? NULL : &span, NULL);
}

HOOK(int, __poll_chk, struct pollfd *files, nfds_t count, int milliseconds, size_t capacity)
{
    if (count > capacity / sizeof *files) {
        abort();
    }
    return hook_poll(files, count, milliseconds);
}

HOOK(int, __ppoll_chk, struct pollfd *files, nfds_t count, const struct timespec *span, const sigset_t *signals,
     size_t capacity)
{
    if (count > capacity / sizeof *files) {
        abort();
    }
    return hook_ppoll(files, count, span, signals);
}

static int select_until(int64_t deadline, int limit, fd_set *reads, fd_set *writes, fd_set *faults,
                        const sigset_t *signals)
{
    struct pollfd files[FD_SETSIZE + 1];
    nfds_t count = 0;
    for (int file = 0; file < limit; file++) {
        int events = (reads && FD_ISSET(file, reads) ? POLLIN : 0) | (writes && FD_ISSET(file, writes) ? POLLOUT : 0) |
                     (faults && FD_ISSET(file, faults) ? POLLPRI : 0);
        if (events) {
            files[count++] = (struct pollfd){.fd = file, .events = (short)events};
        }
    }
    if (wait_until(deadline, files, count, signals) < 0) {
        return -1;
    }
    return REAL(pselect)(limit, reads, writes, faults, &no_time, signals);
}

HOOK(int, pselect, int limit, fd_set *reads, fd_set *writes, fd_set *faults, const struct timespec *span,
     const sigset_t *signals)
{
    if (!is_timed(span) || limit > FD_SETSIZE) {
        return REAL(pselect)(limit, reads, writes, faults, span, signals);
    }
    return select_until(deadline_after(span), limit, reads, writes, faults, signals);
}

HOOK(int, select, int limit, fd_set *reads, fd_set *writes, fd_set *faults, struct timeval *timeout)
{
    struct timespec span = no_time;
    if (timeout) {
        span = (struct timespec){timeout->tv_sec + timeout->tv_usec / 1000000, timeout->tv_usec % 1000000 * 1000};
    }
    if (!timeout || !is_timed(&span) || limit > FD_SETSIZE) {
        return REAL(select)(limit, reads, writes, faults, timeout);
    }
    int64_t deadline = deadline_after(&span);
    int ready = select_until(deadline, limit, reads, writes, faults, NULL);
    span = time_left(deadline);
    *timeout = (struct timeval){span.tv_sec, span.tv_nsec / 1000};
    return ready;
}

HOOK(int, epoll_pwait, int set, struct epoll_event *events, int capacity, int milliseconds, const sigset_t *signals)
{
    if (milliseconds <= 0 || !shared_state()) {
        return REAL(epoll_pwait)(set, events, capacity, milliseconds, signals);
    }
    int64_t deadline = simulated_now() + milliseconds * INT64_C(1000000);
    for (;;) {
        struct pollfd files[2] = {{.fd = set, .events = POLLIN}};
        int ready = REAL(epoll_pwait)(set, events, capacity, 0, signals);
        if (ready != 0 || (ready = wait_until(deadline, files, 1, signals)) <= 0) {
            return ready;
        }
    }
}

HOOK(int, epoll_wait, int set, struct epoll_event *events, int capacity, int milliseconds)
{
    return hook_epoll_pwait(set, events, capacity, milliseconds, NULL);
}

/* The program's clocks show simulated time. Those of processor time are left alone. */
#include <sys/time.h>

#include "frontends/linux/preload/preload.h"

int64_t simulated_now(void)
{
    Shared *shared = shared_state();
    if (shared->queue_used) {
        channel_exchange(&(Exchange){.request = {.kind = REQUEST_FLUSH}});
    }
    return shared->now_ns;
}

static bool is_calendar(clockid_t clock)
{
    return clock == CLOCK_REALTIME || clock == CLOCK_REALTIME_COARSE || clock == CLOCK_TAI;
}

bool is_simulated_clock(clockid_t clock)
{
    bool is_steady = clock == CLOCK_MONOTONIC || clock == CLOCK_MONOTONIC_RAW || clock == CLOCK_MONOTONIC_COARSE ||
                     clock == CLOCK_BOOTTIME;
    return (is_steady || is_calendar(clock)) && shared_state();
}

static int64_t base_of(clockid_t clock)
{
    return is_calendar(clock) ? shared_state()->realtime_base_ns : shared_state()->monotonic_base_ns;
}

bool is_valid_time(const struct timespec *time)
{
    return time && time->tv_sec >= 0 && time->tv_nsec >= 0 && time->tv_nsec < NS_PER_SECOND;
}

static int64_t shifted(const struct timespec *time, int64_t shift)
{
    bool is_far = time->tv_sec > INT64_MAX / 2 / NS_PER_SECOND;
    return is_far ? NO_DEADLINE : time->tv_sec * NS_PER_SECOND + time->tv_nsec + shift;
}

int64_t deadline_after(const struct timespec *span)
{
    return shifted(span, simulated_now());
}

int64_t deadline_at(clockid_t clock, const struct timespec *time)
{
    return shifted(time, -base_of(clock));
}

struct timespec timespec_of(int64_t ns)
{
    return (struct timespec){ns / NS_PER_SECOND, ns % NS_PER_SECOND};
}

struct timespec time_left(int64_t deadline)
{
    int64_t left = deadline - simulated_now();
    return timespec_of(MAX(left, 0));
}

HOOK(int, clock_gettime, clockid_t clock, struct timespec *time)
{
    if (!is_simulated_clock(clock)) {
        return REAL(clock_gettime)(clock, time);
    }
    Shared *shared = shared_state();
    simulated_now();
    *time = timespec_of(base_of(clock) + atomic_fetch_add(&shared->now_ns, shared->clock_read_ns));
    return 0;
}

HOOK(int, gettimeofday, struct timeval *time, void *zone)
{
    struct timeval real;
    if (zone) {
        REAL(gettimeofday)(&real, zone);
    }
    if (time) {
        struct timespec now;
        hook_clock_gettime(CLOCK_REALTIME, &now);
        *time = (struct timeval){now.tv_sec, now.tv_nsec / 1000};
    }
    return 0;
}

HOOK(time_t, time, time_t *copy)
{
    struct timespec now;
    hook_clock_gettime(CLOCK_REALTIME, &now);
    if (copy) {
        *copy = now.tv_sec;
    }
    return now.tv_sec;
}

HOOK(int, timespec_get, struct timespec *time, int base)
{
    return base == TIME_UTC && hook_clock_gettime(CLOCK_REALTIME, time) == 0 ? base : 0;
}

clockid_t likely_clock(const struct timespec *time)
{
    return time->tv_sec > shared_state()->realtime_base_ns / NS_PER_SECOND / 2 ? CLOCK_REALTIME : CLOCK_MONOTONIC;
}

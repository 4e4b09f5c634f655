/* Timed waits for other threads. panelsim cannot wake these, so they wait in short slices of real time and look at
 * the simulated clock in between. */
#include <linux/futex.h>
#include <semaphore.h>
#include <stdarg.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "frontends/linux/preload/preload.h"

/* Waits until a time of the real CLOCK_MONOTONIC, and returns 0 or an errno. */
typedef int Attempt(void *object, const struct timespec *until);

typedef enum { OUTLASTS_SIGNALS, ENDS_ON_SIGNAL } SignalRule;

static int wait_in_slices(Attempt *attempt, void *object, int64_t deadline, SignalRule rule)
{
    unsigned signals_before = current_slice.signals_handled;
    int channel = -1, result = ETIMEDOUT;
    if (simulated_now() < deadline) {
        channel = channel_announce_wait(WAIT_LOCK, deadline);
    }
    if (channel < 0) {
        return attempt(object, &(struct timespec){0});
    }
    while (result == ETIMEDOUT && shared_state()->now_ns < deadline) {
        struct timespec now;
        REAL(clock_gettime)(CLOCK_MONOTONIC, &now);
        current_slice.until = timespec_of(now.tv_sec * NS_PER_SECOND + now.tv_nsec + LOCK_SLICE_NS);
        bool was_interrupted = rule == ENDS_ON_SIGNAL && current_slice.signals_handled != signals_before;
        result = was_interrupted ? EINTR : attempt(object, &current_slice.until);
    }
    channel_announce_wait(WAIT_NONE, NO_DEADLINE);
    channel_discard_wake_ups(channel);
    return result;
}

static int try_semaphore(void *semaphore, const struct timespec *until)
{
    return REAL(sem_clockwait)(semaphore, CLOCK_MONOTONIC, until) == 0 ? 0 : errno;
}

HOOK(int, sem_clockwait, sem_t *semaphore, clockid_t clock, const struct timespec *time)
{
    if (!is_simulated_clock(clock) || !is_valid_time(time)) {
        return REAL(sem_clockwait)(semaphore, clock, time);
    }
    int failure = wait_in_slices(try_semaphore, semaphore, deadline_at(clock, time), ENDS_ON_SIGNAL);
    return failure ? fail_with(failure) : 0;
}

HOOK(int, sem_timedwait, sem_t *semaphore, const struct timespec *time)
{
    return hook_sem_clockwait(semaphore, CLOCK_REALTIME, time);
}

static int try_mutex(void *mutex, const struct timespec *until)
{
    return REAL(pthread_mutex_clocklock)(mutex, CLOCK_MONOTONIC, until);
}

HOOK(int, pthread_mutex_clocklock, pthread_mutex_t *mutex, clockid_t clock, const struct timespec *time)
{
    if (!is_simulated_clock(clock) || !is_valid_time(time)) {
        return REAL(pthread_mutex_clocklock)(mutex, clock, time);
    }
    return wait_in_slices(try_mutex, mutex, deadline_at(clock, time), OUTLASTS_SIGNALS);
}

HOOK(int, pthread_mutex_timedlock, pthread_mutex_t *mutex, const struct timespec *time)
{
    return hook_pthread_mutex_clocklock(mutex, CLOCK_REALTIME, time);
}

/* A signal that comes between two slices would be lost, so signals are counted. Variables that share a counter cause
 * spurious wake-ups, which POSIX allows. */
static _Atomic unsigned *signal_counter(const pthread_cond_t *condition)
{
    static _Atomic unsigned counters[1021];
    return &counters[(uintptr_t)condition % COUNT_OF(counters)];
}

HOOK(int, pthread_cond_signal, pthread_cond_t *condition)
{
    ++*signal_counter(condition);
    return REAL(pthread_cond_signal)(condition);
}

HOOK(int, pthread_cond_broadcast, pthread_cond_t *condition)
{
    ++*signal_counter(condition);
    return REAL(pthread_cond_broadcast)(condition);
}

typedef struct {
    pthread_cond_t *condition;
    pthread_mutex_t *mutex;
    unsigned signals_before;
} ConditionWait;

static int try_condition(void *object, const struct timespec *until)
{
    const ConditionWait *wait = object;
    int result = REAL(pthread_cond_clockwait)(wait->condition, wait->mutex, CLOCK_MONOTONIC, until);
    return result == ETIMEDOUT && *signal_counter(wait->condition) != wait->signals_before ? 0 : result;
}

HOOK(int, pthread_cond_clockwait, pthread_cond_t *condition, pthread_mutex_t *mutex, clockid_t clock,
     const struct timespec *time)
{
    if (!is_simulated_clock(clock) || !is_valid_time(time)) {
        return REAL(pthread_cond_clockwait)(condition, mutex, clock, time);
    }
    ConditionWait wait = {condition, mutex, *signal_counter(condition)};
    return wait_in_slices(try_condition, &wait, deadline_at(clock, time), OUTLASTS_SIGNALS);
}

HOOK(int, pthread_cond_timedwait, pthread_cond_t *condition, pthread_mutex_t *mutex, const struct timespec *time)
{
    if (!shared_state() || !is_valid_time(time)) {
        return REAL(pthread_cond_timedwait)(condition, mutex, time);
    }
    return hook_pthread_cond_clockwait(condition, mutex, likely_clock(time), time);
}

/* The standard libraries of C++ and Rust make futex calls of their own. */
typedef struct {
    long address, operation, expected, bits;
} FutexWait;

static int try_futex(void *object, const struct timespec *until)
{
    const FutexWait *wait = object;
    long result = REAL(syscall)(SYS_futex, wait->address, wait->operation, wait->expected, until, NULL, wait->bits);
    return result == 0 ? 0 : errno;
}

HOOK(long, syscall, long number, ...)
{
    va_list rest;
    va_start(rest, number);
    long first = va_arg(rest, long), second = va_arg(rest, long), third = va_arg(rest, long);
    const struct timespec *time = va_arg(rest, const struct timespec *);
    long fifth = va_arg(rest, long), sixth = va_arg(rest, long);
    va_end(rest);
    int command = (int)second & FUTEX_CMD_MASK;
    if (number != SYS_futex || (command != FUTEX_WAIT && command != FUTEX_WAIT_BITSET) || !is_valid_time(time) ||
        !shared_state()) {
        return REAL(syscall)(number, first, second, third, time, fifth, sixth);
    }
    FutexWait wait = {first, FUTEX_WAIT_BITSET | (second & FUTEX_PRIVATE_FLAG), third,
                      command == FUTEX_WAIT ? FUTEX_BITSET_MATCH_ANY : sixth};
    clockid_t clock = second & FUTEX_CLOCK_REALTIME ? CLOCK_REALTIME : CLOCK_MONOTONIC;
    int64_t deadline = command == FUTEX_WAIT ? deadline_after(time) : deadline_at(clock, time);
    int failure = wait_in_slices(try_futex, &wait, deadline, ENDS_ON_SIGNAL);
    return failure ? fail_with(failure) : 0;
}

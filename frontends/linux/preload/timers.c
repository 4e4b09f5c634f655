/* alarm(), interval timers, POSIX timers and timerfds run in simulated time. The kernel's timer stays disarmed; a
 * thread of ours waits for the deadline and then makes it expire, so signals and descriptors behave as they always do.
 */
#include <poll.h>
#include <signal.h>
#include <sys/eventfd.h>
#include <sys/ioctl.h>
#include <sys/time.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "frontends/linux/preload/preload.h"

/* From linux/timerfd.h, which cannot be included beside libc's headers. */
#define TIMERFD_SET_TICKS _IOW('T', 0, uint64_t)

typedef enum { TIMER_FREE, TIMER_ALARM, TIMER_POSIX, TIMER_DESCRIPTOR } TimerKind;

typedef struct {
    TimerKind kind;
    union {
        uintptr_t key;
        timer_t posix;
    };
    int64_t due, interval;
    uint64_t unread; /* expirations of a timerfd */
} SimulatedTimer;

static const struct itimerspec disarmed, at_once = {.it_value.tv_nsec = 1};

static SimulatedTimer timers[64];
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static int doorbell = -1; /* tells the thread of a change; -1 while there is no thread */

/* alarm() may be called from a signal handler. */
static void lock_timers(sigset_t *signals)
{
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, signals);
    pthread_mutex_lock(&lock);
}

static void unlock_timers(const sigset_t *signals)
{
    pthread_mutex_unlock(&lock);
    pthread_sigmask(SIG_SETMASK, signals, NULL);
}

static void forget_timers_in_child(void)
{
    for (size_t i = 0; i < COUNT_OF(timers); i++) {
        timers[i].kind = TIMER_FREE;
    }
    doorbell = -1;
    pthread_mutex_init(&lock, NULL);
}

__attribute__((constructor)) static void watch_forks(void)
{
    pthread_atfork(NULL, NULL, forget_timers_in_child);
}

/* ---- The thread ---- */

/* The kernel sends the signal a moment later. If we slept meanwhile, time would jump on without it. */
static void expire_posix_timer(timer_t timer)
{
    struct itimerspec left = at_once;
    int result = REAL(timer_settime)(timer, 0, &at_once, NULL);
    while (result == 0 && left.it_value.tv_nsec != 0) {
        result = REAL(timer_gettime)(timer, &left);
    }
}

static void expire(SimulatedTimer *timer, uint64_t count)
{
    if (timer->kind == TIMER_ALARM) {
        kill(getpid(), SIGALRM);
    } else if (timer->kind == TIMER_POSIX) {
        expire_posix_timer(timer->posix);
    } else {
        struct pollfd file = {.fd = (int)timer->key, .events = POLLIN};
        timer->unread = count + (REAL(poll)(&file, 1, 0) > 0 ? timer->unread : 0);
        if (REAL(timerfd_settime)(file.fd, 0, &disarmed, NULL) < 0) {
            timer->kind = TIMER_FREE; /* it has been closed */
        } else if (REAL(ioctl)(file.fd, TIMERFD_SET_TICKS, &timer->unread) < 0) {
            REAL(timerfd_settime)(file.fd, 0, &at_once, NULL);
        }
    }
}

/* Returns the next deadline. */
static int64_t expire_due_timers(void)
{
    int64_t now = simulated_now(), next = NO_DEADLINE;
    for (SimulatedTimer *timer = timers; timer < timers + COUNT_OF(timers); timer++) {
        if (timer->kind != TIMER_FREE && timer->due <= now) {
            int64_t count = timer->interval ? 1 + (now - timer->due) / timer->interval : 1;
            timer->due = timer->interval ? timer->due + count * timer->interval : NO_DEADLINE;
            expire(timer, (uint64_t)count);
        }
        next = timer->kind != TIMER_FREE ? MIN(next, timer->due) : next;
    }
    return next;
}

/* It starts with all signals blocked, and ends when no timer is armed or the program has closed its doorbell. */
static void *keep_timers(void *unused)
{
    (void)unused;
    pthread_mutex_lock(&lock);
    struct pollfd files[2] = {{.fd = doorbell, .events = POLLIN}};
    for (int64_t next; !(files[0].revents & POLLNVAL) && (next = expire_due_timers()) != NO_DEADLINE;) {
        eventfd_t rings;
        pthread_mutex_unlock(&lock);
        wait_until(next, files, 1, NULL);
        pthread_mutex_lock(&lock);
        eventfd_read(doorbell, &rings);
    }
    close(doorbell);
    doorbell = -1;
    pthread_mutex_unlock(&lock);
    return NULL;
}

static void tell_thread(void)
{
    pthread_t thread;
    if (doorbell >= 0) {
        eventfd_write(doorbell, 1);
        return;
    }
    doorbell = out_of_the_way(eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK));
    if (pthread_create(&thread, NULL, keep_timers, NULL) == 0) {
        pthread_detach(thread);
    }
}

/* ---- The table ---- */

static SimulatedTimer *find_timer(TimerKind kind, uintptr_t key)
{
    for (SimulatedTimer *timer = timers; timer < timers + COUNT_OF(timers); timer++) {
        if (timer->kind == kind && (kind == TIMER_FREE || timer->key == key)) {
            return timer;
        }
    }
    return NULL;
}

/* Decides whether a new timer is simulated. One that does not fit the table counts real time. */
static void enrol(TimerKind kind, uintptr_t key, bool is_simulated)
{
    sigset_t signals;
    lock_timers(&signals);
    SimulatedTimer *timer = find_timer(kind, key);
    timer = timer ? timer : find_timer(TIMER_FREE, 0);
    if (timer) {
        *timer = (SimulatedTimer){is_simulated ? kind : TIMER_FREE, {key}, NO_DEADLINE};
    }
    unlock_timers(&signals);
}

static int64_t deadline_for(const struct timespec *value, bool is_absolute)
{
    if (value->tv_sec == 0 && value->tv_nsec == 0) {
        return NO_DEADLINE;
    }
    return is_absolute ? deadline_at(likely_clock(value), value) : deadline_after(value);
}

/* `setting` and `before` may be NULL. False if the call is the kernel's to answer. */
static bool exchange(TimerKind kind, uintptr_t key, bool is_absolute, const struct itimerspec *setting,
                     struct itimerspec *before)
{
    if (!shared_state() || (setting && !(is_valid_time(&setting->it_value) && is_valid_time(&setting->it_interval)))) {
        return false;
    }
    sigset_t signals;
    lock_timers(&signals);
    SimulatedTimer *timer = find_timer(kind, key);
    if (!timer && kind == TIMER_ALARM && (timer = find_timer(TIMER_FREE, 0))) {
        *timer = (SimulatedTimer){kind, {key}, NO_DEADLINE};
    }
    if (timer) {
        SimulatedTimer old = *timer;
        if (setting) {
            timer->due = deadline_for(&setting->it_value, is_absolute);
            timer->interval =
                MIN(setting->it_interval.tv_sec, INT32_MAX) * NS_PER_SECOND + setting->it_interval.tv_nsec;
        }
        if (before) {
            *before = (struct itimerspec){timespec_of(old.interval),
                                          old.due == NO_DEADLINE ? disarmed.it_value : time_left(old.due)};
        }
        if (timer->due != old.due) {
            tell_thread();
        }
    }
    unlock_timers(&signals);
    return timer != NULL;
}

/* ---- The hooks ---- */

static struct itimerspec spec_of(const struct itimerval *value)
{
    struct itimerspec spec;
    TIMEVAL_TO_TIMESPEC(&value->it_value, &spec.it_value);
    TIMEVAL_TO_TIMESPEC(&value->it_interval, &spec.it_interval);
    return spec;
}

static bool exchange_alarm(int which, const struct itimerspec *setting, struct itimerval *before)
{
    struct itimerspec old;
    if (which != ITIMER_REAL || !exchange(TIMER_ALARM, 0, false, setting, &old)) {
        return false;
    }
    if (before) {
        TIMESPEC_TO_TIMEVAL(&before->it_value, &old.it_value);
        TIMESPEC_TO_TIMEVAL(&before->it_interval, &old.it_interval);
    }
    return true;
}

HOOK(int, setitimer, int which, const struct itimerval *setting, struct itimerval *before)
{
    struct itimerspec spec = setting ? spec_of(setting) : disarmed;
    return exchange_alarm(which, &spec, before) ? 0 : REAL(setitimer)(which, setting, before);
}

HOOK(int, getitimer, int which, struct itimerval *value)
{
    return exchange_alarm(which, NULL, value) ? 0 : REAL(getitimer)(which, value);
}

HOOK(unsigned, alarm, unsigned seconds)
{
    struct itimerval before = {0};
    hook_setitimer(ITIMER_REAL, &(struct itimerval){.it_value.tv_sec = seconds}, &before);
    return (unsigned)before.it_value.tv_sec + (before.it_value.tv_usec > 0);
}

HOOK(int, timer_create, clockid_t clock, struct sigevent *event, timer_t *timer)
{
    int result = REAL(timer_create)(clock, event, timer);
    if (result == 0) {
        enrol(TIMER_POSIX, (uintptr_t)*timer, is_simulated_clock(clock));
    }
    return result;
}

HOOK(int, timer_delete, timer_t timer)
{
    enrol(TIMER_POSIX, (uintptr_t)timer, false);
    return REAL(timer_delete)(timer);
}

HOOK(int, timer_settime, timer_t timer, int flags, const struct itimerspec *setting, struct itimerspec *before)
{
    return setting && exchange(TIMER_POSIX, (uintptr_t)timer, flags & TIMER_ABSTIME, setting, before)
               ? 0
               : REAL(timer_settime)(timer, flags, setting, before);
}

HOOK(int, timer_gettime, timer_t timer, struct itimerspec *value)
{
    return exchange(TIMER_POSIX, (uintptr_t)timer, false, NULL, value) ? 0 : REAL(timer_gettime)(timer, value);
}

HOOK(int, timerfd_create, clockid_t clock, int flags)
{
    int timer = REAL(timerfd_create)(clock, flags);
    if (timer >= 0) {
        enrol(TIMER_DESCRIPTOR, timer, is_simulated_clock(clock));
    }
    return timer;
}

HOOK(int, timerfd_settime, int timer, int flags, const struct itimerspec *setting, struct itimerspec *before)
{
    struct itimerspec real_before;
    if (REAL(timerfd_settime)(timer, 0, &disarmed, &real_before) < 0) {
        return -1;
    }
    if (setting && exchange(TIMER_DESCRIPTOR, timer, flags & TFD_TIMER_ABSTIME, setting, before)) {
        return 0;
    }
    if (before) {
        *before = real_before;
    }
    return REAL(timerfd_settime)(timer, flags, setting, NULL);
}

HOOK(int, timerfd_gettime, int timer, struct itimerspec *value)
{
    return exchange(TIMER_DESCRIPTOR, timer, false, NULL, value) ? 0 : REAL(timerfd_gettime)(timer, value);
}

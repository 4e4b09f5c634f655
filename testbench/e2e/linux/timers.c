/* Uses each of the kernel's timers, and prints the seconds that have passed after each. */
#include <linux/futex.h>
#include <pthread.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/syscall.h>
#include <sys/timerfd.h>
#include <unistd.h>

static struct timespec now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time;
}

static void lap(const char *name, long result)
{
    static struct timespec last;
    struct timespec time = now();
    printf("%s %.0f %ld\n", name,
           last.tv_sec ? (double)(time.tv_sec - last.tv_sec) + (double)(time.tv_nsec - last.tv_nsec) / 1e9 : 0, result);
    last = time;
}

static void ignore(int number)
{
    (void)number;
}

int main(void)
{
    signal(SIGALRM, ignore);
    lap("start", 0);
    alarm(1000);
    lap("alarm", (sleep(5000) + 5) / 10 * 10);

    uint64_t ticks = 0;
    int timer = timerfd_create(CLOCK_MONOTONIC, 0);
    timerfd_settime(timer, TFD_TIMER_ABSTIME, &(struct itimerspec){{500, 0}, {now().tv_sec + 2000, now().tv_nsec}},
                    NULL);
    for (int i = 0; i < 2; i++) {
        lap("timerfd", read(timer, &ticks, sizeof ticks) > 0 ? (long)ticks : -1);
    }
    close(timer);

    uint32_t word = 0;
    lap("futex", syscall(SYS_futex, &word, FUTEX_WAIT_PRIVATE, 0, &(struct timespec){3000, 0}));

    pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
    pthread_cond_t condition = PTHREAD_COND_INITIALIZER;
    struct timespec until;
    timespec_get(&until, TIME_UTC);
    until.tv_sec += 4000;
    pthread_mutex_lock(&mutex);
    lap("condition", pthread_cond_timedwait(&condition, &mutex, &until) != 0);
    return 0;
}

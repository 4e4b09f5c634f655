/* Interrupts each kind of wait with each kind of timer 100 times, and prints how often that ended the wait early. */
#include <errno.h>
#include <linux/futex.h>
#include <poll.h>
#include <semaphore.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

enum { ROUNDS = 100, TIMER_SECONDS = 100, WAIT_SECONDS = 500 };

static long wait_asleep(void)
{
    return nanosleep(&(struct timespec){.tv_sec = WAIT_SECONDS}, NULL);
}

static long wait_for_file(void)
{
    return poll(&(struct pollfd){.fd = -1}, 1, WAIT_SECONDS * 1000);
}

static long wait_for_semaphore(void)
{
    sem_t semaphore;
    sem_init(&semaphore, 0, 0);
    return sem_timedwait(&semaphore, &(struct timespec){.tv_sec = time(NULL) + WAIT_SECONDS});
}

static long wait_for_futex(void)
{
    uint32_t word = 0;
    return syscall(SYS_futex, &word, FUTEX_WAIT_PRIVATE, 0, &(struct timespec){.tv_sec = WAIT_SECONDS});
}

static void count_interruptions(const timer_t *timer, const char *name, long (*wait)(void))
{
    int count = 0;
    for (int i = 0; i < ROUNDS; i++) {
        time_t began = time(NULL);
        if (timer) {
            timer_settime(*timer, 0, &(struct itimerspec){.it_value.tv_sec = TIMER_SECONDS}, NULL);
        } else {
            alarm(TIMER_SECONDS);
        }
        count += wait() < 0 && errno == EINTR && time(NULL) - began < WAIT_SECONDS;
    }
    printf("%s %s %d\n", timer ? "timer" : "alarm", name, count);
}

static void try_every_wait(const timer_t *timer)
{
    count_interruptions(timer, "sleep", wait_asleep);
    count_interruptions(timer, "poll", wait_for_file);
    count_interruptions(timer, "semaphore", wait_for_semaphore);
    count_interruptions(timer, "futex", wait_for_futex);
}

static void ignore(int number)
{
    (void)number;
}

static void ignore_informed(int number, siginfo_t *information, void *context)
{
    (void)number, (void)information, (void)context;
}

int main(void)
{
    signal(SIGALRM, ignore);
    try_every_wait(NULL);

    timer_t timer;
    struct sigaction first, second;
    timer_create(CLOCK_MONOTONIC, NULL, &timer);
    sigaction(SIGALRM, &(struct sigaction){.sa_sigaction = ignore_informed, .sa_flags = SA_SIGINFO}, &first);
    try_every_wait(&timer);

    sigaction(SIGALRM, &first, &second);
    if (first.sa_handler == ignore && second.sa_sigaction == ignore_informed && signal(SIGALRM, SIG_DFL) == ignore) {
        puts("handlers kept");
    }
    return 0;
}

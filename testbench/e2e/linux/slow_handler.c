/* A signal ends a sleep, and its handler computes for a while. Prints the simulated time that the handler took. */
#include <signal.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

static volatile long handler_ms = -1;

static long microseconds(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return now.tv_sec * 1000000 + now.tv_nsec / 1000;
}

static void compute(int number)
{
    (void)number;
    long began = microseconds(CLOCK_MONOTONIC), enough = microseconds(CLOCK_THREAD_CPUTIME_ID) + 50000;
    while (microseconds(CLOCK_THREAD_CPUTIME_ID) < enough) {
    }
    handler_ms = (microseconds(CLOCK_MONOTONIC) - began) / 1000;
}

int main(void)
{
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = compute}, NULL);
    alarm(1000);
    sleep(2000);
    printf("%ld ms\n", handler_ms);
    return 0;
}

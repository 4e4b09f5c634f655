/* The machine's clocks, as against simulated time. Safe in a signal handler. */
#ifndef FRONTENDS_APP_REAL_CLOCK_H
#define FRONTENDS_APP_REAL_CLOCK_H

#include <stdint.h>
#include <time.h>

static inline int64_t real_clock_ns(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return now.tv_sec * INT64_C(1000000000) + now.tv_nsec;
}

static inline int64_t steady_clock_ms(void)
{
    return real_clock_ns(CLOCK_MONOTONIC) / 1000000;
}

#endif

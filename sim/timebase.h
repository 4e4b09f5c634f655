/* Simulated time is an integer count of picoseconds; the core never reads a wall clock. */
#ifndef SIM_TIMEBASE_H
#define SIM_TIMEBASE_H

#include "sim/panelsim.h"

typedef panelsim_time Time;

#define TIME_NS PANELSIM_NS
#define TIME_US PANELSIM_US
#define TIME_MS PANELSIM_MS
#define TIME_S PANELSIM_S
#define TIME_NEVER PANELSIM_NEVER
/* The longest run. The sum of three such times still fits. */
#define TIME_LIMIT (TIME_S * 30 * 24 * 3600)
/* "Last happened at" for what has not happened: earlier than any limit cares about, yet safe to subtract. */
#define TIME_LONG_AGO (-TIME_LIMIT)

/* Rounded to the nearest picosecond. */
static inline Time period_of(int64_t hertz)
{
    return (TIME_S + hertz / 2) / hertz;
}

#endif

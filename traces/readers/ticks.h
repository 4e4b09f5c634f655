/* Turns a count of samples or of a file's time units into picoseconds, without drift and without a division. */
#ifndef TRACES_READERS_TICKS_H
#define TRACES_READERS_TICKS_H

#include "sim/timebase.h"

typedef struct {
    uint64_t whole, fraction; /* picoseconds in a tick; the fraction is of 2^64 */
    uint64_t limit;           /* the last tick within TIME_LIMIT */
} Ticks;

/* A tick lasts `picoseconds` / `divisor`. Both are from 1 to 2^62. */
Ticks ticks_of(uint64_t picoseconds, uint64_t divisor);
/* From 1 mHz to 1 THz. */
Ticks ticks_at_rate(double hertz);

static inline Time ticks_time(Ticks ticks, uint64_t count)
{
#ifdef __SIZEOF_INT128__
    uint64_t part = (uint64_t)(__extension__(unsigned __int128) count * ticks.fraction >> 64);
#else
    uint64_t low = count & UINT32_MAX, high = count >> 32;
    uint64_t middle = high * (ticks.fraction & UINT32_MAX) + (low * (ticks.fraction & UINT32_MAX) >> 32);
    uint64_t carry = (low * (ticks.fraction >> 32) + (middle & UINT32_MAX)) >> 32;
    uint64_t part = high * (ticks.fraction >> 32) + (middle >> 32) + carry;
#endif
    return (Time)(count * ticks.whole + part);
}

#endif

#include "traces/readers/ticks.h"

#include <math.h>

Ticks ticks_of(uint64_t picoseconds, uint64_t divisor)
{
    Ticks ticks = {.whole = picoseconds / divisor};
    uint64_t rest = picoseconds % divisor;
    for (int bit = 0; bit < 64; bit++) {
        rest *= 2;
        ticks.fraction = ticks.fraction << 1 | (rest >= divisor);
        rest -= rest >= divisor ? divisor : 0;
    }
    /* Rounded up, so that a time which is a whole number of picoseconds comes out exactly. */
    ticks.fraction += rest > 0;
    ticks.limit = (uint64_t)fmin((double)TIME_LIMIT * (double)divisor / (double)picoseconds, 1e19);
    return ticks;
}

Ticks ticks_at_rate(double hertz)
{
    return ticks_of(1000 * TIME_S, (uint64_t)llround(1000 * hertz));
}

#include "sim/pins.h"

/* Both go run by run, as most masks are one run of ones. */

static Pins lowest_run(Pins mask)
{
    return mask & ~(mask + (mask & -mask));
}

uint32_t pins_gather(Pins levels, Pins mask)
{
    Pins value = 0;
    for (unsigned width = 0; mask;) {
        Pins run = lowest_run(mask);
        value |= (levels & run) >> __builtin_ctzll(run) << width;
        width += pins_count(run);
        mask ^= run;
    }
    return (uint32_t)value;
}

Pins pins_scatter(uint32_t value, Pins mask)
{
    Pins levels = 0;
    for (unsigned width = 0; mask;) {
        Pins run = lowest_run(mask);
        levels |= (Pins)value >> width << __builtin_ctzll(run) & run;
        width += pins_count(run);
        mask ^= run;
    }
    return levels;
}

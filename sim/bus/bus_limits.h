/* The rows of a datasheet's bus timing table. */
#ifndef SIM_BUS_BUS_LIMITS_H
#define SIM_BUS_BUS_LIMITS_H

#include "sim/timebase.h"

/* A limit that is left out of a table is not checked. */
typedef struct {
    const char *symbol; /* the datasheet's: "TSCYCW" */
    Time minimum;
} Limit;

#define LIMIT_NS(symbol, nanoseconds)  \
    {                                  \
        symbol, TIME_NS *(nanoseconds) \
    }

/* A clock or a strobe. */
typedef struct {
    Limit cycle, high, low;
} ClockLimits;

#endif

/* What the host calls remember from one to the next. All zero at first. */
#ifndef SIM_HOST_HOST_STATE_H
#define SIM_HOST_HOST_STATE_H

#include "sim/timebase.h"

typedef struct {
    Time clock_period; /* 0 for the bus's default */
} Host;

#endif

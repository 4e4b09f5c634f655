/* The inside of the parallel decoder, for the host that drives it. */
#ifndef SIM_BUS_PARALLEL_STATE_H
#define SIM_BUS_PARALLEL_STATE_H

#include "sim/bus/checker.h"
#include "sim/bus/delivery.h"
#include "sim/bus/parallel.h"

typedef enum { STROBE_NONE, STROBE_WRITE, STROBE_READ } Strobe;

typedef struct {
    const ParallelConfig *config;
    Checker checker;
    Delivery delivery;
    unsigned word_bytes;
    Strobe strobe;
    Time control_changed; /* D/C or R/W */
    bool has_reply_word;
    uint32_t reply_word;
    Outputs outputs;
} Parallel;

/* A burst's strobe is active for the longer half of each cycle, and its data changes as the strobe starts. */
static inline Pins parallel_strobe_pin(const ParallelConfig *config, Strobe strobe)
{
    if (config->is_6800) {
        return PIN_E;
    }
    return strobe == STROBE_READ ? PIN_RD : PIN_WR;
}

/* The level of a strobe pin while it is active. */
static inline Pins parallel_active_level(const ParallelConfig *config)
{
    return config->is_6800 ? PIN_E : 0;
}

/* The limits of a read, as the last command's reply has them. */
const ClockLimits *parallel_read_clock(const Parallel *parallel);
const Limit *parallel_read_cs_setup(const Parallel *parallel);

#endif

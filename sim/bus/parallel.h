/* The 8080 bus (cs, dc, wr, rd) and the 6800 bus (cs, dc, e, rw), with 8 to 18 data lines. */
#ifndef SIM_BUS_PARALLEL_H
#define SIM_BUS_PARALLEL_H

#include "sim/bus/bus_limits.h"
#include "sim/bus/command_target.h"

/* A strobe's `low` is the time that it is active and `high` the time between, also on the 6800 bus, where E is active
 * high. D/C (and R/W) setup counts to the start of the strobe; all else counts to or from its latching end. */
typedef struct {
    const char *source; /* "ST7789V2 7.4.1" */
    ClockLimits write, read;
    ClockLimits read_memory; /* left out: the same as `read` */
    Limit cs_setup, cs_setup_read, cs_setup_read_memory;
    Limit cs_hold, cs_hold_read;
    Limit cs_wait; /* from chip select rising to a strobe for another device */
    Limit dc_setup, dc_hold;
    Limit data_setup, data_hold;
} ParallelTiming;

typedef struct {
    const CommandTarget *target;
    const ParallelTiming *timing;
    uint32_t default_hertz; /* the host's write cycles a second; its reads slow down to the read limits */
    bool is_6800;
    bool cs_latches;     /* chip select may be the strobe, with the others held active (8080 form 2) */
    Pins data_lines;     /* within PINS_DATA, gaps allowed: a word is these lines packed together */
    unsigned byte_shift; /* where commands and parameters lie in such a word: 1 for D[8:1] of D[17:0] */
} ParallelConfig;

extern const BusKind parallel_bus;

/* The parameter that a data word carries. */
static inline uint8_t parallel_byte(const ParallelConfig *config, uint32_t word)
{
    return (uint8_t)(word >> config->byte_shift);
}

#endif

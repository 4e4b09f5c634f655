/* SPI with a D/C pin (4-line) or with D/C as a ninth bit ahead of each byte (3-line), on cs, sck, mosi and dc.
 * Bits are sampled as the clock rises and replies change as it falls, so modes 0 and 3 both work. Chip select high
 * restarts the bit count; between whole words it is only a pause. */
#ifndef SIM_BUS_SERIAL_H
#define SIM_BUS_SERIAL_H

#include "sim/bus/bus_limits.h"
#include "sim/bus/command_target.h"

/* Setup and hold count from the rising clock edge; for D/C, from the last one of a word. */
typedef struct {
    const char *source; /* "ST7789V2 7.4.3" */
    ClockLimits write, read;
    Limit cs_setup, cs_hold;
    Limit cs_setup_read, cs_hold_read; /* left out: the same as for a write */
    Limit cs_high;
    Limit dc_setup, dc_hold;
    Limit data_setup, data_hold;
} SerialTiming;

typedef struct {
    const CommandTarget *target;
    const SerialTiming *timing;
    uint32_t default_hertz; /* of the host's writes; its reads slow down to the read limits */
    bool has_dc_bit;        /* 3-line */
    Pins reply_pin;         /* PIN_MOSI (a shared SDA), PIN_MISO, both, or 0 if the chip cannot be read */
    Pins second_lane;       /* 3-line only; 0 if there is none */
} SerialConfig;

extern const BusKind serial_bus;

/* Call from command(). Until the next command, the D/C bit of a data word is followed by `lane_bits` (at most 12) on
 * each lane. They arrive as one word of twice that, with mosi's in the upper half. */
void serial_use_two_lanes(Port *port, unsigned lane_bits);

#endif

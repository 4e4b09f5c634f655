/* A 3-wire port on cs, sck and mosi whose frames are R/W, seven address bits and a byte. A write takes effect as chip
 * select rises: the last 16 bits count, and fewer are dropped. A read is answered on mosi. */
#ifndef SIM_BUS_REGISTER_PORT_H
#define SIM_BUS_REGISTER_PORT_H

#include "sim/bus/register_target.h"
#include "sim/bus/serial.h"

typedef struct {
    const RegisterTarget *target;
    const SerialTiming *timing; /* the read limits hold for the eight clocks of the answer */
    uint32_t default_hertz;
} RegisterPortConfig;

extern const BusKind register_port_bus;

#endif

/* A chip of addressed one-byte registers, as the 16-bit serial port and I2C see it. */
#ifndef SIM_BUS_REGISTER_TARGET_H
#define SIM_BUS_REGISTER_TARGET_H

#include "sim/timebase.h"

typedef struct {
    void (*write)(void *chip, Time now, uint8_t address, uint8_t value);
    /* Called once for each byte that the host asks for, as it starts to go out. */
    uint8_t (*read)(void *chip, Time now, uint8_t address);
} RegisterTarget;

#endif

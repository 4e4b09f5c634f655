/* An open-drain I2C slave with a register pointer: the first byte of a write sets the pointer, and each byte that is
 * written or read after that moves it on by one. The input may or may not already hold a real slave's answers. */
#ifndef SIM_BUS_I2C_H
#define SIM_BUS_I2C_H

#include "sim/bus/bus.h"
#include "sim/bus/bus_limits.h"
#include "sim/bus/register_target.h"

typedef struct {
    const char *source; /* "ST7272A 9.3.2" */
    ClockLimits clock;
    Limit start_setup, start_hold, stop_setup, bus_free;
    Limit data_setup;
    Time spike_width; /* pulses up to this long are ignored */
} I2cTiming;

/* The 400 kHz mode of the I2C specification, for a chip whose datasheet has no table of its own. */
extern const I2cTiming i2c_fast_mode_timing;

typedef struct {
    const RegisterTarget *target;
    const I2cTiming *timing;
    uint32_t default_hertz;
    Pins scl, sda;   /* PIN_SCL and PIN_SDA, or the chip's own; both rest high, and sda is bidirectional */
    uint8_t address; /* 7 bits */
    /* Optional: the chip's address has come after a start. Returns whether to acknowledge it. */
    bool (*addressed)(void *chip, Time now, bool is_read);
    /* Optional: a stop has ended a transfer in which the chip acknowledged its address. */
    void (*stopped)(void *chip, Time now);
} I2cConfig;

extern const BusKind i2c_bus;

/* Replaces the configured address from the next start on. May be called at any time after the chip's create() began. */
void i2c_set_address(Port *port, uint8_t address);
uint8_t i2c_address(const Port *port);

#endif

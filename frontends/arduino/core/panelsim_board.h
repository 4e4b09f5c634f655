/* What the panelsim program offers to the Arduino core inside a sketch that it has loaded. */
#ifndef PANELSIM_BOARD_H
#define PANELSIM_BOARD_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    /* Simulated time, in nanoseconds. A look at the clock takes a little of it. */
    uint64_t (*read_clock)(void);
    void (*delay)(uint64_t nanoseconds);
    /* The sketch has run a long stretch of its own code. */
    void (*computed)(void);
    void (*loop_returned)(void);
    void (*exit)(int status);

    void (*set_direction)(uint8_t pin, bool is_output, bool is_pulled_up);
    void (*write_pin)(uint8_t pin, bool level);
    bool (*read_pin)(uint8_t pin);
    /* `duty` is from 0 to 1. */
    void (*write_pwm)(uint8_t pin, double duty);
    /* A NULL handler detaches. */
    void (*attach_handler)(uint8_t pin, void (*handler)(void), bool on_rise, bool on_fall);
    void (*allow_interrupts)(bool allowed);

    void (*spi_configure)(uint32_t hertz, unsigned mode);
    uint8_t (*spi_exchange)(uint8_t byte);
    /* False if a byte was not acknowledged. */
    bool (*i2c_transfer)(uint32_t hertz, uint8_t address, const uint8_t *send, size_t send_count, uint8_t *receive,
                         size_t receive_count);
} PanelsimBoard;

#endif

/* libsimavr, loaded on demand, and a microcontroller made with it. */
#ifndef FRONTENDS_AVR_SIMAVR_H
#define FRONTENDS_AVR_SIMAVR_H

#include <sim_avr.h>

#include "frontends/avr/firmware.h"

#define SIMAVR_FUNCTIONS(X)     \
    X(avr_make_mcu_by_name)     \
    X(avr_init)                 \
    X(avr_terminate)            \
    X(avr_global_logger_set)    \
    X(avr_register_io)          \
    X(avr_ioctl)                \
    X(avr_irq_register_notify)  \
    X(avr_raise_irq)            \
    X(avr_raise_interrupt)      \
    X(avr_clear_interrupt)      \
    X(avr_cycle_timer_register) \
    X(avr_cycle_timer_cancel)

#define SIMAVR_POINTER(name) __typeof__(name) *(name);

typedef struct {
    SIMAVR_FUNCTIONS(SIMAVR_POINTER)
    char complaint[256]; /* simavr's last word on an error */
} Simavr;

/* Filled by the first mcu_create(). */
extern Simavr simavr;

/* Just out of reset, and never sleeping in real time. */
avr_t *mcu_create(const char *name, uint32_t hertz, const Firmware *firmware, Error *error);
void mcu_destroy(avr_t *avr);
/* The next peripheral of a kind such as "uart", or the first if `after` is NULL. */
avr_io_t *mcu_peripheral(const avr_t *avr, const char *kind, const avr_io_t *after);
/* Takes a register over from simavr's own model of it. Either handler may be NULL. */
void mcu_take_register(avr_t *avr, avr_io_addr_t address, avr_io_read_t read, avr_io_write_t write, void *context);

#endif

/* Host calls that the project's own front ends need beyond those of panelsim.h. */
#ifndef SIM_HOST_HOST_H
#define SIM_HOST_HOST_H

#include "sim/chip.h"

/* Addressed registers, over whichever control bus is chosen. */
panelsim_status host_write_register(panelsim *panel, uint8_t address, uint8_t value);
panelsim_status host_read_register(panelsim *panel, uint8_t address, uint8_t *value);
/* Data words exactly as the bus carries them, with no packing. */
panelsim_status host_send_words(panelsim *panel, const uint32_t *words, size_t count);
/* The picture as data, in the chip's current pixel format. */
panelsim_status host_send_picture(panelsim *panel, const Picture *picture);
/* Sends what the host still holds back, and ends an open transaction. */
panelsim_status host_finish(panelsim *panel);

/* ---- An SPI master with all its settings ---- */

typedef struct {
    uint32_t hertz;     /* 0: as panelsim_set_clock() left it */
    unsigned mode;      /* 0 to 3: bit 1 is the clock's idle level, and bit 0 the phase */
    unsigned word_bits; /* 1 to 32; 0 means 8. In the buffers a word is a uint8_t, uint16_t or uint32_t, as it needs. */
    bool lsb_first;
    bool leaves_cs; /* the master has no chip select of its own */
    bool cs_active_high;
    bool keeps_selected; /* chip select stays active after this transfer */
} SpiFormat;

/* Whether the command bus is one that SPI can drive, and whether any bus is I2C. */
bool host_has_spi(const panelsim *panel);
bool host_has_i2c(const panelsim *panel);
/* panelsim_spi_transfer() for `count` words of any format. With none, it only moves the clock to its idle level and,
 * if keeps_selected is not what it was, chip select. `receive` gets whichever pin the chip answers on. */
panelsim_status host_spi_transfer(panelsim *panel, const SpiFormat *format, const void *send, void *receive,
                                  size_t count);

/* ---- An I2C master ---- */

typedef struct {
    uint8_t address;
    bool is_read;
    uint8_t *bytes; /* a write leaves them unchanged */
    size_t count;   /* may be 0 */
} I2cMessage;

/* The messages, joined by repeated starts, and one stop. A byte that is not acknowledged ends it with PANELSIM_NACK. */
panelsim_status host_i2c_messages(panelsim *panel, const I2cMessage *messages, size_t count);

#endif

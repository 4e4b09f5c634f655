/* A chip that only writes down what its bus gives it. Its limits are the ST7789V2's (7.4.1 to 7.4.3) and, on the
 * register port, the ST7272A's (9.3.3). */
#ifndef TESTBENCH_UNIT_BUS_MOCK_CHIP_H
#define TESTBENCH_UNIT_BUS_MOCK_CHIP_H

#include "sim/bus/decoders.h"
#include "sim/host/host.h"
#include "sim/host/pen.h"
#include "testbench/support/fixtures.h"

enum {
    MOCK_READ_ID = 0x04,     /* 85 85 52, after a dummy clock or word */
    MOCK_READ_STATUS = 0x0A, /* the same bytes, with no dummy clock */
    MOCK_WRITE = 0x2C,       /* on a wide bus, two bytes make a word */
    MOCK_READ = 0x2E,        /* 1230h, 1231h and so on, after 8 dummy clocks or a word */
    MOCK_WRITE_TWO_LANES = 0x3C,
    MOCK_STATUS = 0x5A,
    MOCK_I2C_ADDRESS = 0x3C
};

typedef struct {
    panelsim *panel;
    Timer *timer;
    uint8_t command;
    unsigned reply_index;
    uint8_t registers[256];
    /* "[2C] F8 00 ! 19=4D" is a command, two data words, a broken word and a register write. Cut off when full. */
    char story[2048];
    size_t story_length;
    uint64_t digest; /* of all of it, with the times and with the timer's ticks in between */
} Mock;

panelsim *make_mock(const char *bus);
const char *story_of(panelsim *panel);
const char *message_of(panelsim *panel, const char *id);
/* The ids of all findings, separated by spaces. */
const char *finding_ids(panelsim *panel);
/* The same words at the same times, the same levels, and the same findings. */
void assert_mocks_agree(panelsim *a, panelsim *b);

/* Mode 0 or 3: the data changes as the clock falls. Leaves the clock high. */
void draw_bits(Pen *pen, uint32_t bits, unsigned count, Time half);
/* Sets the pins, and lets `hold` pass. */
void draw(Pen *pen, Pins mask, Pins levels, Time hold);

#endif

/* All of a panel's pins are one 64-bit word. Pins that do the same job have the same bit on every chip. */
#ifndef SIM_PINS_H
#define SIM_PINS_H

#include "sim/timebase.h"

typedef uint64_t Pins;
typedef panelsim_sample Sample;

#define PIN(bit) ((Pins)1 << (bit))
#define PIN_RANGE(first, count) ((PIN(count) - 1) << (first))

/* Parallel data from bit 0 up, a pixel as 0xRRGGBB, or LVDS lanes. Each bus names its own share. */
#define PINS_DATA PIN_RANGE(0, 24)
#define PIN_CS PIN(24)
#define PIN_DC PIN(25)
#define PIN_SCK PIN(26)
#define PIN_MOSI PIN(27)
#define PIN_MISO PIN(28)
#define PIN_WR PIN(29)
#define PIN_RD PIN(30)
#define PIN_E PIN(31)
#define PIN_RW PIN(32)
#define PIN_SCL PIN(33)
#define PIN_SDA PIN(34)
#define PIN_PCLK PIN(35)
#define PIN_HSYNC PIN(36)
#define PIN_VSYNC PIN(37)
#define PIN_DE PIN(38)
#define PIN_RST PIN(39)
#define PIN_BL PIN(40)
#define PIN_TE PIN(41)
#define PIN_BUSY PIN(42)
/* Straps and other pins of one chip family, 0 to 20. */
#define PIN_OF_CHIP(index) PIN(43 + (index))

/* What the panel drives. `levels` has no bit outside `driven`. */
typedef struct {
    Pins levels;
    Pins driven;
} Outputs;

typedef enum { PIN_INPUT, PIN_OUTPUT, PIN_BIDIRECTIONAL } PinDirection;

/* A pin or a bus. Tables of these end with a NULL name. */
typedef struct {
    const char *name;
    Pins mask; /* contiguous */
    PinDirection direction;
    bool rests_high; /* where a working board ties or pulls it */
    bool is_colour;  /* a narrower source lands on the high bits */
} PinSpec;

/* Other names for a pin, in lower case with letters and digits only, separated by spaces. Tables end with NULL. */
typedef struct {
    const char *pin;
    const char *names;
} PinAlias;

/* The bits of `levels` under `mask`, packed together from bit 0 up; and the reverse. */
uint32_t pins_gather(Pins levels, Pins mask);
Pins pins_scatter(uint32_t value, Pins mask);

static inline unsigned pins_count(Pins mask)
{
    return (unsigned)__builtin_popcountll(mask);
}

#endif

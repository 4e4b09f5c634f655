/* A small ST7789V2 driver for the tests. */
#ifndef TESTBENCH_UNIT_ST7789_DRIVER_H
#define TESTBENCH_UNIT_ST7789_DRIVER_H

#include "models/st7789/opcodes.h"
#include "testbench/support/fixtures.h"

#define TALL "st7789-240x320"
#define HIGH_LOW(word) (uint8_t)((word) >> 8), (uint8_t)(word)
#define assert_finds(panel, id) ck_assert_msg(finding_count(panel, id) > 0, "no %s", id)
#define assert_lacks(panel, id) ck_assert_msg(finding_count(panel, id) == 0, "an unexpected %s", id)

enum { COLUMNS = 240, ROWS = 320, PIXELS = COLUMNS * ROWS };
enum { RED_565 = 0xF800, GREEN_565 = 0x07E0, BLUE_565 = 0x001F };
/* The bits of 0xRRGGBB that each format carries. */
enum { BITS_444 = 0xF0F0F0, BITS_565 = 0xF8FCF8, BITS_666 = 0xFCFCFC };
enum { BUS_COUNT = 12 };

extern const char *const st7789_bus_names[BUS_COUNT];

/* Awake, on, in RGB565 and with true colours on IPS glass. Its memory is unwritten. */
panelsim *st7789_lit(const char *name, const char *bus);
void st7789_wait_ms(panelsim *panel, int milliseconds);
void st7789_pulse_reset(panelsim *panel, Time width);
void st7789_set_window(panelsim *panel, int column, int row, int width, int height);
/* RAMWR and `count` pixels of one colour. */
void st7789_fill(panelsim *panel, uint16_t colour, int count);
/* Fills the memory with pixels that tell where they lie; st7789_origin() reads one back from the glass. */
void st7789_fill_with_addresses(panelsim *panel);
void st7789_origin(uint32_t pixel, int *x, int *y);
/* The pixels view, once the scan has settled. */
const uint32_t *st7789_glass(panelsim *panel);
/* The reply, as one big-endian number. */
uint32_t st7789_ask(panelsim *panel, uint8_t code, size_t count);
/* Waits for TE to go to this level from the other, and returns the time. */
Time st7789_await_te(panelsim *panel, bool level);

#endif

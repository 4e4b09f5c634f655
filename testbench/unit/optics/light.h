/* Reading light off the optical view, and panels with keys of their own. */
#ifndef TESTBENCH_UNIT_OPTICS_LIGHT_H
#define TESTBENCH_UNIT_OPTICS_LIGHT_H

#include <math.h>
#include <stdio.h>

#include "testbench/support/fixtures.h"

enum { RED = 16, GREEN = 8, BLUE = 0 };

/* One channel in linear light, by the formula of IEC 61966-2-1. */
static inline double light_at(panelsim *panel, int x, int y, int channel)
{
    double encoded = (pixel_at(panel, PANELSIM_VIEW_OPTICAL, x, y) >> channel & 0xFF) / 255.0;
    return encoded <= 0.04045 ? encoded / 12.92 : pow((encoded + 0.055) / 1.055, 2.4);
}

/* Allows for the rounding to 8 bits. */
#define assert_light(seen, expected) ck_assert_double_eq_tol(seen, expected, 0.0006 + 0.009 * sqrt(expected))

/* The path of a panel file for a small ST7789V2 module. */
static inline const char *st7789_file(const char *type, const char *optics)
{
    char text[1024];
    int size = snprintf(text, sizeof text,
                        "{\"format\": 1, \"name\": \"test\", \"chip\": \"st7789v2\", \"optics\": {%s},"
                        "\"glass\": {\"width\": 67, \"height\": 4, \"type\": \"%s\"}}",
                        optics, type);
    return scratch_file("panel.json", text, (size_t)size);
}

/* Running, and showing grey x of 64 in column x. */
static inline panelsim *make_grey_ramp(const char *type, const char *optics)
{
    panelsim *panel = make_panel(st7789_file(type, optics), NULL);
    assert_ok(panelsim_start_running(panel));
    COMMAND(panel, 0x3A, 0x66);
    COMMAND(panel, 0x2A, 0, 0, 0, 66);
    COMMAND(panel, 0x2B, 0, 0, 0, 3);
    uint8_t pixels[4 * 67 * 3];
    for (size_t i = 0; i < sizeof pixels; i++) {
        pixels[i] = (uint8_t)(MIN(i / 3 % 67, 63) << 2);
    }
    assert_ok(panelsim_command(panel, 0x2C, pixels, sizeof pixels));
    assert_ok(panelsim_settle(panel));
    return panel;
}

#endif

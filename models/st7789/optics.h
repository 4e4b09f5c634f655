/* The ST7789V2's analogue side: gamma, drive voltages and brightness control. It reads the values of commands 26, 51,
 * 53, 55, 5E, BA, BB, C2 to C5, C7, CC and E0 to E3 from the register file, so their rows need no handler. */
#ifndef MODELS_ST7789_OPTICS_H
#define MODELS_ST7789_OPTICS_H

#include "sim/glass/tft.h"

typedef struct St7789Optics St7789Optics;

/* Call after registers_init(). `rows` gives the pixels view, and must let the scan catch up first. NULL when out of
 * memory. */
St7789Optics *st7789_optics_create(panelsim *panel, Settings *settings, const RegisterFile *registers,
                                   TftRowSource *rows, void *rows_context);
const TftGlass *st7789_optics_glass(const St7789Optics *optics);

/* At power-on, and whenever the pin changes. */
void st7789_optics_backlight_pin(St7789Optics *optics, Time now, bool is_high);
/* After power-on, any reset, SLPIN, SLPOUT, and commands 51, 53, 55, 5E, C7 and CC. */
void st7789_optics_update(St7789Optics *optics, Time now, bool is_awake);
/* At the start of every command, and of every frame on the RGB port. Cheap: it only has CABC look again later. */
void st7789_optics_expect_change(St7789Optics *optics, Time now);

void st7789_optics_render(St7789Optics *optics, Time now, Picture *picture);
/* When the optical view is final, if a row last changed at `last_row_change`. */
Time st7789_optics_settles_at(const St7789Optics *optics, Time last_row_change);
/* How much of its full light the backlight gives, 0 to 1. */
double st7789_optics_backlight(const St7789Optics *optics, Time now);

bool st7789_optics_led_pwm(const St7789Optics *optics, Time now);
/* The first time after `now` at which LED_PWM may change, or TIME_NEVER. */
Time st7789_optics_next_led_pwm_change(const St7789Optics *optics, Time now);

#endif

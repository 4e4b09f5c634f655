/* The ST7789V2's brightness control: WRDISBV, dimming (8.21), CABC's share (8.22) and the LED_PWM output. All of it is
 * worked out from the time, so nothing ticks. */
#ifndef MODELS_ST7789_OPTICS_BRIGHTNESS_H
#define MODELS_ST7789_OPTICS_BRIGHTNESS_H

#include "sim/registers.h"

/* A straight line from one value to another. */
typedef struct {
    double from, to;
    Time begins, ends;
} Ramp;

typedef struct {
    Ramp manual, saving; /* the light asked for, and the part of it that CABC saves; both 0 to 1 */
    double cabc_minimum;
    bool is_running; /* otherwise LED_PWM rests */
    bool is_used;    /* the driver has set WRCTRLD since the last reset */
    uint8_t pin_control, pwm_select;
} St7789Brightness;

void st7789_brightness_update(St7789Brightness *brightness, const RegisterFile *registers, Time now, bool is_awake);
void st7789_brightness_set_saving(St7789Brightness *brightness, Time now, double saving);
/* The part of the manual brightness that CABC leaves. */
double st7789_brightness_cabc_ratio(const St7789Brightness *brightness, Time now);
/* The part of the time that LED_PWM has the light on. */
double st7789_brightness_duty(const St7789Brightness *brightness, Time now);
Time st7789_brightness_settles_at(const St7789Brightness *brightness);

bool st7789_brightness_pin(const St7789Brightness *brightness, Time now);
Time st7789_brightness_next_pin_change(const St7789Brightness *brightness, Time now);

#endif

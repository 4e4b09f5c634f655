#include "models/st7789/optics_brightness.h"

#include <math.h>

#include "models/st7789/opcodes.h"

enum { HIGHEST_CS = 5 };

#define DIMMING_TIME (500 * TIME_MS) /* 8.21.2: 400 to 600 ms */
#define PWM_CLOCK (100 * TIME_NS)    /* every frequency of 9.2.22 is 10 MHz / 2^CLK / (255 >> CS) */

static double ramp_value(const Ramp *ramp, Time now)
{
    if (now >= ramp->ends) {
        return ramp->to;
    }
    if (now <= ramp->begins) {
        return ramp->from;
    }
    return ramp->from + (ramp->to - ramp->from) * (double)(now - ramp->begins) / (double)(ramp->ends - ramp->begins);
}

static void ramp_to(Ramp *ramp, Time now, double goal, Time duration)
{
    if (goal != ramp->to || (duration == 0 && ramp->ends > now)) {
        *ramp = (Ramp){ramp_value(ramp, now), goal, now, now + duration};
    }
}

void st7789_brightness_update(St7789Brightness *brightness, const RegisterFile *registers, Time now, bool is_awake)
{
    uint8_t control = registers->values[WRCTRLD][0];
    double manual = control & CTRLD_BCTRL ? registers->values[WRDISBV][0] / 255.0 : 0;
    ramp_to(&brightness->manual, now, manual, control & CTRLD_DD ? DIMMING_TIME : 0);
    brightness->cabc_minimum = registers->values[WRCABCMB][0] / 255.0;
    brightness->is_running = is_awake && (control & CTRLD_BL);
    brightness->is_used = (control & (CTRLD_BCTRL | CTRLD_BL)) || (brightness->is_used && is_awake);
    brightness->pin_control = registers->values[CABCCTRL][0];
    brightness->pwm_select = registers->values[PWMFRSEL][0];
    if (!is_awake) {
        ramp_to(&brightness->saving, now, 0, 0);
    }
}

void st7789_brightness_set_saving(St7789Brightness *brightness, Time now, double saving)
{
    ramp_to(&brightness->saving, now, saving, DIMMING_TIME);
}

double st7789_brightness_cabc_ratio(const St7789Brightness *brightness, Time now)
{
    double manual = ramp_value(&brightness->manual, now);
    double ratio = 1 - ramp_value(&brightness->saving, now);
    if (manual > 0 && manual * ratio < brightness->cabc_minimum) {
        return MIN(brightness->cabc_minimum / manual, 1);
    }
    return ratio;
}

/* ---- LED_PWM. Cycles are counted from power-on. ---- */

static int steps_per_cycle(const St7789Brightness *brightness)
{
    return UINT8_MAX >> MIN(brightness->pwm_select >> 3 & 7, HIGHEST_CS);
}

static Time step_time(const St7789Brightness *brightness)
{
    return PWM_CLOCK << (brightness->pwm_select & 7);
}

static Time cycle_time(const St7789Brightness *brightness)
{
    return steps_per_cycle(brightness) * step_time(brightness);
}

static Time on_time(const St7789Brightness *brightness, Time now)
{
    if (brightness->pin_control & CABCCTRL_PWMFIX) {
        return cycle_time(brightness);
    }
    /* A ramp moves once a cycle. */
    Time latched = MAX(now - now % cycle_time(brightness), MAX(brightness->manual.begins, brightness->saving.begins));
    double light = ramp_value(&brightness->manual, latched) * st7789_brightness_cabc_ratio(brightness, latched);
    return lround(light * steps_per_cycle(brightness)) * step_time(brightness);
}

double st7789_brightness_duty(const St7789Brightness *brightness, Time now)
{
    if (!brightness->is_running) {
        return 0;
    }
    return (double)on_time(brightness, now) / (double)cycle_time(brightness);
}

Time st7789_brightness_settles_at(const St7789Brightness *brightness)
{
    Time ramps_end = MAX(brightness->manual.ends, brightness->saving.ends);
    return ramps_end > 0 ? ramps_end + cycle_time(brightness) : 0;
}

bool st7789_brightness_pin(const St7789Brightness *brightness, Time now)
{
    if (!brightness->is_running) {
        return brightness->pin_control & CABCCTRL_DPOFPWM;
    }
    bool is_on = now % cycle_time(brightness) < on_time(brightness, now);
    return brightness->pin_control & CABCCTRL_PWMPOL ? !is_on : is_on;
}

Time st7789_brightness_next_pin_change(const St7789Brightness *brightness, Time now)
{
    if (!brightness->is_running) {
        return TIME_NEVER;
    }
    Time cycle = cycle_time(brightness), on = on_time(brightness, now), cycle_began = now - now % cycle;
    if ((on == 0 || on == cycle) && now >= st7789_brightness_settles_at(brightness)) {
        return TIME_NEVER;
    }
    return cycle_began + (now < cycle_began + on ? on : cycle);
}

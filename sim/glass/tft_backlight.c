#include <string.h>

#include "sim/glass/tft.h"
#include "sim/panel.h"

/* An eye averages pulses that come faster than this, and sees slower ones as blinking. */
#define SLOWEST_PWM_PERIOD (25 * TIME_MS)

void tft_backlight_power_on(TftBacklight *backlight, bool is_on)
{
    backlight->is_on = is_on;
    for (size_t i = 0; i < COUNT_OF(backlight->edges); i++) {
        backlight->edges[i] = TIME_LONG_AGO;
    }
}

void tft_backlight_set(TftBacklight *backlight, Time now, bool is_on)
{
    if (is_on == backlight->is_on) {
        return;
    }
    backlight->is_on = is_on;
    memmove(backlight->edges + 1, backlight->edges, sizeof backlight->edges - sizeof backlight->edges[0]);
    backlight->edges[0] = now;
}

double tft_backlight_level(const TftBacklight *backlight, const panelsim *panel, Time now)
{
    const Time *edges = backlight->edges;
    Time period = edges[0] - edges[2];
    /* Input that ends in the middle of PWM has not switched the light on or off, however long the panel settles. */
    Time steady_for = MIN(now, panel_input_end(panel)) - edges[0];
    if (period <= 0 || period > SLOWEST_PWM_PERIOD || edges[1] - edges[3] > SLOWEST_PWM_PERIOD ||
        steady_for > 2 * period) {
        return backlight->is_on;
    }
    Time on_time = backlight->is_on ? edges[1] - edges[2] : edges[0] - edges[1];
    return (double)on_time / (double)period;
}

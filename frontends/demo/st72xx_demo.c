/* A video host for the ST7272A and ST7262: the datasheet's power-on sequence, then frames in its typical mode. */
#include <stdio.h>
#include <stdlib.h>

#include "frontends/demo/artwork.h"
#include "frontends/demo/demo.h"
#include "sim/host/host.h"
#include "sim/host/video.h"
#include "sim/panel.h"

enum { CONTROL = 0x10, DISPLAY_ON = 0x09, CONTRAST = 0x11, FULL_CONTRAST = 0x40, CONTRAST_STEP = 4 };

#define VIDEO_TO_BACKLIGHT (251 * TIME_MS)

static const struct {
    const char *pin;
    uint32_t level;
    Time then_wait;
} power_on[] = {
    {"bl", 0, 0}, {"disp", 0, 0}, {"rst", 0, TIME_MS}, {"rst", 1, 100 * TIME_MS}, {"disp", 1, 10 * TIME_MS},
};

static panelsim_status bring_up(panelsim *panel)
{
    panelsim_status status = PANELSIM_OK;
    for (size_t step = 0; step < COUNT_OF(power_on) && status == PANELSIM_OK; step++) {
        status = panelsim_set_pin(panel, power_on[step].pin, power_on[step].level);
        status = status == PANELSIM_OK ? panelsim_delay(panel, power_on[step].then_wait) : status;
    }
    return status == PANELSIM_OK ? host_write_register(panel, CONTROL, DISPLAY_ON) : status;
}

/* Once the backlight is on, the picture fades in through the contrast register. */
static panelsim_status animate(panelsim *panel, Picture *picture, Time end)
{
    char caption[64];
    snprintf(caption, sizeof caption, "%s %s", panel->model->name, panel->ports[BUS_VIDEO].spec->name);
    Time lights_at = panelsim_now(panel) + VIDEO_TO_BACKLIGHT;
    uint8_t contrast = 0;
    panelsim_status status = host_write_register(panel, CONTRAST, contrast);
    while (status == PANELSIM_OK && (panelsim_now(panel) < end || contrast < FULL_CONTRAST)) {
        bool is_lit = panelsim_now(panel) >= lights_at;
        if (is_lit && contrast < FULL_CONTRAST) {
            contrast += CONTRAST_STEP;
            status = panelsim_set_pin(panel, "bl", 1);
            status = status == PANELSIM_OK ? host_write_register(panel, CONTRAST, contrast) : status;
        }
        if (is_lit) {
            artwork_scene(picture, caption, panelsim_now(panel));
        }
        status = status == PANELSIM_OK ? panelsim_video_frame(panel, NULL, picture->pixels) : status;
    }
    return status;
}

static panelsim_status play(panelsim *panel, Time end)
{
    panelsim_video_mode mode;
    panelsim_status status = bring_up(panel);
    status = status == PANELSIM_OK ? host_typical_video_mode(panel, &mode) : status;
    if (status != PANELSIM_OK) {
        return status;
    }
    Picture picture = {mode.width, mode.height, calloc((size_t)mode.width * mode.height, sizeof(uint32_t))};
    if (!picture.pixels) {
        return panel_fail(panel, "out of memory");
    }
    status = animate(panel, &picture, end);
    free(picture.pixels);
    return status;
}

const Demo st7272a_demo = {"st7272a", 700 * TIME_MS, play};
const Demo st7262_demo = {"st7262", 700 * TIME_MS, play};

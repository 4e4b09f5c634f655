/* A video source with steady timing, for the RGB and LVDS ports. */
#include "sim/host/video.h"

#include "sim/bus/video_format.h"
#include "sim/panel.h"
#include "sim/support/units.h"

enum { MAX_CLOCK_HERTZ = 1000000000 };

typedef struct {
    panelsim *panel;
    const VideoSettings *settings;
    panelsim_video_mode mode;
    Time period;
    bool matches_polarities; /* of the chip, as the host of a typical mode does */
    panelsim_status status;
} Source;

static const VideoSettings *settings_of(panelsim *panel)
{
    const Port *port = &panel->ports[BUS_VIDEO];
    if (!port->spec) {
        panel_fail(panel, "%s has no video port with the chosen buses", panel->name);
        return NULL;
    }
    panel_power_up(panel);
    return video_settings(port);
}

panelsim_status host_typical_video_mode(panelsim *panel, panelsim_video_mode *mode)
{
    const VideoSettings *settings = settings_of(panel);
    if (!settings) {
        return PANELSIM_ERROR;
    }
    if (settings->sync == VIDEO_OFF) {
        return panel_fail(panel, "the video port of %s is switched off; select the RGB interface first", panel->name);
    }
    *mode = settings->limits->typical;
    return PANELSIM_OK;
}

static panelsim_status open_source(Source *source, panelsim *panel, const panelsim_video_mode *mode,
                                   const uint32_t *pixels)
{
    *source = (Source){.panel = panel, .settings = settings_of(panel), .matches_polarities = !mode};
    if (!source->settings) {
        return PANELSIM_ERROR;
    }
    if (mode) {
        source->mode = *mode;
    } else if (host_typical_video_mode(panel, &source->mode) != PANELSIM_OK) {
        return PANELSIM_ERROR;
    }
    if (source->mode.clock_hertz == 0 || source->mode.clock_hertz > MAX_CLOCK_HERTZ) {
        return panel_fail(panel, "the video mode's clock is %s; it must be from 1 Hz to 1 GHz",
                          frequency_text(source->mode.clock_hertz).text);
    }
    if (source->mode.width == 0 || source->mode.height == 0 || !pixels) {
        return panel_fail(panel, "the video frame has no pixels");
    }
    source->period = period_of(source->mode.clock_hertz);
    return PANELSIM_OK;
}

/* `active` names the syncs and DE that are asserted. */
static void send_clocks(Source *source, Pins active, const uint32_t *words, size_t count)
{
    if (count == 0 || source->status != PANELSIM_OK) {
        return;
    }
    const VideoSettings *settings = source->settings;
    Pins idle = PIN_HSYNC | PIN_VSYNC;
    if (source->matches_polarities) {
        idle = (settings->hsync_active_high ? 0 : PIN_HSYNC) | (settings->vsync_active_high ? 0 : PIN_VSYNC) |
               (settings->de_active_low ? PIN_DE : 0);
    }
    Burst burst = {
        .first = panel_now(source->panel) + source->period,
        .period = source->period,
        .count = count,
        .words = (const uint8_t *)words,
        .word_bytes = words ? sizeof *words : 0,
        .framing = (active ^ idle) | (settings->samples_on_falling_edge ? 0 : PIN_PCLK),
    };
    source->status = panel_apply_burst(source->panel, BUS_VIDEO, &burst);
}

static void send_pixels(Source *source, const uint32_t *pixels)
{
    VideoFormat format = source->settings->format;
    if (format == VIDEO_RGB888) {
        send_clocks(source, PIN_DE, pixels, source->mode.width);
        return;
    }
    uint32_t words[VIDEO_MAX_WIDTH * VIDEO_MAX_CLOCKS_PER_PIXEL];
    for (int x = 0; x < source->mode.width; x += VIDEO_MAX_WIDTH) {
        int count = MIN(source->mode.width - x, VIDEO_MAX_WIDTH);
        video_pack(format, pixels + x, count, words);
        send_clocks(source, PIN_DE, words, (size_t)count * video_clocks_per_pixel(format));
    }
}

static void send_blank_lines(Source *source, Pins vsync, int count)
{
    const panelsim_video_mode *mode = &source->mode;
    size_t active = (size_t)mode->width * video_clocks_per_pixel(source->settings->format);
    for (int line = 0; line < count; line++) {
        send_clocks(source, vsync | PIN_HSYNC, NULL, mode->hsync);
        send_clocks(source, vsync, NULL, mode->back_porch + active + mode->front_porch);
    }
}

static void send_row(Source *source, int row, const uint32_t *pixels)
{
    const panelsim_video_mode *mode = &source->mode;
    if (row == 0) {
        send_blank_lines(source, PIN_VSYNC, mode->vsync);
        send_blank_lines(source, 0, mode->top_porch);
    }
    send_clocks(source, PIN_HSYNC, NULL, mode->hsync);
    send_clocks(source, 0, NULL, mode->back_porch);
    send_pixels(source, pixels);
    send_clocks(source, 0, NULL, mode->front_porch);
    if (row == mode->height - 1) {
        send_blank_lines(source, 0, mode->bottom_porch);
    }
}

panelsim_status panelsim_video_frame(panelsim *panel, const panelsim_video_mode *mode, const uint32_t *pixels)
{
    Source source;
    if (open_source(&source, panel, mode, pixels) != PANELSIM_OK) {
        return PANELSIM_ERROR;
    }
    for (int row = 0; row < source.mode.height && source.status == PANELSIM_OK; row++) {
        send_row(&source, row, pixels + (size_t)row * source.mode.width);
    }
    return source.status;
}

panelsim_status panelsim_video_line(panelsim *panel, const panelsim_video_mode *mode, int row, const uint32_t *pixels)
{
    Source source;
    if (open_source(&source, panel, mode, pixels) != PANELSIM_OK) {
        return PANELSIM_ERROR;
    }
    if (row < 0 || row >= source.mode.height) {
        return panel_fail(panel, "row %d is outside the video mode's rows, 0 to %d", row, source.mode.height - 1);
    }
    send_row(&source, row, pixels);
    return source.status;
}

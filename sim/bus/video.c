#include "sim/bus/video.h"

#include "sim/bus/video_findings.h"
#include "sim/bus/video_raster.h"

static bool reads_alike(const VideoSettings *a, const VideoSettings *b)
{
    return a->limits == b->limits && a->sync == b->sync && a->format == b->format && a->width == b->width &&
           a->height == b->height && a->hsync_active_high == b->hsync_active_high &&
           a->vsync_active_high == b->vsync_active_high && a->de_active_low == b->de_active_low &&
           a->samples_on_falling_edge == b->samples_on_falling_edge && a->lvds_jeida == b->lvds_jeida &&
           a->lvds_swapped == b->lvds_swapped;
}

void video_configure(Port *port, const VideoSettings *settings)
{
    Raster *raster = port->state;
    VideoSettings before = raster->settings;
    raster->port = port;
    raster->settings = *settings;
    raster->settings.width = CLAMP(settings->width, 1, VIDEO_MAX_WIDTH);
    raster->settings.h_blanking = CLAMP(settings->h_blanking, 0, RASTER_MAX_BLANKING);
    if (!reads_alike(&before, &raster->settings)) {
        raster->revision++;
        raster_start_afresh(raster);
    } else if (before.h_blanking != raster->settings.h_blanking || before.v_blanking != settings->v_blanking) {
        raster->is_surveying = false;
        meter_forget_survey(&raster->meter);
    }
}

const VideoSettings *video_settings(const Port *port)
{
    const Raster *raster = port->state;
    return &raster->settings;
}

Time video_last_clock(const Port *port)
{
    const Raster *raster = port->state;
    return raster->clock || raster->is_stepping ? raster->last_clock : TIME_LONG_AGO;
}

int video_scan_row(const Port *port, Time now)
{
    const Raster *raster = port->state;
    return raster->in_frame && now - raster->last_clock <= VIDEO_CLOCK_STOP ? raster->row : -1;
}

Time video_frame_period(const Port *port)
{
    const Raster *raster = port->state;
    double hertz = raster->clock ? meter_frame_hertz(&raster->meter) : 0;
    return hertz > 0 ? (Time)MIN((double)TIME_S / hertz, (double)TIME_LIMIT) : 0;
}

static const char *sync_mode_name(const Raster *raster)
{
    if (!raster->follows_de) {
        return "SYNC";
    }
    return raster->moved & (PIN_HSYNC | PIN_VSYNC) ? "SYNC-DE" : "DE";
}

void video_stats(const Port *port, const StatSink *sink)
{
    const Raster *raster = port->state;
    if (raster->clock == 0) {
        return;
    }
    sink->number(sink->context, "video_frames", (double)raster->frames);
    if (raster->settings.sync != VIDEO_OFF) {
        sink->text(sink->context, "video_sync", sync_mode_name(raster));
        meter_stats(&raster->meter, &raster->settings, sink);
    }
}

/* The signal for want of which no frame can begin, or NULL. */
static const char *missing_signal(const Raster *raster)
{
    VideoSync sync = raster->settings.sync;
    if (!raster->follows_de) {
        const char *either = sync == VIDEO_AUTO ? "HSYNC or DE" : "HSYNC";
        return raster->moved & PIN_HSYNC ? NULL : either;
    }
    if (!(raster->moved & PIN_DE)) {
        return "DE";
    }
    return sync == VIDEO_DE_VSYNC && !(raster->moved & PIN_VSYNC) ? "VSYNC" : NULL;
}

void raster_review(Port *port)
{
    const Raster *raster = port->state;
    const VideoSettings *settings = &raster->settings;
    if (settings->sync == VIDEO_OFF || raster->clock == 0) {
        return;
    }
    meter_judge_mode(&raster->meter, settings, port->panel, raster->last_clock);
    if (!raster->in_frame) {
        meter_judge_survey(&raster->meter, settings, port->panel, raster->last_clock);
    }
    int64_t clocks = raster->clock - raster->first_clock;
    const char *missing = missing_signal(raster);
    if (missing && clocks > 2 * (int64_t)raster->row_clocks * settings->height) {
        panel_report(port->panel, &video_findings[FINDING_VIDEO_SYNC_MISSING], raster->last_clock,
                     "%lld pixel clocks came without an edge of %s, so no frame began (%s)", (long long)clocks, missing,
                     settings->limits->section);
    }
}

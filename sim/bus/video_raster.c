#include "sim/bus/video_raster.h"

#include "sim/bus/video_findings.h"
#include "sim/bus/video_format.h"

#define NOT_PLANNED INT64_MAX

/* Where the count of DE lines wraps if no frame ever starts. */
enum { MAX_DE_LINES = 2048 };

static const VideoConfig *handlers(const Raster *raster)
{
    return raster->port->spec->config;
}

static void notify(const Raster *raster, void (*handler)(void *chip, Time now), Time now)
{
    if (handler) {
        handler(raster->port->chip, now);
    }
}

static bool is_first_clock(const Raster *raster)
{
    return raster->clock == raster->first_clock;
}

/* ---- Rows and frames ---- */

static void close_frame(Raster *raster, Time now)
{
    raster->in_frame = false;
    if (raster->rows_done < raster->settings.height && !raster->frame_is_anchored) {
        return;
    }
    if (!raster->follows_de) {
        meter_note(&raster->meter.vertical, MEASURE_ACTIVE, 0, raster->rows_done);
    }
    meter_judge_mode(&raster->meter, &raster->settings, raster->port->panel, now);
    meter_next_verdict(&raster->meter);
    raster->frames++;
    notify(raster, handlers(raster)->frame_ends, now);
}

static void open_frame(Raster *raster, Time now, bool is_anchored)
{
    if (!raster->vsync_announced) {
        notify(raster, handlers(raster)->vsync, now);
    }
    raster->vsync_announced = false;
    raster->in_frame = raster->settings.sync != VIDEO_OFF;
    raster->frame_is_anchored = is_anchored;
    raster->rows_done = 0;
    if (is_anchored) {
        meter_picture_starts(&raster->meter.vertical, raster->line, raster->counted_from_end & PIN_VSYNC);
    }
    if (raster->in_frame) {
        notify(raster, handlers(raster)->frame_begins, now);
    }
}

static void open_row(Raster *raster, Time now, int row)
{
    raster->row = row;
    raster->row_offset = raster->filled;
    raster->row_began = now;
    raster->row_ends_at = raster->clock + raster->row_clocks - 1;
}

/* `last` is the time of the row's last clock. */
static void close_row(Raster *raster, Time now, Time last)
{
    VideoMeter *meter = &raster->meter;
    int clocks = raster->filled - raster->row_offset;
    meter->timed_length += last - raster->row_began;
    meter->timed_clocks += clocks - 1;
    meter->timed_doubt += raster->port->panel->resolution;
    if (raster->follows_de) {
        raster->collects = false;
    } else if (raster->frame_is_anchored || raster->row > 0) {
        meter_note(&meter->horizontal, MEASURE_ACTIVE, 0, clocks);
    }
    raster->row_ends_at = NOT_PLANNED;
    raster->rows_done = raster->row + 1;

    const uint32_t *pixels = raster->borrowed_row ? raster->borrowed_row : raster->words + raster->row_offset;
    int count = clocks;
    if (raster->settings.format != VIDEO_RGB888) {
        count /= video_clocks_per_pixel(raster->settings.format);
        video_unpack(raster->settings.format, pixels, count, raster->pixels);
        pixels = raster->pixels;
    }
    if (raster->port->panel->listens.traffic) {
        Traffic traffic = {TRAFFIC_VIDEO_LINE,     now,
                           .row = raster->row,     .bytes = (const uint8_t *)pixels,
                           .count = (size_t)count, .word_bytes = sizeof *pixels};
        panel_announce(raster->port->panel, &traffic);
    }
    handlers(raster)->line(raster->port->chip, now, raster->row, pixels, count);
    if (raster->in_frame && raster->rows_done >= raster->settings.height) {
        close_frame(raster, now);
    }
}

static void cut_row(Raster *raster, Time now)
{
    if (raster->row_ends_at != NOT_PLANNED) {
        close_row(raster, now, raster->last_clock);
    }
}

static void drop_frame(Raster *raster)
{
    raster->in_frame = raster->collects = raster->is_surveying = false;
    raster->row_starts_at = raster->row_ends_at = raster->collecting_ends_at = raster->gap_ends_at = NOT_PLANNED;
}

/* ---- DE ---- */

static void follow_de(Raster *raster, bool follows)
{
    drop_frame(raster);
    meter_forget_picture(&raster->meter);
    raster->follows_de = follows;
    raster->de_rose_at = raster->frame_began_at = MARK_UNKNOWN;
    raster->de_interval = 2 * (int64_t)raster->row_clocks;
    raster->de_starts_frame = raster->settings.sync != VIDEO_DE_VSYNC;
    raster->de_rows = 0;
}

static void end_de_frame(Raster *raster, Time now)
{
    raster->gap_ends_at = NOT_PLANNED;
    if (raster->frame_is_anchored && raster->de_rows > 0) {
        meter_note(&raster->meter.vertical, MEASURE_ACTIVE, 0, raster->de_rows);
    }
    raster->de_rows = 0;
    raster->de_starts_frame = true;
    if (raster->in_frame) {
        close_frame(raster, now);
    }
}

static void begin_de_frame(Raster *raster, Time now)
{
    /* The first DE may belong to the middle of a frame, unless a long gap came before it. */
    bool is_anchored = raster->de_rose_at != MARK_UNKNOWN || raster->clock - raster->first_clock > raster->de_interval;
    int64_t line_clocks = raster->meter.horizontal.readings[MEASURE_PERIOD].latest;
    if (raster->frame_began_at != MARK_UNKNOWN && line_clocks > 0) {
        int64_t lines = (raster->clock - raster->frame_began_at + line_clocks / 2) / line_clocks;
        meter_note(&raster->meter.vertical, MEASURE_PERIOD, 0, lines);
    }
    raster->frame_began_at = is_anchored ? raster->clock : MARK_UNKNOWN;
    open_frame(raster, now, is_anchored);
    raster->de_starts_frame = false;
}

static void de_rises(Raster *raster, Time now)
{
    VideoMeter *meter = &raster->meter;
    if (raster->de_rows >= MAX_DE_LINES && raster->settings.sync != VIDEO_DE_VSYNC) {
        panel_report(raster->port->panel, &video_findings[FINDING_VIDEO_SYNC_MISSING], now,
                     "%d lines came without the gap in DE, longer than a line, that starts a frame (%s)", MAX_DE_LINES,
                     raster->settings.limits->section);
        end_de_frame(raster, now);
    }
    if (raster->de_starts_frame) {
        begin_de_frame(raster, now);
    } else {
        meter_note(&meter->horizontal, MEASURE_PERIOD, raster->de_rose_at, raster->clock);
    }
    if (raster->de_rose_at != MARK_UNKNOWN) {
        raster->de_interval = MAX(raster->clock - raster->de_rose_at, raster->row_clocks);
    }
    if (!is_first_clock(raster)) {
        raster->de_rose_at = raster->clock;
        meter_picture_starts(&meter->horizontal, raster->clock, raster->counted_from_end & PIN_HSYNC);
    }
    meter->vertical.picture_end = raster->line + 1;
    raster->gap_ends_at = NOT_PLANNED;
    raster->de_rows++;
    if (raster->in_frame && raster->follows_de) {
        raster->collects = true;
        raster->filled = 0;
        open_row(raster, now, raster->rows_done);
    }
}

static void de_falls(Raster *raster, Time now)
{
    meter_note(&raster->meter.horizontal, MEASURE_ACTIVE, raster->de_rose_at, raster->clock);
    raster->meter.horizontal.picture_end = raster->clock;
    if (raster->settings.sync != VIDEO_DE_VSYNC) {
        raster->gap_ends_at = raster->clock + raster->de_interval;
    }
    cut_row(raster, now);
}

/* ---- HSYNC and VSYNC ---- */

static int typical_frame_lines(const VideoSettings *settings)
{
    const panelsim_video_mode *mode = &settings->limits->typical;
    int lines = mode->vsync + mode->top_porch + mode->height + mode->bottom_porch;
    return MAX(lines, settings->v_blanking + settings->height);
}

/* The line of the frame, or -1. When VSYNC stays away the chip counts frames of its own, and the picture rolls. */
static int64_t sync_line(Raster *raster, Time now)
{
    int own_frame = typical_frame_lines(&raster->settings);
    if (raster->frame_line < 2 * (int64_t)own_frame) {
        return raster->has_vsync ? raster->frame_line : -1;
    }
    raster->has_vsync = raster->is_surveying = false;
    if (raster->frame_line % own_frame == 0) {
        panel_report(raster->port->panel, &video_findings[FINDING_VIDEO_SYNC_MISSING], now,
                     "%lld lines came with neither VSYNC nor DE; %s has a frame of about %d",
                     (long long)raster->frame_line, raster->settings.limits->section, own_frame);
    }
    return raster->frame_line % own_frame;
}

static void plan_sync_line(Raster *raster, Time now)
{
    int64_t row = sync_line(raster, now) - raster->settings.v_blanking;
    bool is_shown = row == 0 || (raster->in_frame && row == raster->rows_done);
    raster->collects = true;
    raster->filled = 0;
    raster->collecting_ends_at = raster->clock + RASTER_LINE_WORDS - 1;
    raster->row_starts_at = is_shown ? raster->clock + raster->settings.h_blanking : NOT_PLANNED;
    raster->pending_row = is_shown ? (int)row : 0;
}

static void begin_sync_row(Raster *raster, Time now)
{
    VideoMeter *meter = &raster->meter;
    raster->row_starts_at = NOT_PLANNED;
    if (raster->pending_row == 0) {
        open_frame(raster, now, raster->has_vsync && !raster->vsync_is_doubtful);
        meter->vertical.picture_end = raster->frame_is_anchored ? raster->line + raster->settings.height : MARK_UNKNOWN;
    }
    if (raster->in_frame && raster->collects) {
        meter_picture_starts(&meter->horizontal, raster->clock, raster->counted_from_end & PIN_HSYNC);
        if (meter->horizontal.pulse_start != MARK_UNKNOWN) {
            meter->horizontal.picture_end = raster->clock + raster->row_clocks;
        }
        open_row(raster, now, raster->pending_row);
    }
}

static void begin_sync_frame(Raster *raster, Time now)
{
    if (!raster->follows_de) {
        if (raster->in_frame) {
            close_frame(raster, now);
        }
        meter_judge_survey(&raster->meter, &raster->settings, raster->port->panel, now);
        meter_forget_survey(&raster->meter);
        raster->is_surveying = !raster->vsync_is_doubtful;
    }
    raster->has_vsync = true;
    raster->frame_line = 0;
}

/* VSYNC counts from the first line that starts after its edge. */
static void take_vsync_edges(Raster *raster, Time now)
{
    AxisMeter *vertical = &raster->meter.vertical;
    bool is_active = (raster->framing ^ raster->active_low) & PIN_VSYNC;
    if (raster->vsync_ended && is_active) {
        meter_pulse_ends(vertical, raster->line);
    }
    if (raster->vsync_began && !raster->vsync_is_doubtful) {
        meter_pulse_starts(vertical, raster->line);
    }
    if (raster->vsync_ended && !is_active) {
        meter_pulse_ends(vertical, raster->line);
    }
    bool starts_frame = raster->counted_from_end & PIN_VSYNC ? raster->vsync_ended : raster->vsync_began;
    raster->vsync_began = raster->vsync_ended = false;
    if (starts_frame) {
        begin_sync_frame(raster, now);
    }
}

static void begin_line(Raster *raster, Time now)
{
    if (!raster->follows_de) {
        cut_row(raster, now);
    }
    if (raster->is_surveying) {
        meter_survey_line(&raster->meter, raster->frame_line, raster->words, raster->filled,
                          video_data_pins(raster->settings.format));
    }
    raster->line++;
    raster->frame_line++;
    if (raster->vsync_began || raster->vsync_ended) {
        take_vsync_edges(raster, now);
    }
    if (!raster->follows_de && raster->settings.sync != VIDEO_OFF) {
        plan_sync_line(raster, now);
    }
}

static void hsync_moves(Raster *raster, Time now, bool begins)
{
    if (!begins) {
        meter_pulse_ends(&raster->meter.horizontal, raster->clock);
    } else if (!is_first_clock(raster)) {
        meter_pulse_starts(&raster->meter.horizontal, raster->clock);
    }
    if (begins != !!(raster->counted_from_end & PIN_HSYNC)) {
        begin_line(raster, now);
    }
}

static void vsync_moves(Raster *raster, Time now, bool begins)
{
    if (!begins) {
        raster->vsync_ended = true;
        return;
    }
    raster->vsync_began = true;
    raster->vsync_is_doubtful = is_first_clock(raster);
    if (raster->settings.sync == VIDEO_DE_VSYNC) {
        cut_row(raster, now);
        end_de_frame(raster, now);
    } else if (raster->settings.sync == VIDEO_AUTO && raster->follows_de && !(raster->moved_since_vsync & PIN_DE)) {
        follow_de(raster, false);
    }
    raster->moved_since_vsync = 0;
    raster->vsync_announced = true;
    notify(raster, handlers(raster)->vsync, now);
}

/* ---- Clocks ---- */

static void take_edges(Raster *raster, Time now, Pins framing)
{
    Pins edges = framing ^ raster->framing;
    Pins active = framing ^ raster->active_low;
    int64_t epoch = raster->first_clock;
    Pins real_edges = is_first_clock(raster) ? 0 : edges;
    raster->framing = framing;
    raster->moved |= real_edges;
    if (edges & PIN_VSYNC) {
        vsync_moves(raster, now, active & PIN_VSYNC);
    }
    if (raster->first_clock != epoch) {
        return;
    }
    raster->moved_since_vsync |= real_edges;
    if ((real_edges & PIN_DE) && raster->settings.sync == VIDEO_AUTO && !raster->follows_de) {
        follow_de(raster, true);
    }
    /* Falling DE comes first and rising DE last, so that porches of no length measure as 0. */
    if ((edges & ~active & PIN_DE) && raster->follows_de) {
        de_falls(raster, now);
    }
    if (edges & PIN_HSYNC) {
        hsync_moves(raster, now, active & PIN_HSYNC);
    }
    if ((edges & active & PIN_DE) && raster->follows_de) {
        de_rises(raster, now);
    }
}

void raster_step(Raster *raster, Time now, Pins framing, uint32_t word)
{
    panel_reach(raster->port->panel, now);
    if (now - raster->last_clock > VIDEO_CLOCK_STOP && handlers(raster)->clock_starts) {
        handlers(raster)->clock_starts(raster->port->chip, now, raster->last_clock);
    }
    raster->is_stepping = true;
    if (is_first_clock(raster)) {
        raster->framing = raster->active_low;
    }
    if (framing != raster->framing && raster->settings.sync != VIDEO_OFF) {
        take_edges(raster, now, framing);
    }
    raster->last_clock = now;
    if (raster->clock >= raster->gap_ends_at) {
        end_de_frame(raster, now);
    }
    if (raster->clock >= raster->row_starts_at) {
        begin_sync_row(raster, now);
    }
    if (raster->clock >= raster->collecting_ends_at) {
        raster->collects = false;
        raster->collecting_ends_at = NOT_PLANNED;
    }
    if (raster->collects) {
        raster->words[raster->filled++] = word;
    }
    if (raster->clock >= raster->row_ends_at) {
        close_row(raster, now, now);
    }
    raster->is_stepping = false;
    raster->clock++;
    raster->next_event = raster->clock <= raster->first_clock
                             ? 0
                             : MIN(MIN(raster->row_starts_at, raster->row_ends_at),
                                   MIN(raster->collecting_ends_at, raster->gap_ends_at));
}

/* ---- Starting ---- */

void raster_power_on(Port *port)
{
    Raster *raster = port->state;
    raster->port = port;
    raster->last_clock = TIME_LONG_AGO;
}

void raster_start_afresh(Raster *raster)
{
    const VideoSettings *settings = &raster->settings;
    Pins syncs_high = (settings->hsync_active_high ? PIN_HSYNC : 0) | (settings->vsync_active_high ? PIN_VSYNC : 0);
    raster->active_low = ((PIN_HSYNC | PIN_VSYNC) & ~syncs_high) | (settings->de_active_low ? PIN_DE : 0);
    raster->counted_from_end = handlers(raster)->counts_from_falling_edge ? syncs_high : 0;
    raster->row_clocks = settings->width * video_clocks_per_pixel(settings->format);
    /* A handler may be running, in which case this clock is not counted yet. */
    raster->first_clock = raster->clock + raster->is_stepping;
    raster->next_event = 0;
    raster->frame_line = 0;
    raster->has_vsync = raster->vsync_began = raster->vsync_ended = false;
    meter_reset(&raster->meter);
    raster->meter.skips_verdict = raster->clock > 0;
    follow_de(raster, settings->sync == VIDEO_DE || settings->sync == VIDEO_DE_VSYNC);
}

#include "sim/bus/video_meter.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "sim/bus/video_findings.h"
#include "sim/bus/video_format.h"
#include "sim/panel.h"
#include "sim/support/units.h"

enum { RATE_COUNT = 3, MAX_FIGURES = RATE_COUNT + 2 * MEASURE_COUNT, MAX_FAULTS_NAMED = 3 };

/* One measured quantity beside its range. */
typedef struct {
    const char *axis; /* "h_", "v_" or "" */
    const char *key, *title;
    const char *unit;
    double low, high, latest;
    VideoRange allowed;
} Figure;

typedef struct {
    Figure at[MAX_FIGURES];
    size_t count;
} Figures;

static const char hertz_unit[] = "hertz";

static const struct {
    const char *key, *horizontal, *vertical;
} measure_names[MEASURE_COUNT] = {
    [MEASURE_ACTIVE] = {"active", "the picture's width", "the picture's height"},
    [MEASURE_PERIOD] = {"period", "the line period", "the frame period"},
    [MEASURE_PULSE] = {"pulse", "the HSYNC pulse", "the VSYNC pulse"},
    [MEASURE_BLANKING] = {"blanking", "HSYNC edge to picture", "VSYNC edge to picture"},
    [MEASURE_BACK_PORCH] = {"back_porch", "the horizontal back porch", "the vertical back porch"},
    [MEASURE_FRONT_PORCH] = {"front_porch", "the horizontal front porch", "the vertical front porch"},
};

/* ---- Readings ---- */

static void clear_reading(Reading *reading, bool keeps_latest)
{
    *reading = (Reading){INT64_MAX, INT64_MIN, keeps_latest ? reading->latest : MARK_UNKNOWN};
}

void meter_reset(VideoMeter *meter)
{
    AxisMeter axis = {.pulse_start = MARK_UNKNOWN, .pulse_end = MARK_UNKNOWN, .picture_end = MARK_UNKNOWN};
    for (int measure = 0; measure < MEASURE_COUNT; measure++) {
        clear_reading(&axis.readings[measure], false);
    }
    *meter = (VideoMeter){.horizontal = axis, .vertical = axis};
    meter_forget_survey(meter);
}

static void forget_picture(AxisMeter *axis)
{
    for (int measure = 0; measure < MEASURE_COUNT; measure++) {
        if (measure != MEASURE_PERIOD && measure != MEASURE_PULSE) {
            clear_reading(&axis->readings[measure], false);
        }
    }
    axis->picture_end = MARK_UNKNOWN;
    axis->awaits_picture = true;
}

void meter_forget_picture(VideoMeter *meter)
{
    forget_picture(&meter->horizontal);
    forget_picture(&meter->vertical);
    meter_forget_survey(meter);
}

void meter_next_verdict(VideoMeter *meter)
{
    for (int measure = 0; measure < MEASURE_COUNT; measure++) {
        clear_reading(&meter->horizontal.readings[measure], true);
        clear_reading(&meter->vertical.readings[measure], true);
    }
    meter->clock_hertz = meter_clock_hertz(meter);
    meter->timed_length = meter->timed_doubt = meter->timed_clocks = 0;
    meter->skips_verdict = false;
}

double meter_clock_hertz(const VideoMeter *meter)
{
    if (meter->timed_length <= 0) {
        return meter->clock_hertz;
    }
    return (double)meter->timed_clocks * (double)TIME_S / (double)meter->timed_length;
}

static double per_period(double hertz, const AxisMeter *axis)
{
    int64_t period = axis->readings[MEASURE_PERIOD].latest;
    return period > 0 ? hertz / (double)period : 0;
}

double meter_frame_hertz(const VideoMeter *meter)
{
    return per_period(per_period(meter_clock_hertz(meter), &meter->horizontal), &meter->vertical);
}

/* ---- Figures ---- */

/* A fault must show despite the input's resolution, and periods rounded to the picosecond. */
static double rate_doubt(const VideoMeter *meter)
{
    return (double)(meter->timed_doubt + meter->timed_clocks) / (double)meter->timed_length;
}

static void add_rate(Figures *figures, const VideoMeter *meter, Figure figure)
{
    if (figure.latest <= 0) {
        return;
    }
    figure.axis = "";
    figure.unit = hertz_unit;
    figure.low = INFINITY;
    figure.high = -INFINITY;
    if (meter->timed_length > 0) {
        figure.low = figure.latest * (1 + rate_doubt(meter));
        figure.high = figure.latest * (1 - rate_doubt(meter));
    }
    figures->at[figures->count++] = figure;
}

static void add_axis(Figures *figures, const AxisMeter *axis, const VideoAxisLimits *limits, int active, bool across)
{
    const VideoRange allowed[MEASURE_COUNT] = {
        [MEASURE_ACTIVE] = {active, active},       [MEASURE_PERIOD] = limits->period,
        [MEASURE_PULSE] = limits->pulse,           [MEASURE_BLANKING] = limits->blanking,
        [MEASURE_BACK_PORCH] = limits->back_porch, [MEASURE_FRONT_PORCH] = limits->front_porch,
    };
    for (int measure = 0; measure < MEASURE_COUNT; measure++) {
        const Reading *reading = &axis->readings[measure];
        if (reading->latest != MARK_UNKNOWN) {
            figures->at[figures->count++] = (Figure){
                .axis = across ? "h_" : "v_",
                .key = measure_names[measure].key,
                .title = across ? measure_names[measure].horizontal : measure_names[measure].vertical,
                .unit = across ? "clocks" : "lines",
                .low = (double)reading->low,
                .high = (double)reading->high,
                .latest = (double)reading->latest,
                .allowed = allowed[measure],
            };
        }
    }
}

static int row_clocks(const VideoSettings *settings)
{
    return settings->width * video_clocks_per_pixel(settings->format);
}

static void gather_figures(const VideoMeter *meter, const VideoSettings *settings, Figures *figures)
{
    const VideoLimits *limits = settings->limits;
    double clock = meter_clock_hertz(meter);
    double line = per_period(clock, &meter->horizontal);
    double frame = meter_frame_hertz(meter);
    figures->count = 0;
    add_rate(figures, meter,
             (Figure){.key = "clock", .title = "the pixel clock", .latest = clock, .allowed = limits->clock_hertz});
    add_axis(figures, &meter->horizontal, &limits->horizontal, row_clocks(settings), true);
    add_axis(figures, &meter->vertical, &limits->vertical, settings->height, false);
    add_rate(figures, meter,
             (Figure){.key = "line_rate", .title = "the line rate", .latest = line, .allowed = limits->line_hertz});
    add_rate(figures, meter,
             (Figure){.key = "frame_rate", .title = "the frame rate", .latest = frame, .allowed = limits->frame_hertz});
}

static bool is_too_low(const Figure *figure)
{
    return figure->allowed.min && figure->low < figure->allowed.min;
}

static bool is_wrong(const Figure *figure)
{
    return is_too_low(figure) || (figure->allowed.max && figure->high > figure->allowed.max);
}

static UnitText value_text(const Figure *figure, double value, bool with_unit)
{
    if (figure->unit == hertz_unit) {
        return frequency_text(value);
    }
    UnitText text;
    int unit_length = with_unit ? (int)strlen(figure->unit) - (value == 1) : 0;
    snprintf(text.text, sizeof text.text, "%.0f%s%.*s", value, with_unit ? " " : "", unit_length, figure->unit);
    return text;
}

static void append_range(Error *text, const Figure *figure)
{
    VideoRange range = figure->allowed;
    if (!range.max) {
        error_append(text, "at least %s", value_text(figure, range.min, false).text);
    } else if (!range.min) {
        error_append(text, "at most %s", value_text(figure, range.max, false).text);
    } else if (range.min == range.max) {
        error_append(text, "%s", value_text(figure, range.min, false).text);
    } else {
        error_append(text, "%s to %s", value_text(figure, range.min, false).text,
                     value_text(figure, range.max, false).text);
    }
}

static void append_axis(Error *text, const char *name, const AxisMeter *axis)
{
    int64_t pulse = axis->readings[MEASURE_PULSE].latest;
    int64_t back = axis->readings[MEASURE_BACK_PORCH].latest;
    int64_t front = axis->readings[MEASURE_FRONT_PORCH].latest;
    if (pulse != MARK_UNKNOWN && back != MARK_UNKNOWN && front != MARK_UNKNOWN) {
        error_append(text, ", %s pulse/back/front %" PRId64 "/%" PRId64 "/%" PRId64, name, pulse, back, front);
    }
}

static void append_mode(Error *text, const VideoMeter *meter)
{
    error_append(text, "%s", frequency_text(meter_clock_hertz(meter)).text);
    append_axis(text, "H", &meter->horizontal);
    append_axis(text, "V", &meter->vertical);
    if (meter_frame_hertz(meter) > 0) {
        error_append(text, ", %.1f frames/s", meter_frame_hertz(meter));
    }
}

void meter_stats(const VideoMeter *meter, const VideoSettings *settings, const StatSink *sink)
{
    Figures figures;
    gather_figures(meter, settings, &figures);
    if (meter_clock_hertz(meter) > 0) {
        Error mode = {""};
        append_mode(&mode, meter);
        sink->text(sink->context, "video_mode", mode.text);
    }
    for (const Figure *figure = figures.at; figure < figures.at + figures.count; figure++) {
        char name[64];
        snprintf(name, sizeof name, "video_%s%s_%s", figure->axis, figure->key, figure->unit);
        sink->number(sink->context, name, round(figure->latest * 100) / 100);
        if (figure->allowed.min || figure->allowed.max) {
            Error range = {""};
            append_range(&range, figure);
            snprintf(name, sizeof name, "video_%s%s_allowed", figure->axis, figure->key);
            sink->text(sink->context, name, range.text);
        }
    }
}

/* ---- Verdicts ---- */

static bool pulse_looks_inverted(const AxisMeter *axis)
{
    int64_t period = axis->readings[MEASURE_PERIOD].latest;
    return period > 0 && axis->readings[MEASURE_PULSE].latest > period / 2;
}

static const char *inverted_signal(const VideoMeter *meter, const VideoSettings *settings)
{
    int64_t period = meter->horizontal.readings[MEASURE_PERIOD].latest;
    int64_t active = meter->horizontal.readings[MEASURE_ACTIVE].low;
    if (period > 0 && active < period / 2 && period - active == row_clocks(settings)) {
        return "DE";
    }
    if (pulse_looks_inverted(&meter->horizontal)) {
        return pulse_looks_inverted(&meter->vertical) ? "HSYNC and VSYNC" : "HSYNC";
    }
    return pulse_looks_inverted(&meter->vertical) ? "VSYNC" : NULL;
}

static void advise(const VideoMeter *meter, const VideoSettings *settings, panelsim *panel)
{
    const FindingType *type = &video_findings[FINDING_VIDEO_TIMING];
    const char *inverted = inverted_signal(meter, settings);
    if (inverted) {
        panel_advise(panel, type, "the polarity of %s looks inverted: change it in the host or in the chip", inverted);
        return;
    }
    const panelsim_video_mode *mode = &settings->limits->typical;
    panel_advise(panel, type, "the typical mode is %dx%d at %s, H pulse/back/front %d/%d/%d, V %d/%d/%d", mode->width,
                 mode->height, frequency_text(mode->clock_hertz).text, mode->hsync, mode->back_porch, mode->front_porch,
                 mode->vsync, mode->top_porch, mode->bottom_porch);
}

static void append_fault(Error *text, const Figure *figure)
{
    double worst = is_too_low(figure) ? figure->low : figure->high;
    double shown = figure->unit == hertz_unit ? figure->latest : worst;
    error_append(text, "%s is %s, not ", figure->title, value_text(figure, shown, true).text);
    append_range(text, figure);
    error_append(text, "; ");
}

static void judge_line_time(const VideoMeter *meter, const VideoLimits *limits, panelsim *panel, Time now)
{
    const FindingType *type = &video_findings[FINDING_VIDEO_LINE_TIME];
    double hertz = per_period(meter_clock_hertz(meter), &meter->horizontal);
    if (!limits->advised_line_ns.max || hertz <= 0 || meter->timed_length <= 0) {
        return;
    }
    double length = (double)TIME_S / hertz;
    Time shortest = limits->advised_line_ns.min * TIME_NS;
    Time longest = limits->advised_line_ns.max * TIME_NS;
    double doubt = length * rate_doubt(meter);
    if ((length + doubt < (double)shortest || length - doubt > (double)longest) &&
        !panel_repeat_finding(panel, type, now, 1)) {
        panel_report(panel, type, now, "a line lasts %s; %s asks for %s to %s",
                     time_text((Time)MIN(length, (double)TIME_LIMIT)).text, limits->signal_section,
                     time_text(shortest).text, time_text(longest).text);
    }
}

void meter_judge_mode(const VideoMeter *meter, const VideoSettings *settings, panelsim *panel, Time now)
{
    if (meter->skips_verdict) {
        return;
    }
    judge_line_time(meter, settings->limits, panel, now);
    const FindingType *type = &video_findings[FINDING_VIDEO_TIMING];
    Figures figures;
    gather_figures(meter, settings, &figures);
    size_t faults = 0;
    for (size_t index = 0; index < figures.count; index++) {
        if (is_wrong(&figures.at[index])) {
            figures.at[faults++] = figures.at[index];
        }
    }
    if (faults == 0 || panel_repeat_finding(panel, type, now, 1)) {
        return;
    }
    Error text = {""};
    for (size_t index = 0; index < MIN(faults, (size_t)MAX_FAULTS_NAMED); index++) {
        append_fault(&text, &figures.at[index]);
    }
    if (faults > MAX_FAULTS_NAMED) {
        error_append(&text, "and %zu more; ", faults - MAX_FAULTS_NAMED);
    }
    error_append(&text, "see %s", settings->limits->section);
    if (meter_clock_hertz(meter) > 0) {
        error_append(&text, ". Measured: ");
        append_mode(&text, meter);
    }
    panel_report(panel, type, now, "%s", text.text);
    advise(meter, settings, panel);
}

/* ---- Where the picture lies when there is no DE to say so ---- */

void meter_forget_survey(VideoMeter *meter)
{
    meter->horizontal.first_lit = meter->vertical.first_lit = INT64_MAX;
    meter->horizontal.last_lit = meter->vertical.last_lit = -1;
}

void meter_survey_line(VideoMeter *meter, int64_t line, const uint32_t *words, int count, uint32_t data_pins)
{
    int first = 0;
    while (first < count && !(words[first] & data_pins)) {
        first++;
    }
    if (first == count) {
        return;
    }
    int last = count - 1;
    while (last > meter->horizontal.last_lit && !(words[last] & data_pins)) {
        last--;
    }
    meter->horizontal.first_lit = MIN(meter->horizontal.first_lit, first);
    meter->horizontal.last_lit = MAX(meter->horizontal.last_lit, last);
    meter->vertical.first_lit = MIN(meter->vertical.first_lit, line);
    meter->vertical.last_lit = line;
}

static void judge_place(const AxisMeter *axis, int blanking, int size, bool across, const char *section,
                        panelsim *panel, Time now)
{
    if (axis->last_lit < 0) {
        return;
    }
    int64_t lit = axis->last_lit - axis->first_lit + 1;
    if (lit > size || (axis->first_lit >= blanking && axis->last_lit < blanking + size)) {
        return;
    }
    const char *unit = across ? "clocks" : "lines";
    const char *sync = across ? "HSYNC" : "VSYNC";
    if (lit < size) {
        panel_report(panel, &video_findings[FINDING_VIDEO_OUTSIDE_WINDOW], now,
                     "the picture may be shifted: there is data from %" PRId64 " to %" PRId64
                     " %s after %s, and the chip shows %d to %d (%s)",
                     axis->first_lit, axis->last_lit, unit, sync, blanking, blanking + size - 1, section);
        return;
    }
    /* Data of exactly the glass's size leaves no doubt. */
    const FindingType *type = &video_findings[FINDING_VIDEO_TIMING];
    bool is_first = !panel_repeat_finding(panel, type, now, 1);
    if (is_first) {
        const char *early = across ? "left" : "up";
        const char *late = across ? "right" : "down";
        panel_report(panel, type, now,
                     "the picture starts %" PRId64 " %s after %s and the chip's blanking is %d, so it is shifted %s; "
                     "without DE the two must be equal (%s)",
                     axis->first_lit, unit, sync, blanking, axis->first_lit < blanking ? early : late, section);
        panel_advise(panel, type, "start the picture %d %s after %s, or set the chip's blanking to %" PRId64, blanking,
                     unit, sync, axis->first_lit);
    }
}

void meter_judge_survey(const VideoMeter *meter, const VideoSettings *settings, panelsim *panel, Time now)
{
    const char *section = settings->limits->section;
    judge_place(&meter->horizontal, settings->h_blanking, row_clocks(settings), true, section, panel, now);
    judge_place(&meter->vertical, settings->v_blanking, settings->height, false, section, panel, now);
}

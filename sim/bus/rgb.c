/* The parallel and serial RGB port: samples the pins at each clock, and checks their timing. */
#include "sim/bus/bus_findings.h"
#include "sim/bus/video_findings.h"
#include "sim/bus/video_format.h"
#include "sim/bus/video_raster.h"
#include "sim/support/units.h"

enum {
    WRONG_EDGE_STREAK = 16, /* changes in a row on the sampling edge; fewer may be an analyser's jitter */
    MOVES_WITHOUT_CLOCK = 16,
};

typedef enum { GROUP_DATA, GROUP_SYNC, GROUP_DE, GROUP_COUNT } Group;

typedef struct {
    Raster raster;
    /* Worked out from the settings and the input's resolution. */
    unsigned revision;
    Time resolution;
    Pins pins_of[GROUP_COUNT], signals;
    VideoWindow window_of[GROUP_COUNT];
    Pins sampling_level;        /* of PIN_PCLK, after the sampling edge */
    Time safe_setup, safe_hold; /* no limit is broken by changes this far from the sampling edge, */
    Time safe_pulse;            /* or by clock pulses this long */

    Time sampled_at, launched_at; /* the last edge of each kind */
    Time period;                  /* between the last two sampling edges */
    Time changed_at[GROUP_COUNT], last_change;
    unsigned wrong_edge_streak;
    uint64_t framing_moves;
} Rgb;

const PinSpec rgb24_pins[] = {
    {"r", PIN_RANGE(16, 8), PIN_INPUT, .is_colour = true},
    {"g", PIN_RANGE(8, 8), PIN_INPUT, .is_colour = true},
    {"b", PIN_RANGE(0, 8), PIN_INPUT, .is_colour = true},
    {NULL},
};

const PinSpec rgb8_pins[] = {{"g", PIN_RANGE(8, 8), PIN_INPUT, .is_colour = true}, {NULL}};

const PinAlias rgb_aliases[] = {
    {"pclk", "dclk dotclk dotclock dclkp pixclk pixelclock pxclk"},
    {"hsync", "hs hsd"},
    {"vsync", "vs vsd"},
    {"de", "den enable dataenable"},
    {"r", "dr red"},
    {"g", "dg green"},
    {"b", "db blue"},
    {NULL},
};

static const char *const group_names[GROUP_COUNT] = {"pixel data", "a sync signal", "DE"};

static void power_on(Port *port, Pins levels)
{
    (void)levels;
    Rgb *rgb = port->state;
    raster_power_on(port);
    rgb->sampled_at = rgb->launched_at = rgb->last_change = TIME_LONG_AGO;
    for (int group = 0; group < GROUP_COUNT; group++) {
        rgb->changed_at[group] = TIME_LONG_AGO;
    }
}

static void derive_limits(Rgb *rgb)
{
    const VideoSettings *settings = &rgb->raster.settings;
    const VideoLimits *limits = settings->limits;
    rgb->revision = rgb->raster.revision;
    rgb->resolution = rgb->raster.port->panel->resolution;
    rgb->pins_of[GROUP_DATA] = video_data_pins(settings->format);
    rgb->pins_of[GROUP_SYNC] = PIN_HSYNC | PIN_VSYNC;
    rgb->pins_of[GROUP_DE] = settings->sync == VIDEO_SYNC ? 0 : PIN_DE;
    rgb->window_of[GROUP_DATA] = limits->data;
    rgb->window_of[GROUP_SYNC] = limits->sync;
    rgb->window_of[GROUP_DE] = limits->de;
    rgb->signals = rgb->pins_of[GROUP_DATA] | rgb->pins_of[GROUP_SYNC] | rgb->pins_of[GROUP_DE];
    rgb->sampling_level = settings->samples_on_falling_edge ? 0 : PIN_PCLK;
    rgb->safe_pulse = MAX(limits->min_clock_pulse - rgb->resolution, 1);
    rgb->safe_setup = rgb->safe_hold = rgb->safe_pulse;
    for (int group = 0; group < GROUP_COUNT; group++) {
        rgb->safe_setup = MAX(rgb->safe_setup, rgb->window_of[group].setup - rgb->resolution);
        rgb->safe_hold = MAX(rgb->safe_hold, rgb->window_of[group].hold - rgb->resolution);
    }
}

/* False if the port is off. */
static inline bool catch_up_with_settings(Rgb *rgb, const panelsim *panel)
{
    if (rgb->raster.settings.sync == VIDEO_OFF) {
        return false;
    }
    if (UNLIKELY(rgb->revision != rgb->raster.revision || rgb->resolution != panel->resolution)) {
        derive_limits(rgb);
    }
    return true;
}

/* ---- Checks ---- */

static const char *edge_name(const Rgb *rgb)
{
    return rgb->sampling_level ? "rising" : "falling";
}

static const char *signal_section(const Rgb *rgb)
{
    return rgb->raster.settings.limits->signal_section;
}

static void note_change_on_edge(Rgb *rgb, panelsim *panel, Time now)
{
    const FindingType *type = &bus_findings[FINDING_WRONG_CLOCK_EDGE];
    if (rgb->wrong_edge_streak < WRONG_EDGE_STREAK) {
        rgb->wrong_edge_streak++;
    } else if (!panel_repeat_finding(panel, type, now, 1)) {
        panel_report(panel, type, now,
                     "video signals keep changing on the %s edge of the pixel clock, which is the edge that the chip "
                     "samples on (%s)",
                     edge_name(rgb), signal_section(rgb));
        panel_advise(panel, type, "invert the pixel clock in the host, or change the chip's clock polarity");
    }
}

static void check_window(Rgb *rgb, panelsim *panel, Time now, Group group, Time measured, bool is_setup)
{
    const FindingType *type = &bus_findings[is_setup ? FINDING_SETUP_TIME : FINDING_HOLD_TIME];
    Time limit = is_setup ? rgb->window_of[group].setup : rgb->window_of[group].hold;
    if (measured > 0 && panel_proves_shorter(panel, measured, limit) && !panel_repeat_finding(panel, type, now, 1)) {
        panel_report(panel, type, now, "%s changed %s %s the %s edge of the pixel clock; %s asks for %s",
                     group_names[group], time_text(measured).text, is_setup ? "before" : "after", edge_name(rgb),
                     signal_section(rgb), time_text(limit).text);
    }
}

static void check_pulse(Rgb *rgb, panelsim *panel, Time now, Time length)
{
    const FindingType *type = &bus_findings[FINDING_CLOCK_TOO_FAST];
    Time limit = rgb->raster.settings.limits->min_clock_pulse;
    if (panel_proves_shorter(panel, length, limit) && !panel_repeat_finding(panel, type, now, 1)) {
        panel_report(panel, type, now, "a pulse of the pixel clock lasted %s; %s asks for %s", time_text(length).text,
                     signal_section(rgb), time_text(limit).text);
    }
}

/* Only a steady clock has a duty: a pause is not a fault. */
static void check_duty(Rgb *rgb, panelsim *panel, Time now)
{
    const FindingType *type = &video_findings[FINDING_VIDEO_TIMING];
    int least = rgb->raster.settings.limits->min_duty_percent;
    Time period = now - rgb->sampled_at;
    Time shorter = MIN(now - rgb->launched_at, rgb->launched_at - rgb->sampled_at);
    if (period > VIDEO_CLOCK_STOP || shorter <= 0 || period > rgb->period + rgb->resolution ||
        period < rgb->period - rgb->resolution) {
        return;
    }
    if (panel_proves_shorter(panel, shorter, (period - rgb->resolution) * least / 100) &&
        !panel_repeat_finding(panel, type, now, 1)) {
        panel_report(panel, type, now, "the shorter half of the pixel clock is %d%% of its cycle; %s asks for %d%%",
                     (int)(shorter * 100 / period), signal_section(rgb), least);
        panel_advise(panel, type, "use an even clock divider, so that the two halves are equal");
    }
}

/* ---- Pins ---- */

static void signals_change(Rgb *rgb, panelsim *panel, Time now, Pins changed)
{
    Time held = now - rgb->sampled_at;
    for (int group = 0; group < GROUP_COUNT; group++) {
        if (changed & rgb->pins_of[group]) {
            rgb->changed_at[group] = now;
            if (UNLIKELY(held < rgb->safe_hold && held > 0)) {
                check_window(rgb, panel, now, group, held, false);
            }
        }
    }
    rgb->last_change = now;
    rgb->framing_moves += (changed & PINS_VIDEO_FRAMING) != 0;
    if (held == 0) {
        note_change_on_edge(rgb, panel, now);
    } else {
        rgb->wrong_edge_streak = 0;
    }
}

static void sampling_edge(Rgb *rgb, panelsim *panel, Time now, Pins sampled)
{
    Pins framing = sampled & PINS_VIDEO_FRAMING;
    if (UNLIKELY(now - rgb->launched_at < rgb->safe_pulse)) {
        check_pulse(rgb, panel, now, now - rgb->launched_at);
    }
    if (UNLIKELY(now - rgb->last_change < rgb->safe_setup)) {
        for (int group = 0; group < GROUP_COUNT; group++) {
            check_window(rgb, panel, now, group, now - rgb->changed_at[group], true);
        }
    }
    if (framing != rgb->raster.framing) {
        check_duty(rgb, panel, now);
    }
    rgb->period = now - rgb->sampled_at;
    rgb->sampled_at = now;
    raster_clock(&rgb->raster, now, framing, (uint32_t)sampled);
}

static void take_sample(Rgb *rgb, panelsim *panel, Pins before, const Sample *sample)
{
    Pins changed = before ^ sample->levels;
    Time now = sample->time;
    if ((changed & PIN_PCLK) && (sample->levels & PIN_PCLK) == rgb->sampling_level) {
        sampling_edge(rgb, panel, now, panel->is_sampled ? sample->levels : before);
    } else if (changed & PIN_PCLK) {
        if (UNLIKELY(now - rgb->sampled_at < rgb->safe_pulse)) {
            check_pulse(rgb, panel, now, now - rgb->sampled_at);
        }
        rgb->launched_at = now;
    }
    if (changed & rgb->signals) {
        signals_change(rgb, panel, now, changed);
    }
}

static bool is_within(Time length, Time least)
{
    return (uint64_t)(length - least) <= (uint64_t)(VIDEO_CLOCK_STOP / 2 - least);
}

/* Takes quiet clocks of the commonest shape, two samples each: data changes with one edge, and the other edge samples
 * it, in good time. Returns the first sample that it leaves. */
static const Sample *take_clean_clocks(Rgb *rgb, Time due, const Sample *first, const Sample *end)
{
    Raster *raster = &rgb->raster;
    const Pins launched = raster->framing | (rgb->sampling_level ^ PIN_PCLK);
    const Pins watched = rgb->signals | PINS_VIDEO_CONTROL;
    const Time setup = rgb->safe_setup;
    const Time hold = rgb->safe_hold;
    const Sample *stop = first + 2 * CLAMP(raster->next_event - raster->clock, 0, (end - first) / 2);
    uint32_t *word = raster->words + raster->filled;
    const ptrdiff_t step = raster->collects;
    Time last = rgb->sampled_at;
    const Sample *pair = first;
    for (; pair < stop; pair += 2) {
        video_prefetch(pair);
        Pins odd = ((pair[0].levels ^ launched) & PINS_VIDEO_CONTROL) |
                   ((pair[0].levels ^ pair[1].levels ^ PIN_PCLK) & watched);
        if (odd || !is_within(pair[0].time - last, hold) || !is_within(pair[1].time - pair[0].time, setup) ||
            pair[1].time >= due) {
            break;
        }
        *word = (uint32_t)pair[1].levels;
        word += step;
        last = pair[1].time;
    }
    if (pair > first) {
        rgb->period = last - (pair - first > 2 ? pair[-3].time : rgb->sampled_at);
        rgb->launched_at = pair[-2].time;
        rgb->sampled_at = last;
        raster_pass(raster, (pair - first) / 2, last);
    }
    return pair;
}

/* Whether nothing has happened since a sampling edge that could bear on the next one. */
static bool rests_after_clock(const Rgb *rgb, Pins levels)
{
    return (levels & PINS_VIDEO_CONTROL) == (rgb->raster.framing | rgb->sampling_level) &&
           rgb->last_change < rgb->sampled_at && rgb->wrong_edge_streak == 0;
}

static void feed(Port *port, Pins before, const Sample *samples, size_t count)
{
    Rgb *rgb = port->state;
    panelsim *panel = port->panel;
    const Scheduler *scheduler = &panel->state.scheduler;
    const Sample *end = samples + count;
    for (const Sample *sample = samples; sample < end; before = sample++->levels) {
        if (UNLIKELY(sample->time >= scheduler->next_due)) {
            panel_reach(panel, sample->time);
        }
        if (!catch_up_with_settings(rgb, panel)) {
            continue;
        }
        take_sample(rgb, panel, before, sample);
        if (rgb->sampled_at == sample->time && rgb->revision == rgb->raster.revision &&
            rests_after_clock(rgb, sample->levels)) {
            sample = take_clean_clocks(rgb, scheduler->next_due, sample + 1, end) - 1;
        }
    }
}

/* ---- Bursts ---- */

static Pins burst_levels(const Port *port, const Burst *burst, size_t index, Pins levels)
{
    Pins driven = port->spec->pins & PINS_RGB24;
    return (levels & ~driven) | ((burst->framing | video_burst_word(burst, index)) & driven);
}

static size_t expand(const Port *port, const Burst *burst, size_t index, Pins levels, Sample *samples)
{
    Time latch = burst_time(burst, index);
    Pins latched = burst_levels(port, burst, index, levels);
    samples[0] = (Sample){latch - burst->period / 2, latched ^ PIN_PCLK};
    samples[1] = (Sample){latch, latched};
    return 2;
}

static bool take_burst(Port *port, const Burst *burst, Pins *levels)
{
    Rgb *rgb = port->state;
    if (burst->count == 0) {
        return true;
    }
    if (!catch_up_with_settings(rgb, port->panel)) {
        bool stays_off = port->panel->state.scheduler.next_due > burst_time(burst, burst->count - 1);
        *levels = stays_off ? burst_levels(port, burst, burst->count - 1, *levels) : *levels;
        return stays_off;
    }
    Time half = burst->period / 2;
    bool is_steady =
        burst->first - rgb->sampled_at == burst->period && (burst->framing & PIN_PCLK) == rgb->sampling_level;
    if (!is_steady || !is_within(half, MAX(rgb->safe_setup, rgb->safe_hold)) || burst->period > VIDEO_CLOCK_STOP ||
        !rests_after_clock(rgb, *levels)) {
        return false;
    }
    size_t taken = raster_take_run(&rgb->raster, burst);
    if (taken == 0) {
        return false;
    }
    rgb->period = burst->period;
    rgb->sampled_at = burst_time(burst, taken - 1);
    rgb->launched_at = rgb->sampled_at - half;
    *levels = burst_levels(port, burst, taken - 1, *levels);
    if (taken < burst->count) {
        raster_play_as_pins(port, burst, taken, levels);
    }
    return true;
}

static void review(Port *port)
{
    const Rgb *rgb = port->state;
    raster_review(port);
    if (rgb->raster.clock == 0 && rgb->framing_moves >= MOVES_WITHOUT_CLOCK) {
        panel_report(port->panel, &video_findings[FINDING_VIDEO_CLOCK_MISSING], rgb->last_change,
                     "the syncs or DE changed %llu times, but no pixel clock came",
                     (unsigned long long)rgb->framing_moves);
    }
}

const BusKind rgb_bus = {
    .state_size = sizeof(Rgb),
    .power_on = power_on,
    .feed = feed,
    .take_burst = take_burst,
    .expand = expand,
    .review = review,
    .findings = video_findings,
};

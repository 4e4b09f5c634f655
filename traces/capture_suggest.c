/* Which built-in panels the traffic could be meant for. */
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "traces/wiring/wiring.h"

enum { TRIAL_SAMPLES = 6 << 20, TRIAL_LINES = 64 };
enum { CASET = 0x2A, RASET = 0x2B, RAMWR = 0x2C, MADCTL = 0x36, SLPOUT = 0x11, INVON = 0x21, DISPON = 0x29 };
enum { MADCTL_MY = 0x80, MADCTL_MX = 0x40, MADCTL_MV = 0x20, TFT_COLUMNS = 240, TFT_ROWS = 320 };
enum { EPAPER_X_WINDOW = 0x44, EPAPER_Y_WINDOW = 0x45, EPAPER_WRITE_RAM = 0x24 };
enum { SMALL_LINE_MAX = 640, SMALL_WIDTH_IN_BYTES = 960 };

/* Commands that tell the two families apart. */
static const uint8_t tft_codes[] = {CASET, RASET, MADCTL, 0x28, 0x29, 0x13, 0xB2};
static const uint8_t epaper_codes[] = {EPAPER_X_WINDOW, EPAPER_Y_WINDOW, EPAPER_WRITE_RAM, 0x4E, 0x4F, 0x22, 0x32};
/* Smallest first. */
static const char *const tft_panels[] = {
    "st7789-135x240", "st7789-170x320", "st7789-172x320", "st7789-240x240", "st7789-240x280", "st7789-240x320", NULL};
static const char *const epaper_panels[] = {"il3829-128x296", "il3829-200x200", "il3829-200x300", NULL};

static const struct {
    const char *panel, *buses;
} trials[] = {{"st7262-800x480", NULL},      {"st7262-800x480", "lvds-vesa"}, {"st7272a-320x240", "rgb8"},
              {"st7789-240x320", NULL},      {"st7789-240x320", "spi3"},      {"st7789-240x320", "8080-8"},
              {"st7789-240x320", "8080-16"}, {"il3829-200x200", "6800-8"}};

typedef struct {
    int first, last;
} Span;

typedef struct {
    panelsim *panel;
    size_t sample_count;

    /* Video */
    Pins levels, line_mark;
    unsigned clocks, line_clocks, lines;

    /* Commands */
    bool was_seen[256];
    uint8_t code, parameters[4], access_order;
    size_t parameter_count;
    Span asked_columns, asked_rows, columns, rows, epaper_columns, epaper_rows;
} Trial;

static const Span no_span = {INT_MAX, -1};

static void widen(Span *span, int a, int b)
{
    *span = (Span){MIN(span->first, MIN(a, b)), MAX(span->last, MAX(a, b))};
}

static void widen_mirrored(Span *span, Span asked, int size, bool is_mirrored)
{
    if (asked.last >= asked.first && asked.first < size) {
        int last = MIN(asked.last, size - 1);
        widen(span, is_mirrored ? size - 1 - last : asked.first, is_mirrored ? size - 1 - asked.first : last);
    }
}

static void take_parameter(Trial *trial, uint8_t byte)
{
    const uint8_t *bytes = trial->parameters;
    trial->parameters[trial->parameter_count++] = byte;
    if (trial->code == MADCTL) {
        trial->access_order = bytes[0];
    } else if (trial->code == RAMWR && trial->parameter_count == 1) {
        bool is_turned = trial->access_order & MADCTL_MV;
        widen_mirrored(&trial->columns, is_turned ? trial->asked_rows : trial->asked_columns, TFT_COLUMNS,
                       trial->access_order & MADCTL_MX);
        widen_mirrored(&trial->rows, is_turned ? trial->asked_columns : trial->asked_rows, TFT_ROWS,
                       trial->access_order & MADCTL_MY);
    } else if ((trial->code == CASET || trial->code == RASET) && trial->parameter_count == 4) {
        *(trial->code == CASET ? &trial->asked_columns : &trial->asked_rows) =
            (Span){bytes[0] << 8 | bytes[1], bytes[2] << 8 | bytes[3]};
    } else if (trial->code == EPAPER_X_WINDOW && trial->parameter_count == 2) {
        widen(&trial->epaper_columns, 8 * MIN(bytes[0], bytes[1]), 8 * MAX(bytes[0], bytes[1]) + 7);
    } else if (trial->code == EPAPER_Y_WINDOW && trial->parameter_count == 4) {
        widen(&trial->epaper_rows, bytes[1] << 8 | bytes[0], bytes[3] << 8 | bytes[2]);
    }
}

static void hear_traffic(void *context, const Traffic *traffic)
{
    Trial *trial = context;
    if (traffic->kind == TRAFFIC_COMMAND) {
        trial->code = traffic->code;
        trial->was_seen[traffic->code] = true;
        trial->parameter_count = 0;
    }
    for (size_t i = 0; traffic->kind == TRAFFIC_DATA && i < traffic->count; i++) {
        if (trial->parameter_count == sizeof trial->parameters) {
            break;
        }
        take_parameter(trial, traffic->bytes[(i + 1) * traffic->word_bytes - 1]);
    }
}

static bool feed_commands(void *context, const Sample *samples, size_t count)
{
    Trial *trial = context;
    trial->sample_count += count;
    return panelsim_feed_pins(trial->panel, samples, count) == PANELSIM_OK && trial->sample_count < TRIAL_SAMPLES;
}

/* Finds the clocks from one line to the next. */
static bool measure_lines(void *context, const Sample *samples, size_t count)
{
    Trial *trial = context;
    for (size_t i = 0; i < count; i++) {
        Pins risen = samples[i].levels & ~trial->levels;
        trial->levels = samples[i].levels;
        trial->clocks += (risen & PIN_PCLK) != 0;
        if (risen & trial->line_mark) {
            trial->line_clocks = trial->lines++ < 2 ? trial->clocks : MIN(trial->line_clocks, trial->clocks);
            trial->clocks = 0;
        }
    }
    trial->sample_count += count;
    return trial->lines < TRIAL_LINES && trial->sample_count < TRIAL_SAMPLES;
}

static void suggest(Suggestions *suggestions, const char *panel, const char *buses)
{
    if (suggestions->count < SUGGESTIONS_MAX) {
        suggestions->likely[suggestions->count].panel = panel;
        suggestions->likely[suggestions->count++].buses = buses;
    }
}

static void suggest_video(const Trial *trial, const char *buses, Pins wired, Suggestions *suggestions)
{
    if (!(wired & (PIN_HSYNC | PIN_DE))) {
        suggest(suggestions, "st7262-800x480", "lvds-vesa");
        suggest(suggestions, "st7262-800x480", "lvds-jeida");
        snprintf(suggestions->reason, sizeof suggestions->reason, "it has LVDS lanes");
        return;
    }
    if (trial->lines < 2) {
        return;
    }
    if (buses || (trial->line_clocks > SMALL_WIDTH_IN_BYTES && pins_count(wired & PINS_DATA) <= 8)) {
        suggest(suggestions, "st7272a-320x240", "rgb8");
    } else if (trial->line_clocks <= SMALL_LINE_MAX) {
        suggest(suggestions, "st7272a-320x240", NULL);
    } else {
        suggest(suggestions, "st7262-800x480", NULL);
        suggest(suggestions, "a035vl01", NULL);
    }
    snprintf(suggestions->reason, sizeof suggestions->reason, "it is video with %u clocks in a line",
             trial->line_clocks);
}

/* Drivers often set a window that is a pixel, or on e-paper a byte, too large. */
static bool holds(int offset, int size, Span span, int slack)
{
    return span.first >= offset && span.last < offset + size + slack;
}

/* Those whose glass the drawing fills come first, and those that it only fits after them, the largest first. */
static void suggest_glass(const char *const *panels, const char *buses, Span columns, Span rows, int slack,
                          PanelFactory *create, Suggestions *suggestions)
{
    const char *fitting[COUNT_OF(tft_panels)];
    size_t fitting_count = 0, count = 0;
    for (Error ignored; panels[count]; count++) {
        panelsim *panel = create(panels[count], NULL, &ignored);
        Glass glass = panel ? panel->glass : (Glass){0};
        panelsim_destroy(panel);
        if (!holds(glass.x_offset, glass.width, columns, slack) || !holds(glass.y_offset, glass.height, rows, 1)) {
            continue;
        }
        if (columns.last - columns.first + 1 >= glass.width && rows.last - rows.first + 1 >= glass.height) {
            suggest(suggestions, panels[count], buses);
        } else {
            fitting[fitting_count++] = panels[count];
        }
    }
    while (fitting_count > 0) {
        suggest(suggestions, fitting[--fitting_count], buses);
    }
    if (suggestions->count == 0) {
        suggest(suggestions, panels[count - 1], buses);
    }
}

static size_t count_seen(const Trial *trial, const uint8_t *codes, size_t count)
{
    size_t seen = 0;
    for (size_t i = 0; i < count; i++) {
        seen += trial->was_seen[codes ? codes[i] : i];
    }
    return seen;
}

static void suggest_by_commands(const Trial *trial, const char *buses, PanelFactory *create, Suggestions *suggestions)
{
    enum { MOST_CODES_IN_USE = 96 }; /* with the wrong word size, data turns into commands of every code */
    size_t tft = count_seen(trial, tft_codes, sizeof tft_codes) + trial->was_seen[RAMWR];
    size_t epaper = count_seen(trial, epaper_codes, sizeof epaper_codes);
    if (MAX(tft, epaper) < 2 || count_seen(trial, NULL, COUNT_OF(trial->was_seen)) > MOST_CODES_IN_USE) {
        return;
    }
    bool is_tft = tft >= epaper;
    Span columns = is_tft ? trial->columns : trial->epaper_columns, rows = is_tft ? trial->rows : trial->epaper_rows;
    bool has_drawn = columns.last >= 0 && rows.last >= 0;
    if (!has_drawn) {
        columns = rows = no_span;
    }
    /* A driver that wakes the chip and never inverts is written for TN glass. */
    bool is_for_tn = is_tft && trial->was_seen[SLPOUT] && trial->was_seen[DISPON] && !trial->was_seen[INVON];
    suggest_glass(is_tft ? tft_panels : epaper_panels, buses, columns, rows, is_tft ? 1 : 8, create, suggestions);
    if (is_for_tn && strcmp(suggestions->likely[0].panel, "st7789-240x320") == 0) {
        suggestions->likely[0].panel = "st7789-240x320-tn";
        suggestions->count = 1;
        suggest(suggestions, "st7789-240x320", buses);
    }
    int used = snprintf(suggestions->reason, sizeof suggestions->reason, "it has the commands of %s",
                        is_tft ? "an ST7789" : "an IL3829");
    if (has_drawn) {
        snprintf(suggestions->reason + used, sizeof suggestions->reason - (size_t)used,
                 " and draws in columns %d to %d and rows %d to %d", columns.first, columns.last, rows.first,
                 rows.last);
    }
}

static bool run_trial(Capture *capture, const char *buses, PanelFactory *create, Suggestions *suggestions, Error *error)
{
    panelsim *panel = capture->panel;
    Pins wired = capture->harness.wired;
    bool is_video = !panel->model->ram_size;
    if (is_video && !(wired & PIN_PCLK)) {
        return true;
    }
    Trial trial = {panel,
                   .line_mark = wired & PIN_HSYNC ? PIN_HSYNC : PIN_DE,
                   .asked_columns = no_span,
                   .asked_rows = no_span,
                   .columns = no_span,
                   .rows = no_span,
                   .epaper_columns = no_span,
                   .epaper_rows = no_span};
    Observer observer = {&trial, .on_traffic = hear_traffic, .alarm = TIME_NEVER};
    panelsim_start_running(panel);
    panelsim_set_resolution(panel, capture->header->facts.resolution, capture->header->facts.is_sampled);
    panel_add_observer(panel, &observer);
    Sink *sink = capture_sink(capture, is_video ? measure_lines : feed_commands, &trial, error);
    bool succeeded = sink && capture_read(capture, sink, error);
    free(sink);
    panel_remove_observer(panel, &observer);
    if (is_video) {
        suggest_video(&trial, buses, wired, suggestions);
    } else {
        suggest_by_commands(&trial, buses, create, suggestions);
    }
    return succeeded;
}

bool capture_suggest(Capture *capture, PanelFactory *create, Suggestions *suggestions, Error *error)
{
    *suggestions = (Suggestions){0};
    bool succeeded = true;
    for (size_t i = 0; i < COUNT_OF(trials) && succeeded && suggestions->count == 0; i++) {
        Error ignored;
        CaptureNotes notes;
        panelsim *panel = create(trials[i].panel, trials[i].buses, &ignored);
        if (panel && wiring_choose(capture, panel, NULL, 0, 0, &notes, &ignored)) {
            succeeded = run_trial(capture, trials[i].buses, create, suggestions, error);
        }
        panelsim_destroy(panel);
        capture->panel = NULL;
    }
    return succeeded;
}

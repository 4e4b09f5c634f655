/* Which built-in panels the traffic could be meant for. */
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "traces/wiring/wiring.h"

enum { TRIAL_SAMPLES = 6 << 20, TRIAL_LINES = 64, PARTIAL_LINES = 3 };
enum {
    NOP = 0x00,
    CASET = 0x2A,
    RASET = 0x2B,
    RAMWR = 0x2C,
    MADCTL = 0x36,
    SLPOUT = 0x11,
    INVON = 0x21,
    DISPON = 0x29
};
enum { MADCTL_MY = 0x80, MADCTL_MX = 0x40, MADCTL_MV = 0x20, TFT_COLUMNS = 240, TFT_ROWS = 320 };
enum { EPAPER_X_WINDOW = 0x44, EPAPER_Y_WINDOW = 0x45, EPAPER_WRITE_RAM = 0x24 };
enum { SMALL_LINE_MAX = 640, SMALL_WIDTH_IN_BYTES = 960 };

/* Commands that tell the two families apart. */
static const uint8_t tft_codes[] = {CASET, RASET, MADCTL, 0x28, 0x29, 0x13, 0xB2};
static const uint8_t epaper_codes[] = {EPAPER_X_WINDOW, EPAPER_Y_WINDOW, EPAPER_WRITE_RAM, 0x4E, 0x4F, 0x22, 0x32};
static const uint8_t shared_codes[] = {0x01, SLPOUT, 0x12, 0x20, INVON, 0x3A};
/* Largest first. */
static const char *const tft_panels[] = {
    "st7789-240x320", "st7789-240x280", "st7789-240x240", "st7789-172x320", "st7789-170x320", "st7789-135x240", NULL};
static const char *const epaper_panels[] = {"il3829-200x300", "il3829-200x200", "il3829-128x296", NULL};

static const struct {
    const char *panel, *buses;
} trials[] = {{"st7262-800x480", NULL},
              {"st7262-800x480", "lvds-vesa"},
              {"st7272a-320x240", "rgb8"},
              /* The widest bus first, since a narrower one would take part of its lines. */
              {"st7789-240x320", "8080-18"},
              {"st7789-240x320", "8080-16"},
              {"st7789-240x320", "8080-9"},
              {"st7789-240x320", "8080-8"},
              {"il3829-200x200", "6800-8"},
              {"st7789-240x320", NULL},
              {"st7789-240x320", "spi3"},
              {"il3829-200x200", "8080-8"},
              {"il3829-200x200", NULL},
              {"il3829-200x200", "spi3"}};

typedef struct {
    int first, last;
} Span;

typedef struct {
    Span columns, rows;
} Area;

typedef struct {
    panelsim *panel;
    size_t sample_count;

    /* Video */
    Pins levels, line_mark;
    unsigned clocks, line_clocks, lines;

    /* Commands */
    size_t times_seen[256], command_count;
    uint8_t code, parameters[4], access_order;
    size_t parameter_count;
    Area asked;                               /* by CASET and RASET */
    Area drawn, largest_window, epaper_drawn; /* in the memory's own directions */
} Trial;

static const Area nowhere = {{INT_MAX, -1}, {INT_MAX, -1}};

static int length_of(Span span)
{
    return span.last < span.first ? 0 : span.last - span.first + 1;
}

static int size_of(Area area)
{
    return length_of(area.columns) * length_of(area.rows);
}

static void widen(Span *span, int a, int b)
{
    *span = (Span){MIN(span->first, MIN(a, b)), MAX(span->last, MAX(a, b))};
}

static Span place(Span asked, int size, bool is_mirrored)
{
    int last = MIN(asked.last, size - 1);
    return is_mirrored ? (Span){size - 1 - last, size - 1 - asked.first} : (Span){asked.first, last};
}

static void note_drawing(Trial *trial)
{
    uint8_t order = trial->access_order;
    Area asked = order & MADCTL_MV ? (Area){trial->asked.rows, trial->asked.columns} : trial->asked;
    Area window = {place(asked.columns, TFT_COLUMNS, order & MADCTL_MX),
                   place(asked.rows, TFT_ROWS, order & MADCTL_MY)};
    if (size_of(window) > 0) {
        widen(&trial->drawn.columns, window.columns.first, window.columns.last);
        widen(&trial->drawn.rows, window.rows.first, window.rows.last);
        trial->largest_window = size_of(window) >= size_of(trial->largest_window) ? window : trial->largest_window;
    }
}

static void take_parameter(Trial *trial, uint8_t byte)
{
    const uint8_t *bytes = trial->parameters;
    trial->parameters[trial->parameter_count++] = byte;
    if (trial->code == MADCTL) {
        trial->access_order = bytes[0];
    } else if (trial->code == RAMWR && trial->parameter_count == 1) {
        note_drawing(trial);
    } else if ((trial->code == CASET || trial->code == RASET) && trial->parameter_count == 4) {
        *(trial->code == CASET ? &trial->asked.columns : &trial->asked.rows) =
            (Span){bytes[0] << 8 | bytes[1], bytes[2] << 8 | bytes[3]};
    } else if (trial->code == EPAPER_X_WINDOW && trial->parameter_count == 2) {
        widen(&trial->epaper_drawn.columns, 8 * MIN(bytes[0], bytes[1]), 8 * MAX(bytes[0], bytes[1]) + 7);
    } else if (trial->code == EPAPER_Y_WINDOW && trial->parameter_count == 4) {
        widen(&trial->epaper_drawn.rows, bytes[1] << 8 | bytes[0], bytes[3] << 8 | bytes[2]);
    }
}

static void hear_traffic(void *context, const Traffic *traffic)
{
    Trial *trial = context;
    if (traffic->kind == TRAFFIC_COMMAND) {
        trial->code = traffic->code;
        trial->times_seen[traffic->code]++;
        trial->command_count += traffic->code != NOP;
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
            trial->line_clocks =
                trial->lines++ < PARTIAL_LINES ? trial->clocks : MIN(trial->line_clocks, trial->clocks);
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
    if (trial->lines < PARTIAL_LINES) {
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
static bool holds(Glass glass, Area area, int slack)
{
    return area.columns.first >= glass.x_offset && area.columns.last < glass.x_offset + glass.width + slack &&
           area.rows.first >= glass.y_offset && area.rows.last <= glass.y_offset + glass.height;
}

static bool fills(Glass glass, Area area, int slack)
{
    return holds(glass, area, slack) && length_of(area.columns) >= glass.width && length_of(area.rows) >= glass.height;
}

/* First the glass that the drawing fills, then one that a single window fills, then one that it would fill but for the
 * offset, then the largest that hold it all. */
static void suggest_glass(const char *const *panels, const char *buses, Area drawn, Area window, int slack,
                          const PanelFactory *factory, Suggestions *suggestions)
{
    enum { FILLED, FILLED_BY_WINDOW, OF_ITS_SIZE, HOLDS, UNFIT };
    int fits[COUNT_OF(tft_panels)];
    size_t count = 0;
    for (Error ignored; panels[count]; count++) {
        panelsim *panel = factory->create(factory->context, panels[count], NULL, NULL, &ignored);
        Glass glass = panel ? panel->glass : (Glass){0};
        panelsim_destroy(panel);
        bool is_as_large = length_of(drawn.columns) == glass.width && length_of(drawn.rows) == glass.height;
        fits[count] = fills(glass, drawn, slack)    ? FILLED
                      : fills(glass, window, slack) ? FILLED_BY_WINDOW
                      : is_as_large                 ? OF_ITS_SIZE
                      : holds(glass, drawn, slack)  ? HOLDS
                                                    : UNFIT;
    }
    for (int fit = FILLED; fit < UNFIT; fit++) {
        for (size_t i = 0; i < count; i++) {
            if (fits[i] == fit) {
                suggest(suggestions, panels[i], buses);
            }
        }
    }
    if (suggestions->count == 0) {
        suggest(suggestions, panels[0], buses);
    }
}

typedef struct {
    size_t codes, commands;
} Tally;

/* NULL stands for every code. */
static Tally tally(const Trial *trial, const uint8_t *codes, size_t count)
{
    Tally seen = {0};
    for (size_t i = 0; i < count; i++) {
        size_t times = trial->times_seen[codes ? codes[i] : i];
        seen = (Tally){seen.codes + (times > 0), seen.commands + times};
    }
    return seen;
}

/* With the wrong word size, data turns into many commands, of every code. */
static bool has_commands_of(const Trial *trial, bool is_tft)
{
    enum { LEAST_CODES = 3, CODES_FOR_EACH_KNOWN = 6, COMMANDS_FOR_EACH_KNOWN = 3, SET_UP_COMMANDS = 48 };
    Tally tft = tally(trial, tft_codes, sizeof tft_codes), epaper = tally(trial, epaper_codes, sizeof epaper_codes);
    Tally shared = tally(trial, shared_codes, sizeof shared_codes), own = is_tft ? tft : epaper;
    tft.codes += trial->times_seen[RAMWR] > 0;
    size_t codes = MAX(tft.codes, epaper.codes) + shared.codes;
    return is_tft == (tft.codes >= epaper.codes) && codes > shared.codes && codes >= LEAST_CODES &&
           tally(trial, NULL, COUNT_OF(trial->times_seen)).codes <= CODES_FOR_EACH_KNOWN * codes &&
           trial->command_count <=
               SET_UP_COMMANDS + COMMANDS_FOR_EACH_KNOWN * (own.commands + trial->times_seen[RAMWR]);
}

static void suggest_by_commands(const Trial *trial, const char *buses, const PanelFactory *factory,
                                Suggestions *suggestions)
{
    bool is_tft = strncmp(trial->panel->name, "st7789", strlen("st7789")) == 0;
    if (!has_commands_of(trial, is_tft)) {
        return;
    }
    Area drawn = is_tft ? trial->drawn : trial->epaper_drawn;
    suggest_glass(is_tft ? tft_panels : epaper_panels, buses, drawn, is_tft ? trial->largest_window : drawn,
                  is_tft ? 1 : 8, factory, suggestions);
    /* A driver that wakes the chip and never inverts is written for TN glass. */
    bool is_for_tn = trial->times_seen[SLPOUT] && trial->times_seen[DISPON] && !trial->times_seen[INVON] &&
                     suggestions->likely[0].panel == tft_panels[0];
    if (is_for_tn) {
        suggestions->count = 0;
        suggest(suggestions, "st7789-240x320-tn", buses);
        suggest(suggestions, tft_panels[0], buses);
    }
    char area[80] = "";
    if (drawn.columns.last >= 0 && drawn.rows.last >= 0) {
        snprintf(area, sizeof area, ", and draws in columns %d to %d and rows %d to %d", drawn.columns.first,
                 drawn.columns.last, drawn.rows.first, drawn.rows.last);
    }
    snprintf(suggestions->reason, sizeof suggestions->reason, "it has the commands of %s%s%s",
             is_tft ? "an ST7789" : "an IL3829", is_for_tn ? " but no INVON" : "", area);
}

static bool run_trial(Capture *capture, const char *buses, const PanelFactory *factory, Suggestions *suggestions,
                      Error *error)
{
    panelsim *panel = capture->panel;
    Pins wired = capture->harness.wired;
    bool is_video = !panel->model->ram_size;
    Pins data_lines = panel->ports[BUS_COMMAND].spec ? panel->ports[BUS_COMMAND].spec->pins & PINS_DATA : 0;
    if (wired & (panelsim_pin_mask(panel, "rxclk") | panelsim_pin_mask(panel, "rxclk_neg"))) {
        suggest(suggestions, "st7262-800x480", "lvds-vesa");
        suggest(suggestions, "st7262-800x480", "lvds-jeida");
        snprintf(suggestions->reason, sizeof suggestions->reason, "it has LVDS lanes");
        return true;
    }
    /* Spare channels beside a narrow bus must not make it a wide one. */
    bool is_padded = pins_count(data_lines) > 8 && capture->harness.unmoved & data_lines & ~(data_lines >> 1);
    if (is_video ? !(wired & PIN_PCLK) : is_padded || data_lines & ~wired) {
        return true;
    }
    Trial trial = {panel, .line_mark = wired & PIN_HSYNC ? PIN_HSYNC : PIN_DE};
    trial.asked = trial.drawn = trial.largest_window = trial.epaper_drawn = nowhere;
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
        suggest_by_commands(&trial, buses, factory, suggestions);
    }
    return succeeded;
}

bool capture_suggest(Capture *capture, const PanelFactory *factory, Suggestions *suggestions, Error *error)
{
    *suggestions = (Suggestions){0};
    bool succeeded = true;
    for (size_t i = 0; i < COUNT_OF(trials) && succeeded && suggestions->count == 0; i++) {
        Error ignored;
        CaptureNotes notes;
        Wiring wiring;
        panelsim *panel = factory->create(factory->context, trials[i].panel, trials[i].buses, &wiring, &ignored);
        if (panel && wiring_choose(capture, panel, &wiring, &notes, &ignored)) {
            succeeded = run_trial(capture, trials[i].buses, factory, suggestions, error);
        }
        panelsim_destroy(panel);
        capture->panel = NULL;
    }
    return succeeded;
}

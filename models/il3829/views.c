#include "models/il3829/views.h"

#include <math.h>
#include <stdio.h>

#include "models/il3829/playing.h"
#include "models/il3829/settings.h"

enum { WHITE = 0xFFFFFF, BLACK = 0, HIDDEN_WHITE = 0x7880A0, HIDDEN_BLACK = 0x283050 };

static uint32_t colour_of(const Ink *ink, const InkCell *cell, panelsim_view view)
{
    if (view == PANELSIM_VIEW_OPTICAL) {
        return ink_colour(ink, cell);
    }
    return ink_is_white(cell) * (uint32_t)WHITE;
}

static void render_glass(const Module *module, Time now, panelsim_view view, Picture *picture)
{
    if (module->border_width > 0) {
        InkCell border = playing_look_at_border(module->controllers[0], now);
        uint32_t colour = colour_of(&module->ink, &border, view);
        for (int i = 0; i < picture->width * picture->height; i++) {
            picture->pixels[i] = colour;
        }
    }
    for (int gate = module->first_gate; gate < module->end_gate; gate++) {
        int y = gate - module->first_gate + module->border_width;
        uint32_t *pixel = &picture->pixels[y * picture->width + module->border_width];
        for (int i = 0; i < module->controller_count; i++) {
            const Controller *chip = module->controllers[i];
            InkCell room[EPD_SOURCES];
            const InkCell *cells = playing_look(chip, now, gate, room);
            for (int source = chip->first_source, end = chip->end_source; source < end; source++) {
                *pixel++ = colour_of(&module->ink, &cells[source], view);
            }
        }
    }
}

/* The bank that was written last is on the left, and the other on the right. RAM with no glass in front of it is
 * a dull blue. */
static void render_ram(const Module *module, Picture *picture)
{
    static const uint32_t colours[2][2] = {{HIDDEN_BLACK, HIDDEN_WHITE}, {BLACK, WHITE}};
    uint32_t *pixel = picture->pixels;
    for (int row = 0; row < EPD_GATES; row++) {
        for (int part = 0; part < 2 * module->controller_count; part++) {
            const Controller *chip = module->controllers[part % module->controller_count];
            const Banks *ram = &chip->ram;
            const Bank *bank = &ram->banks[ram->last_written ^ (part >= module->controller_count)];
            for (int source = 0; source < EPD_SOURCES; source++) {
                bool has_glass = row >= module->first_gate && row < module->end_gate && source >= chip->first_source &&
                                 source < chip->end_source;
                *pixel++ = colours[has_glass][bank_bit(bank, source, row)];
            }
        }
    }
}

void epd_render(void *context, Time now, panelsim_view view, Picture *picture)
{
    if (view == PANELSIM_VIEW_RAM) {
        render_ram(context, picture);
    } else {
        render_glass(context, now, view, picture);
    }
}

void epd_ram_size(const void *context, int *width, int *height)
{
    const Module *module = context;
    *width = 2 * module->controller_count * EPD_SOURCES;
    *height = EPD_GATES;
}

static double rounded(double value)
{
    return round(value * 1000) / 1000 + 0.0;
}

static void report_ink(const Module *module, Time now, const StatSink *sink)
{
    float residue = 0;
    float charge = 0;
    for (int i = 0; i < module->controller_count; i++) {
        const Controller *chip = module->controllers[i];
        for (int gate = module->first_gate; gate < module->end_gate; gate++) {
            InkCell room[EPD_SOURCES];
            const InkCell *cells = playing_look(chip, now, gate, room);
            for (int source = chip->first_source; source < chip->end_source; source++) {
                residue = MAX(residue, cells[source].residue);
                charge = MAX(charge, fabsf(cells[source].charge));
            }
        }
    }
    InkCell border = playing_look_at_border(module->controllers[0], now);
    sink->number(sink->context, "worst_ghost_percent", rounded(100.0 * residue * module->ink.ghost_depth));
    sink->number(sink->context, "worst_net_charge_volt_seconds", rounded(charge));
    sink->number(sink->context, "border_white_percent", rounded(100.0 * ink_shade(&module->ink, &border)));
}

/* Drivers often end with a reset, so this is about the last update if there was one. */
static void report_waveform(const Controller *chip, const StatSink *sink)
{
    bool was_played = chip->tally.last_played.ink != NULL;
    WaveformSetup setup = was_played ? chip->tally.last_played : epd_waveform_setup(chip);
    char otp_name[24];
    snprintf(otp_name, sizeof otp_name, "OTP WS%d", setup.otp_waveform);
    sink->text(sink->context, "lut_source", setup.otp_waveform >= 0 ? otp_name : setup.has_lut ? "32h" : "none");
    sink->number(sink->context, "lut_frames", waveform_frames(setup.lut));
    sink->number(sink->context, "frame_ms", rounded((double)setup.conditions.frame / TIME_MS));
    sink->number(sink->context, "source_volts", setup.conditions.source_volts);
    sink->number(sink->context, "vcom_volts", rounded(was_played ? chip->tally.last_vcom_volts : epd_vcom_volts(chip)));
    sink->number(sink->context, "temperature_celsius", setup.conditions.celsius);
}

void epd_stats(void *context, Time now, const StatSink *sink)
{
    const Module *module = context;
    const Controller *master = module->controllers[0];
    const Tally *tally = &master->tally;
    sink->number(sink->context, "updates", (double)tally->updates);
    sink->number(sink->context, "updates_since_full_refresh", (double)tally->updates_since_full);
    sink->number(sink->context, "ram_written_bytes", (double)tally->ram_bytes);
    sink->number(sink->context, "last_busy_ms", rounded((double)tally->last_busy / TIME_MS));
    sink->number(sink->context, "total_busy_ms", rounded((double)tally->total_busy / TIME_MS));
    report_waveform(master, sink);
    report_ink(module, now, sink);
}

static void describe_ink(const Module *module, const InkCell *cell, const char *history, PixelStory *story)
{
    snprintf(story->remark, sizeof story->remark, "%s; ink %.0f%% white, ghost %.0f%%, net charge %+.2f V s", history,
             100.0 * ink_shade(&module->ink, cell), 100.0 * cell->residue * module->ink.ghost_depth,
             rounded(cell->charge));
}

/* The ink comes from the bank being drawn, or else from the one drawn last, which is the old one by now. */
static void explain_cell(const Controller *chip, Time now, int source, int gate, PixelStory *story)
{
    const Playing *playing = &chip->playing;
    bool was_updated = playing->is_active || chip->tally.updates > 0;
    int row = was_updated ? playing->scan.row_of_gate[gate] : gate;
    char history[96] = "its row was not scanned";
    if (chip->lost_shown_ram) {
        snprintf(history, sizeof history, "the RAM that it was drawn from has been lost in deep sleep");
    } else if (row != NOT_SCANNED) {
        const Bank *next = banks_new(&chip->ram);
        const Bank *bank = was_updated && !playing->is_active ? banks_old(&chip->ram) : next;
        story->has_address = true;
        story->ram_x = source + (chip == master_of(chip) ? 0 : EPD_SOURCES);
        story->ram_y = row;
        story->stored = bank_bit(bank, source, row);
        story->is_one_bit = true;
        story->written_at = bank->written_at[row][source / 8];
        snprintf(story->written_by, sizeof story->written_by, "WRITE_RAM at X address %d, row %d", source / 8, row);
        if (playing->is_active) {
            snprintf(history, sizeof history, "being driven from %s",
                     transition_name(playing_transition(chip, source, row)));
        } else {
            snprintf(history, sizeof history, "%sthe bank for the next update holds %s",
                     was_updated ? "" : "no update yet; ", bank_bit(next, source, row) ? "white" : "black");
        }
    }
    InkCell room[EPD_SOURCES];
    describe_ink(chip->module, &playing_look(chip, now, gate, room)[source], history, story);
}

void epd_explain_pixel(void *context, Time now, int x, int y, PixelStory *story)
{
    const Module *module = context;
    *story = (PixelStory){.written_at = TIME_NEVER};
    int gate = y - module->border_width + module->first_gate;
    int column = x - module->border_width;
    for (int i = 0; i < module->controller_count && gate >= module->first_gate && gate < module->end_gate; i++) {
        const Controller *chip = module->controllers[i];
        if (column >= 0 && column < chip->end_source - chip->first_source) {
            explain_cell(chip, now, chip->first_source + column, gate, story);
            return;
        }
        column -= chip->end_source - chip->first_source;
    }
    InkCell border = playing_look_at_border(module->controllers[0], now);
    describe_ink(module, &border, "the border, which 3Ch drives", story);
}

int epd_scan_row(void *context, Time now)
{
    const Module *module = context;
    const Playing *playing = &module->controllers[0]->playing;
    if (!playing->is_active) {
        return -1;
    }
    Time line = (now - playing->began) % playing->frame / playing->line;
    for (int gate = module->first_gate; gate < module->end_gate; gate++) {
        if (playing->scan.line_of_gate[gate] == line) {
            return gate - module->first_gate + module->border_width;
        }
    }
    return -1;
}

Time epd_frame_period(void *context, Time now)
{
    (void)now;
    const Controller *master = ((const Module *)context)->controllers[0];
    return master->playing.is_active ? master->playing.frame : epd_frame_time(master);
}

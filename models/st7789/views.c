/* The pictures, and the story of one pixel. */
#include <stdio.h>
#include <string.h>

#include "models/st7789/state.h"

enum { WHITE = 0xFFFFFF, OUTLINE_COLOUR = 0xFFD000 };

static int column_shown(const St7789 *chip, unsigned look, int x)
{
    const int source = chip->scan.glass.x_offset + x;
    return look & LOOK_MIRRORED ? RAM_COLUMNS - 1 - source : source;
}

/* V0 is the highest drive voltage, and data 0 selects it: black on TN glass, white on IPS. */
static void paint_row(const St7789 *chip, Content content, uint32_t *pixels)
{
    const int width = chip->scan.glass.width;
    const uint32_t inversion = ((content.look & LOOK_INVERTED) != 0) != chip->needs_inversion ? WHITE : 0;
    if (content.look & LOOK_FLAT) {
        for (int x = 0; x < width; x++) {
            pixels[x] = WHITE ^ inversion;
        }
        return;
    }
    const Cell *cells = chip->scan.buffers[content.buffer];
    for (int x = 0; x < width; x++) {
        uint32_t colour = st7789_stored_colour(chip, cells[column_shown(chip, content.look, x)]);
        if (content.look & LOOK_BGR) {
            colour = colour >> 16 | (colour & 0x00FF00) | (colour & 0xFF) << 16;
        }
        if (content.look & LOOK_IDLE) {
            colour = (colour >> 7 & 0x010101) * 0xFF;
        }
        pixels[x] = colour_to_24_bits(colour) ^ inversion;
    }
}

static const Gate *gate_at(St7789 *chip, Time now, int y)
{
    Gate *gate = &chip->scan.gates[chip->scan.glass.y_offset + y];
    scan_catch_up(&chip->scan, gate, now);
    return gate;
}

void st7789_glass_row(void *context, Time now, int y, TftRow *row)
{
    St7789 *chip = context;
    const Gate *gate = gate_at(chip, now, y);
    paint_row(chip, gate->shown, row->scratch[0]);
    row->pixels = row->scratch[0];
    row->since = gate->since;
    row->before = NULL;
    if (now - gate->since < tft_response_time(st7789_optics_glass(chip->optics))) {
        paint_row(chip, gate->before, row->scratch[1]);
        row->before = row->scratch[1];
    }
}

/* The memory beside the glass is dimmed, and a dashed line runs just outside the glass. */
static void paint_memory(const St7789 *chip, uint32_t *pixels)
{
    enum { DASH = 4 };
    const Glass *glass = &chip->scan.glass;
    for (int y = 0; y < RAM_ROWS; y++) {
        const int rows_away = MAX(glass->y_offset - y, y - (glass->y_offset + glass->height - 1));
        for (int x = 0; x < RAM_COLUMNS; x++) {
            const int away = MAX(rows_away, MAX(glass->x_offset - x, x - (glass->x_offset + glass->width - 1)));
            const uint32_t colour = colour_to_24_bits(st7789_stored_colour(chip, chip->scan.rows[y].cells[x]));
            const bool is_outline = away == 1 && (x + y) / DASH % 2 == 0;
            *pixels++ = away <= 0 ? colour : is_outline ? OUTLINE_COLOUR : colour >> 1 & 0x7F7F7F;
        }
    }
}

void st7789_render(void *context, Time now, panelsim_view view, Picture *picture)
{
    St7789 *chip = context;
    if (view == PANELSIM_VIEW_RAM) {
        paint_memory(chip, picture->pixels);
    } else if (view == PANELSIM_VIEW_OPTICAL) {
        st7789_optics_render(chip->optics, now, picture);
    } else {
        for (int y = 0; y < picture->height; y++) {
            paint_row(chip, gate_at(chip, now, y)->shown, picture->pixels + y * picture->width);
        }
    }
}

/* ---- One pixel ---- */

static void remark(PixelStory *story, bool applies, const char *text)
{
    const size_t used = strlen(story->remark);
    if (applies) {
        snprintf(story->remark + used, sizeof story->remark - used, "%s%s", used ? "; " : "", text);
    }
}

static const char *why_flat(const St7789 *chip)
{
    if (!chip->modes.is_awake) {
        return chip->is_in_reset ? "blank: the chip is in reset" : "blank: the chip is asleep";
    }
    if (!chip->modes.is_on) {
        return "blank: the display is off";
    }
    return chip->scan.setup.is_partial ? "blank: outside the partial area" : "blank: the scan has not driven this row";
}

static void name_author(const St7789 *chip, PixelStory *story)
{
    const Authorship *author = &chip->writer.authors[story->ram_y][story->ram_x];
    story->written_at = author->time;
    snprintf(story->written_by, sizeof story->written_by, "%s at column %u, row %u",
             author->code ? chip->registers.row_of[author->code]->name : "the RGB port", author->column, author->row);
}

static void tell_of_cell(const St7789 *chip, int column, int row, PixelStory *story)
{
    const Cell cell = chip->scan.rows[row].cells[column];
    story->has_address = true;
    story->ram_x = column;
    story->ram_y = row;
    story->stored = colour_to_24_bits(st7789_stored_colour(chip, cell));
    if (chip->writer.authors && !(cell & CELL_UNWRITTEN)) {
        name_author(chip, story);
    }
    remark(story, cell & CELL_UNWRITTEN, chip->is_cold ? "power-on noise" : "not written since the run began");
}

/* The cell that a blank pixel would show if the display were on in normal mode. */
static void tell_of_hidden_cell(const St7789 *chip, int x, int y, PixelStory *story)
{
    ScanSetup lit = chip->scan.wanted;
    lit.is_on = true;
    lit.is_partial = false;
    const int gate = chip->scan.glass.y_offset + y;
    /* A gate's slot usually has the gate's own number, so the search starts there. */
    for (int i = 0; i < lit.line_count && !story->has_address; i++) {
        const Slot slot = scan_setup_slot(&lit, (gate + i) % lit.line_count);
        if (slot.gate == gate && slot.row != NO_ROW) {
            tell_of_cell(chip, column_shown(chip, slot.look, x), slot.row, story);
        }
    }
}

static void tell_of_memory(const St7789 *chip, const Gate *gate, int column, PixelStory *story)
{
    const Cell cell = chip->scan.rows[gate->shown_row].cells[column];
    tell_of_cell(chip, column, gate->shown_row, story);
    remark(story, cells_differ(cell, chip->scan.buffers[gate->shown.buffer][column]),
           "the scan has yet to show this value");
    const ScanSetup *setup = &chip->scan.setup;
    if (gate->shown_row != gate - chip->scan.gates) {
        char scrolled[32];
        snprintf(scrolled, sizeof scrolled, "scrolled by %d rows", setup->scroll_offset);
        remark(story, true, setup->scroll_offset ? scrolled : "moved by the gate order");
    }
}

void st7789_explain_pixel(void *context, Time now, int x, int y, PixelStory *story)
{
    St7789 *chip = context;
    const Gate *gate = gate_at(chip, now, y);
    const unsigned look = gate->shown.look;
    *story = (PixelStory){.written_at = TIME_NEVER};
    if (look & LOOK_FLAT) {
        remark(story, true, why_flat(chip));
        tell_of_hidden_cell(chip, x, y, story);
        return;
    }
    const int column = column_shown(chip, look, x);
    if (gate->shown_row == NO_ROW) {
        story->stored = colour_to_24_bits(cell_colour(chip->scan.buffers[gate->shown.buffer][column]));
        story->written_at = gate->since;
        snprintf(story->written_by, sizeof story->written_by, "the RGB port, bypassing the memory");
    } else {
        tell_of_memory(chip, gate, column, story);
    }
    remark(story, ((look & LOOK_INVERTED) != 0) != chip->needs_inversion,
           chip->needs_inversion ? "a negative: this glass needs INVON" : "inverted by INVON");
    remark(story, look & LOOK_BGR, "red and blue exchanged");
    remark(story, look & LOOK_IDLE, "eight colours in idle mode");
}

/* Traffic that is legal, but looks like one of the usual mistakes. All of these are notes. */
#include <stdlib.h>

#include "models/st7789/state.h"

/* ---- The length of a write ---- */

/* In a smaller window, too many lengths fit by chance. */
enum { LEAST_TELLING_AREA = 16 };

static bool guess_other_format(St7789 *chip, uint64_t area)
{
    static const struct {
        unsigned depth, colmod;
    } formats[] = {{16, 0x55}, {18, 0x66}, {12, 0x53}};
    const FindingType *type = &st7789_findings[FINDING_PIXEL_FORMAT_MISMATCH];
    const Area *window = &chip->writer.counter.window;
    const Coding *coding = chip->writer.unpacker.coding;
    const uint64_t words = chip->write.words;
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        /* A write that stops after three quarters of its window is likelier than 12-bit pixels. */
        const bool is_unlikely = formats[i].depth == 12 && words % coding_words_for(coding, (size_t)window->width) == 0;
        if (!is_unlikely && words == coding_words_for(st7789_coding(chip, chip->lanes, formats[i].depth), area)) {
            panel_report(chip->panel, type, chip->write.began,
                         "the pixel format may be wrong: %llu data %s would fill the %dx%d window exactly at %u bits a "
                         "pixel, but COLMOD is set to %u (ST7789V2 9.1.32)",
                         (unsigned long long)words, coding->word_bytes == 1 ? "bytes" : "words", window->width,
                         window->height, formats[i].depth, coding->depth);
            panel_advise(chip->panel, type, "if the pixels have %u bits, send COLMOD (3A) %02X before them",
                         formats[i].depth, formats[i].colmod);
            return true;
        }
    }
    return false;
}

static void guess_other_window(St7789 *chip, uint64_t pixels, uint64_t area, bool is_over)
{
    const Area *window = &chip->writer.counter.window;
    const bool is_one_too_large =
        pixels == (uint64_t)(window->width - 1) * (uint64_t)(window->height - 1) && pixels % (uint64_t)window->width;
    if (is_one_too_large || (is_over && pixels > area && pixels % area)) {
        panel_report(chip->panel, &st7789_findings[FINDING_WINDOW_SIZE_MISMATCH], chip->write.began,
                     "the window may be wrong: it is %dx%d and holds %llu pixels, but the write had %llu, which %s "
                     "(ST7789V2 8.12)",
                     window->width, window->height, (unsigned long long)area, (unsigned long long)pixels,
                     is_one_too_large ? "would fill one with a column and a row fewer" : "ran past its end");
    }
}

void st7789_judge_write(St7789 *chip, bool is_over)
{
    const uint64_t words = chip->write.words;
    if (!chip->write.is_begun || words == 0) {
        return;
    }
    const Coding *coding = chip->writer.unpacker.coding;
    const Area *window = &chip->writer.counter.window;
    const uint64_t area = (uint64_t)window->width * (uint64_t)window->height;
    const uint64_t wanted = coding_words_for(coding, area);
    const bool is_padded = coding->pixels == 2 && words == coding_words_for(coding, area + area % 2);
    if (LIKELY(words == wanted) || is_padded || words % wanted == 0) {
        return;
    }
    if (area >= LEAST_TELLING_AREA && guess_other_format(chip, area)) {
        return;
    }
    const uint64_t pixels = coding_pixels_in(coding, words);
    if (coding_words_for(coding, pixels) == words) {
        guess_other_window(chip, pixels, area, is_over);
    } else if (is_over) {
        panel_report(chip->panel, &st7789_findings[FINDING_PIXEL_FORMAT_MISMATCH], chip->write.began,
                     "the pixel format may be wrong: a write ended inside a pixel, after %llu whole ones of %u bits "
                     "(ST7789V2 8.7.2)",
                     (unsigned long long)pixels, coding->depth);
    }
}

/* ---- The module's offset ---- */

Area st7789_glass_area(const St7789 *chip, Orientation orientation)
{
    const Glass *glass = &chip->scan.glass;
    return orientation_address(orientation, glass->x_offset, glass->y_offset, glass->width, glass->height);
}

void st7789_note_window(St7789 *chip, Time now)
{
    const Area *window = &chip->writer.counter.window;
    const Area glass = st7789_glass_area(chip, chip->orientation);
    Drawing *drawing = &chip->drawing;
    Area *bounds = &drawing->bounds;
    if (window->width > glass.width || window->height > glass.height) {
        return;
    }
    const bool is_whole_picture = window->width == glass.width && window->height == glass.height;
    if (is_whole_picture || area_is_empty(bounds) || !orientations_equal(drawing->orientation, chip->orientation)) {
        *drawing = (Drawing){*window, chip->orientation, now};
        return;
    }
    const int right = MAX(bounds->column + bounds->width, window->column + window->width);
    const int bottom = MAX(bounds->row + bounds->height, window->row + window->height);
    bounds->column = MIN(bounds->column, window->column);
    bounds->row = MIN(bounds->row, window->row);
    bounds->width = right - bounds->column;
    bounds->height = bottom - bounds->row;
}

void st7789_guess_offset(St7789 *chip)
{
    const Drawing *drawing = &chip->drawing;
    const Area *drawn = &drawing->bounds;
    const Area glass = st7789_glass_area(chip, drawing->orientation);
    const Area unshifted = {0, 0, glass.width, glass.height};
    const bool would_fit =
        area_holds(&unshifted, drawn) || (drawn->width == glass.width && drawn->height == glass.height);
    const ScanSetup *setup = &chip->scan.wanted;
    const bool moves_rows = setup->scroll_offset || setup->first_gate || setup->reverses_gates;
    if (area_is_empty(drawn) || area_holds(&glass, drawn) || !would_fit || moves_rows) {
        return;
    }
    const FindingType *type = &st7789_findings[FINDING_MISSING_OFFSET];
    panel_report(chip->panel, type, drawing->since,
                 "the module's offset may be missing or wrong: %dx%d pixels were drawn from column %d, row %d, but "
                 "with this MADCTL the glass starts at column %d, row %d",
                 drawn->width, drawn->height, drawn->column, drawn->row, glass.column, glass.row);
    panel_advise(chip->panel, type,
                 "in this rotation, add %d to the picture's columns in CASET and %d to its rows in RASET", glass.column,
                 glass.row);
}

/* ---- The byte order ---- */

/* How smooth the picture is with its bytes in one order. */
typedef struct {
    uint64_t step_bits;    /* about how many bits it takes to get from each pixel to its neighbour */
    unsigned gentle_steps; /* as in a gradient */
} Smoothness;

/* Returns whether the step between these two RGB565 pixels is gentle. */
static bool add_step(Smoothness *smoothness, uint16_t a, uint16_t b)
{
    enum { GENTLE = 16 };
    const uint32_t first = cell_widen_565(a);
    const uint32_t second = cell_widen_565(b);
    bool is_gentle = true;
    for (unsigned shift = 0; shift < 24; shift += 8) {
        const unsigned step = (unsigned)abs((int)(first >> shift & 0xFF) - (int)(second >> shift & 0xFF));
        smoothness->step_bits += 31 - (unsigned)__builtin_clz(2 * step + 1);
        is_gentle &= step <= GENTLE;
    }
    smoothness->gentle_steps += is_gentle;
    return is_gentle;
}

/* Needs gradients of many shades: a picture of a few flat colours is as plausible either way round. */
void st7789_guess_byte_order(St7789 *chip, Time now)
{
    enum { STEP = 2, LEAST_SHADES = 20, WORD_BITS = 64 };
    const Glass *glass = &chip->scan.glass;
    uint64_t seen[(UINT16_MAX + 1) / WORD_BITS] = {0};
    unsigned shades = 0;
    Smoothness as_sent = {0};
    Smoothness exchanged = {0};
    /* Diagonal neighbours show gradients in both directions. */
    for (int y = glass->y_offset + STEP; y < glass->y_offset + glass->height; y += STEP) {
        const Cell *above = chip->scan.rows[y - STEP].cells + glass->x_offset;
        const Cell *cells = chip->scan.rows[y].cells + glass->x_offset;
        for (int x = STEP; x < glass->width; x += STEP) {
            const uint16_t neighbour = (uint16_t)above[x - STEP];
            const uint16_t pixel = (uint16_t)cells[x];
            if (!(above[x - STEP] & cells[x] & CELL_RGB565) || neighbour == pixel) {
                continue;
            }
            add_step(&as_sent, neighbour, pixel);
            if (add_step(&exchanged, __builtin_bswap16(neighbour), __builtin_bswap16(pixel))) {
                shades += !(seen[pixel / WORD_BITS] >> pixel % WORD_BITS & 1);
                seen[pixel / WORD_BITS] |= UINT64_C(1) << pixel % WORD_BITS;
            }
        }
    }
    const bool is_smoother =
        2 * as_sent.step_bits > 3 * exchanged.step_bits || exchanged.gentle_steps > 4 * as_sent.gentle_steps;
    if (shades >= LEAST_SHADES && is_smoother) {
        panel_report(chip->panel, &st7789_findings[FINDING_BYTES_SWAPPED], MIN(chip->first_pixel, now),
                     "the bytes of each RGB565 pixel may be swapped: exchanged, they give a much smoother picture "
                     "(ST7789V2 8.8, 9.2.1)");
    }
}

/* What the glass shows. Frames are stored as they were sent, and the settings are applied only when someone looks. */
#include <stdio.h>

#include "models/st72xx/st72xx.h"
#include "sim/support/bits.h"

enum { RED, GREEN, BLUE, CHANNELS };
enum { DEPTH_MONO, DEPTH_565, DEPTH_666, DEPTH_888, DEPTH_BITS = 3, COLOUR_BITS_IN_ORDER = 1 << 2 };
enum { BIST_PICTURE = 7, BIST_AUTO = 1 << 3, BIST_SECONDS_SHIFT = 4, BIST_DEFAULT = 0x38, BIST_COLOURS = 5 };
enum { NEUTRAL = 0x40, WHITE = 0xFFFFFF };

static const uint32_t bist_colours[BIST_PICTURE + 1] = {0x000000, WHITE, 0xFF0000, 0x00FF00, 0x0000FF};

typedef struct {
    const St72xx *chip;
    const Setup *setup;
    bool is_flat;
    uint32_t flat_colour;
    int source_shift[CHANNELS];
    uint32_t output[CHANNELS][TFT_CODES]; /* each channel already in its place */
} Look;

static const Setup *shown_setup(const St72xx *chip)
{
    return chip->store.frames && !st72xx_runs_bist(chip) ? &chip->shown : &chip->setup;
}

bool st72xx_shows_negative(const St72xx *chip)
{
    bool drives_va_glass = shown_setup(chip)->at[REG_DISPLAY_MODE] & MODE_VA;
    return drives_va_glass == tft_is_normally_white(chip->glass);
}

static unsigned colour_mode(const St72xx *chip, const Setup *setup)
{
    uint8_t address = chip->variant->colour_register;
    return address ? setup->at[address] : COLOUR_BITS_IN_ORDER | DEPTH_888;
}

bool st72xx_reverses_bits(const St72xx *chip)
{
    return !(colour_mode(chip, shown_setup(chip)) & COLOUR_BITS_IN_ORDER);
}

static int keep_depth(int value, unsigned depth, int channel)
{
    int bits = 8;
    if (depth == DEPTH_565 || depth == DEPTH_666) {
        bits = depth == DEPTH_565 && channel != GREEN ? 5 : 6;
    }
    int kept = value >> (8 - bits) << (8 - bits);
    return kept | kept >> bits;
}

/* The gain is CONTRAST / 64 times, for red and blue, 0.75 + SUB_CONTRAST / 256 (8.2.2 to 8.2.7). */
static int adjust(const Setup *setup, int channel, int value)
{
    int sub = channel == RED ? 1 : 2;
    int sub_contrast = channel == GREEN ? NEUTRAL : setup->at[REG_CONTRAST + sub];
    int sub_brightness = channel == GREEN ? NEUTRAL : setup->at[REG_BRIGHTNESS + sub];
    int scaled = value * setup->at[REG_CONTRAST] * (192 + sub_contrast) / (64 * 256);
    int lifted = scaled + setup->at[REG_BRIGHTNESS] - NEUTRAL + sub_brightness - NEUTRAL;
    return CLAMP(lifted, 0, 255);
}

static uint32_t bist_colour(const St72xx *chip, Time now)
{
    unsigned bist = chip->variant->bist_register ? chip->setup.at[chip->variant->bist_register] : BIST_DEFAULT;
    Time each = ((bist >> BIST_SECONDS_SHIFT & 3) + 1) * TIME_S / 2;
    return bist_colours[bist & BIST_AUTO ? (now - chip->bist_began_at) / each % BIST_COLOURS : bist & BIST_PICTURE];
}

static void prepare_look(Look *look, const St72xx *chip, Time now)
{
    const Setup *setup = shown_setup(chip);
    uint32_t inversion = st72xx_shows_negative(chip) ? WHITE : 0;
    look->chip = chip;
    look->setup = setup;
    look->is_flat = st72xx_runs_bist(chip);
    look->flat_colour = look->is_flat ? bist_colour(chip, now) ^ inversion : chip->history.blank_row[0];

    unsigned mode = colour_mode(chip, setup);
    for (int channel = 0; channel < CHANNELS; channel++) {
        int source = setup->at[REG_DISPLAY_MODE] & MODE_SBGR ? BLUE - channel : channel;
        look->source_shift[channel] = 8 * (BLUE - ((mode & DEPTH_BITS) == DEPTH_MONO ? GREEN : source));
        for (int code = 0; code < TFT_CODES; code++) {
            int value = keep_depth(mode & COLOUR_BITS_IN_ORDER ? code : reversed_bits((uint8_t)code), mode & DEPTH_BITS,
                                   channel);
            look->output[channel][code] = (adjust(setup, channel, value) ^ (inversion & 0xFF)) << 8 * (BLUE - channel);
        }
    }
}

static int sent_column(const St72xx *chip, const Setup *setup, int x)
{
    x += chip->panel->glass.x_offset;
    return setup->at[REG_DISPLAY_MODE] & MODE_HDIR ? x : chip->store.width - 1 - x;
}

static int sent_row(const St72xx *chip, const Setup *setup, int y)
{
    y += chip->panel->glass.y_offset;
    return setup->at[REG_DISPLAY_MODE] & MODE_VDIR ? y : chip->store.height - 1 - y;
}

static void convert_row(const Look *look, const uint32_t *sent, uint32_t *shown)
{
    const St72xx *chip = look->chip;
    const int width = chip->panel->glass.width;
    if (look->is_flat || sent == chip->history.blank_row) {
        for (int x = 0; x < width; x++) {
            shown[x] = look->flat_colour;
        }
        return;
    }
    const int first = sent_column(chip, look->setup, 0);
    const int step = sent_column(chip, look->setup, 1) - first;
    const int red = look->source_shift[RED];
    const int green = look->source_shift[GREEN];
    const int blue = look->source_shift[BLUE];
    for (int x = 0; x < width; x++) {
        uint32_t pixel = sent[first + x * step];
        shown[x] = look->output[RED][pixel >> red & 0xFF] | look->output[GREEN][pixel >> green & 0xFF] |
                   look->output[BLUE][pixel >> blue & 0xFF];
    }
}

static void optical_row(void *context, Time now, int y, TftRow *row)
{
    const Look *look = context;
    const St72xx *chip = look->chip;
    tft_history_row(&chip->history, &chip->store, sent_row(chip, look->setup, y), row);
    convert_row(look, row->pixels, row->scratch[0]);
    row->pixels = row->scratch[0];
    if (look->is_flat || now - row->since >= tft_response_time(chip->glass)) {
        row->before = NULL;
        row->since = TIME_LONG_AGO;
        return;
    }
    convert_row(look, row->before, row->scratch[1]);
    row->before = row->scratch[1];
}

void st72xx_render(void *context, Time now, panelsim_view view, Picture *picture)
{
    St72xx *chip = context;
    Look look;
    prepare_look(&look, chip, now);
    if (view == PANELSIM_VIEW_OPTICAL) {
        TftDrive drive;
        st72xx_drive(chip, look.setup, &drive);
        TftScene scene = {&drive, tft_backlight_level(&chip->backlight, chip->panel, now), optical_row, &look};
        tft_render(chip->glass, now, &scene, picture);
        return;
    }
    for (int y = 0; y < picture->height; y++) {
        TftRow row;
        tft_history_row(&chip->history, &chip->store, sent_row(chip, look.setup, y), &row);
        convert_row(&look, row.pixels, picture->pixels + (size_t)y * picture->width);
    }
}

/* ---- For the debugger ---- */

static void remark(Error *text, bool applies, const char *words)
{
    if (applies) {
        error_append(text, "%s%s", text->text[0] ? "; " : "", words);
    }
}

static bool is_adjusted(const Setup *setup, int first_register)
{
    const uint8_t *values = &setup->at[first_register];
    return values[0] != NEUTRAL || values[1] != NEUTRAL || values[2] != NEUTRAL;
}

void st72xx_explain_pixel(void *context, Time now, int x, int y, PixelStory *story)
{
    (void)now;
    const St72xx *chip = context;
    const Setup *setup = shown_setup(chip);
    int column = sent_column(chip, setup, x);
    int row = sent_row(chip, setup, y);
    *story = (PixelStory){.written_at = frame_store_row_time(&chip->store, row)};
    Error text = {""};
    remark(&text, !(chip->pins & PIN_RST), "the chip is in reset");
    remark(&text, (chip->pins & PIN_RST) && !st72xx_is_awake(chip), "the chip is in standby");
    remark(&text, st72xx_runs_bist(chip), "the self-test pattern is shown");
    if (story->written_at != TIME_NEVER) {
        unsigned mode = setup->at[REG_DISPLAY_MODE];
        unsigned colour = colour_mode(chip, setup);
        story->stored = frame_store_pixels(&chip->store)[row * chip->store.width + column];
        snprintf(story->written_by, sizeof story->written_by, "video pixel %d of row %d", column, row);
        remark(&text, !(mode & MODE_HDIR), "mirrored by HDIR");
        remark(&text, !(mode & MODE_VDIR), "flipped by VDIR");
        remark(&text, mode & MODE_SBGR, "red and blue exchanged by SBGR");
        remark(&text, st72xx_reverses_bits(chip), "bits reversed by RGBSWAP");
        remark(&text, (colour & DEPTH_BITS) != DEPTH_888, "depth cut by RGBMODE");
        remark(&text, is_adjusted(setup, REG_CONTRAST), "scaled by CONTRAST");
        remark(&text, is_adjusted(setup, REG_BRIGHTNESS), "offset by BRIGHTNESS");
        remark(&text, st72xx_shows_negative(chip), "inverted by MVA_TN");
    }
    snprintf(story->remark, sizeof story->remark, "%s", text.text);
}

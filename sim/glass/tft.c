#include "sim/glass/tft.h"

#include <math.h>

#include "sim/glass/tft_colour.h"
#include "sim/glass/tft_curve.h"
#include "sim/glass/tft_kernels.h"
#include "sim/panel.h"

enum { TYPE_IPS, TYPE_TN };
static const char *const TYPE_NAMES[] = {"ips", "tn", NULL};

/* Typical of small modules. Both kinds are slower to relax than to follow a field. */
static const struct {
    double contrast, to_white_ms, to_black_ms;
} TYPICAL[] = {[TYPE_IPS] = {800, 15, 20}, [TYPE_TN] = {400, 20, 10}};

/* After so many time constants, what is left of a fade is too little to change any pixel. */
enum { FADE_TIME_CONSTANTS = 11 };

struct TftGlass {
    const panelsim *panel;
    bool is_normally_white;
    double black_light;
    double to_white_constant, to_black_constant; /* picoseconds */
    TftCurve curve;
    ColourMatrix colours;
    /* Worked out from the above when someone looks. */
    TftTables tables;
    uint32_t scratch[2][TFT_MAX_WIDTH];
};

/* Datasheets give the time from 10% to 90%. */
static double read_time_constant(Settings *settings, const char *key, double fallback_ms)
{
    return settings_real(settings, key, 0, 1000, fallback_ms) * (double)TIME_MS / log(9);
}

static void fill_srgb(uint8_t *srgb)
{
    int linear = 0;
    for (int code = 0; code < TFT_CODES; code++) {
        double next_begins = srgb_to_linear((code + 0.5) / (TFT_CODES - 1)) * TFT_ONE;
        for (; linear <= TFT_ONE && linear < next_begins; linear++) {
            srgb[linear] = (uint8_t)code;
        }
    }
}

TftGlass *tft_create(panelsim *panel, Settings *settings)
{
    TftGlass *glass = panel_alloc(panel, sizeof *glass);
    if (!glass) {
        return NULL;
    }
    int type = settings_choice(settings, "glass.type", TYPE_NAMES, TYPE_IPS);
    glass->panel = panel;
    glass->is_normally_white = type == TYPE_TN;
    glass->black_light = 1 / settings_real(settings, "optics.contrast", 1, 1e6, TYPICAL[type].contrast);
    glass->to_white_constant = read_time_constant(settings, "optics.to_white_ms", TYPICAL[type].to_white_ms);
    glass->to_black_constant = read_time_constant(settings, "optics.to_black_ms", TYPICAL[type].to_black_ms);
    tft_curve_read(&glass->curve, settings);
    glass->colours = tft_colour_read(settings);
    fill_srgb(glass->tables.srgb);
    return glass;
}

bool tft_is_normally_white(const TftGlass *glass)
{
    return glass->is_normally_white;
}

void tft_calibrate(TftGlass *glass, const TftDrive *reference)
{
    tft_curve_calibrate(&glass->curve, reference, glass->is_normally_white);
}

Time tft_response_time(const TftGlass *glass)
{
    return (Time)(FADE_TIME_CONSTANTS * MAX(glass->to_white_constant, glass->to_black_constant));
}

static int32_t to_fraction(double value)
{
    return (int32_t)lround(value * TFT_ONE);
}

static void prepare_tables(TftGlass *glass, const TftScene *scene)
{
    const TftDrive *drive = scene->drive;
    int32_t light[TFT_CODES];
    for (int level = 0; level < drive->level_count; level++) {
        light[level] = to_fraction(tft_ladder_tap(glass->black_light, 1, tft_curve_light(&glass->curve, drive, level)));
    }
    for (int channel = 0; channel < TFT_CHANNELS; channel++) {
        for (int code = 0; code < TFT_CODES; code++) {
            glass->tables.light[channel][code] = light[drive->level_of[channel][code]];
        }
        for (int cell = 0; cell < TFT_CHANNELS; cell++) {
            glass->tables.mix[channel][cell] = to_fraction(glass->colours.at[channel][cell] * scene->backlight);
        }
    }
}

static int32_t part_left(double time_constant, Time elapsed)
{
    return time_constant > 0 ? to_fraction(exp(-(double)elapsed / time_constant)) : 0;
}

void tft_render(TftGlass *glass, Time now, const TftScene *scene, Picture *picture)
{
    prepare_tables(glass, scene);
    Time still_fading_after = now - tft_response_time(glass);
    for (int y = 0; y < picture->height; y++) {
        TftRow row = {.since = TIME_LONG_AGO, .scratch = {glass->scratch[0], glass->scratch[1]}};
        scene->row_source(scene->context, now, y, &row);
        TftFade fade = {.pixels = row.pixels};
        if (row.before && row.since > still_fading_after) {
            Time elapsed = MAX(now - row.since, 0);
            fade.before = row.before;
            fade.left_to_white = part_left(glass->to_white_constant, elapsed);
            fade.left_to_black = part_left(glass->to_black_constant, elapsed);
        }
        uint32_t *out = picture->pixels + (size_t)y * picture->width;
        tft_shade_row(&glass->tables, &fade, out, picture->width, glass->panel->use_avx2);
    }
}

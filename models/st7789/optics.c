#include "models/st7789/optics.h"

#include <math.h>

#include "models/st7789/opcodes.h"
#include "models/st7789/optics_brightness.h"
#include "models/st7789/optics_gamma.h"
#include "sim/panel.h"

enum { CABC_MODE = 0x03, CECTRL = 0x80, CE_SHIFT = 4 };
enum { LONGEST_ROW = 320 };

/* What the backlight follows besides the module's pin. */
enum { BACKLIGHT_AUTO, BACKLIGHT_PIN, BACKLIGHT_LED_PWM };
static const char *const BACKLIGHT_NAMES[] = {"auto", "pin", "led_pwm", NULL};

/* The datasheet gives aims for CABC and colour enhancement, but no method; these figures are assumed. */
#define CABC_INTERVAL (50 * TIME_MS)
static const struct {
    double most_saving;
    int clipped_percent; /* of the pixels, which may lose brightness */
} CABC_MODES[] = {{0, 0}, {0.1, 0}, {0.4, 1}, {0.5, 5}};
static const int SATURATION_PERCENT[] = {110, 120, 120, 135};

struct St7789Optics {
    panelsim *panel;
    const RegisterFile *registers;
    TftRowSource *rows;
    void *rows_context;
    TftGlass *glass;
    bool has_reference;
    int backlight_wiring;
    bool has_seen_pin;
    TftBacklight pin;
    St7789Brightness brightness;
    struct {
        Timer *timer;
        int mode;
        bool expects_change;
        uint64_t bytes_seen; /* of the command in progress */
    } cabc;
};

static void calibrate(St7789Optics *optics, const St7789Voltages *reference)
{
    TftDrive drive;
    st7789_fill_drive(reference, optics->glass, &drive);
    tft_calibrate(optics->glass, &drive);
}

/* ---- CABC ---- */

/* The light, 0 to 1, that all pixels but the brightest `clipped_percent` stay within. */
static double light_needed(const St7789Optics *optics, Time now, int clipped_percent)
{
    const Glass *size = &optics->panel->glass;
    uint32_t scratch[2][LONGEST_ROW];
    int histogram[TFT_CODES] = {0};
    for (int y = 0; y < size->height; y++) {
        TftRow row = {.scratch = {scratch[0], scratch[1]}};
        optics->rows(optics->rows_context, now, y, &row);
        for (int x = 0; x < size->width; x++) {
            uint32_t pixel = row.pixels[x];
            histogram[MAX(MAX(pixel >> 16 & 0xFF, pixel >> 8 & 0xFF), pixel & 0xFF)]++;
        }
    }
    int peak = TFT_CODES - 1;
    for (int spare = size->width * size->height * clipped_percent / 100; peak > 0 && histogram[peak] <= spare; peak--) {
        spare -= histogram[peak];
    }
    return pow(peak / 255.0, ST7789_NOMINAL_GAMMA);
}

static void adapt_to_picture(void *context, Time now)
{
    St7789Optics *optics = context;
    double saving = 1 - light_needed(optics, now, CABC_MODES[optics->cabc.mode].clipped_percent);
    st7789_brightness_set_saving(&optics->brightness, now, MIN(saving, CABC_MODES[optics->cabc.mode].most_saving));
    if (optics->cabc.expects_change || optics->cabc.bytes_seen != optics->registers->current.count) {
        timer_set(optics->cabc.timer, now + CABC_INTERVAL);
    }
    optics->cabc.expects_change = false;
    optics->cabc.bytes_seen = optics->registers->current.count;
}

void st7789_optics_expect_change(St7789Optics *optics, Time now)
{
    if (optics->cabc.mode == 0) {
        return;
    }
    optics->cabc.expects_change = true;
    if (optics->cabc.timer->due == TIME_NEVER) {
        timer_set(optics->cabc.timer, now + CABC_INTERVAL);
    }
}

/* ---- Colour enhancement ---- */

static const uint32_t *saturate(const uint32_t *pixels, uint32_t *out, int width, int percent)
{
    for (int x = 0; x < width; x++) {
        int channels[TFT_CHANNELS] = {pixels[x] >> 16 & 0xFF, pixels[x] >> 8 & 0xFF, pixels[x] & 0xFF};
        int luma = (77 * channels[0] + 150 * channels[1] + 29 * channels[2]) / 256;
        uint32_t result = 0;
        for (int i = 0; i < TFT_CHANNELS; i++) {
            int value = luma + (channels[i] - luma) * percent / 100;
            result = result << 8 | (uint32_t)CLAMP(value, 0, UINT8_MAX);
        }
        out[x] = result;
    }
    return out;
}

static void enhanced_row(void *context, Time now, int y, TftRow *row)
{
    const St7789Optics *optics = context;
    optics->rows(optics->rows_context, now, y, row);
    uint8_t control = optics->registers->values[WRCACE][0];
    if (!(control & CECTRL)) {
        return;
    }
    int percent = SATURATION_PERCENT[control >> CE_SHIFT & 3], width = optics->panel->glass.width;
    int own = row->pixels == row->scratch[1] || row->before == row->scratch[0];
    if (row->before == row->pixels) {
        row->before = NULL;
    }
    row->pixels = saturate(row->pixels, row->scratch[own], width, percent);
    if (row->before) {
        row->before = saturate(row->before, row->scratch[!own], width, percent);
    }
}

/* ---- What the chip calls ---- */

St7789Optics *st7789_optics_create(panelsim *panel, Settings *settings, const RegisterFile *registers,
                                   TftRowSource *rows, void *rows_context)
{
    St7789Optics *optics = panel_alloc(panel, sizeof *optics);
    TftGlass *glass = tft_create(panel, settings);
    if (!optics || !glass) {
        return NULL;
    }
    *optics = (St7789Optics){panel, registers, rows, rows_context, glass};
    optics->backlight_wiring = settings_choice(settings, "optics.backlight", BACKLIGHT_NAMES, BACKLIGHT_AUTO);
    optics->cabc.timer = panel_add_timer(panel, adapt_to_picture, optics);
    St7789Voltages reference;
    optics->has_reference = st7789_read_reference(settings, &reference);
    calibrate(optics, &reference);
    return optics;
}

const TftGlass *st7789_optics_glass(const St7789Optics *optics)
{
    return optics->glass;
}

void st7789_optics_backlight_pin(St7789Optics *optics, Time now, bool is_high)
{
    if (!optics->has_seen_pin) {
        tft_backlight_power_on(&optics->pin, is_high);
        optics->has_seen_pin = true;
    }
    tft_backlight_set(&optics->pin, now, is_high);
}

void st7789_optics_update(St7789Optics *optics, Time now, bool is_awake)
{
    st7789_brightness_update(&optics->brightness, optics->registers, now, is_awake);
    optics->cabc.mode = is_awake ? optics->registers->values[WRCACE][0] & CABC_MODE : 0;
    if (optics->cabc.mode == 0) {
        timer_set(optics->cabc.timer, TIME_NEVER);
        st7789_brightness_set_saving(&optics->brightness, now, 0);
    }
    st7789_optics_expect_change(optics, now);
}

double st7789_optics_backlight(const St7789Optics *optics, Time now)
{
    bool follows_chip = optics->backlight_wiring == BACKLIGHT_LED_PWM ||
                        (optics->backlight_wiring == BACKLIGHT_AUTO && optics->brightness.is_used);
    return tft_backlight_level(&optics->pin, optics->panel, now) *
           (follows_chip ? st7789_brightness_duty(&optics->brightness, now) : 1);
}

void st7789_optics_render(St7789Optics *optics, Time now, Picture *picture)
{
    St7789Voltages voltages = st7789_voltages_in_use(optics->registers);
    if (!optics->has_reference) {
        calibrate(optics, st7789_likely_reference(&voltages));
    }
    TftDrive drive;
    st7789_fill_drive(&voltages, optics->glass, &drive);
    st7789_choose_levels(optics->registers, 1 / st7789_brightness_cabc_ratio(&optics->brightness, now), &drive);
    TftScene scene = {&drive, st7789_optics_backlight(optics, now), enhanced_row, optics};
    tft_render(optics->glass, now, &scene, picture);
}

Time st7789_optics_settles_at(const St7789Optics *optics, Time last_row_change)
{
    Time next_look = optics->cabc.timer->due;
    Time light_settles = next_look == TIME_NEVER ? st7789_brightness_settles_at(&optics->brightness) : next_look;
    return MAX(last_row_change + tft_response_time(optics->glass), light_settles);
}

bool st7789_optics_led_pwm(const St7789Optics *optics, Time now)
{
    return st7789_brightness_pin(&optics->brightness, now);
}

Time st7789_optics_next_led_pwm_change(const St7789Optics *optics, Time now)
{
    return st7789_brightness_next_pin_change(&optics->brightness, now);
}

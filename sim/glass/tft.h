/* TFT glass: turns the pixels view into the optical view.
 *
 *   pixel -> grey level -> source voltages and VCOM -> light -> response time -> primaries -> backlight -> sRGB
 *
 * The glass keeps nothing about the picture. When someone looks, it asks the chip for each row as it is driven now and
 * as it was driven before. So traffic costs nothing here, and looking changes no later result. */
#ifndef SIM_GLASS_TFT_H
#define SIM_GLASS_TFT_H

#include "sim/chip.h"

enum { TFT_CHANNELS = 3, TFT_CODES = 256, TFT_MAX_WIDTH = 2048 };

/* ---- What the source driver puts out ---- */

/* Channels are red, green and blue. Levels run from the one that looks black on this glass to the one that looks
 * white, so the voltage across the cell rises with the level on normally-black glass and falls on normally-white. */
typedef struct {
    int level_count;
    double positive[TFT_CODES], negative[TFT_CODES]; /* volts, in the frames of each polarity */
    double vcom;                                     /* volts, against the same ground */
    uint8_t level_of[TFT_CHANNELS][TFT_CODES];       /* for each 8-bit value of the pixels view */
} TftDrive;

/* Zeroes the voltages, and spreads the 8-bit values evenly over at most 256 levels. */
void tft_drive_init(TftDrive *drive, int level_count);
/* Turns the order of the voltages round, for a ladder that was filled from white to black. */
void tft_drive_reverse(TftDrive *drive);

/* Gamma taps on a resistor ladder: `volts` is already set at the `taps`, which are levels in rising order; the levels
 * between them get equal steps. */
void tft_ladder_fill(double *volts, const uint8_t *taps, size_t tap_count);

/* The voltage `part` of the way from one node of a ladder to another. */
static inline double tft_ladder_tap(double from, double to, double part)
{
    return from + (to - from) * part;
}

/* ---- The glass ---- */

typedef struct TftGlass TftGlass;

/* Reads "glass.type" ("ips" or "tn") and the "optics" keys. NULL when out of memory. */
TftGlass *tft_create(panelsim *panel, Settings *settings);
/* TN glass is white with no voltage across it, and IPS glass black. */
bool tft_is_normally_white(const TftGlass *glass);
/* Call before the first picture. Unless the panel file gives the voltage-to-light curve point by point, it is
 * the one on which this drive has the panel file's "optics.gamma". */
void tft_calibrate(TftGlass *glass, const TftDrive *reference);

/* One row of the pixels view. */
typedef struct {
    const uint32_t *pixels; /* as driven now */
    const uint32_t *before; /* as driven until `since`; may be NULL once `since` is tft_response_time() ago */
    Time since;             /* when the gate first drove `pixels`, however much later the chip caught up */
    uint32_t *scratch[2];   /* set by the glass: room for two rows, for a chip that must convert or mirror them */
} TftRow;

typedef void TftRowSource(void *context, Time now, int y, TftRow *row);

typedef struct {
    const TftDrive *drive;
    double backlight; /* 0 to 1 */
    TftRowSource *row_source;
    void *context;
} TftScene;

void tft_render(TftGlass *glass, Time now, const TftScene *scene, Picture *picture);
/* How long after a row changes its optical picture is final. */
Time tft_response_time(const TftGlass *glass);

/* ---- The backlight pin, with PWM averaged ---- */

typedef struct {
    bool is_on;
    Time edges[4]; /* the latest first */
} TftBacklight;

void tft_backlight_power_on(TftBacklight *backlight, bool is_on);
/* Does nothing if the level is unchanged. */
void tft_backlight_set(TftBacklight *backlight, Time now, bool is_on);
/* 0 to 1. */
double tft_backlight_level(const TftBacklight *backlight, const panelsim *panel, Time now);

#endif

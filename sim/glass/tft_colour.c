#include "sim/glass/tft_colour.h"

#include <math.h>

#include "sim/glass/tft_kernels.h"

enum { WHITE = TFT_CHANNELS, COLOUR_COUNT };

/* CIE 1931 x and y of red, green, blue and white. */
typedef struct {
    double xy[COLOUR_COUNT][2];
} Gamut;

static const Gamut SRGB = {{{0.64, 0.33}, {0.30, 0.60}, {0.15, 0.06}, {0.3127, 0.3290}}};
static const char *const COLOUR_KEYS[COLOUR_COUNT] = {"optics.red", "optics.green", "optics.blue", "optics.white"};

static double twice_the_area(const double *a, const double *b, const double *c)
{
    return (b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1]);
}

/* How much of one primary a colour holds: its barycentric coordinate in the gamut's triangle. */
static double share(const Gamut *gamut, int primary, const double *colour)
{
    const double *second = gamut->xy[(primary + 1) % TFT_CHANNELS], *third = gamut->xy[(primary + 2) % TFT_CHANNELS];
    double whole = twice_the_area(gamut->xy[primary], second, third);
    return fabs(whole) < 1e-9 ? 0 : twice_the_area(colour, second, third) / whole;
}

static bool holds_its_white(const Gamut *gamut)
{
    const double *white = gamut->xy[WHITE];
    return share(gamut, 0, white) > 0 && share(gamut, 1, white) > 0 && share(gamut, 2, white) > 0;
}

/* False if the weights are too large for the kernels. */
static bool convert(const Gamut *gamut, ColourMatrix *matrix)
{
    double brightest = 0, largest = 0;
    for (int out = 0; out < TFT_CHANNELS; out++) {
        double *row = matrix->at[out];
        for (int cell = 0; cell < TFT_CHANNELS; cell++) {
            row[cell] = share(gamut, cell, gamut->xy[WHITE]) * share(&SRGB, out, gamut->xy[cell]) /
                        share(&SRGB, out, SRGB.xy[WHITE]);
        }
        brightest = MAX(brightest, row[0] + row[1] + row[2]);
        largest = MAX(largest, fabs(row[0]) + fabs(row[1]) + fabs(row[2]));
    }
    for (int i = 0; i < TFT_CHANNELS * TFT_CHANNELS; i++) {
        matrix->at[i / TFT_CHANNELS][i % TFT_CHANNELS] /= brightest;
    }
    return largest < TFT_MIX_LIMIT * brightest;
}

ColourMatrix tft_colour_read(Settings *settings)
{
    Gamut gamut = SRGB;
    for (int colour = 0; colour < COLOUR_COUNT; colour++) {
        settings_reals(settings, COLOUR_KEYS[colour], 0, 1, gamut.xy[colour], 2);
    }
    ColourMatrix matrix;
    if (!holds_its_white(&gamut) || !convert(&gamut, &matrix)) {
        settings_reject(settings, COLOUR_KEYS[WHITE],
                        "must lie inside the triangle of red, green and blue, each given as CIE 1931 [x, y]");
        convert(&SRGB, &matrix);
    }
    return matrix;
}

double srgb_to_linear(double encoded)
{
    return encoded <= 0.04045 ? encoded / 12.92 : pow((encoded + 0.055) / 1.055, 2.4);
}

/* The colours of the glass's three filters, and sRGB. */
#ifndef SIM_GLASS_TFT_COLOUR_H
#define SIM_GLASS_TFT_COLOUR_H

#include "sim/glass/tft.h"

typedef struct {
    double at[TFT_CHANNELS][TFT_CHANNELS];
} ColourMatrix;

/* Reads "optics.red", "green", "blue" and "white". The result takes the light of the three cells to linear sRGB, and
 * full white to the brightest that sRGB can show of its tint. */
ColourMatrix tft_colour_read(Settings *settings);
/* Both from 0 to 1. */
double srgb_to_linear(double encoded);

#endif

/* The liquid crystal's voltage-to-light curve. The crystal is slower than a frame, so it follows the RMS voltage of
 * the two polarities. */
#ifndef SIM_GLASS_TFT_CURVE_H
#define SIM_GLASS_TFT_CURVE_H

#include "sim/glass/tft.h"

/* Straight between its points and flat beyond them. Light is `shade` to the power of `exponent`. */
typedef struct {
    int count;
    double volts[TFT_CODES], shade[TFT_CODES]; /* volts rise */
    double exponent;
    double kickback; /* how far a cell's voltage drops when its gate closes, which VCOM is set to cancel */
    bool is_given;   /* by the panel file */
} TftCurve;

/* Reads "optics.gamma" and "optics.curve". */
void tft_curve_read(TftCurve *curve, Settings *settings);
void tft_curve_calibrate(TftCurve *curve, const TftDrive *reference, bool is_normally_white);
/* 0 to 1. */
double tft_curve_light(const TftCurve *curve, const TftDrive *drive, int level);

#endif

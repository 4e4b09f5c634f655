/* The A035VL01's source voltages: VCOM, the ends of the two gamma ladders, and their taps (B 6.2). */
#ifndef MODELS_A035VL01_VOLTAGES_H
#define MODELS_A035VL01_VOLTAGES_H

#include "sim/glass/tft.h"

enum { A035_GAMMA_TAPS = 16 };

/* The table of the power-on list (G 3.1), which is the same for both polarities. */
extern const uint8_t a035_recommended_gamma[A035_GAMMA_TAPS];

typedef struct {
    double vcom, gvdd, gvss, ngvdd, ngvss;
    const uint8_t *positive_gamma, *negative_gamma;
} A035Voltages;

A035Voltages a035_voltages_in_use(const RegisterFile *registers);
A035Voltages a035_recommended_voltages(void);
void a035_fill_drive(const A035Voltages *voltages, const TftGlass *glass, TftDrive *drive);

#endif

/* The ST7789V2's grey-scale voltages (8.19, 10.3), and the ways in which a pixel picks one. */
#ifndef MODELS_ST7789_OPTICS_GAMMA_H
#define MODELS_ST7789_OPTICS_GAMMA_H

#include "sim/glass/tft.h"

enum { ST7789_GREYS = 64, ST7789_GAMMA_BYTES = 14 };
#define ST7789_NOMINAL_GAMMA 2.2

/* The register values that set the voltages. */
typedef struct {
    uint8_t positive[ST7789_GAMMA_BYTES], negative[ST7789_GAMMA_BYTES]; /* E0 and E1 */
    uint8_t vrh, vdv, vcom, vcom_offset;
} St7789Voltages;

St7789Voltages st7789_voltages_in_use(const RegisterFile *registers);
/* VP0 to VP63 and VN0 to VN63, against the VCOM pin. */
void st7789_source_volts(const St7789Voltages *voltages, double positive[ST7789_GREYS], double negative[ST7789_GREYS]);
void st7789_fill_drive(const St7789Voltages *voltages, const TftGlass *glass, TftDrive *drive);
/* Applies GAMSET, digital gamma, and the gain in light with which CABC makes up for a dimmer backlight. */
void st7789_choose_levels(const RegisterFile *registers, double light_gain, TftDrive *drive);

/* Reads the "optics.reference" keys. False if the panel file has none. */
bool st7789_read_reference(Settings *settings, St7789Voltages *reference);
/* The reference for a module whose file names none: that of the kind of glass that `in_use` was written for. */
const St7789Voltages *st7789_likely_reference(const St7789Voltages *in_use);

#endif

/* The Sitronix ST7789V2: a TFT controller with 240x320 pixels of memory. docs/st7789v2.md lists what is assumed and
 * what is not modelled. */
#ifndef MODELS_ST7789_ST7789_H
#define MODELS_ST7789_ST7789_H

#include "sim/chip.h"

extern const ChipModel st7789_model;

/* What a driver must know of its module and cannot read from it: whether true colours need INVON. */
bool st7789_needs_inversion(const panelsim *panel);

#endif

/* The work that the optical view does for each pixel, in integers, so that every kernel gives the same bytes. */
#ifndef SIM_GLASS_TFT_KERNELS_H
#define SIM_GLASS_TFT_KERNELS_H

#include "sim/glass/tft.h"

/* Light, mixing weights and what is left of a fade are all fractions of TFT_ONE. */
enum { TFT_FRACTION_BITS = 14, TFT_ONE = 1 << TFT_FRACTION_BITS };
/* The sizes of one row of mixing weights must total less than this, for the sum to fit 32 bits. */
enum { TFT_MIX_LIMIT = 7 };

typedef struct {
    int32_t light[TFT_CHANNELS][TFT_CODES];  /* that a cell passes, for each 8-bit value */
    int32_t mix[TFT_CHANNELS][TFT_CHANNELS]; /* from the cells' light to linear sRGB, backlight included */
    uint8_t srgb[TFT_ONE + 4];               /* padded, as vectors load four bytes for each */
} TftTables;

/* A row on its way from `before` to `pixels`. `before` is NULL if it has arrived. */
typedef struct {
    const uint32_t *pixels, *before;
    int32_t left_to_white, left_to_black; /* the part of the way still to go, for cells heading each way */
} TftFade;

void tft_shade_row(const TftTables *tables, const TftFade *fade, uint32_t *out, int width, bool use_avx2);

#endif

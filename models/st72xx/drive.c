/* The source voltages for each grey level. The datasheets name the gamma taps but give no resistor values, so the
 * ladder is an assumption: evenly spaced with every code at mid-scale, where a higher code raises its tap's voltage. */
#include "models/st72xx/st72xx.h"

#define VOLTS_PER_CODE 0.016
/* Midway between the default GVDD and GVCL. */
#define VGSP 0.808
/* V255 as a part of V0, both measured from VGSP. */
#define LOWEST_DRIVE 0.08

enum { LAST_LEVEL = TFT_CODES - 1, VMF_CENTRE = 0x40, COARSE_BITS = 0x1F, COARSE_CENTRE = 16, FINE_SHIFT = 5 };

/* Five bits each. `reach` is how many levels' worth of voltage the extreme codes move the tap. */
static const struct {
    uint8_t level, offset, reach;
} coarse_taps[] = {{8, 0, 4},    {16, 2, 4},  {32, 3, 8},  {48, 4, 8},  {80, 5, 16},
                   {176, 6, 16}, {208, 7, 8}, {224, 8, 8}, {240, 9, 4}, {248, 1, 4}};

/* Three bits each, placed between two taps that are already set. On the ST7262, two have a fourth in the VOS0 row. */
static const struct {
    uint8_t level, offset, from, to, top_bit;
} fine_taps[] = {{12, 2, 8, 16, 1 << 5}, {64, 3, 48, 80, 0},    {128, 5, 80, 176, 0},      {104, 4, 80, 128, 0},
                 {152, 6, 128, 176, 0},  {192, 7, 176, 208, 0}, {244, 8, 240, 248, 1 << 6}};

static const uint8_t all_taps[] = {0,   4,   8,   12,  16,  32,  48,  64,  80,  104,       128,
                                   152, 176, 192, 208, 224, 240, 244, 248, 252, LAST_LEVEL};

static double vcom_offset(const Setup *setup)
{
    return (VMF_CENTRE - setup->at[REG_VCOM_OFFSET]) * VOLTS_PER_CODE;
}

double st72xx_gvdd(const Setup *setup)
{
    return 5.968 - (setup->at[REG_GVDD] & 0x3F) * VOLTS_PER_CODE + vcom_offset(setup);
}

double st72xx_gvcl(const Setup *setup)
{
    return -4.48 + MAX(setup->at[REG_GVCL] - 0x20, 0) * VOLTS_PER_CODE + vcom_offset(setup);
}

static double even_step(double level)
{
    return tft_ladder_tap(1, LOWEST_DRIVE, level / LAST_LEVEL);
}

/* `code` runs from 0 to 1, and 0.5 leaves the tap on the straight line between its neighbours. */
static void place_between(double *ladder, int level, int from, int to, double code)
{
    double part = (double)(level - from) / (to - from) - (code - 0.5) / 2;
    ladder[level] = tft_ladder_tap(ladder[from], ladder[to], part);
}

static double ratio_code(const St72xx *chip, const Setup *setup, int address)
{
    return chip->variant->has_fine_gamma ? (setup->at[address] >> FINE_SHIFT & 3) / 4.0 : 0.5;
}

static void fill_ladder(const St72xx *chip, const Setup *setup, int first_register, double full_volts, double *ladder)
{
    const uint8_t *gamma = &setup->at[first_register];
    ladder[0] = even_step(0);
    ladder[LAST_LEVEL] = even_step(LAST_LEVEL);
    for (size_t i = 0; i < COUNT_OF(coarse_taps); i++) {
        double trim = (double)((gamma[coarse_taps[i].offset] & COARSE_BITS) - COARSE_CENTRE) / COARSE_CENTRE;
        ladder[coarse_taps[i].level] = even_step(coarse_taps[i].level - trim * coarse_taps[i].reach);
    }
    for (size_t i = 0; i < COUNT_OF(fine_taps); i++) {
        double code = (gamma[fine_taps[i].offset] >> FINE_SHIFT) / 8.0;
        if (chip->variant->has_fine_gamma && fine_taps[i].top_bit) {
            code = (code + (gamma[1] & fine_taps[i].top_bit ? 1 : 0)) / 2;
        }
        place_between(ladder, fine_taps[i].level, fine_taps[i].from, fine_taps[i].to, code);
    }
    place_between(ladder, 4, 0, 8, ratio_code(chip, setup, REG_GAMMA_NEGATIVE));
    place_between(ladder, 252, 248, LAST_LEVEL, ratio_code(chip, setup, REG_GAMMA_POSITIVE));
    tft_ladder_fill(ladder, all_taps, COUNT_OF(all_taps));
    for (int level = 0; level <= LAST_LEVEL; level++) {
        ladder[level] = tft_ladder_tap(VGSP + vcom_offset(setup), full_volts, ladder[level]);
    }
}

void st72xx_drive(const St72xx *chip, const Setup *setup, TftDrive *drive)
{
    /* VCOM stays at ground, and VMF moves the whole ladder against it (8.5.5). */
    tft_drive_init(drive, TFT_CODES);
    fill_ladder(chip, setup, REG_GAMMA_POSITIVE, st72xx_gvdd(setup), drive->positive);
    fill_ladder(chip, setup, REG_GAMMA_NEGATIVE, st72xx_gvcl(setup), drive->negative);
    if (!tft_is_normally_white(chip->glass)) {
        tft_drive_reverse(drive);
    }
}

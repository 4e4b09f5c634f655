#include "models/a035vl01/voltages.h"

#include "models/a035vl01/a035vl01.h"

enum { FROM_REGISTER = 0x80, VCOM_GROUNDED = 0x40, GVSS_BITS = 0x3F };
/* What the power-on list writes. The NVM is taken to hold the same. */
enum { RECOMMENDED_VCOM = 0x68, RECOMMENDED_GVDD = 0xBD, RECOMMENDED_GVSS = 0x04 };
#define VOLTS_PER_STEP 0.015

const uint8_t a035_recommended_gamma[A035_GAMMA_TAPS] = {0x00, 0x06, 0x0B, 0x0D, 0x0F, 0x13, 0x0D, 0x0D,
                                                         0x00, 0x04, 0x09, 0x13, 0x14, 0x2B, 0x26, 0x23};
static const uint8_t TAP_LEVELS[A035_GAMMA_TAPS] = {0,   4,   8,   16,  32,  52,  80,  108,
                                                    147, 175, 203, 223, 239, 247, 251, 255};

/* The datasheet has no formula for the taps. Assumed: the recommended table puts them so many steps up a ladder from
 * GVSS to GVDD, in the S shape that TN glass needs, and each count more moves a tap one step down. */
enum { LADDER_STEPS = 200 };
static const uint8_t RECOMMENDED_STEPS[A035_GAMMA_TAPS] = {200, 190, 181, 167, 148, 133, 118, 107,
                                                           94,  85,  74,  63,  49,  37,  27,  10};

static double vcom_volts(uint8_t code)
{
    /* Both 7Fh and 80h are 0 V. */
    return VOLTS_PER_STEP * (code - (code >= 0x80 ? 0x80 : 0x7F));
}

static double gvdd_volts(uint8_t code)
{
    return 2.655 + VOLTS_PER_STEP * MAX(code - 0x20, 0);
}

static double gvss_volts(uint8_t code)
{
    return 0.105 + VOLTS_PER_STEP * (code & GVSS_BITS);
}

static double ladder_top(const uint8_t *parameters)
{
    return gvdd_volts(parameters[1] & FROM_REGISTER ? parameters[0] : RECOMMENDED_GVDD);
}

A035Voltages a035_voltages_in_use(const RegisterFile *registers)
{
    const uint8_t *vcom = registers->values[A035_VCOMDC];
    return (A035Voltages){
        .vcom = vcom[0] & VCOM_GROUNDED ? 0 : vcom_volts(vcom[0] & FROM_REGISTER ? vcom[1] : RECOMMENDED_VCOM),
        .gvdd = ladder_top(registers->values[A035_GVDD]),
        .gvss = gvss_volts(registers->values[A035_GVDD][1]),
        .ngvdd = -ladder_top(registers->values[A035_NGVDD]),
        .ngvss = -gvss_volts(registers->values[A035_NGVDD][1]),
        .positive_gamma = registers->values[A035_GMCTRP],
        .negative_gamma = registers->values[A035_GMCTRN],
    };
}

A035Voltages a035_recommended_voltages(void)
{
    double top = gvdd_volts(RECOMMENDED_GVDD), base = gvss_volts(RECOMMENDED_GVSS);
    return (A035Voltages){vcom_volts(RECOMMENDED_VCOM), top, base, -top, -base, a035_recommended_gamma,
                          a035_recommended_gamma};
}

static void fill_ladder(const uint8_t *gamma, double base, double top, double *volts)
{
    for (int tap = 0; tap < A035_GAMMA_TAPS; tap++) {
        int steps = RECOMMENDED_STEPS[tap] + a035_recommended_gamma[tap] - gamma[tap];
        volts[TAP_LEVELS[tap]] = tft_ladder_tap(base, top, CLAMP(steps, 0, LADDER_STEPS) / (double)LADDER_STEPS);
    }
    tft_ladder_fill(volts, TAP_LEVELS, A035_GAMMA_TAPS);
}

void a035_fill_drive(const A035Voltages *voltages, const TftGlass *glass, TftDrive *drive)
{
    tft_drive_init(drive, TFT_CODES);
    drive->vcom = voltages->vcom;
    fill_ladder(voltages->positive_gamma, voltages->gvss, voltages->gvdd, drive->positive);
    fill_ladder(voltages->negative_gamma, voltages->ngvss, voltages->ngvdd, drive->negative);
    if (!tft_is_normally_white(glass)) {
        tft_drive_reverse(drive);
    }
}

#include "models/st7789/optics_gamma.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "models/st7789/opcodes.h"

enum { CMDEN = 0x01, DIGITAL_GAMMA_ON = 0x04, SIX_BITS = 0x3F };
/* The parameters of E0 and E1. */
enum { V63_V0, V1, V2, V4, V6, J0_V13, V20, V36_V27, V43, J1_V50, V57, V59, V61, V62 };
/* Digital gamma counts in quarters of a grey. */
enum { QUARTERS = 4, LAST_LEVEL = (ST7789_GREYS - 1) * QUARTERS };

#define RESET_TABLE                                                                        \
    {                                                                                      \
        0x70, 0x2C, 0x2E, 0x15, 0x10, 0x09, 0x48, 0x33, 0x53, 0x0B, 0x19, 0x18, 0x20, 0x25 \
    }
/* In the middle of the tables that widely used drivers send. */
#define MODULE_TABLE                                                                       \
    {                                                                                      \
        0xD0, 0x05, 0x0B, 0x0C, 0x0D, 0x09, 0x37, 0x33, 0x4A, 0x0A, 0x14, 0x13, 0x22, 0x28 \
    }

static const St7789Voltages AT_RESET = {RESET_TABLE, RESET_TABLE, .vrh = 0x0B, .vdv = 0x20, 0x20, 0x20};
static const St7789Voltages TYPICAL_MODULE = {MODULE_TABLE, MODULE_TABLE, .vrh = 0x11, .vdv = 0x20, 0x20, 0x20};

/* Table 18: a grey lies so many percent of the way from one tap up to another, for each value of J0 or J1. */
static const struct {
    uint8_t grey, from, to, parameter, percent[4];
} BETWEEN_TAPS[] = {
    {3, 4, 2, J0_V13, {50, 56, 50, 60}},    {5, 6, 4, J0_V13, {50, 44, 50, 42}},
    {7, 13, 6, J0_V13, {86, 71, 80, 66}},   {8, 13, 6, J0_V13, {71, 57, 63, 49}},
    {9, 13, 6, J0_V13, {57, 40, 49, 34}},   {10, 13, 6, J0_V13, {43, 29, 34, 23}},
    {11, 13, 6, J0_V13, {29, 17, 20, 14}},  {12, 13, 6, J0_V13, {14, 6, 9, 6}},
    {51, 57, 50, J1_V50, {86, 86, 86, 89}}, {52, 57, 50, J1_V50, {71, 71, 77, 80}},
    {53, 57, 50, J1_V50, {57, 60, 63, 69}}, {54, 57, 50, J1_V50, {43, 46, 46, 51}},
    {55, 57, 50, J1_V50, {29, 34, 31, 37}}, {56, 57, 50, J1_V50, {14, 17, 14, 20}},
    {58, 59, 57, J1_V50, {50, 56, 47, 47}}, {60, 61, 59, J1_V50, {50, 50, 50, 53}},
};

/* Both polarities have the same ladder, from its base (VBP or VBN) to its top (VAP or VAN). */
static void climb_ladder(const uint8_t *table, double base, double top, double *volts)
{
    volts[0] = tft_ladder_tap(base, top, (129 - (table[V63_V0] & 0x0F)) / 129.0);
    volts[1] = tft_ladder_tap(base, top, (128 - (table[V1] & 0x3F)) / 129.0);
    volts[2] = tft_ladder_tap(base, top, (128 - (table[V2] & 0x3F)) / 129.0);
    volts[20] = tft_ladder_tap(base, top, (128 - (table[V20] & 0x7F)) / 129.0);
    volts[43] = tft_ladder_tap(base, top, (128 - (table[V43] & 0x7F)) / 129.0);
    volts[61] = tft_ladder_tap(base, top, (64 - (table[V61] & 0x3F)) / 129.0);
    volts[62] = tft_ladder_tap(base, top, (64 - (table[V62] & 0x3F)) / 129.0);
    volts[63] = tft_ladder_tap(base, top, (23 - (table[V63_V0] >> 4)) / 129.0);

    volts[4] = tft_ladder_tap(volts[20], volts[2], (57 - (table[V4] & 0x1F)) / 60.0);
    volts[6] = tft_ladder_tap(volts[20], volts[2], (47 - (table[V6] & 0x1F)) / 60.0);
    volts[13] = tft_ladder_tap(volts[20], volts[2], (21 - (table[J0_V13] & 0x0F)) / 60.0);
    volts[27] = tft_ladder_tap(volts[43], volts[20], (20 - (table[V36_V27] & 0x07)) / 25.0);
    volts[36] = tft_ladder_tap(volts[43], volts[20], (11 - (table[V36_V27] >> 4 & 0x07)) / 25.0);
    volts[50] = tft_ladder_tap(volts[61], volts[43], (54 - (table[J1_V50] & 0x0F)) / 60.0);
    volts[57] = tft_ladder_tap(volts[61], volts[43], (44 - (table[V57] & 0x1F)) / 60.0);
    volts[59] = tft_ladder_tap(volts[61], volts[43], (34 - (table[V59] & 0x1F)) / 60.0);

    static const uint8_t EVENLY_JOINED[] = {13, 20, 27, 36, 43, 50};
    tft_ladder_fill(volts, EVENLY_JOINED, COUNT_OF(EVENLY_JOINED));
    for (size_t i = 0; i < COUNT_OF(BETWEEN_TAPS); i++) {
        int percent = BETWEEN_TAPS[i].percent[table[BETWEEN_TAPS[i].parameter] >> 4 & 3];
        volts[BETWEEN_TAPS[i].grey] =
            tft_ladder_tap(volts[BETWEEN_TAPS[i].from], volts[BETWEEN_TAPS[i].to], percent / 100.0);
    }
}

St7789Voltages st7789_voltages_in_use(const RegisterFile *registers)
{
    St7789Voltages voltages = AT_RESET;
    memcpy(voltages.positive, registers->values[PVGAMCTRL], ST7789_GAMMA_BYTES);
    memcpy(voltages.negative, registers->values[NVGAMCTRL], ST7789_GAMMA_BYTES);
    voltages.vcom = registers->values[VCOMS][0];
    voltages.vcom_offset = registers->values[VCMOFSET][0];
    if (registers->values[VDVVRHEN][0] & CMDEN) {
        voltages.vrh = registers->values[VRHS][0];
        voltages.vdv = registers->values[VDVS][0];
    }
    return voltages;
}

void st7789_source_volts(const St7789Voltages *voltages, double positive[ST7789_GREYS], double negative[ST7789_GREYS])
{
    double vrh = 3.55 + 0.05 * MIN(voltages->vrh & SIX_BITS, HIGHEST_VRH);
    double vdv = -0.8 + 0.025 * (voltages->vdv & SIX_BITS);
    double vcom = 0.1 + 0.025 * (voltages->vcom & SIX_BITS);
    double centre = vcom - 0.8 + 0.025 * (voltages->vcom_offset & SIX_BITS);
    climb_ladder(voltages->positive, centre + vdv, centre + vdv + vrh, positive);
    climb_ladder(voltages->negative, centre - vdv, centre - vdv - vrh, negative);
}

void st7789_fill_drive(const St7789Voltages *voltages, const TftGlass *glass, TftDrive *drive)
{
    double positive[ST7789_GREYS], negative[ST7789_GREYS];
    uint8_t taps[ST7789_GREYS];
    st7789_source_volts(voltages, positive, negative);
    tft_drive_init(drive, LAST_LEVEL + 1);
    for (int grey = 0; grey < ST7789_GREYS; grey++) {
        taps[grey] = (uint8_t)(grey * QUARTERS);
        drive->positive[taps[grey]] = positive[grey];
        drive->negative[taps[grey]] = negative[grey];
    }
    tft_ladder_fill(drive->positive, taps, ST7789_GREYS);
    tft_ladder_fill(drive->negative, taps, ST7789_GREYS);
    if (!tft_is_normally_white(glass)) {
        tft_drive_reverse(drive);
    }
}

static double preset_gamma(uint8_t curve)
{
    switch (curve) {
    case 0x02:
        return 1.8;
    case 0x04:
        return 2.5;
    case 0x08:
        return 1.0;
    default:
        return ST7789_NOMINAL_GAMMA;
    }
}

void st7789_choose_levels(const RegisterFile *registers, double light_gain, TftDrive *drive)
{
    const uint8_t *look_up[TFT_CHANNELS] = {registers->values[DGMLUTR], NULL, registers->values[DGMLUTB]};
    bool looks_up = registers->values[DGMEN][0] & DIGITAL_GAMMA_ON;
    double bend = preset_gamma(registers->values[GAMSET][0]) / ST7789_NOMINAL_GAMMA;
    double gain = pow(light_gain, 1 / ST7789_NOMINAL_GAMMA);
    for (int channel = 0; channel < TFT_CHANNELS; channel++) {
        for (int grey = 0; grey < ST7789_GREYS; grey++) {
            int level = looks_up && look_up[channel] ? look_up[channel][grey] : grey * QUARTERS;
            double shade = pow((double)level / LAST_LEVEL, bend) * gain;
            memset(&drive->level_of[channel][grey * QUARTERS], (int)lround(MIN(shade, 1) * LAST_LEVEL), QUARTERS);
        }
    }
}

/* ---- The module's reference ---- */

/* Hex bytes, as a driver's source has them: "D0 04 0D" or "0xD0, 0x04, 0x0D". True if the key is there. */
static bool read_bytes(Settings *settings, const char *key, uint8_t *bytes, size_t count)
{
    const char *text = settings_text(settings, key, NULL);
    if (!text) {
        return false;
    }
    size_t found = 0;
    for (char *end; found < count; text = end + strspn(end, ", ")) {
        long value = strtol(text, &end, 16);
        if (end == text || value < 0 || value > UINT8_MAX) {
            break;
        }
        bytes[found++] = (uint8_t)value;
    }
    if (found < count || *text) {
        settings_reject(settings, key, "must be %zu hex byte%s, as a driver sends them", count, count == 1 ? "" : "s");
    }
    return true;
}

bool st7789_read_reference(Settings *settings, St7789Voltages *reference)
{
    *reference = AT_RESET;
    bool is_given = read_bytes(settings, "optics.reference.pvgamctrl", reference->positive, ST7789_GAMMA_BYTES);
    memcpy(reference->negative, reference->positive, ST7789_GAMMA_BYTES);
    is_given |= read_bytes(settings, "optics.reference.nvgamctrl", reference->negative, ST7789_GAMMA_BYTES);
    is_given |= read_bytes(settings, "optics.reference.vrhs", &reference->vrh, 1);
    is_given |= read_bytes(settings, "optics.reference.vdvs", &reference->vdv, 1);
    is_given |= read_bytes(settings, "optics.reference.vcoms", &reference->vcom, 1);
    return is_given;
}

const St7789Voltages *st7789_likely_reference(const St7789Voltages *in_use)
{
    /* No one glass suits both the reset table, which drops a third of the voltage from V0 to V1, and the tables of
     * today's modules, which drop next to nothing. That step tells them apart. */
    int step = (in_use->positive[V1] & SIX_BITS) + (in_use->negative[V1] & SIX_BITS);
    return step > AT_RESET.positive[V1] + TYPICAL_MODULE.positive[V1] ? &AT_RESET : &TYPICAL_MODULE;
}

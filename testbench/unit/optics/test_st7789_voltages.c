/* The ST7789V2's grey-scale voltages against the formulas of 8.19 and the tables of 9.2. */
#include "models/st7789/optics_gamma.h"
#include "testbench/support/fixtures.h"

#define assert_volts(seen, expected) ck_assert_double_eq_tol(seen, expected, 1e-9)

typedef struct {
    double p[ST7789_GREYS], n[ST7789_GREYS];
} Ladders;

static Ladders climb(const St7789Voltages *voltages)
{
    Ladders ladders;
    st7789_source_volts(voltages, ladders.p, ladders.n);
    return ladders;
}

static const struct {
    uint8_t vrh, vdv, vcom, offset;
    double vrh_volts, vdv_volts, centre_volts;
} SUPPLIES[] = {
    {0x0B, 0x20, 0x20, 0x20, 4.1, 0, 0.9},           {0x00, 0x00, 0x00, 0x20, 3.55, -0.8, 0.1},
    {0x27, 0x3F, 0x3F, 0x20, 5.5, 0.775, 1.675},     {0x12, 0x20, 0x19, 0x00, 4.45, 0, 0.725 - 0.8},
    {0x1D, 0x21, 0x20, 0x3F, 5, 0.025, 0.9 + 0.775},
};

TEST_EACH(vap_and_van_follow_the_voltage_tables, COUNT_OF(SUPPLIES))
{
    St7789Voltages voltages = {.vrh = SUPPLIES[_i].vrh, SUPPLIES[_i].vdv, SUPPLIES[_i].vcom, SUPPLIES[_i].offset};
    Ladders ladders = climb(&voltages);
    assert_volts(ladders.p[0], SUPPLIES[_i].vrh_volts + SUPPLIES[_i].centre_volts + SUPPLIES[_i].vdv_volts);
    assert_volts(ladders.n[0], -SUPPLIES[_i].vrh_volts + SUPPLIES[_i].centre_volts - SUPPLIES[_i].vdv_volts);
}

TEST(positive_taps_follow_the_formulas)
{
    St7789Voltages voltages = {{0x73, 0x2C, 0x2E, 0x15, 0x10, 0x09, 0x48, 0x35, 0x53, 0x0B, 0x19, 0x18, 0x20, 0x25},
                               .vrh = 0x0B,
                               0x20,
                               0x20,
                               0x20};
    Ladders ladders = climb(&voltages);
    const double *v = ladders.p, step = 4.1 / 129, vbp = 0.9;
    assert_volts(v[0], step * (129 - 0x3) + vbp);
    assert_volts(v[1], step * (128 - 0x2C) + vbp);
    assert_volts(v[2], step * (128 - 0x2E) + vbp);
    assert_volts(v[20], step * (128 - 0x48) + vbp);
    assert_volts(v[43], step * (128 - 0x53) + vbp);
    assert_volts(v[61], step * (64 - 0x20) + vbp);
    assert_volts(v[62], step * (64 - 0x25) + vbp);
    assert_volts(v[63], step * (23 - 0x7) + vbp);
    assert_volts(v[4], (v[2] - v[20]) * (57 - 0x15) / 60 + v[20]);
    assert_volts(v[6], (v[2] - v[20]) * (47 - 0x10) / 60 + v[20]);
    assert_volts(v[13], (v[2] - v[20]) * (21 - 0x9) / 60 + v[20]);
    assert_volts(v[27], (v[20] - v[43]) * (20 - 5) / 25 + v[43]);
    assert_volts(v[36], (v[20] - v[43]) * (11 - 3) / 25 + v[43]);
    assert_volts(v[50], (v[43] - v[61]) * (54 - 0xB) / 60 + v[61]);
    assert_volts(v[57], (v[43] - v[61]) * (44 - 0x19) / 60 + v[61]);
    assert_volts(v[59], (v[43] - v[61]) * (34 - 0x18) / 60 + v[61]);
    assert_volts(v[15], (v[13] - v[20]) / (20 - 13) * (20 - 15) + v[20]);
    assert_volts(v[31], (v[27] - v[36]) / (36 - 27) * (36 - 31) + v[36]);
    assert_volts(v[49], (v[43] - v[50]) / (50 - 43) * (50 - 49) + v[50]);
}

TEST(the_negative_ladder_has_its_own_table)
{
    St7789Voltages voltages = {.negative = {0xD2, 0x04, [6] = 0x3F, [13] = 0x23}, 0x0B, 0x20, 0x20, 0x20};
    Ladders ladders = climb(&voltages);
    const double step = 4.1 / 129, vbn = 0.9;
    assert_volts(ladders.n[0], vbn - step * (129 - 2));
    assert_volts(ladders.n[1], vbn - step * (128 - 4));
    assert_volts(ladders.n[20], vbn - step * (128 - 0x3F));
    assert_volts(ladders.n[62], vbn - step * (64 - 0x23));
    assert_volts(ladders.n[63], vbn - step * (23 - 0xD));
    assert_volts(ladders.p[20], vbn + step * 128);
}

TEST_EACH(j0_and_j1_choose_a_column_of_table_18, 4)
{
    static const double VP3[] = {.5, .56, .5, .6}, VP9[] = {.57, .4, .49, .34};
    static const double VP53[] = {.57, .6, .63, .69}, VP58[] = {.5, .56, .47, .47};
    int j0 = _i, j1 = 3 - _i;
    St7789Voltages voltages = {.positive = {[5] = (uint8_t)(j0 << 4), 0x40, 0, 0x50, (uint8_t)(j1 << 4), [12] = 0x20}};
    Ladders ladders = climb(&voltages);
    const double *v = ladders.p;
    assert_volts(v[3], (v[2] - v[4]) * VP3[j0] + v[4]);
    assert_volts(v[9], (v[6] - v[13]) * VP9[j0] + v[13]);
    assert_volts(v[53], (v[50] - v[57]) * VP53[j1] + v[57]);
    assert_volts(v[58], (v[57] - v[59]) * VP58[j1] + v[59]);
}

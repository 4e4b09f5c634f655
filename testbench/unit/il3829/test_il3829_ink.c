/* What waveforms do to the film. */
#include <math.h>
#include <stdlib.h>

#include "testbench/unit/il3829/epaper_driver.h"

TEST(ink_follows_its_equation_however_a_pulse_is_cut)
{
    cJSON *keys = cJSON_CreateObject();
    Ink ink;
    ink_configure(&ink, &(Settings){.root = keys});
    cJSON_Delete(keys);
    InkDrive drive = {.celsius = 35};
    ink_drive_add(&drive, 8, 100 * TIME_MS);
    InkCell cell = ink_fresh_cell(true);
    for (Time from = 0; from < 120 * TIME_MS; from += 30 * TIME_MS) {
        InkEffect effect = ink_effect(&ink, &drive, from, from + 30 * TIME_MS);
        ink_apply(&cell, &effect);
    }
    double rated_ms = 100 * (8 - 1.0) / (15 - 1) * exp(0.027 * 10);
    ck_assert_double_eq_tol(cell.position, exp(-rated_ms / 80), 1e-5);
    ck_assert_double_eq_tol(cell.residue, 1 - exp(-rated_ms / 1200), 1e-5);
    ck_assert_double_eq_tol(cell.charge, 0.8, 1e-5);
}
END_TEST

TEST(a_full_refresh_flashes)
{
    panelsim *panel = epaper_open_white();
    Time stroke = 15 * panel->model->frame_period(panel->chip, 0);
    epaper_start(panel, 0xC4);
    static const uint32_t after_stroke[] = {WHITE, BLACK, WHITE, WHITE};
    for (size_t i = 0; i < COUNT_OF(after_stroke); i++) {
        assert_ok(panelsim_delay(panel, stroke));
        ck_assert_uint_eq(glass_at(panel, 100, 100), after_stroke[i]);
    }
    panelsim_destroy(panel);
}
END_TEST

TEST(lower_rows_lag_behind_the_scan)
{
    panelsim *panel = epaper_open_white();
    epaper_load_lut(panel, partial_lut);
    epaper_fill_all(panel, 0x00);
    epaper_start(panel, 0xC4);
    assert_ok(panelsim_delay(panel, 50 * TIME_MS));
    ck_assert_int_lt(grey_at(panel, 0, 0) + 5, grey_at(panel, 0, 199));
    panelsim_destroy(panel);
}
END_TEST

static int grey_after_pulse(uint8_t frames, uint8_t source_voltage, uint8_t vcom, double celsius)
{
    panelsim *panel = epaper_open_white();
    assert_ok(panelsim_set_temperature(panel, celsius));
    COMMAND(panel, 0x04, source_voltage);
    COMMAND(panel, 0x2C, vcom);
    epaper_load_lut(panel, (const uint8_t[LUT_BYTES]){0x18, [LUT_PHASES] = frames});
    epaper_fill_all(panel, 0x00);
    epaper_update(panel);
    int grey = grey_at(panel, 0, 0);
    panelsim_destroy(panel);
    return grey;
}

TEST(time_voltage_vcom_and_temperature_all_set_the_grey)
{
    int grey = grey_after_pulse(4, 10, 0xA0, 25);
    ck_assert_int_gt(grey_after_pulse(2, 10, 0xA0, 25), grey + 15);
    ck_assert_int_lt(grey_after_pulse(8, 10, 0xA0, 25), grey - 15);
    ck_assert_int_gt(grey_after_pulse(4, 0, 0xA0, 25), grey + 15);
    ck_assert_int_gt(grey_after_pulse(4, 10, 0xA0, 5), grey + 15);
    /* 13 V on the source with VCOM 2 V too high puts 11 V across the ink. */
    ck_assert_int_eq(grey_after_pulse(4, 6, 0xA0 - 100, 25), grey_after_pulse(4, 2, 0xA0, 25));
}
END_TEST

TEST_EACH(a_wrong_vcom_moves_undriven_pixels, 2)
{
    panelsim *panel = epaper_open_white();
    epaper_fill_all(panel, 0x00);
    epaper_update(panel);
    int black = grey_at(panel, 0, 0);
    COMMAND(panel, 0x2C, _i ? 0x00 : 0xA8);
    epaper_load_lut(panel, partial_lut);
    epaper_fill_all(panel, 0x00);
    epaper_update(panel);
    ck_assert(_i ? grey_at(panel, 0, 0) > black + 20 : grey_at(panel, 0, 0) == black);
    ck_assert_uint_eq(finding_count(panel, "vcom-mismatch"), _i);
    panelsim_destroy(panel);
}
END_TEST

TEST(partial_updates_build_a_ghost_and_a_full_refresh_clears_it)
{
    panelsim *panel = epaper_open_white();
    epaper_load_lut(panel, partial_lut);
    int ghost = 0;
    for (int round = 0; round < 5; round++) {
        epaper_fill(panel, 0, 0, 0, 7, 0x00);
        epaper_update(panel);
        epaper_fill(panel, 0, 0, 0, 7, 0xFF);
        epaper_update(panel);
        int deeper = grey_at(panel, 8, 0) - grey_at(panel, 0, 0);
        ck_assert_int_gt(deeper, ghost);
        ghost = deeper;
        ck_assert(round > 0 || finding_count(panel, "ghost-build-up") == 0);
    }
    ck_assert_int_ge(ghost, 15);
    ck_assert_uint_eq(glass_at(panel, 0, 0), WHITE);
    ck_assert_uint_gt(finding_count(panel, "ghost-build-up"), 0);
    ck_assert_double_eq(epaper_stat(panel, "updates_since_full_refresh"), 10);
    ck_assert_double_eq_tol(epaper_stat(panel, "worst_net_charge_volt_seconds"), 0, 15 * 15 * 0.0147);

    epaper_load_lut(panel, full_lut);
    epaper_fill_all(panel, 0xFF);
    epaper_update(panel);
    ck_assert_int_le(abs(grey_at(panel, 8, 0) - grey_at(panel, 0, 0)), 1);
    ck_assert_double_eq(epaper_stat(panel, "updates_since_full_refresh"), 0);
    assert_clean(panel);
    panelsim_destroy(panel);
}
END_TEST

static const struct {
    uint8_t levels;
    const char *words;
} imbalances[] = {
    {0x01, "3 frames of VSH on a pixel that stays black"},
    {0x80, "3 frames of VSL on a pixel that stays white"},
    {0x10, "3 frames of VSH over a black-white-black cycle"},
};

TEST_EACH(net_charge_is_named, COUNT_OF(imbalances))
{
    panelsim *panel = epaper_open_white();
    epaper_load_lut(panel, (const uint8_t[LUT_BYTES]){0x55, imbalances[_i].levels, [LUT_PHASES] = 0x30});
    epaper_update(panel);
    ck_assert_uint_eq(finding_count(panel, "dc-imbalance"), 1);
    assert_contains(panelsim_finding_message(panelsim_finding_at(panel, 0)), imbalances[_i].words);
    panelsim_destroy(panel);
}
END_TEST

static const struct {
    uint8_t control, stages;
    uint32_t colour;
} borders[] = {
    {0x71, 0xC4, WHITE}, {0x50, 0xC4, BLACK}, {0x60, 0xC4, WHITE}, {0x02, 0xC4, BLACK},
    {0x03, 0xC4, WHITE}, {0xF1, 0xC8, BLACK}, {0x71, 0xC8, WHITE},
};

TEST_EACH(the_border_has_its_own_waveform, COUNT_OF(borders))
{
    Error error;
    panelsim *panel = epaper_from_keys("\"glass\": {\"width\": 24, \"height\": 24, \"border\": 4}", &error);
    epaper_load_lut(panel, full_lut);
    epaper_fill_all(panel, 0x7F);
    COMMAND(panel, 0x21, 0x02);
    COMMAND(panel, 0x3C, borders[_i].control);
    epaper_run(panel, borders[_i].stages);
    ck_assert_uint_eq(glass_at(panel, 3, 4), borders[_i].colour);
    ck_assert_uint_eq(glass_at(panel, 23, 23), borders[_i].colour);
    ck_assert_uint_eq(glass_at(panel, 4, 4), BLACK);
    panelsim_destroy(panel);
}
END_TEST

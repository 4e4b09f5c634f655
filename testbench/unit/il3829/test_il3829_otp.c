/* OTP, the temperature sensor and VCOM sensing. */
#include "testbench/unit/il3829/epaper_driver.h"

static const double climates[] = {-10, 0, 5.125, 15.125, 22.125, 25, 30.125, 40.125, 85};

TEST_EACH(the_factory_waveforms_are_balanced_and_cover_at_any_temperature, COUNT_OF(climates))
{
    panelsim *panel = epaper_open_white();
    int white = grey_at(panel, 0, 0);
    assert_ok(panelsim_set_temperature(panel, climates[_i]));
    for (int i = 0; i < 2; i++) {
        epaper_fill_all(panel, i ? 0x50 : 0x30);
        epaper_run(panel, 0xF7);
    }
    ck_assert_int_lt(MAX(grey_at(panel, 0, 0), grey_at(panel, 2, 0)), white / 3);
    ck_assert_int_ge(MIN(grey_at(panel, 1, 0), grey_at(panel, 3, 0)), white - 1);
    ck_assert_uint_eq(panelsim_review(panel), 0);
    panelsim_destroy(panel);
}
END_TEST

/* From the table of 7.10. */
static const struct {
    double celsius;
    uint32_t reply;
} readings[] = {{125, 0x7D00}, {25, 0x1900}, {0.125, 0x0020}, {-0.125, 0xFFE0}, {-54.875, 0xC920}};

TEST_EACH(the_sensor_reading_reaches_the_register, COUNT_OF(readings))
{
    panelsim *panel = epaper_open("il3829-200x200", "8080-8");
    assert_ok(panelsim_set_temperature(panel, readings[_i].celsius));
    epaper_run(panel, 0x80);
    COMMAND(panel, 0x1D);
    ck_assert_double_gt(epaper_wait(panel), 0);
    ck_assert_uint_eq(epaper_read(panel, 0x1B, 2), readings[_i].reply);
    panelsim_destroy(panel);
}
END_TEST

TEST(a_sensor_that_is_shut_down_keeps_its_reading)
{
    panelsim *panel = epaper_open("il3829-200x200", "8080-8");
    epaper_run(panel, 0x80);
    for (int awake = 0; awake < 2; awake++) {
        COMMAND(panel, 0x1C, 0x41, awake ? 0x00 : 0x01, 0x00);
        epaper_wait(panel);
        assert_ok(panelsim_set_temperature(panel, 10));
        epaper_run(panel, 0x20);
        ck_assert_uint_eq(epaper_read(panel, 0x1B, 1), awake ? 10 : 25);
    }
    panelsim_destroy(panel);
}
END_TEST

TEST(the_sensors_lines_carry_i2c)
{
    panelsim *panel = epaper_open("il3829-200x200", "8080-8");
    epaper_run(panel, 0x80);
    COMMAND(panel, 0x1C, 0x83, 0x50, 0x80);
    uint64_t bits = 0;
    int data_changes_with_clock_high = 0;
    for (int clock = 1, data = 1; panelsim_get_pin(panel, "busy");) {
        assert_ok(panel_wait_until(panel, panelsim_next_output_change(panel)));
        int new_clock = panelsim_get_pin(panel, "tscl");
        int new_data = panelsim_get_pin(panel, "tsda");
        bits = new_clock && !clock ? bits << 1 | (uint64_t)new_data : bits;
        data_changes_with_clock_high += clock && new_clock && data != new_data;
        clock = new_clock;
        data = new_data;
    }
    /* Four acknowledged bytes, and the clock edge before the stop. */
    ck_assert_uint_eq(bits, (UINT64_C(0x90) << 27 | 0x03 << 18 | 0x50 << 9 | 0x80) << 2);
    ck_assert_int_eq(data_changes_with_clock_high, 2);
    panelsim_destroy(panel);
}
END_TEST

static void run_command(panelsim *panel, uint8_t code)
{
    COMMAND(panel, code);
    ck_assert_double_gt(epaper_wait(panel), 0);
}

static void select_otp_bank(panelsim *panel, uint8_t selection)
{
    COMMAND(panel, 0x37, selection);
    epaper_run(panel, 0x80);
    run_command(panel, 0x36);
}

/* Section 10.3. Waveform n starts with the byte n and runs at 10 + n/2 volts. */
static void program_waveforms(panelsim *panel, uint8_t selection)
{
    uint8_t set[242] = {0};
    for (uint8_t i = 0; i < 7; i++) {
        set[32 * i] = set[32 * i + 30] = i;
        set[32 * i + 20] = 1;
    }
    /* TR1 is -10 to 0 degrees, TR3 is 0 to 30, and TR5 is 20 to 25. */
    memcpy(&set[224], BYTES(0x60, 0x0F, 0x00), 3);
    memcpy(&set[230], BYTES(0x00, 0x00, 0x1E), 3);
    memcpy(&set[236], BYTES(0x40, 0x01, 0x19), 3);
    select_otp_bank(panel, selection);
    epaper_window(panel, 0, 24, 0, 0x13F);
    assert_ok(panelsim_command(panel, 0x24, set, sizeof set));
    run_command(panel, 0x30);
    epaper_run(panel, 0x01);
}

static const struct {
    uint8_t high, low, waveform;
} searches[] = {{0xF6, 0x00, 0}, {0xF6, 0x10, 1}, {0x00, 0x00, 1}, {0x00, 0x10, 3},
                {0x19, 0x00, 5}, {0x19, 0x10, 3}, {0x1E, 0x10, 0}};

TEST_EACH(programmed_waveforms_are_found_by_the_last_matching_range, 2)
{
    Error error;
    panelsim *panel =
        _i ? make_panel("il3829-200x200", "8080-8")
           : epaper_from_keys("\"otp\": \"blank\", \"buses\": [\"8080-8\"], \"glass\": {\"width\": 8, \"height\": 8}",
                              &error);
    ck_assert_uint_eq(epaper_read(panel, 0x2D, 1), _i ? 0x50 : 0x00);
    program_waveforms(panel, _i ? 0x30 : 0x10);
    epaper_reset(panel);
    ck_assert_uint_eq(epaper_read(panel, 0x2D, 1), _i ? 0x70 : 0x10);
    for (size_t i = 0; i < COUNT_OF(searches); i++) {
        COMMAND(panel, 0x1A, searches[i].high, searches[i].low);
        epaper_run(panel, 0x90);
        ck_assert_uint_eq(epaper_read(panel, 0x33, 1), searches[i].waveform);
        ck_assert_double_eq(epaper_stat(panel, "source_volts"), 10 + searches[i].waveform / 2.0);
    }
    ck_assert_uint_eq(panelsim_review(panel), 0);
    panelsim_destroy(panel);
}
END_TEST

TEST(a_used_bank_cannot_be_programmed_again)
{
    panelsim *panel = make_panel("il3829-200x200", NULL);
    program_waveforms(panel, 0x50);
    ck_assert_uint_eq(finding_count(panel, "nvm-not-programmed"), 1);
    panelsim_destroy(panel);
}
END_TEST

TEST_EACH(vcom_is_sensed_and_programmed_if_there_is_vpp, 2)
{
    Error error;
    panelsim *panel = epaper_from_keys(
        "\"otp\": \"blank\", \"buses\": [\"6800-8\"], \"glass\": {\"width\": 8, \"height\": 8, \"vcom_volts\": -2}",
        &error);
    select_otp_bank(panel, 0x40);
    epaper_load_lut(panel, full_lut);
    epaper_run(panel, 0x40);
    COMMAND(panel, 0x29, 2);
    COMMAND(panel, 0x28);
    ck_assert_double_eq_tol(epaper_wait(panel), 3000, 3000 * 0.05);
    ck_assert_uint_eq(epaper_read(panel, 0x2D, 2), 0x4000 | 100);
    epaper_run(panel, 0x02);
    assert_ok(panelsim_set_pin(panel, "vpp", (uint32_t)_i));
    run_command(panel, 0x2A);
    epaper_reset(panel);
    ck_assert_uint_eq(epaper_read(panel, 0x2D, 2), 0x4000 | (_i ? 100 : 0));
    ck_assert_uint_eq(finding_count(panel, "nvm-not-programmed"), !_i);
    panelsim_destroy(panel);
}
END_TEST

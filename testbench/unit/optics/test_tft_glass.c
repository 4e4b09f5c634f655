/* The glass and its panel-file keys, seen through an ST7789V2. */
#include "testbench/unit/optics/light.h"

static const struct {
    const char *type, *keys;
    double gamma, contrast;
} GLASSES[] = {
    {"ips", "", 2.2, 800},
    {"tn", "", 2.2, 400},
    {"ips", "\"gamma\": 1.8, \"contrast\": 50", 1.8, 50},
};

TEST_EACH(the_reference_has_the_gamma_and_contrast_of_the_file, COUNT_OF(GLASSES))
{
    panelsim *panel = make_grey_ramp(GLASSES[_i].type, GLASSES[_i].keys);
    double black = 1 / GLASSES[_i].contrast;
    for (int grey = 0; grey < 64; grey++) {
        assert_light(light_at(panel, grey, 0, GREEN), black + (1 - black) * pow(grey / 63.0, GLASSES[_i].gamma));
    }
    panelsim_destroy(panel);
}

TEST(a_given_curve_is_used_as_it_stands)
{
    panelsim *panel = make_grey_ramp("tn", "\"curve\": [[0, 1], [5, 0]], \"contrast\": 1e6");
    /* V0, V20 and V63 of the reset table, with VRH at 4.1 V. */
    assert_light(light_at(panel, 0, 0, GREEN), 1 - 4.1 / 5);
    assert_light(light_at(panel, 20, 0, GREEN), 1 - 4.1 * (128 - 0x48) / 129 / 5);
    assert_light(light_at(panel, 63, 0, GREEN), 1 - 4.1 * (23 - 7) / 129 / 5);
    panelsim_destroy(panel);
}

TEST(vcom_off_centre_adds_to_the_rms_voltage)
{
    panelsim *panel = make_grey_ramp("tn", "\"curve\": [[0, 1], [5, 0]], \"contrast\": 1e6");
    COMMAND(panel, 0xBB, 0x00); /* from 0.9 V to 0.1 V */
    assert_light(light_at(panel, 63, 0, GREEN), 1 - hypot(4.1 * (23 - 7) / 129, 0.8) / 5);
    panelsim_destroy(panel);
}

static const struct {
    const char *keys, *complaint;
} BAD_KEYS[] = {
    {"\"curve\": [[1, 0]]", "2 to 256"},
    {"\"curve\": [[1, 0], [1, 1]]", "higher voltage at point 2"},
    {"\"curve\": [[1, 0], [2, 100]]", "as point 2"},
    {"\"white\": [0.7, 0.7]", "inside the triangle"},
    {"\"red\": [0.3, 0.6]", "inside the triangle"},
    {"\"reference\": {\"pvgamctrl\": \"D0 04\"}", "14 hex bytes"},
    {"\"gamma\": 0", "optics.gamma"},
};

TEST_EACH(a_bad_key_is_named, COUNT_OF(BAD_KEYS))
{
    char error[512];
    ck_assert_ptr_null(panelsim_create(st7789_file("ips", BAD_KEYS[_i].keys), NULL, error, sizeof error));
    assert_contains(error, BAD_KEYS[_i].complaint);
}

static void pulse_backlight(panelsim *panel, Time on, Time off)
{
    for (int cycle = 0; cycle < 5; cycle++) {
        assert_ok(panelsim_set_pin(panel, "bl", 1));
        assert_ok(panelsim_delay(panel, on));
        assert_ok(panelsim_set_pin(panel, "bl", 0));
        assert_ok(panelsim_delay(panel, off));
    }
}

TEST(fast_pwm_is_averaged_until_it_stops)
{
    panelsim *panel = make_grey_ramp("ips", "");
    pulse_backlight(panel, 250 * TIME_US, 750 * TIME_US);
    assert_light(light_at(panel, 63, 0, GREEN), 0.25);
    assert_ok(panelsim_delay(panel, 10 * TIME_MS));
    assert_light(light_at(panel, 63, 0, GREEN), 0);
    panelsim_destroy(panel);
}

TEST(input_that_ends_during_pwm_keeps_its_brightness)
{
    panelsim *panel = make_grey_ramp("ips", "");
    COMMAND(panel, 0x20);
    pulse_backlight(panel, 250 * TIME_US, 750 * TIME_US);
    assert_ok(panelsim_settle(panel));
    assert_light(light_at(panel, 0, 0, GREEN), 0.25);
    panelsim_destroy(panel);
}

TEST(slow_pulses_blink)
{
    panelsim *panel = make_grey_ramp("ips", "");
    pulse_backlight(panel, 100 * TIME_MS, 100 * TIME_MS);
    assert_light(light_at(panel, 63, 0, GREEN), 0);
    panelsim_destroy(panel);
}

TEST(vector_and_scalar_kernels_agree_during_a_fade)
{
    const char *keys = "\"red\": [0.68, 0.31], \"green\": [0.32, 0.57], \"white\": [0.3, 0.31]";
    panelsim *panels[] = {make_grey_ramp("ips", keys), make_grey_ramp("ips", keys)};
    panels[1]->use_avx2 = false;
    for (int i = 0; i < 2; i++) {
        uint8_t colours[3 * 150];
        for (size_t at = 0; at < sizeof colours; at++) {
            colours[at] = (uint8_t)(at * at * 37 >> 2);
        }
        assert_ok(panelsim_command(panels[i], 0x2C, colours, sizeof colours));
        assert_ok(panelsim_delay(panels[i], 20 * TIME_MS));
    }
    assert_panels_agree(panels[0], panels[1]);
    panelsim_destroy(panels[0]);
    panelsim_destroy(panels[1]);
}

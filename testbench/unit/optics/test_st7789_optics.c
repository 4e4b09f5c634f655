/* The ST7789V2's gamma and brightness commands, as they show in the optical view. */
#include "testbench/unit/optics/light.h"

#define DEEP_BLACK "\"contrast\": 1e6"
#define MODULE_GAMMA 0xD0, 0x04, 0x0D, 0x11, 0x13, 0x2B, 0x3F, 0x54, 0x4C, 0x18, 0x0D, 0x0B, 0x1F, 0x23

TEST(the_modules_reference_gives_gamma_2_2)
{
    panelsim *panel = make_grey_ramp("ips", DEEP_BLACK
                                     ", \"reference\": {\"pvgamctrl\": \"D0 04 0D 11 13 2B 3F 54 4C 18 0D 0B 1F 23\", "
                                     "\"vrhs\": \"0x12\"}");
    ck_assert_double_gt(fabs(light_at(panel, 48, 0, GREEN) - pow(48 / 63.0, 2.2)), 0.05);
    COMMAND(panel, 0xE0, MODULE_GAMMA);
    COMMAND(panel, 0xE1, MODULE_GAMMA);
    COMMAND(panel, 0xC3, 0x12);
    for (int grey = 0; grey < 64; grey++) {
        assert_light(light_at(panel, grey, 0, GREEN), pow(grey / 63.0, 2.2));
    }
    panelsim_destroy(panel);
}

TEST(vrh_counts_only_with_cmden)
{
    panelsim *panel = make_grey_ramp("tn", DEEP_BLACK ", \"curve\": [[0, 1], [6, 0]]");
    COMMAND(panel, 0xC3, 0x1D);
    assert_light(light_at(panel, 0, 0, GREEN), 1 - 5.0 / 6);
    COMMAND(panel, 0xC2, 0x00, 0xFF);
    assert_light(light_at(panel, 0, 0, GREEN), 1 - 4.1 / 6);
    panelsim_destroy(panel);
}

TEST_EACH(gamset_chooses_the_four_curves, 4)
{
    static const double GAMMAS[] = {2.2, 1.8, 2.5, 1.0};
    panelsim *panel = make_grey_ramp("ips", DEEP_BLACK);
    COMMAND(panel, 0x26, (uint8_t)(1 << _i));
    for (int grey = 0; grey < 64; grey += 7) {
        assert_light(light_at(panel, grey, 0, GREEN), pow(grey / 63.0, GAMMAS[_i]));
    }
    panelsim_destroy(panel);
}

TEST(digital_gamma_maps_red_and_blue_once_enabled)
{
    panelsim *panel = make_grey_ramp("tn", DEEP_BLACK);
    uint8_t halved[64], turned[64];
    for (int grey = 0; grey < 64; grey++) {
        halved[grey] = (uint8_t)(grey * 2);
        turned[grey] = (uint8_t)((63 - grey) * 4);
    }
    assert_ok(panelsim_command(panel, 0xE2, halved, 64));
    assert_ok(panelsim_command(panel, 0xE3, turned, 64));
    assert_light(light_at(panel, 40, 0, RED), pow(40 / 63.0, 2.2));
    COMMAND(panel, 0xBA, 0x04);
    assert_light(light_at(panel, 40, 0, RED), pow(20 / 63.0, 2.2));
    assert_light(light_at(panel, 40, 0, GREEN), pow(40 / 63.0, 2.2));
    assert_light(light_at(panel, 40, 0, BLUE), pow(23 / 63.0, 2.2));
    panelsim_destroy(panel);
}

TEST(wrdisbv_dims_at_once_or_over_half_a_second)
{
    panelsim *panel = make_grey_ramp("ips", "");
    COMMAND(panel, 0x51, 51);
    assert_light(light_at(panel, 63, 0, GREEN), 1);
    COMMAND(panel, 0x53, 0x24);
    assert_light(light_at(panel, 63, 0, GREEN), 0.2);
    COMMAND(panel, 0x53, 0x2C);
    COMMAND(panel, 0x51, 255);
    assert_ok(panelsim_delay(panel, 250 * TIME_MS));
    assert_light(light_at(panel, 63, 0, GREEN), 0.6);
    assert_ok(panelsim_settle(panel));
    assert_light(light_at(panel, 63, 0, GREEN), 1);
    panelsim_destroy(panel);
}

TEST(a_backlight_wired_to_its_pin_ignores_wrdisbv)
{
    panelsim *panel = make_grey_ramp("ips", "\"backlight\": \"pin\"");
    COMMAND(panel, 0x53, 0x24);
    assert_light(light_at(panel, 63, 0, GREEN), 1);
    panelsim_destroy(panel);
}

static Time wait_for_led_pwm(panelsim *panel, bool level)
{
    Pins pin = panelsim_pin_mask(panel, "led_pwm");
    assert_ok(panel_wait_for(panel, pin, level ? pin : 0, TIME_S));
    return panelsim_now(panel);
}

/* From the table of 9.2.22. */
static const struct {
    uint8_t select;
    double kilohertz;
} PWM_RATES[] = {{0x02, 9.8}, {0x00, 39.2}, {0x09, 39.4}, {0x1B, 40.3}, {0x28, 1428.6}, {0x27, 5.2}};

TEST_EACH(led_pwm_has_the_tables_frequency_and_the_duty_of_wrdisbv, COUNT_OF(PWM_RATES))
{
    panelsim *panel = make_grey_ramp("ips", "");
    COMMAND(panel, 0xCC, PWM_RATES[_i].select);
    COMMAND(panel, 0x51, 73);
    COMMAND(panel, 0x53, 0x24);
    wait_for_led_pwm(panel, false);
    Time rise = wait_for_led_pwm(panel, true), fall = wait_for_led_pwm(panel, false);
    double period = (double)(wait_for_led_pwm(panel, true) - rise);
    ck_assert_double_eq_tol(TIME_MS / period, PWM_RATES[_i].kilohertz, 0.06);
    ck_assert_double_eq_tol((double)(fall - rise) / period, 73 / 255.0, 0.025);
    panelsim_destroy(panel);
}

static void fill(panelsim *panel, uint8_t red, uint8_t green, uint8_t blue)
{
    COMMAND(panel, 0x2C);
    for (int i = 0; i < 67 * 4; i++) {
        assert_ok(panelsim_data(panel, BYTES(red, green, blue), 3));
    }
}

static double led_pwm_duty(panelsim *panel)
{
    int high = 0;
    for (int step = 0; step < 255; step++) {
        high += panelsim_get_pin(panel, "led_pwm");
        assert_ok(panelsim_delay(panel, 400 * TIME_NS));
    }
    return high / 255.0;
}

/* 8.22.1: at most 10% for a user interface, and more than 30% for still and moving pictures. */
TEST_EACH(cabc_saves_light_and_keeps_a_dark_picture_as_it_was, 3)
{
    panelsim *panel = make_grey_ramp("ips", DEEP_BLACK);
    COMMAND(panel, 0x51, 255);
    COMMAND(panel, 0x53, 0x24);
    COMMAND(panel, 0x55, (uint8_t)(_i + 1));
    fill(panel, 128, 128, 128);
    assert_ok(panelsim_settle(panel));
    assert_light(light_at(panel, 0, 0, GREEN), pow(32 / 63.0, 2.2));
    double saving = 1 - led_pwm_duty(panel);
    ck_assert_msg(_i == 0 ? saving > 0 && saving < 0.105 : saving > 0.3, "saved %g", saving);
    COMMAND(panel, 0x5E, 242);
    ck_assert_double_eq_tol(led_pwm_duty(panel), 242 / 255.0, 1e-9);
    panelsim_destroy(panel);
}

TEST(colour_enhancement_saturates_colours_and_leaves_greys)
{
    panelsim *panel = make_grey_ramp("ips", DEEP_BLACK);
    COMMAND(panel, 0x55, 0xB0);
    assert_light(light_at(panel, 32, 0, RED), pow(32 / 63.0, 2.2));
    fill(panel, 160, 100, 100);
    assert_ok(panelsim_settle(panel));
    ck_assert_double_gt(light_at(panel, 0, 0, RED), pow(41 / 63.0, 2.2));
    ck_assert_double_lt(light_at(panel, 0, 0, BLUE), pow(24.5 / 63.0, 2.2));
    ck_assert_uint_eq(pixel_at(panel, PANELSIM_VIEW_PIXELS, 0, 0) & 0xFCFCFC, 0xA06464);
    panelsim_destroy(panel);
}

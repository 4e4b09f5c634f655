/* The A035VL01's touch controller, against part C of its datasheet. */
#include "testbench/support/fixtures.h"

#define SCAN_60_HZ period_of(60)
#define SCAN_10_HZ period_of(10)
#define TOUCH(panel, ...) assert_ok(panelsim_touch(panel, (int[]){__VA_ARGS__}, COUNT_OF(((int[]){__VA_ARGS__})) / 2))

static panelsim *panel;

static void begin(void)
{
    panel = make_panel("a035vl01", NULL);
}

static void wait_ms(int milliseconds)
{
    assert_ok(panelsim_delay(panel, milliseconds * TIME_MS));
}

static void lift(void)
{
    assert_ok(panelsim_touch(panel, NULL, 0));
}

static void set(uint8_t address, uint8_t value)
{
    assert_ok(panelsim_i2c_transfer(panel, 0x5C, BYTES(address, value), 2, NULL, 0));
}

static const uint8_t *get(uint8_t address, size_t count)
{
    static uint8_t bytes[256];
    assert_ok(panelsim_i2c_transfer(panel, 0x5C, &address, 1, bytes, count));
    return bytes;
}

static Time wait_for_int(bool level)
{
    Pins pin = panelsim_pin_mask(panel, "tp_int");
    assert_ok(panel_wait_for(panel, pin, level ? pin : 0, TIME_S));
    return panelsim_now(panel);
}

static Time scan_period(void)
{
    wait_for_int(false);
    Time first = wait_for_int(true);
    wait_for_int(false);
    return wait_for_int(true) - first;
}

static bool int_stays(bool level)
{
    Pins pin = panelsim_pin_mask(panel, "tp_int");
    return panel_wait_for(panel, pin, level ? 0 : pin, TIME_S) == PANELSIM_ERROR;
}

TEST(defaults_are_those_of_c_2_2)
{
    begin();
    ck_assert_mem_eq(get(0x6D, 4), BYTES(0x00, 0x0C, 0x05, 0xA0), 4);
    ck_assert_int_eq(panelsim_i2c_transfer(panel, 0x5D, BYTES(0x40), 1, NULL, 0), PANELSIM_NACK);
    panelsim_destroy(panel);
}

static const int ORDERS[][4] = {{14, 50, 280, 160}, {280, 160, 14, 50}, {14, 160, 280, 50}};

TEST_EACH(the_example_of_c_4_reads_the_same_in_any_order, COUNT_OF(ORDERS))
{
    begin();
    assert_ok(panelsim_touch(panel, ORDERS[_i], 2));
    ck_assert_uint_eq(*get(0x6D, 1), 0);
    wait_ms(17);
    ck_assert_mem_eq(get(0x40, 8), BYTES(0x0E, 0x32, 0x18, 0xA0, 0x00, 0x00, 0x01, 0x00), 8);
    ck_assert_uint_eq(*get(0x6D, 1), 2);
    lift();
    wait_ms(17);
    ck_assert_mem_eq(get(0x40, 8), BYTES(0, 0, 0, 0, 0, 0, 0, 0), 8);
    assert_clean(panel);
    panelsim_destroy(panel);
}

static double centre_of_signals(const uint8_t *bytes, int line_count, double pitch)
{
    double sum = 0, moment = 0;
    for (int line = 0; line < line_count; line++) {
        int signal = bytes[2 * line] | bytes[2 * line + 1] << 8;
        sum += signal;
        moment += signal * (line + 0.5) * pitch;
    }
    return moment / sum;
}

TEST_EACH(raw_signals_centre_on_the_finger, 5)
{
    begin();
    int x = 100 + 137 * _i, y = 400 - 77 * _i;
    TOUCH(panel, x, y);
    wait_ms(17);
    const uint8_t *raw = get(0x00, 44);
    ck_assert_double_eq_tol(centre_of_signals(raw, 8, 60), y, 1);
    ck_assert_double_eq_tol(centre_of_signals(raw + 0x10, 14, 800 / 14.0), x, 1);
    panelsim_destroy(panel);
}

TEST_EACH(a_point_must_exceed_the_sensitivity_which_leaves_raw_data_alone, 2)
{
    begin();
    uint8_t threshold = _i ? 0x68 : 0x67, nearest_line = _i ? 0x06 : 0x10 + 2 * 7;
    TOUCH(panel, 420, 200);
    wait_ms(17);
    uint8_t signal = *get(nearest_line, 1);
    set(threshold, signal - 1);
    wait_ms(17);
    ck_assert_uint_eq(*get(0x6D, 1), 1);
    set(threshold, signal);
    wait_ms(17);
    ck_assert_uint_eq(*get(0x6D, 1), 0);
    ck_assert_uint_eq(*get(nearest_line, 1), signal);
    ck_assert_uint_gt(finding_count(panel, "touch-not-sensed"), 0);
    panelsim_destroy(panel);
}

TEST(a_read_that_spans_a_scan_is_not_torn)
{
    begin();
    TOUCH(panel, 255, 255);
    wait_for_int(true);
    TOUCH(panel, 256, 256);
    assert_ok(panelsim_delay(panel, SCAN_60_HZ - 120 * TIME_US));
    ck_assert_mem_eq(get(0x40, 6), BYTES(0xFF, 0xFF, 0, 0, 0, 0), 6);
    ck_assert_mem_eq(get(0x40, 6), BYTES(0, 0, 0, 0, 1, 1), 6);
    panelsim_destroy(panel);
}

TEST_EACH(periodic_pulses_have_the_set_width_and_polarity, 2)
{
    begin();
    bool active = _i;
    set(0x6E, active ? 0x0C : 0x08);
    set(0x6F, 20);
    Time began = wait_for_int(active);
    ck_assert_int_eq(wait_for_int(!active) - began, TIME_US * 20 * 50);
    ck_assert_int_eq(wait_for_int(active) - began, SCAN_60_HZ);
    panelsim_destroy(panel);
}

TEST(compare_mode_pulses_on_touch_move_and_lift_only)
{
    begin();
    set(0x6E, 0x0D);
    ck_assert(int_stays(false));
    for (int step = 0; step < 3; step++) {
        assert_ok(panelsim_touch(panel, (int[]){100 + step, 100}, step < 2));
        wait_for_int(true);
        ck_assert_uint_eq(*get(0x40, 1), step < 2 ? 100 + step : 0);
        wait_for_int(false);
        ck_assert(int_stays(false));
    }
    panelsim_destroy(panel);
}

TEST(indicate_mode_holds_while_touched)
{
    begin();
    set(0x6E, 0x0E);
    TOUCH(panel, 400, 200);
    wait_for_int(true);
    ck_assert(int_stays(true));
    lift();
    Time lifted = panelsim_now(panel);
    ck_assert_int_le(wait_for_int(false) - lifted, SCAN_60_HZ);
    panelsim_destroy(panel);
}

TEST_EACH(a_disabled_interrupt_rests, 3)
{
    static const uint8_t SETTINGS[] = {0x04, 0x0F, 0x02};
    begin();
    set(0x6E, SETTINGS[_i]);
    TOUCH(panel, 400, 200);
    ck_assert(int_stays(!(SETTINGS[_i] & 0x04)));
    panelsim_destroy(panel);
}

TEST(sleep_scans_at_10_hz_until_a_touch_or_a_command)
{
    begin();
    set(0x70, 0xA1);
    ck_assert_int_eq(scan_period(), SCAN_10_HZ);
    set(0x70, 0xA0);
    ck_assert_int_eq(scan_period(), SCAN_60_HZ);
    set(0x70, 0xA1);
    TOUCH(panel, 400, 200);
    ck_assert_int_eq(scan_period(), SCAN_60_HZ);
    ck_assert_uint_eq(*get(0x70, 1), 0xA0);
    panelsim_destroy(panel);
}

TEST(auto_sleep_follows_the_idle_period)
{
    begin();
    set(0x70, 0xF4);
    wait_ms(14);
    ck_assert_uint_eq(*get(0x70, 1), 0xF4);
    wait_ms(1);
    ck_assert_uint_eq(*get(0x70, 1), 0xF5);
    ck_assert_int_eq(scan_period(), SCAN_10_HZ);
    TOUCH(panel, 400, 200);
    wait_ms(500);
    ck_assert_int_eq(scan_period(), SCAN_60_HZ);
    lift();
    wait_ms(17 + 15);
    ck_assert_int_eq(scan_period(), SCAN_10_HZ);
    panelsim_destroy(panel);
}

TEST(only_a_command_ends_deep_sleep)
{
    begin();
    set(0x70, 0xA6);
    TOUCH(panel, 400, 200);
    ck_assert(int_stays(false));
    wait_ms(1000);
    ck_assert_mem_eq(get(0x6D, 4), BYTES(0x00, 0x0C, 0x05, 0xA6), 4);
    ck_assert_uint_eq(finding_count(panel, "touch-not-sensed"), 1);
    set(0x70, 0xA0);
    wait_ms(17);
    ck_assert_uint_eq(*get(0x6D, 1), 1);
    panelsim_destroy(panel);
}

TEST(wrong_writes_are_reported_and_dropped)
{
    begin();
    set(0x40, 0x55);
    set(0x71, 0x0D);
    set(0x70, 0xA3);
    ck_assert_uint_eq(*get(0x40, 1), 0);
    ck_assert_uint_eq(finding_count(panel, "command-ignored"), 1);
    ck_assert_uint_eq(finding_count(panel, "touch-register-map"), 1);
    ck_assert_uint_eq(finding_count(panel, "invalid-parameter"), 1);
    panelsim_destroy(panel);
}

#include <stdlib.h>

#include "sim/snapshot.h"
#include "testbench/support/fixtures.h"

static const struct {
    const char *panel, *bus, *name;
    Pins mask;
} names[] = {
    {"st7789-240x240", NULL, "RESX", PIN_RST},      {"st7789-240x240", NULL, "/CS", PIN_CS},
    {"st7789-240x240", NULL, "o_lcd_cs_n", PIN_CS}, {"st7789-240x240", NULL, "D/C", PIN_DC},
    {"st7789-240x240", NULL, "SDA", PIN_MOSI},      {"st7789-240x240", "8080-16", "DB[15]", PIN(15)},
    {"st7789-240x240", NULL, "oled_clk", PIN_SCK},  {"st7789-240x240", NULL, "DATA", PIN_MOSI},
    {"st7262-800x480", NULL, "lcd_clk", PIN_PCLK},  {"st7262-800x480", NULL, "spi_clk", PIN_SCK},
    {"il3829-200x200", NULL, "RES#", PIN_RST},      {"il3829-200x200", NULL, "te", 0},
    {"st7262-800x480", "i2c", "SDA", PIN_SDA},      {"st7262-800x480", NULL, "lcd_b", PIN_RANGE(0, 8)},
    {"st7262-800x480", NULL, "R7", PIN(23)},        {"st7262-800x480", NULL, "r8", 0},
    {"st7262-800x480", NULL, "DOTCLK", PIN_PCLK},   {"st7262-800x480", NULL, "", 0},
};

TEST_EACH(pins_go_by_many_names, COUNT_OF(names))
{
    panelsim *panel = make_panel(names[_i].panel, names[_i].bus);
    ck_assert_uint_eq(panelsim_pin_mask(panel, names[_i].name), names[_i].mask);
    panelsim_destroy(panel);
}
END_TEST

TEST(gather_and_scatter_skip_gaps)
{
    ck_assert_uint_eq(pins_gather(0xA005, 0xF00F), 0xA5);
    ck_assert_uint_eq(pins_scatter(0xA5, PIN_RANGE(60, 4) | 0xF), UINT64_C(0xA000000000000005));
}
END_TEST

/* The fault is put at every place in a batch, so that both the vector loop and its tail meet it. */
TEST_EACH(time_may_not_go_backwards, 40)
{
    panelsim *panel = make_panel("st7789-240x240", NULL);
    Sample samples[41];
    for (int i = 0; i < 41; i++) {
        samples[i] = (Sample){(i + 2) * TIME_US, panelsim_inputs(panel)};
    }
    samples[_i + 1].time = samples[_i].time - 1;
    ck_assert_int_eq(panelsim_feed_pins(panel, samples, 41), PANELSIM_ERROR);
    assert_contains(panelsim_error(panel), "backwards");
    ck_assert_int_eq(panelsim_delay(panel, INT64_MAX), PANELSIM_ERROR);
    assert_contains(panelsim_error(panel), "30 days");
    panelsim_destroy(panel);
}
END_TEST

static void note_time(void *log, Time now)
{
    Time **next = log;
    *(*next)++ = now;
}

TEST(timers_fire_in_order_of_time)
{
    Scheduler scheduler;
    Time fired[3] = {0};
    Time *next = fired;
    scheduler_init(&scheduler);
    timer_set(scheduler_add_timer(&scheduler, note_time, (void *)&next), 30);
    timer_set(scheduler_add_timer(&scheduler, note_time, (void *)&next), 10);
    timer_set(scheduler_add_timer(&scheduler, note_time, (void *)&next), 31);
    scheduler_reach(&scheduler, 30);
    ck_assert(fired[0] == 10 && fired[1] == 30 && fired[2] == 0 && scheduler.next_due == 31);
}
END_TEST

static void draw_slowly(panelsim *panel)
{
    static uint8_t pixels[2 * 240 * 320];
    for (size_t i = 0; i < sizeof pixels; i++) {
        pixels[i] = (uint8_t)(i * 7 >> 3);
    }
    assert_ok(panelsim_set_clock(panel, 8000000));
    COMMAND(panel, 0x2C);
    assert_ok(panelsim_data(panel, pixels, sizeof pixels));
}

static Time look_often(void *panel, Time now)
{
    panelsim_picture(panel, PANELSIM_VIEW_OPTICAL, NULL, NULL);
    panelsim_review(panel);
    return now + 7 * TIME_MS + 1;
}

TEST(looking_changes_nothing)
{
    panelsim *watched = make_panel("st7789-240x320", NULL);
    panelsim *alone = make_panel("st7789-240x320", NULL);
    Observer observer = {.context = watched, .on_alarm = look_often, .alarm = 1};
    panel_add_observer(watched, &observer);
    assert_ok(panelsim_start_running(watched));
    assert_ok(panelsim_start_running(alone));
    draw_slowly(watched);
    draw_slowly(alone);
    ck_assert_int_gt(observer.alarm, 150 * TIME_MS);
    assert_panels_agree(watched, alone);
    panelsim_destroy(watched);
    panelsim_destroy(alone);
}
END_TEST

TEST(a_snapshot_takes_the_panel_back)
{
    panelsim *panel = make_panel("st7789-240x320", NULL);
    panelsim *untouched = make_panel("st7789-240x320", NULL);
    assert_ok(panelsim_start_running(panel));
    assert_ok(panelsim_start_running(untouched));
    void *snapshot = malloc(snapshot_size(panel));
    snapshot_save(panel, snapshot);
    draw_slowly(panel);
    snapshot_restore(panel, snapshot);
    assert_panels_agree(panel, untouched);
    free(snapshot);
    panelsim_destroy(panel);
    panelsim_destroy(untouched);
}
END_TEST

TEST(the_stop_time_cuts_a_transfer)
{
    panelsim *panel = make_panel("st7789-240x320", NULL);
    static const uint8_t zeros[10000];
    panel->stop_time = 100 * TIME_US + 1;
    ck_assert_int_eq(panelsim_data(panel, zeros, sizeof zeros), PANELSIM_STOPPED);
    ck_assert_int_eq(panelsim_now(panel), panel->stop_time);
    ck_assert_int_eq(panelsim_delay(panel, 1), PANELSIM_STOPPED);
    panelsim_destroy(panel);
}
END_TEST

TEST(a_verdict_goes_once_its_cause_has)
{
    panelsim *panel = make_panel("st7789-240x320", NULL);
    ck_assert_uint_eq(finding_count(panel, "no-traffic"), 1);
    ck_assert_uint_eq(finding_count(panel, "no-traffic"), 1);
    COMMAND(panel, 0x00);
    ck_assert_uint_eq(finding_count(panel, "no-traffic"), 0);
    panelsim_destroy(panel);
}
END_TEST

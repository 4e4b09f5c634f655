/* BUSY, the stages of an update, sleep and reset, and what goes wrong with them. */
#include "testbench/unit/il3829/epaper_driver.h"

#define assert_within(value, expected, share) ck_assert_double_eq_tol(value, expected, (expected) * (share))

/* Refresh times of real modules, as the GxEPD2 and U8g2 libraries record them. */
static const struct {
    const char *panel;
    uint8_t dummy_lines;
    int frames;
    double measured_ms;
} refreshes[] = {
    {"il3829-200x200", 26, 76, 1113.3}, {"il3829-200x200", 26, 20, 290.9}, {"il3829-200x200", 26, 79, 1200},
    {"il3829-128x296", 26, 76, 1575.0}, {"il3829-128x296", 26, 20, 412.5}, {"il3829-128x296", 22, 76, 1582},
    {"il3829-128x296", 22, 61, 1240},   {"il3829-128x296", 22, 40, 830},   {"il3829-128x296", 22, 20, 414},
};

TEST_EACH(busy_is_within_7_percent_of_real_glass, COUNT_OF(refreshes))
{
    uint8_t lut[LUT_BYTES] = {0};
    for (int frame = 0; frame < refreshes[_i].frames; frame++) {
        lut[LUT_PHASES + frame % LUT_PHASES / 2] += (uint8_t)(1 << 4 * (frame % 2));
    }
    panelsim *panel = epaper_open(refreshes[_i].panel, NULL);
    COMMAND(panel, 0x3A, refreshes[_i].dummy_lines);
    epaper_load_lut(panel, lut);
    epaper_run(panel, 0xC0);
    assert_within(epaper_run(panel, 0xC4), refreshes[_i].measured_ms, 0.07);
    panelsim_destroy(panel);
}
END_TEST

TEST_EACH(the_pump_starts_and_stops_as_on_real_glass, 2)
{
    panelsim *panel = epaper_open(_i ? "il3829-128x296" : "il3829-200x200", NULL);
    COMMAND(panel, 0x0C, 0xD7, 0xD6, 0x9D);
    assert_within(epaper_run(panel, 0xC0), _i ? 72.5 : 73.5, 0.07);
    assert_within(epaper_run(panel, 0xC3), _i ? 93.3 : 69.0, 0.07);
    panelsim_destroy(panel);
}
END_TEST

TEST(the_reset_values_give_50_frames_a_second)
{
    Error error;
    panelsim *panel =
        epaper_from_keys("\"oscillator_hertz\": 1000000, \"glass\": {\"width\": 200, \"height\": 300}", &error);
    COMMAND(panel, 0xFF);
    ck_assert_int_eq(panel->model->frame_period(panel->chip, 0), 322 * (62 * TIME_US));
    COMMAND(panel, 0x3B, 0x0F);
    ck_assert_int_eq(panel->model->frame_period(panel->chip, 0), 322 * (208 * TIME_US));
    panelsim_destroy(panel);
}
END_TEST

TEST(the_initial_stage_plays_one_transition_and_swaps_nothing)
{
    panelsim *panel = epaper_open_white();
    double pattern_ms = epaper_run(panel, 0x04);
    epaper_fill_all(panel, 0xF0);
    COMMAND(panel, 0x21, 0x02);
    assert_within(epaper_run(panel, 0x08), pattern_ms, 0.001);
    ck_assert_uint_eq(glass_at(panel, 0, 0) | glass_at(panel, 4, 0), BLACK);
    assert_within(epaper_run(panel, 0x0C), 2 * pattern_ms, 0.001);
    ck_assert_uint_eq(glass_at(panel, 0, 0), WHITE);
    ck_assert_uint_eq(glass_at(panel, 4, 0), BLACK);
    panelsim_destroy(panel);
}
END_TEST

TEST_EACH(an_update_needs_the_pump, 3)
{
    /* The pump off, the clock off, and the pump asked for without the clock. */
    panelsim *panel = epaper_open_white();
    epaper_run(panel, _i == 0 ? 0x02 : 0x01);
    epaper_fill_all(panel, 0x00);
    epaper_run(panel, _i == 2 ? 0x44 : 0x04);
    ck_assert_uint_eq(glass_at(panel, 0, 0), WHITE);
    ck_assert_uint_eq(finding_count(panel, "update-without-pump"), 1);
    panelsim_destroy(panel);
}
END_TEST

TEST_EACH(a_reset_forgets_the_lut_but_not_ram_or_the_picture, 2)
{
    panelsim *panel = epaper_open_white();
    epaper_fill_all(panel, 0xF0);
    epaper_update(panel);
    epaper_fill_all(panel, 0x0F);
    if (_i) {
        epaper_reset(panel);
    } else {
        COMMAND(panel, 0x12);
    }
    ck_assert_uint_eq(pixel_at(panel, PANELSIM_VIEW_RAM, 0, 0), BLACK);
    ck_assert_uint_eq(pixel_at(panel, PANELSIM_VIEW_RAM, 200, 0), WHITE);
    epaper_update(panel);
    ck_assert_uint_eq(glass_at(panel, 0, 0), WHITE);
    ck_assert_uint_eq(glass_at(panel, 4, 0), BLACK);
    ck_assert_uint_eq(finding_count(panel, "update-without-lut"), 1);
    panelsim_destroy(panel);
}
END_TEST

TEST(only_the_reset_pin_ends_deep_sleep_and_ram_is_lost)
{
    panelsim *panel = epaper_open_white();
    COMMAND(panel, 0x10, 0x00);
    COMMAND(panel, 0x10, 0x01);
    ck_assert_uint_eq(panelsim_review(panel), 0);
    COMMAND(panel, 0x12);
    COMMAND(panel, 0x10, 0x00);
    ck_assert_double_eq(epaper_run(panel, 0xF7), 0);
    ck_assert_uint_eq(finding_count(panel, "deep-sleep"), 4);

    epaper_set_up(panel);
    epaper_update(panel);
    ck_assert_uint_eq(finding_count(panel, "unwritten-ram-visible"), 1);
    epaper_fill_all(panel, 0x00);
    epaper_update(panel);
    ck_assert_uint_eq(finding_count(panel, "unwritten-ram-visible"), 0);
    panelsim_destroy(panel);
}
END_TEST

TEST_EACH(an_interrupted_update_leaves_the_ink_where_it_was, 2)
{
    panelsim *panel = epaper_open_white();
    epaper_start(panel, 0xC4);
    assert_ok(panelsim_delay(panel, 430 * TIME_MS));
    if (_i) {
        epaper_reset(panel);
    } else {
        COMMAND(panel, 0x10, 0x01);
    }
    ck_assert_int_eq(panelsim_get_pin(panel, "busy"), 0);
    assert_ok(panelsim_delay(panel, 10 * TIME_S));
    ck_assert_uint_eq(glass_at(panel, 100, 100), BLACK);
    ck_assert_uint_eq(finding_count(panel, "update-interrupted"), 1);
    panelsim_destroy(panel);
}
END_TEST

TEST(a_write_while_busy_gets_only_the_rest_of_the_waveform)
{
    panelsim *panel = epaper_open_white();
    epaper_load_lut(panel, partial_lut);
    epaper_fill(panel, 0, 0, 0, 0, 0x00);
    epaper_start(panel, 0xC4);
    COMMAND(panel, 0xFF);
    assert_clean(panel);
    assert_ok(panelsim_delay(panel, 180 * TIME_MS));
    epaper_fill(panel, 1, 1, 0, 0, 0x00);
    epaper_wait(panel);
    ck_assert_int_gt(grey_at(panel, 8, 0), grey_at(panel, 0, 0) + 40);
    ck_assert_int_lt(grey_at(panel, 8, 0), grey_at(panel, 16, 0) - 40);
    ck_assert_uint_eq(finding_count(panel, "command-while-busy"), 5);
    panelsim_destroy(panel);
}
END_TEST

TEST(an_activation_while_busy_waits_its_turn)
{
    panelsim *panel = epaper_open("il3829-200x200", NULL);
    epaper_fill_all(panel, 0x00);
    epaper_start(panel, 0xC0);
    epaper_run(panel, 0x04);
    ck_assert_uint_eq(glass_at(panel, 0, 0), BLACK);
    ck_assert_uint_eq(finding_count(panel, "update-without-pump"), 0);
    panelsim_destroy(panel);
}
END_TEST

static const struct {
    uint8_t bytes[4];
    size_t count;
    const char *finding; /* NULL for none */
} commands[] = {
    {{0xF0, 0x1F}, 2, "unknown-command"},
    {{0x04, 0x0F}, 2, "invalid-parameter"},
    {{0x03, 0xEB}, 2, "invalid-parameter"},
    {{0x01, 0x2C, 0x01, 0x00}, 4, "invalid-parameter"},
    {{0x45, 0x00, 0x00}, 3, "missing-parameters"},
    {{0x32, 0x00}, 2, "missing-parameters"},
    {{0x1B}, 1, "command-ignored"},
    {{0x1D}, 1, "command-ignored"},
    {{0x2A}, 1, "nvm-not-programmed"},
    {{0x24, 0x00}, 2, "no-update"},
    {{0x01, 0xC7, 0x00, 0x00}, 4, NULL},
    {{0x0F, 0x00}, 2, NULL},
};

TEST_EACH(a_faulty_command_raises_its_finding_and_no_other, COUNT_OF(commands))
{
    panelsim *panel = make_panel("il3829-200x200", NULL);
    send_command(panel, commands[_i].bytes, commands[_i].count);
    COMMAND(panel, 0xFF);
    ck_assert_uint_eq(panelsim_review(panel), commands[_i].finding != NULL);
    ck_assert(!commands[_i].finding || finding_count(panel, commands[_i].finding) == 1);
    panelsim_destroy(panel);
}
END_TEST

TEST(a_run_that_begins_in_mid_stream_can_update_at_once)
{
    panelsim *panel = make_panel("il3829-128x296", NULL);
    assert_ok(panelsim_start_running(panel));
    for (int x = 0; x < 2; x++) {
        epaper_fill(panel, x, x, 295, 295, 0x00);
        epaper_run(panel, 0x04);
        ck_assert_uint_eq(glass_at(panel, 8 * x, 295), BLACK);
    }
    ck_assert_uint_eq(panelsim_review(panel), 0);
    panelsim_destroy(panel);
}
END_TEST

TEST(the_debugger_sees_the_scan_and_a_pixels_story)
{
    panelsim *panel = make_panel("il3829-200x200", NULL);
    panel->traces_pixels = true;
    epaper_set_up(panel);
    epaper_fill_all(panel, 0xFF);
    Time before = panelsim_now(panel);
    epaper_fill(panel, 5, 5, 70, 70, 0x00);
    epaper_run(panel, 0xC0);
    epaper_start(panel, 0x04);
    Time frame = panel->model->frame_period(panel->chip, panelsim_now(panel));
    assert_ok(panelsim_delay(panel, 3 * frame + frame / 226 * 70 + 10 * TIME_US));
    ck_assert_int_eq(panel->model->scan_row(panel->chip, panelsim_now(panel)), 70);
    epaper_wait(panel);
    ck_assert_int_eq(panel->model->scan_row(panel->chip, panelsim_now(panel)), -1);

    PixelStory story;
    panel->model->explain_pixel(panel->chip, panelsim_now(panel), 42, 70, &story);
    ck_assert(story.has_address && story.ram_x == 42 && story.ram_y == 70 && story.stored == 0);
    ck_assert(story.written_at > before && story.written_at < before + TIME_MS);
    assert_contains(story.remark, "ink 0% white");

    COMMAND(panel, 0x10, 0x01);
    panel->model->explain_pixel(panel->chip, panelsim_now(panel), 42, 70, &story);
    ck_assert(!story.has_address);
    assert_contains(story.remark, "lost in deep sleep");
    panelsim_destroy(panel);
}
END_TEST

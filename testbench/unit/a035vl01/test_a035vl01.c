/* The A035VL01's display side, against parts B, D and G of its datasheet. */
#include "models/a035vl01/findings.h"
#include "models/a035vl01/voltages.h"
#include "sim/support/random.h"
#include "testbench/unit/optics/light.h"

enum { WIDTH = 800, HEIGHT = 480, WHITE = 0xFFFFFF };
static uint32_t frame[WIDTH * HEIGHT];

static uint32_t pattern(int x, int y)
{
    return (uint32_t)(y << 12 | x);
}

static void send_pattern(panelsim *panel, const panelsim_video_mode *mode, int frames)
{
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
        frame[i] = pattern(i % WIDTH, i / WIDTH);
    }
    while (frames--) {
        assert_ok(panelsim_video_frame(panel, mode, frame));
    }
}

static void send_flat(panelsim *panel, uint32_t colour)
{
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
        frame[i] = colour;
    }
    assert_ok(panelsim_video_frame(panel, NULL, frame));
}

static panelsim *make_running(void)
{
    panelsim *panel = make_panel("a035vl01", NULL);
    assert_ok(panelsim_start_running(panel));
    return panel;
}

static uint32_t shown(panelsim *panel, int x, int y)
{
    return pixel_at(panel, PANELSIM_VIEW_PIXELS, x, y);
}

#define GAMMA 0x00, 0x06, 0x0B, 0x0D, 0x0F, 0x13, 0x0D, 0x0D, 0x00, 0x04, 0x09, 0x13, 0x14, 0x2B, 0x26, 0x23

TEST(the_power_on_list_runs_clean_and_gives_gamma_2_2)
{
    panelsim *panel = make_panel("a035vl01", NULL);
    COMMAND(panel, 0x01);
    assert_ok(panelsim_delay(panel, 120 * TIME_MS));
    COMMAND(panel, 0xC1, 0xA8, 0xB1, 0x45, 0x04);
    COMMAND(panel, 0xC5, 0x80, 0x68);
    COMMAND(panel, 0xC6, 0xBD, 0x84);
    COMMAND(panel, 0xC7, 0xBD, 0x84);
    COMMAND(panel, 0x11);
    assert_ok(panelsim_delay(panel, 120 * TIME_MS));
    COMMAND(panel, 0xF2, 0x00, 0x00, 0x82);
    COMMAND(panel, 0x26, 0x08);
    COMMAND(panel, 0xE0, GAMMA);
    COMMAND(panel, 0xE1, GAMMA);
    COMMAND(panel, 0x26, 0x08);
    COMMAND(panel, 0xFD, 0x00, 0x08);
    COMMAND(panel, 0x29);
    send_flat(panel, 0x808080);
    assert_ok(panelsim_settle(panel));
    ck_assert_uint_eq(shown(panel, 799, 479), 0x808080);
    assert_light(light_at(panel, 0, 0, GREEN), pow(128 / 255.0, 2.2));
    assert_clean(panel);
    ck_assert_uint_eq(finding_count(panel, "dclk-started-late"), 1);
    panelsim_destroy(panel);
}

TEST_EACH(scan_direction_mirrors_the_next_frame, 4)
{
    panelsim *panel = make_running();
    send_pattern(panel, NULL, 1);
    COMMAND(panel, 0x36, (uint8_t)(_i << 6));
    ck_assert_uint_eq(shown(panel, 3, 5), pattern(3, 5));
    send_pattern(panel, NULL, 1);
    ck_assert_uint_eq(shown(panel, 3, 5), pattern(_i & 1 ? 796 : 3, _i & 2 ? 474 : 5));
    PixelStory story;
    panel->model->explain_pixel(panel->chip, panelsim_now(panel), 3, 5, &story);
    ck_assert_uint_eq(story.stored, shown(panel, 3, 5));
    assert_clean(panel);
    panelsim_destroy(panel);
}

TEST(hv_mode_takes_the_blanking_of_the_datasheets_example)
{
    panelsim *panel = make_running();
    COMMAND(panel, 0xB1, 0x06, 70, 5);
    send_pattern(panel, NULL, 2);
    ck_assert_uint_eq(shown(panel, 10, 20), pattern(10, 20));
    assert_clean(panel);
    COMMAND(panel, 0xB1, 0x06, 77, 6);
    send_pattern(panel, NULL, 2);
    ck_assert_uint_eq(shown(panel, 10, 20), pattern(17, 21));
    ck_assert_uint_gt(finding_count(panel, "video-timing"), 0);
    panelsim_destroy(panel);
}

TEST(de_mode_ignores_the_blanking)
{
    panelsim *panel = make_running();
    COMMAND(panel, 0xB1, 0x04, 77, 6);
    send_pattern(panel, NULL, 2);
    ck_assert_uint_eq(shown(panel, 10, 20), pattern(10, 20));
    assert_clean(panel);
    panelsim_destroy(panel);
}

static const struct {
    panelsim_video_mode mode;
    bool is_legal;
} MODES[] = {
    {{20100000, 2, 20, WIDTH, 2, 2, 2, HEIGHT, 2}, true},    {{29900000, 52, 52, WIDTH, 52, 4, 4, HEIGHT, 4}, true},
    {{32000000, 20, 50, WIDTH, 50, 2, 3, HEIGHT, 3}, false}, {{27000000, 20, 53, WIDTH, 50, 2, 3, HEIGHT, 3}, false},
    {{27000000, 20, 50, WIDTH, 50, 2, 5, HEIGHT, 3}, false},
};

TEST_EACH(the_timing_table_is_checked, COUNT_OF(MODES))
{
    panelsim *panel = make_running();
    send_pattern(panel, &MODES[_i].mode, 3);
    ck_assert_uint_eq(shown(panel, 10, 20), pattern(10, 20));
    ck_assert(MODES[_i].is_legal == (finding_count(panel, "video-timing") == 0));
    panelsim_destroy(panel);
}

TEST(a_blank_screen_is_explained)
{
    panelsim *panel = make_panel("a035vl01", NULL);
    send_pattern(panel, NULL, 1);
    ck_assert_uint_eq(finding_count(panel, "display-asleep"), 1);
    COMMAND(panel, 0x11);
    send_pattern(panel, NULL, 8);
    ck_assert_uint_eq(finding_count(panel, "display-asleep"), 0);
    ck_assert_uint_eq(finding_count(panel, "display-off"), 1);
    ck_assert_uint_eq(shown(panel, 1, 1), WHITE);
    COMMAND(panel, 0x29);
    ck_assert_uint_eq(shown(panel, 1, 1), pattern(1, 1));
    COMMAND(panel, 0x10);
    ck_assert_uint_eq(shown(panel, 1, 1), WHITE);
    assert_clean(panel);
    assert_ok(panelsim_delay(panel, 5 * TIME_MS));
    COMMAND(panel, 0x11);
    ck_assert_uint_eq(finding_count(panel, "no-picture-since-waking"), 1);
    panelsim_destroy(panel);
}

TEST(de_mode_without_den_points_to_hv_mode)
{
    panelsim *panel = make_running();
    COMMAND(panel, 0xB1, 0x04, 0, 0);
    for (uint32_t edge = 1; edge <= 100; edge++) {
        assert_ok(panelsim_set_pin(panel, "dclk", edge % 2));
        assert_ok(panelsim_delay(panel, 18 * TIME_NS));
    }
    ck_assert_uint_eq(finding_count(panel, "no-picture-since-waking"), 1);
    const Finding *finding = findings_find(&panel->state.findings, &a035_findings[FINDING_NO_PICTURE_SINCE_WAKING]);
    assert_contains(finding->hint, "B1h");
    panelsim_destroy(panel);
}

static const struct {
    uint8_t command;
    int wait_ms;
} WAITS[] = {{0x01, 10}, {0x10, 5}, {0x11, 120}};

TEST_EACH(commands_need_their_waits, 2 * COUNT_OF(WAITS))
{
    panelsim *panel = make_panel("a035vl01", NULL);
    bool is_hasty = _i % 2;
    COMMAND(panel, WAITS[_i / 2].command);
    assert_ok(panelsim_delay(panel, WAITS[_i / 2].wait_ms * TIME_MS - (is_hasty ? 10 * TIME_US : 0)));
    COMMAND(panel, 0x28);
    ck_assert_uint_eq(finding_count(panel, "command-too-soon"), is_hasty);
    panelsim_destroy(panel);
}

TEST(reset_blanks_the_glass_and_restores_the_registers)
{
    panelsim *panel = make_running();
    COMMAND(panel, 0x36, 0xC0);
    send_pattern(panel, NULL, 1);
    assert_ok(panelsim_set_pin(panel, "reset", 0));
    COMMAND(panel, 0x29);
    assert_ok(panelsim_set_pin(panel, "reset", 1));
    ck_assert_uint_eq(shown(panel, 1, 1), WHITE);
    COMMAND(panel, 0x11);
    send_pattern(panel, NULL, 1);
    ck_assert_uint_eq(finding_count(panel, "display-off"), 1);
    COMMAND(panel, 0x29);
    ck_assert_uint_eq(shown(panel, 1, 1), pattern(1, 1));
    ck_assert_uint_eq(finding_count(panel, "reset-too-short"), 1);
    ck_assert_uint_eq(finding_count(panel, "command-ignored"), 1);
    ck_assert_uint_eq(finding_count(panel, "command-too-soon"), 2);
    panelsim_destroy(panel);
}

TEST(malformed_commands_are_reported)
{
    panelsim *panel = make_running();
    COMMAND(panel, 0xBD, 0x02);
    COMMAND(panel, 0xE0, 0x00, 0x06);
    COMMAND(panel, 0x29);
    ck_assert_uint_eq(finding_count(panel, "unknown-command"), 1);
    ck_assert_uint_eq(finding_count(panel, "missing-parameters"), 1);
    panelsim_destroy(panel);
}

TEST_EACH(dclk_may_stop_only_in_sleep, 3)
{
    static const uint8_t STATES[] = {0x10, 0x28, 0x29};
    panelsim *panel = make_running();
    send_pattern(panel, NULL, 1);
    COMMAND(panel, STATES[_i]);
    assert_ok(panelsim_delay(panel, 20 * TIME_MS));
    ck_assert_uint_eq(finding_count(panel, "dclk-stopped"), _i > 0);
    send_pattern(panel, NULL, 1);
    assert_ok(panelsim_settle(panel));
    ck_assert_uint_eq(finding_count(panel, "dclk-stopped"), _i > 0);
    panelsim_destroy(panel);
}

static const struct {
    uint8_t code;
    double vcom, gvdd, gvss; /* GVSS takes the low six bits */
} LEVELS[] = {{0x00, -1.905, 2.655, 0.105}, {0x20, -1.425, 2.655, 0.585}, {0x21, -1.41, 2.67, 0.6},
              {0x7F, 0, 4.08, 1.05},        {0x80, 0, 4.095, 0.105},      {0xAB, 0.645, 4.74, 0.75},
              {0xFF, 1.905, 6, 1.05}};

TEST_EACH(voltages_follow_the_tables, COUNT_OF(LEVELS))
{
    panelsim *panel = make_running();
    uint8_t code = LEVELS[_i].code;
    COMMAND(panel, 0xC5, 0x80, code);
    COMMAND(panel, 0xC6, code, 0x80 | (code & 0x3F));
    COMMAND(panel, 0xC7, code, 0x80 | (code & 0x3F));
    A035Voltages voltages = a035_voltages_in_use(panel->register_files[0]);
    ck_assert_double_eq_tol(voltages.vcom, LEVELS[_i].vcom, 1e-9);
    ck_assert_double_eq_tol(voltages.gvdd, LEVELS[_i].gvdd, 1e-9);
    ck_assert_double_eq_tol(voltages.gvss, LEVELS[_i].gvss, 1e-9);
    ck_assert_double_eq_tol(voltages.ngvdd, -LEVELS[_i].gvdd, 1e-9);
    ck_assert_double_eq_tol(voltages.ngvss, -LEVELS[_i].gvss, 1e-9);
    panelsim_destroy(panel);
}

TEST(drive_voltage_and_gamma_change_only_the_optical_view)
{
    panelsim *panel = make_running();
    send_flat(panel, 0x343434); /* level 52, the sixth tap */
    assert_ok(panelsim_settle(panel));
    double plain = light_at(panel, 0, 0, GREEN);
    COMMAND(panel, 0xC6, 0x60, 0x04);
    ck_assert_double_eq(light_at(panel, 0, 0, GREEN), plain);
    COMMAND(panel, 0xC6, 0x60, 0x84);
    ck_assert_double_gt(light_at(panel, 0, 0, GREEN), plain * 1.5);
    COMMAND(panel, 0xC6, 0xBD, 0x84);
    COMMAND(panel, 0xE1, 0x00, 0x06, 0x0B, 0x0D, 0x0F, 0x00);
    ck_assert_double_lt(light_at(panel, 0, 0, GREEN), plain / 1.5);
    ck_assert_uint_eq(shown(panel, 0, 0), 0x343434);
    panelsim_destroy(panel);
}

static const struct {
    uint32_t colour;
    double x, y;
} PRIMARIES[] = {{0xFF0000, 0.57, 0.34}, {0x00FF00, 0.32, 0.57}, {0x0000FF, 0.17, 0.09}, {WHITE, 0.31, 0.33}};

TEST_EACH(colours_have_the_chromaticity_of_part_d, COUNT_OF(PRIMARIES))
{
    panelsim *panel = make_running();
    send_flat(panel, PRIMARIES[_i].colour);
    assert_ok(panelsim_settle(panel));
    double r = light_at(panel, 0, 0, RED), g = light_at(panel, 0, 0, GREEN), b = light_at(panel, 0, 0, BLUE);
    double x = 0.4124 * r + 0.3576 * g + 0.1805 * b, y = 0.2126 * r + 0.7152 * g + 0.0722 * b;
    double sum = x + y + 0.0193 * r + 0.1192 * g + 0.9505 * b;
    ck_assert_double_eq_tol(x / sum, PRIMARIES[_i].x, 0.005);
    ck_assert_double_eq_tol(y / sum, PRIMARIES[_i].y, 0.005);
    panelsim_destroy(panel);
}

/* Going from 10% to 90% in the response time leaves a ninth of the way after each such time. */
TEST_EACH(response_time_and_contrast_are_those_of_part_d, 2)
{
    panelsim *panel = make_running();
    bool to_white = _i;
    send_flat(panel, to_white ? 0 : WHITE);
    assert_ok(panelsim_settle(panel));
    double start = light_at(panel, 0, 479, GREEN), goal = to_white ? 1 : 1 / 800.0;
    assert_light(start, to_white ? 1 / 800.0 : 1);
    send_flat(panel, to_white ? WHITE : 0);
    PixelStory story;
    panel->model->explain_pixel(panel->chip, panelsim_now(panel), 0, 479, &story);
    assert_ok(panel_wait_until(panel, story.written_at + (to_white ? 30 : 15) * TIME_MS));
    assert_light(light_at(panel, 0, 479, GREEN), goal + (start - goal) / 9);
    panelsim_destroy(panel);
}

TEST_EACH(a_row_fades_on_however_many_others_change, 2)
{
    panelsim *panel = make_running();
    send_flat(panel, 0);
    assert_ok(panelsim_settle(panel));
    send_flat(panel, WHITE);
    memset(frame, 0, sizeof frame[0] * WIDTH * (_i ? 400 : 40));
    assert_ok(panelsim_video_frame(panel, NULL, frame));
    /* The last row turned white one frame of 16.6 ms ago, and the first turned black again about as long ago. */
    ck_assert_double_eq_tol(light_at(panel, 0, 479, GREEN), 1 - pow(9, -16.7 / 30), 0.01);
    ck_assert_double_eq_tol(light_at(panel, 0, 0, GREEN), pow(9, -16.4 / 15), 0.01);
    panelsim_destroy(panel);
}

static void send_random_traffic(panelsim *panel, Random *random)
{
    static const uint8_t CODES[] = {0x36, 0x36, 0xC5, 0xC6, 0xC7, 0xE0, 0xE1, 0x29, 0x11, 0xBD};
    uint8_t bytes[16];
    for (size_t i = 0; i < sizeof bytes; i++) {
        bytes[i] = (uint8_t)random_next(random);
    }
    assert_ok(panelsim_command(panel, CODES[random_below(random, COUNT_OF(CODES))], bytes, random_below(random, 17)));
    int points[] = {bytes[0] * 3, bytes[1], bytes[2] * 3, bytes[3]};
    assert_ok(panelsim_touch(panel, points, random_below(random, 3)));
    assert_ok(panelsim_i2c_transfer(panel, 0x5C, BYTES(0x40), 1, bytes, 8));
    /* What the host read goes into the picture, where the comparison sees it. */
    for (int i = 0; i < 8; i++) {
        frame[random_below(random, WIDTH * HEIGHT)] = bytes[i];
    }
}

static panelsim *play_at_level(Level level, int seed)
{
    panelsim *panel = make_panel("a035vl01", NULL);
    panel->level = level;
    assert_ok(panelsim_start_running(panel));
    Random random = {(uint64_t)seed};
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
        frame[i] = random_below(&random, WHITE + 1);
    }
    COMMAND(panel, 0xB1, seed % 2 ? 0x06 : 0x04, (uint8_t)(68 + random_below(&random, 5)), 5);
    for (int line = 0; line < 2 * HEIGHT - 100; line++) {
        if (random_below(&random, 60) == 0) {
            send_random_traffic(panel, &random);
        }
        assert_ok(panelsim_video_line(panel, NULL, line % HEIGHT, frame + line % HEIGHT * WIDTH));
    }
    return panel;
}

TEST_EACH(pins_words_and_bulk_agree, 4)
{
    panelsim *bulk = play_at_level(LEVEL_BULK, _i);
    for (Level level = LEVEL_WORDS; level <= LEVEL_PINS; level++) {
        panelsim *other = play_at_level(level, _i);
        assert_panels_agree(bulk, other);
        panelsim_destroy(other);
    }
    panelsim_destroy(bulk);
}

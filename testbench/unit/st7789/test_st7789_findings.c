/* The verdicts on a blank or wrong screen, and the guesses. */
#include "testbench/unit/st7789/driver.h"

TEST(a_blank_screen_is_blamed_on_what_was_never_sent)
{
    panelsim *panel = make_panel(TALL, NULL);
    COMMAND(panel, COLMOD, 0x55);
    assert_clean(panel);
    st7789_fill(panel, RED_565, PIXELS);
    assert_finds(panel, "display-asleep");
    COMMAND(panel, SLPOUT);
    st7789_wait_ms(panel, 120);
    assert_lacks(panel, "display-asleep");
    assert_finds(panel, "display-off");
    COMMAND(panel, DISPON);
    assert_finds(panel, "colors-inverted");
    COMMAND(panel, INVON);
    ck_assert_uint_eq(panelsim_review(panel), 0);
    assert_ok(panelsim_set_pin(panel, "bl", 0));
    st7789_wait_ms(panel, 200);
    assert_finds(panel, "backlight-off");
    COMMAND(panel, SLPIN);
    assert_finds(panel, "ends-blank");
    assert_clean(panel);
    assert_ok(panelsim_set_pin(panel, "rst", 0));
    assert_ok(panelsim_settle(panel));
    assert_finds(panel, "held-in-reset");
    panelsim_destroy(panel);
}
END_TEST

TEST(blank_glass_is_black_on_ips_and_white_on_tn)
{
    panelsim *ips = make_panel(TALL, NULL);
    panelsim *tn = make_panel("st7789-240x320-tn", NULL);
    ck_assert_uint_eq(st7789_glass(ips)[0], 0x000000);
    ck_assert_uint_eq(st7789_glass(tn)[0], 0xFFFFFF);
    panelsim_destroy(ips);
    panelsim_destroy(tn);
}
END_TEST

TEST(unwritten_memory_counts_only_after_a_cold_start_and_only_where_shown)
{
    panelsim *panel = st7789_lit("st7789-240x240", NULL);
    st7789_set_window(panel, 0, 0, 240, 240);
    st7789_fill(panel, RED_565, 240 * 240);
    assert_clean(panel);
    COMMAND(panel, VSCSAD, 0, 1);
    assert_finds(panel, "unwritten-ram-visible");
    panelsim_destroy(panel);

    panel = make_panel(TALL, NULL);
    assert_ok(panelsim_start_running(panel));
    st7789_fill(panel, RED_565, 1);
    ck_assert_uint_eq(st7789_glass(panel)[0] & BITS_565, 0xF80000);
    ck_assert_uint_eq(st7789_glass(panel)[1], 0);
    assert_clean(panel);
    panelsim_destroy(panel);
}
END_TEST

static const struct {
    uint8_t order;
    int column, row, width, height;
    bool is_misplaced;
} placings[] = {
    {0x00, 52, 40, 135, 240, false}, {0x60, 40, 53, 240, 135, false}, {0xC0, 53, 40, 135, 240, false},
    {0xA0, 40, 52, 240, 135, false}, {0x00, 0, 0, 240, 320, false},   {0x00, 180, 100, 20, 20, false},
    {0x00, 0, 0, 135, 240, true},    {0xC0, 52, 40, 135, 240, true},  {0x60, 10, 10, 50, 8, true},
};

TEST_EACH(a_missing_offset_is_guessed, COUNT_OF(placings))
{
    panelsim *panel = st7789_lit("st7789-135x240", NULL);
    COMMAND(panel, MADCTL, placings[_i].order);
    st7789_set_window(panel, placings[_i].column, placings[_i].row, placings[_i].width, placings[_i].height);
    st7789_fill(panel, RED_565, placings[_i].width * placings[_i].height);
    ck_assert_uint_eq(finding_count(panel, "missing-offset"), placings[_i].is_misplaced);
    panelsim_destroy(panel);
}
END_TEST

/* For a window of 20 by 10. */
static const struct {
    uint8_t colmod;
    size_t bytes;
    bool is_other_format, is_other_window;
} lengths[] = {
    {0x55, 400},
    {0x55, 800},
    {0x55, 120},
    {0x66, 600},
    {0x53, 300},
    {0x66, 400, true},
    {0x55, 600, true},
    {0x55, 300, true},
    {0x55, 121, true},
    {0x55, 2 * 19 * 9, false, true},
    {0x55, 2 * 21 * 11, false, true},
};

TEST_EACH(the_length_of_a_write_is_judged, COUNT_OF(lengths))
{
    static const uint8_t zeros[1000];
    panelsim *panel = st7789_lit(TALL, NULL);
    COMMAND(panel, COLMOD, lengths[_i].colmod);
    st7789_set_window(panel, 0, 0, 20, 10);
    assert_ok(panelsim_command(panel, RAMWR, zeros, lengths[_i].bytes));
    COMMAND(panel, RAMWR);
    ck_assert_uint_eq(finding_count(panel, "pixel-format-mismatch"), lengths[_i].is_other_format);
    ck_assert_uint_eq(finding_count(panel, "window-size-mismatch"), lengths[_i].is_other_window);
    panelsim_destroy(panel);
}
END_TEST

TEST(two_flat_colours_are_not_taken_for_swapped_bytes)
{
    panelsim *panel = st7789_lit(TALL, NULL);
    st7789_fill(panel, 0x0000, PIXELS);
    st7789_fill(panel, 0x2000, PIXELS / 2);
    assert_lacks(panel, "bytes-swapped");
    panelsim_destroy(panel);
}
END_TEST

TEST_EACH(a_gradient_sent_low_byte_first_is_noticed_unless_endian_is_set, 4)
{
    static uint8_t bytes[PIXELS][2];
    const bool is_low_first = _i & 1;
    const bool expects_low_first = _i & 2;
    for (int i = 0; i < PIXELS; i++) {
        const int x = i % COLUMNS;
        const int y = i / COLUMNS;
        const int pixel = x * 32 / COLUMNS << 11 | (x + y) * 64 / (COLUMNS + ROWS) << 5 | y * 32 / ROWS;
        bytes[i][is_low_first] = (uint8_t)(pixel >> 8);
        bytes[i][!is_low_first] = (uint8_t)pixel;
    }
    panelsim *panel = st7789_lit(TALL, NULL);
    COMMAND(panel, RAMCTRL, 0x00, expects_low_first ? 0xF8 : 0xF0);
    assert_ok(panelsim_command(panel, RAMWR, bytes, sizeof bytes));
    ck_assert_uint_eq(finding_count(panel, "bytes-swapped"), is_low_first != expects_low_first);
    panelsim_destroy(panel);
}
END_TEST

static const struct {
    uint8_t codes[4];
    bool is_reversed, is_foreign;
} strangers[] = {
    {{0x80, 0x88, 0x5C, 0x94}, true, false},
    {{0xEF, 0xCF, 0xED, 0xCB}, false, true},
    {{0xB6, 0xB4, 0x88, 0x94}, false, false},
};

TEST_EACH(unknown_commands_give_away_the_bit_order_or_another_controller, COUNT_OF(strangers))
{
    panelsim *panel = make_panel(TALL, NULL);
    for (size_t i = 0; i < COUNT_OF(strangers[_i].codes); i++) {
        COMMAND(panel, strangers[_i].codes[i]);
    }
    ck_assert_uint_eq(finding_count(panel, "bits-reversed"), strangers[_i].is_reversed);
    ck_assert_uint_eq(finding_count(panel, "wrong-controller"), strangers[_i].is_foreign);
    panelsim_destroy(panel);
}
END_TEST

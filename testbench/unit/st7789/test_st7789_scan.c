/* The gate scan: its rate, its order, the TE signal and tearing. */
#include <math.h>

#include "testbench/unit/st7789/driver.h"

/* 250 + 15 * 16 clocks of 100 ns, and 320 + 12 + 12 such lines (9.2.18). */
#define LINE (49 * TIME_US)
#define FRAME (344 * LINE)

static Time te_period(panelsim *panel)
{
    st7789_wait_ms(panel, 200);
    const Time first = st7789_await_te(panel, true);
    return st7789_await_te(panel, true) - first;
}

static int row_shown(panelsim *panel, int y)
{
    int x = 0;
    st7789_origin(st7789_glass(panel)[y * COLUMNS], &x, &y);
    return y;
}

static panelsim *addressed_panel(void)
{
    panelsim *panel = st7789_lit(TALL, NULL);
    st7789_fill_with_addresses(panel);
    return panel;
}

TEST(frame_rates_match_the_table)
{
    static const int hertz[32] = {119, 111, 105, 99, 94, 90, 86, 82, 78, 75, 72, 69, 67, 64, 62, 60,
                                  58,  57,  55,  53, 52, 50, 49, 48, 46, 45, 44, 43, 42, 41, 40, 39};
    panelsim *panel = st7789_lit(TALL, NULL);
    COMMAND(panel, TEON, 0);
    for (uint8_t step = 0; step < 32; step++) {
        COMMAND(panel, FRCTRL2, step);
        const Time period = te_period(panel);
        ck_assert_int_eq(period, 100 * TIME_NS * 344 * (250 + 16 * step));
        /* The table is up to 2.3% above its own formula. */
        ck_assert_double_lt(fabs((double)TIME_S / (double)period / hertz[step] - 1), 0.025);
    }
    panelsim_destroy(panel);
}
END_TEST

TEST(idle_and_partial_mode_can_have_their_own_rates_and_porches)
{
    panelsim *panel = st7789_lit(TALL, NULL);
    COMMAND(panel, TEON, 0);
    COMMAND(panel, FRCTRL1, 0x00, 2, 5);
    COMMAND(panel, PTLON);
    ck_assert_int_eq(te_period(panel), FRAME);
    COMMAND(panel, FRCTRL1, FRCTRL1_FRSEN, 2, 5);
    COMMAND(panel, PORCTRL, 12, 12, 1, 0x12, 0x45);
    ck_assert_int_eq(te_period(panel), 100 * TIME_NS * (320 + 4 * 9) * (250 + 16 * 5));
    COMMAND(panel, IDMON);
    COMMAND(panel, FRCTRL1, FRCTRL1_FRSEN | 2, 2, 5);
    ck_assert_int_eq(te_period(panel), 400 * TIME_NS * (320 + 4 * 3) * (250 + 16 * 2));
    panelsim_destroy(panel);
}
END_TEST

TEST(te_covers_the_porches_and_ste_moves_it)
{
    panelsim *panel = st7789_lit(TALL, NULL);
    COMMAND(panel, TEON, 0);
    const Time rise = st7789_await_te(panel, true);
    ck_assert_int_eq(st7789_await_te(panel, false) - rise, 24 * LINE);
    ck_assert_uint_eq(st7789_ask(panel, GSCAN, 2), 12);
    COMMAND(panel, STE, 0, 100);
    st7789_wait_ms(panel, 40);
    ck_assert_int_eq((st7789_await_te(panel, true) - rise) % FRAME, (12 + 100) * LINE);
    ck_assert_int_eq(panel->model->scan_row(panel->chip, panelsim_now(panel)), 100 - 12);
    COMMAND(panel, SLPIN);
    ck_assert_int_eq(panelsim_get_pin(panel, "te"), 0);
    ck_assert_int_eq(panelsim_next_output_change(panel), PANELSIM_NEVER);
    panelsim_destroy(panel);
}
END_TEST

TEST(te_mode_2_has_one_vertical_and_320_horizontal_pulses)
{
    panelsim *panel = st7789_lit(TALL, NULL);
    COMMAND(panel, TEON, 1);
    const Time first = st7789_await_te(panel, true);
    for (int pulse = 0; pulse < 320; pulse++) {
        st7789_await_te(panel, true);
    }
    ck_assert_int_eq(st7789_await_te(panel, true) - first, FRAME);
    panelsim_destroy(panel);
}
END_TEST

/* The examples of 8.14.1 and 8.14.2. */
static const struct {
    uint8_t order;
    int top, rows, bottom, start;
    int shown[4][2]; /* a row of the glass, and the row of memory in it */
} scrolls[] = {
    {0, 3, 315, 2, 4, {{2, 2}, {3, 4}, {317, 3}, {318, 318}}},
    {MADCTL_ML, 2, 315, 3, 4, {{318, 318}, {317, 315}, {3, 316}, {2, 2}}},
    {0, 0, 320, 0, 40, {{0, 40}, {279, 319}, {280, 0}, {319, 39}}},
    {MADCTL_ML, 10, 310, 0, 30, {{310, 310}, {309, 289}, {20, 0}, {19, 309}}},
};

TEST_EACH(scrolling_follows_the_examples, COUNT_OF(scrolls))
{
    panelsim *panel = addressed_panel();
    COMMAND(panel, MADCTL, scrolls[_i].order);
    COMMAND(panel, VSCRDEF, HIGH_LOW(scrolls[_i].top), HIGH_LOW(scrolls[_i].rows), HIGH_LOW(scrolls[_i].bottom));
    COMMAND(panel, VSCSAD, HIGH_LOW(scrolls[_i].start));
    for (size_t i = 0; i < 4; i++) {
        ck_assert_int_eq(row_shown(panel, scrolls[_i].shown[i][0]), scrolls[_i].shown[i][1]);
    }
    COMMAND(panel, NORON);
    ck_assert_int_eq(row_shown(panel, 100), 100);
    assert_clean(panel);
    panelsim_destroy(panel);
}
END_TEST

TEST(a_partial_area_may_wrap_and_ndl_sets_the_rest)
{
    panelsim *panel = addressed_panel();
    COMMAND(panel, PTLAR, HIGH_LOW(300), HIGH_LOW(10));
    COMMAND(panel, PTLON);
    ck_assert_int_eq(row_shown(panel, 10), 10);
    ck_assert_int_eq(row_shown(panel, 300), 300);
    ck_assert_uint_eq(st7789_glass(panel)[11 * COLUMNS], 0x000000);
    COMMAND(panel, PARCTRL, PARCTRL_NDL);
    ck_assert_uint_eq(st7789_glass(panel)[299 * COLUMNS], 0xFFFFFF);
    panelsim_destroy(panel);
}
END_TEST

TEST(idle_mode_keeps_the_top_bit_of_each_channel)
{
    panelsim *panel = st7789_lit(TALL, NULL);
    st7789_fill(panel, 0x83F0, 1);
    COMMAND(panel, IDMON);
    ck_assert_uint_eq(st7789_glass(panel)[0], 0xFF00FF);
    panelsim_destroy(panel);
}
END_TEST

TEST(gatectrl_reverses_and_moves_the_gates)
{
    panelsim *panel = addressed_panel();
    COMMAND(panel, GATECTRL, 0x27, 0, GATE_TMG | GATE_GS);
    ck_assert_int_eq(row_shown(panel, 0), 319);
    COMMAND(panel, GATECTRL, 0x1D, 2, GATE_TMG);
    ck_assert_int_eq(row_shown(panel, 16 + 239), 239);
    COMMAND(panel, GATECTRL, 0x1D, 2, GATE_GS);
    ck_assert_int_eq(row_shown(panel, 16), 239);
    panelsim_destroy(panel);
}
END_TEST

TEST_EACH(a_change_reaches_each_row_only_when_the_scan_does, 2)
{
    panelsim *panel = st7789_lit(TALL, NULL);
    COMMAND(panel, MADCTL, _i ? MADCTL_ML : 0);
    COMMAND(panel, TEON, 0);
    st7789_fill(panel, 0x0000, PIXELS);
    st7789_wait_ms(panel, 40);
    st7789_await_te(panel, true);
    COMMAND(panel, INVOFF);
    st7789_await_te(panel, false);
    assert_ok(panelsim_delay(panel, 100 * LINE + LINE / 2));
    ck_assert_uint_eq(pixel_at(panel, PANELSIM_VIEW_PIXELS, 0, _i ? 319 - 100 : 100), 0xFFFFFF);
    ck_assert_uint_eq(pixel_at(panel, PANELSIM_VIEW_PIXELS, 0, _i ? 319 - 101 : 101), 0x000000);
    panelsim_destroy(panel);
}
END_TEST

static panelsim *red_panel_at_scan_start(const char *bus, uint32_t hertz)
{
    panelsim *panel = st7789_lit(TALL, bus);
    COMMAND(panel, DISPOFF);
    COMMAND(panel, TEON, 0);
    st7789_fill(panel, RED_565, PIXELS);
    COMMAND(panel, DISPON);
    st7789_wait_ms(panel, 40);
    assert_ok(panelsim_set_clock(panel, hertz));
    st7789_await_te(panel, false);
    return panel;
}

/* 8.15.3 and 8.15.4, each as it should be done and as it should not. */
static const struct {
    const char *bus;
    uint32_t hertz;
    int lines_late;
    uint16_t colour;
    bool tears;
} races[] = {
    {"8080-16", 15000000, 330, GREEN_565, false}, {"8080-16", 15000000, 50, GREEN_565, true},
    {"spi4", 60000000, 2, GREEN_565, false},      {"spi4", 30000000, 2, GREEN_565, true},
    {"spi4", 30000000, 2, RED_565, false},
};

TEST_EACH(a_write_tears_only_if_the_scan_crosses_its_changes, COUNT_OF(races))
{
    panelsim *panel = red_panel_at_scan_start(races[_i].bus, races[_i].hertz);
    assert_ok(panelsim_delay(panel, races[_i].lines_late * LINE));
    st7789_fill(panel, races[_i].colour, PIXELS);
    ck_assert_uint_eq(finding_count(panel, "tearing"), races[_i].tears);
    panelsim_destroy(panel);
}
END_TEST

/* At 16 MHz a pixel takes 1 us, and a column of the glass 320 us. */
TEST(under_mv_the_tear_is_a_diagonal)
{
    panelsim *panel = red_panel_at_scan_start("spi4", 16000000);
    const Time scan_start = panelsim_now(panel);
    COMMAND(panel, MADCTL, MADCTL_MV);
    st7789_set_window(panel, 0, 0, ROWS, COLUMNS);
    st7789_fill(panel, GREEN_565, 52 * ROWS);
    ck_assert_int_lt(panelsim_now(panel) - scan_start, FRAME);
    int width = 0;
    int height = 0;
    const uint32_t *glass = panelsim_picture(panel, PANELSIM_VIEW_PIXELS, &width, &height);
    for (int y = 0; y < ROWS; y++) {
        int green = 0;
        for (int x = 0; x < COLUMNS; x++) {
            green += (glass[y * COLUMNS + x] & BITS_565) == 0x00FC00;
        }
        ck_assert_double_le(fabs(green - (49.0 - 1) * y / 320), 1);
    }
    assert_finds(panel, "tearing");
    panelsim_destroy(panel);
}
END_TEST

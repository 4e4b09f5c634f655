/* RAM, addressing, the gate scan and the buses' reads. */
#include "sim/support/random.h"
#include "testbench/unit/il3829/epaper_driver.h"

TEST_EACH(every_entry_mode_fills_a_window_in_its_order, 8)
{
    enum { LEFT = 3, COLUMNS = 4, TOP = 254, ROWS = 5, COUNT = COLUMNS * ROWS };
    bool x_up = _i & 1;
    bool y_up = _i & 2;
    bool y_first = _i & 4;
    uint8_t bytes[COUNT + 1];
    Random random = {(uint64_t)_i};
    for (size_t i = 0; i < sizeof bytes; i++) {
        bytes[i] = (uint8_t)random_next(&random);
    }
    panelsim *panel = epaper_open("il3829-200x300", "8080-8");
    int x_start = x_up ? LEFT : LEFT + COLUMNS - 1;
    int y_start = y_up ? TOP : TOP + ROWS - 1;
    COMMAND(panel, 0x11, (uint8_t)_i);
    epaper_window(panel, x_start, 2 * LEFT + COLUMNS - 1 - x_start, y_start, 2 * TOP + ROWS - 1 - y_start);
    assert_ok(panelsim_command(panel, 0x24, bytes, sizeof bytes));

    /* The last byte has wrapped to the start, so a read goes on with the second. */
    ck_assert_uint_eq(epaper_read(panel, 0x25, 2), bytes[1] << 8 | bytes[2]);
    int width = 0;
    const uint32_t *ram = panelsim_picture(panel, PANELSIM_VIEW_RAM, &width, NULL);
    for (int i = 1; i <= COUNT; i++) {
        int across = y_first ? i % COUNT / ROWS : i % COLUMNS;
        int down = y_first ? i % ROWS : i % COUNT / COLUMNS;
        const uint32_t *pixels =
            &ram[(y_start + (y_up ? down : -down)) * width + 8 * (x_start + (x_up ? across : -across))];
        for (int bit = 0; bit < 8; bit++) {
            ck_assert_uint_eq(pixels[x_up ? 7 - bit : bit], bytes[i] >> bit & 1 ? WHITE : BLACK);
        }
    }
    assert_clean(panel);
    panelsim_destroy(panel);
}
END_TEST

TEST(a_window_written_once_flips_with_every_update)
{
    panelsim *panel = epaper_open_white();
    epaper_load_lut(panel, partial_lut);
    epaper_fill(panel, 2, 3, 10, 19, 0x00);
    for (int i = 0; i < 4; i++) {
        epaper_update(panel);
        ck_assert_uint_eq(glass_at(panel, 16, 10), i % 2 ? WHITE : BLACK);
        ck_assert_uint_eq(glass_at(panel, 15, 10), WHITE);
        ck_assert_uint_eq(finding_count(panel, "stale-bank"), i);
    }
    panelsim_destroy(panel);
}
END_TEST

TEST(writing_the_window_again_keeps_the_banks_alike)
{
    panelsim *panel = epaper_open_white();
    epaper_load_lut(panel, partial_lut);
    for (int x = 0; x < 3; x++) {
        epaper_fill(panel, x, x, 0, 9, 0x00);
        epaper_update(panel);
        epaper_fill(panel, x, x, 0, 9, 0x00);
    }
    ck_assert_uint_eq(glass_at(panel, 0, 0) | glass_at(panel, 8, 0) | glass_at(panel, 16, 0), BLACK);
    ck_assert_uint_eq(panelsim_review(panel), 0);
    panelsim_destroy(panel);
}
END_TEST

TEST_EACH(bypass_stands_in_for_the_old_bank, 2)
{
    /* The old bank is white. Only if it counts as black does the partial LUT leave a new black pixel undriven. */
    panelsim *panel = epaper_open_white();
    epaper_load_lut(panel, partial_lut);
    COMMAND(panel, 0x21, _i ? 0x90 : 0x80);
    epaper_fill_all(panel, 0x00);
    epaper_update(panel);
    ck_assert_uint_eq(glass_at(panel, 50, 50), _i ? BLACK : WHITE);
    ck_assert_uint_eq(finding_count(panel, "ink-not-switched"), !_i);
    panelsim_destroy(panel);
}
END_TEST

/* From the table of 9.1 and figure 9-2. A gate of -1 means that the row is not shown. */
static const struct {
    int lines, mode, start, row, gate;
} scans[] = {
    {300, 0, 0, 149, 149}, {300, 4, 0, 0, 1},    {300, 4, 0, 299, 298},  {300, 2, 0, 150, 1},   {300, 2, 0, 74, 148},
    {300, 2, 0, 298, 297}, {300, 6, 0, 150, 0},  {300, 6, 0, 149, 299},  {300, 1, 0, 10, 289},  {150, 0, 0, 150, -1},
    {150, 0, 75, 75, 75},  {150, 0, 75, 74, -1}, {150, 0, 75, 224, 224}, {150, 0, 75, 225, -1},
};

TEST_EACH(the_scan_takes_a_row_to_its_gate, COUNT_OF(scans))
{
    panelsim *panel = epaper_open("il3829-200x300", NULL);
    COMMAND(panel, 0x01, (uint8_t)(scans[_i].lines - 1), (uint8_t)((scans[_i].lines - 1) >> 8),
            (uint8_t)scans[_i].mode);
    COMMAND(panel, 0x0F, (uint8_t)scans[_i].start, 0);
    epaper_fill_all(panel, 0xFF);
    epaper_fill(panel, 0, 24, scans[_i].row, scans[_i].row, 0x00);
    epaper_update(panel);
    const uint32_t *glass = panelsim_picture(panel, PANELSIM_VIEW_PIXELS, NULL, NULL);
    for (int gate = 0; gate < 300; gate++) {
        ck_assert_msg(glass[gate * 200] == (gate == scans[_i].gate ? BLACK : WHITE), "gate %d", gate);
    }
    ck_assert_uint_eq(finding_count(panel, "rows-not-scanned"), scans[_i].lines < 300);
    panelsim_destroy(panel);
}
END_TEST

TEST(tb_flips_a_glass_with_fewer_gates_than_the_chip)
{
    panelsim *panel = epaper_open_white();
    COMMAND(panel, 0x01, 199, 0, 1);
    epaper_fill(panel, 0, 24, 10, 10, 0x00);
    epaper_update(panel);
    ck_assert_uint_eq(glass_at(panel, 0, 189), BLACK);
    ck_assert_uint_eq(glass_at(panel, 0, 10), WHITE);
    ck_assert_uint_eq(finding_count(panel, "rows-not-scanned"), 0);
    panelsim_destroy(panel);
}
END_TEST

TEST(bytes_outside_the_ram_are_lost)
{
    panelsim *panel = epaper_open_white();
    epaper_window(panel, 24, 25, 0, 1);
    ck_assert_uint_eq(finding_count(panel, "address-out-of-range"), 1);
    COMMAND(panel, 0x24, 0xFF, 0x00, 0x00, 0x00);
    ck_assert_uint_eq(finding_count(panel, "address-out-of-range"), 3);
    epaper_update(panel);
    ck_assert_uint_eq(glass_at(panel, 0, 1) & glass_at(panel, 199, 0), WHITE);
    ck_assert_uint_eq(glass_at(panel, 199, 1), BLACK);
    panelsim_destroy(panel);
}
END_TEST

TEST_EACH(parallel_buses_read_registers_and_status, 2)
{
    panelsim *panel = epaper_open("il3829-200x200", _i ? "6800-8" : "8080-8");
    ck_assert_uint_eq(epaper_read(panel, 0x1B, 2), 0x7FF0);
    ck_assert_uint_eq(epaper_read(panel, 0x33, 4), 0x0A55AA11);
    epaper_start(panel, 0xC0);
    for (int busy = 1; busy >= 0; busy--) {
        uint32_t status = 0;
        assert_ok(panelsim_set_pin(panel, "dc", 0));
        assert_ok(panelsim_parallel_read(panel, &status, 1));
        ck_assert_uint_eq(status, busy ? 0x05 : 0x01);
        epaper_wait(panel);
    }
    assert_clean(panel);
    panelsim_destroy(panel);
}
END_TEST

TEST(chip_select_can_be_the_8080_strobe)
{
    panelsim *panel = make_panel("il3829-200x200", "8080-8");
    Pins idle = panelsim_inputs(panel) & ~(PIN_WR | PIN_DC | PINS_DATA);
    const Sample activate[] = {
        {0, idle | PIN_CS | 0x20}, {TIME_US, (idle & ~PIN_CS) | 0x20}, {2 * TIME_US, idle | PIN_CS | 0x20}};
    assert_ok(panelsim_feed_pins(panel, activate, COUNT_OF(activate)));
    ck_assert_int_eq(panelsim_get_pin(panel, "busy"), 1);
    panelsim_destroy(panel);
}
END_TEST

static const struct {
    const char *bus;
    uint32_t legal_hertz, fast_hertz;
} clocks[] = {
    {"spi4", 4000000, 4200000}, {"spi3", 4000000, 4200000}, {"8080-8", 3300000, 3500000}, {"6800-8", 3300000, 3500000}};

TEST_EACH(the_clock_limits_are_those_of_section_13, COUNT_OF(clocks))
{
    panelsim *panel = make_panel("il3829-200x200", clocks[_i].bus);
    assert_ok(panelsim_set_clock(panel, clocks[_i].legal_hertz));
    epaper_set_up(panel);
    assert_clean(panel);
    assert_ok(panelsim_set_clock(panel, clocks[_i].fast_hertz));
    epaper_load_lut(panel, full_lut);
    ck_assert_uint_gt(finding_count(panel, "clock-too-fast"), 0);
    panelsim_destroy(panel);
}
END_TEST

TEST(each_chip_of_a_cascade_draws_its_half)
{
    panelsim *panel = epaper_open("il3829-400x300", NULL);
    epaper_fill_all(panel, 0xFF);
    assert_ok(panelsim_set_pin(panel, "cs_master", 1));
    epaper_fill(panel, 0, 0, 299, 299, 0x7F);
    assert_ok(panelsim_set_pin(panel, "cs_master", 0));
    epaper_update(panel);
    ck_assert_uint_eq(glass_at(panel, 200, 299), BLACK);
    ck_assert_uint_eq(glass_at(panel, 0, 299) & glass_at(panel, 201, 299), WHITE);
    assert_clean(panel);

    /* The slave has no booster of its own, and its BUSY is not wired. */
    epaper_run(panel, 0x02);
    assert_ok(panelsim_set_pin(panel, "cs_master", 1));
    epaper_fill_all(panel, 0x00);
    ck_assert_double_eq(epaper_run(panel, 0xC4), 0);
    assert_ok(panelsim_settle(panel));
    ck_assert_uint_eq(glass_at(panel, 300, 100), WHITE);
    ck_assert_uint_eq(finding_count(panel, "update-without-pump"), 1);
    panelsim_destroy(panel);
}
END_TEST

TEST(a_panel_file_places_the_glass)
{
    Error error;
    panelsim *panel =
        epaper_from_keys("\"glass\": {\"width\": 21, \"height\": 30, \"x_offset\": 11, \"y_offset\": 5}", &error);
    epaper_load_lut(panel, full_lut);
    epaper_fill(panel, 1, 3, 5, 34, 0xFF);
    epaper_fill(panel, 1, 1, 5, 5, 0xEF);
    epaper_update(panel);
    ck_assert_uint_eq(glass_at(panel, 0, 0), BLACK);
    ck_assert_uint_eq(glass_at(panel, 1, 0) & glass_at(panel, 0, 1) & glass_at(panel, 20, 29), WHITE);
    assert_clean(panel);
    panelsim_destroy(panel);

    ck_assert_ptr_null(epaper_from_keys("\"glass\": {\"width\": 201, \"height\": 100}", &error));
    assert_contains(error.text, "cascade");
    ck_assert_ptr_null(epaper_from_keys("\"glass\": {\"width\": 200, \"height\": 301}", &error));
    assert_contains(error.text, "300 gates");
}
END_TEST

#include "testbench/unit/bus/mock_chip.h"

#define STEP (50 * TIME_NS)

static panelsim *start(Pen *pen, const char *bus)
{
    panelsim *panel = make_mock(bus);
    pen_start(pen, panel);
    pen_wait(pen, STEP);
    return panel;
}

static void draw_cycle(Pen *pen, Pins strobe, Pins dc_and_data)
{
    draw(pen, PIN_DC | PINS_DATA, dc_and_data, STEP);
    draw(pen, strobe, ~pen->levels, STEP);
    draw(pen, strobe, ~pen->levels, STEP);
}

static void expect(Pen *pen, const char *story, const char *findings)
{
    assert_ok(pen_finish(pen));
    ck_assert_str_eq(story_of(pen->panel), story);
    const char *ids = finding_ids(pen->panel);
    ck_assert_str_eq(ids, findings);
    panelsim_destroy(pen->panel);
}

/* ST7789V2 8.3: interface II has its commands on D[8:1], and 16-bit words on D[17:10] and D[8:1]. */
static const struct {
    const char *bus;
    Pins strobe, command, data;
    const char *story;
} wirings[] = {
    {"8080-8", PIN_WR, 0x2C, 0xA5, "[2C] A5"},
    {"6800-8", PIN_E, 0x2C, 0xA5, "[2C] A5"},
    {"8080-16-ii", PIN_WR, 0x2C << 1, 0xF8 << 10 | 0x1F << 1, "[2C] F81F"},
    {"8080-18-ii", PIN_WR, 0x2C << 1, 0x3F03F, "[2C] 3F03F"},
};

TEST_EACH(words_are_gathered_from_the_lines_in_use, COUNT_OF(wirings))
{
    Pen pen;
    start(&pen, wirings[_i].bus);
    draw_cycle(&pen, wirings[_i].strobe, wirings[_i].command);
    draw_cycle(&pen, wirings[_i].strobe, PIN_DC | wirings[_i].data);
    draw(&pen, PIN_CS, PIN_CS, STEP);
    draw_cycle(&pen, wirings[_i].strobe, wirings[_i].command);
    expect(&pen, wirings[_i].story, "");
}
END_TEST

TEST_EACH(chip_select_ends_a_write_only_where_it_may_be_the_strobe, 2)
{
    Pen pen;
    start(&pen, _i ? "8080-8-cs" : "8080-8");
    draw(&pen, PIN_CS, PIN_CS, STEP);
    draw(&pen, PIN_WR, 0, STEP);
    draw_cycle(&pen, PIN_CS, 0x12);
    expect(&pen, _i ? "[12]" : "", _i ? "" : "incomplete-byte");
}
END_TEST

TEST_EACH(a_read_drives_the_lines_only_during_its_strobe, 2)
{
    Pen pen;
    Pins read = _i ? PIN_E : PIN_RD;
    start(&pen, _i ? "6800-8" : "8080-8");
    draw_cycle(&pen, _i ? PIN_E : PIN_WR, MOCK_READ_ID);
    const uint8_t expected[] = {0x00, 0x85, 0x85, 0x52, MOCK_STATUS};
    for (size_t i = 0; i < COUNT_OF(expected); i++) {
        draw(&pen, PIN_DC | (_i ? PIN_RW : 0), PIN_RW | (expected[i] == MOCK_STATUS ? 0 : PIN_DC), STEP);
        draw(&pen, read, ~pen.levels, 2 * STEP);
        ck_assert_uint_eq(pen_look(&pen).driven, 0xFF);
        ck_assert_uint_eq(pen_look(&pen).levels, expected[i]);
        draw(&pen, read, ~pen.levels, STEP);
        ck_assert_uint_eq(pen_look(&pen).driven, 0);
    }
    expect(&pen, "[04]", "");
}
END_TEST

TEST(memory_is_read_more_slowly_than_registers)
{
    Pen pen;
    panelsim *panel = start(&pen, "8080-8");
    draw_cycle(&pen, PIN_WR, MOCK_READ);
    draw_cycle(&pen, PIN_RD, PIN_DC);
    pen_flush(&pen);
    assert_contains(message_of(panel, "clock-too-fast"), "355 ns");
    expect(&pen, "[2E]", "clock-too-fast");
}
END_TEST

/* In nanoseconds: the strobe is low for `lead` and then `setup`, and high for `hold` and then `rest`. */
static const struct {
    int lead, setup, hold, rest;
    const char *findings;
} timings[] = {
    {5, 10, 10, 41, ""},
    {41, 10, 10, 5, ""},
    {5, 10, 10, 40, "clock-too-fast"},
    {4, 10, 10, 60, "clock-too-fast"},
    {60, 10, 10, 4, "clock-too-fast"},
    {30, 9, 10, 41, "setup-time"},
    {30, 10, 9, 41, "hold-time"},
};

TEST_EACH(each_limit_holds_to_the_nanosecond, COUNT_OF(timings))
{
    Pen pen;
    start(&pen, "8080-8");
    for (int i = 0; i < 2; i++) {
        draw(&pen, PIN_WR, 0, timings[_i].lead * TIME_NS);
        draw(&pen, PINS_DATA, 0x29, timings[_i].setup * TIME_NS);
        draw(&pen, PIN_WR, PIN_WR, timings[_i].hold * TIME_NS);
        draw(&pen, PINS_DATA, 0, timings[_i].rest * TIME_NS);
    }
    expect(&pen, "[29] [29]", timings[_i].findings);
}
END_TEST

TEST(data_that_changes_as_the_strobe_ends_is_on_the_wrong_edge)
{
    Pen pen;
    start(&pen, "8080-8");
    for (Pins word = 1; word <= 4; word++) {
        draw(&pen, PIN_WR, 0, STEP);
        draw(&pen, PIN_WR | PINS_DATA, PIN_WR | word, STEP);
    }
    expect(&pen, "[00] [01] [02] [03]", "wrong-clock-edge");
}
END_TEST

TEST(a_write_with_rd_low_is_a_conflict)
{
    Pen pen;
    panelsim *panel = make_mock("8080-8");
    assert_ok(panel_drive(panel, 0, PIN_RD, 0));
    pen_start(&pen, panel);
    draw_cycle(&pen, PIN_WR, 0x29);
    expect(&pen, "[29]", "strobe-conflict");
}
END_TEST

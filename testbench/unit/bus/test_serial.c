#include <stdlib.h>

#include "testbench/unit/bus/mock_chip.h"

#define HALF (20 * TIME_NS)
#define PAUSE (100 * TIME_NS)

/* Deselected, with the clock at `idle`. */
static panelsim *start(Pen *pen, const char *bus, Pins idle)
{
    panelsim *panel = make_mock(bus);
    assert_ok(panel_drive(panel, 0, PIN_CS | PIN_SCK, PIN_CS | idle));
    pen_start(pen, panel);
    pen_wait(pen, PAUSE);
    return panel;
}

static void draw_frame(Pen *pen, Pins dc, uint32_t bits, unsigned count)
{
    Pins idle = pen->levels & PIN_SCK;
    draw(pen, PIN_CS | PIN_DC, dc, PAUSE);
    draw_bits(pen, bits, count, HALF);
    draw(pen, PIN_SCK, idle, PAUSE);
    draw(pen, PIN_CS, PIN_CS, PAUSE);
}

static void expect(Pen *pen, const char *story, const char *findings)
{
    assert_ok(pen_finish(pen));
    if (story) {
        ck_assert_str_eq(story_of(pen->panel), story);
    }
    const char *ids = finding_ids(pen->panel);
    ck_assert_str_eq(ids, findings);
    panelsim_destroy(pen->panel);
}

TEST_EACH(modes_0_and_3_carry_bytes_and_chip_select_only_pauses, 2)
{
    Pen pen;
    start(&pen, "spi4", _i ? PIN_SCK : 0);
    draw_frame(&pen, 0, 0x2A, 8);
    draw_frame(&pen, PIN_DC, 0x00EF, 16);
    draw_frame(&pen, PIN_DC, 0x81, 8);
    expect(&pen, "[2A] 00 EF 81", "");
}
END_TEST

TEST(the_3_line_bus_takes_dc_from_the_first_bit)
{
    Pen pen;
    start(&pen, "spi3", 0);
    draw_frame(&pen, 0, 0x036 << 18 | 0x1C0 << 9 | 0x029, 27);
    expect(&pen, "[36] C0 [29]", "");
}
END_TEST

TEST(two_lanes_carry_one_word_until_the_next_command)
{
    Pen pen;
    start(&pen, "spi3", 0);
    draw(&pen, PIN_CS, 0, PAUSE);
    draw_bits(&pen, MOCK_WRITE_TWO_LANES, 9, HALF);
    for (unsigned bit = 9; bit-- > 0;) {
        draw(&pen, PIN_SCK | PIN_MOSI | PIN_WR, (0x1F8 >> bit & 1 ? PIN_MOSI : 0) | (0x1F >> bit & 1 ? PIN_WR : 0),
             HALF);
        draw(&pen, PIN_SCK, PIN_SCK, HALF);
    }
    draw_bits(&pen, 0x036 << 9 | 0x160, 18, HALF);
    expect(&pen, "[3C] F81F [36] 60", "");
}
END_TEST

TEST_EACH(a_broken_byte_is_dropped_and_can_be_sent_again, 7)
{
    Pen pen;
    start(&pen, "spi4", 0);
    draw_frame(&pen, 0, 0x2C, 8);
    draw_frame(&pen, PIN_DC, 0x7F, 1 + (unsigned)_i);
    draw_frame(&pen, PIN_DC, 0xFE, 8);
    expect(&pen, "[2C] ! FE", "incomplete-byte");
}
END_TEST

TEST(a_reset_restarts_the_bit_count_without_chip_select)
{
    Pen pen;
    start(&pen, "spi4", PIN_SCK);
    draw(&pen, PIN_CS, 0, PAUSE);
    draw_bits(&pen, 5, 3, HALF);
    draw(&pen, PIN_RST, 0, PAUSE);
    draw(&pen, PIN_RST, PIN_RST, PAUSE);
    draw_bits(&pen, 0x11, 8, HALF);
    expect(&pen, "[11]", "");
}
END_TEST

TEST_EACH(a_reply_follows_its_dummy_clock_on_the_right_pin_and_is_released, 2)
{
    Pen pen;
    Pins pin = _i ? PIN_MISO : PIN_MOSI;
    start(&pen, _i ? "spi4-ii" : "spi4", 0);
    draw(&pen, PIN_CS, 0, PAUSE);
    draw_bits(&pen, MOCK_READ_ID, 8, HALF);
    uint32_t id = 0;
    for (int clock = 0; clock < 25; clock++) {
        draw(&pen, PIN_SCK, 0, PAUSE);
        Outputs outputs = pen_look(&pen);
        ck_assert_uint_eq(outputs.driven, clock ? pin : 0);
        id = id << 1 | (outputs.levels != 0);
        draw(&pen, PIN_SCK, PIN_SCK, PAUSE);
    }
    ck_assert_uint_eq(id, 0x858552);
    draw(&pen, PIN_CS, PIN_CS, PAUSE);
    ck_assert_uint_eq(pen_look(&pen).driven, 0);
    expect(&pen, "[04]", "");
}
END_TEST

TEST(a_read_at_the_write_clock_is_too_fast)
{
    Pen pen;
    panelsim *panel = start(&pen, "spi4", 0);
    draw_frame(&pen, 0, MOCK_READ_STATUS << 8, 16);
    pen_flush(&pen);
    assert_contains(message_of(panel, "clock-too-fast"), "at least 60 ns");
    expect(&pen, "[0A]", "clock-too-fast");
}
END_TEST

TEST(a_command_straight_after_a_read_is_reported_and_taken)
{
    Pen pen;
    start(&pen, "spi4", 0);
    draw(&pen, PIN_CS, 0, PAUSE);
    draw_bits(&pen, MOCK_READ_STATUS, 8, PAUSE);
    pen_put(&pen, PIN_DC, true);
    draw_bits(&pen, 0, 8, PAUSE);
    pen_put(&pen, PIN_DC, false);
    draw_bits(&pen, 0x29, 8, PAUSE);
    expect(&pen, "[0A] [29]", "read-not-ended");
}
END_TEST

/* In nanoseconds. The data changes `setup` before each rising edge, and once more `hold` after it if that is not 0. */
static const struct {
    int cs_high, cs_setup, high, low, setup, hold, dc_setup, dc_hold, cs_hold;
    int resolution;
    const char *findings;
} timings[] = {
    {40, 15, 9, 7, 7, 0, 10, 10, 15, 0, ""},
    {40, 15, 7, 9, 7, 7, 10, 10, 15, 0, ""},
    {39, 15, 9, 7, 7, 0, 10, 10, 15, 0, "chip-select-timing"},
    {40, 14, 9, 7, 7, 0, 10, 10, 15, 0, "setup-time"},
    {40, 15, 8, 7, 7, 0, 10, 10, 15, 0, "clock-too-fast"},
    {40, 15, 6, 20, 7, 0, 10, 10, 15, 0, "clock-too-fast"},
    {40, 15, 20, 6, 6, 0, 10, 10, 15, 0, "clock-too-fast"},
    {40, 15, 20, 20, 6, 0, 10, 10, 15, 0, "setup-time"},
    {40, 15, 20, 20, 7, 6, 10, 10, 15, 0, "hold-time"},
    {40, 15, 20, 20, 7, 0, 9, 10, 15, 0, "dc-inside-byte setup-time"},
    {40, 15, 20, 20, 7, 0, 10, 9, 15, 0, "hold-time"},
    {40, 15, 20, 20, 7, 0, 10, 10, 14, 0, "hold-time"},
    {39, 14, 8, 7, 6, 0, 10, 9, 14, 1, ""},
};

typedef struct {
    Time time;
    Pins mask, levels;
} Change;

static int by_time(const void *left, const void *right)
{
    Time a = ((const Change *)left)->time;
    Time b = ((const Change *)right)->time;
    return (a > b) - (a < b);
}

TEST_EACH(each_limit_holds_to_the_nanosecond, COUNT_OF(timings))
{
    __typeof__(timings[0]) t = timings[_i];
    Change changes[64] = {{100, PIN_CS, 0}, {200, PIN_CS, PIN_CS}, {200 + t.cs_high, PIN_CS, 0}};
    size_t count = 3;
    Time edge = 200 + t.cs_high + t.cs_setup;
    for (int bit = 0; bit < 8; bit++, edge += t.high + t.low) {
        changes[count++] = (Change){edge - t.setup, PIN_MOSI, bit & 1 ? PIN_MOSI : 0};
        changes[count++] = (Change){edge, PIN_SCK, PIN_SCK};
        changes[count++] = (Change){edge + t.high, PIN_SCK, 0};
        changes[count++] = (Change){edge + t.hold, t.hold ? PIN_MOSI : 0, bit & 1 ? 0 : PIN_MOSI};
    }
    edge -= t.high + t.low;
    changes[count++] = (Change){t.dc_setup < 10 ? edge - t.dc_setup : 150, PIN_DC, PIN_DC};
    changes[count++] = (Change){edge + t.dc_hold, PIN_DC, 0};
    changes[count++] = (Change){edge + t.cs_hold, PIN_CS, PIN_CS};
    qsort(changes, count, sizeof changes[0], by_time);

    Pen pen;
    panelsim *panel = start(&pen, "spi4", 0);
    panelsim_set_resolution(panel, t.resolution * TIME_NS, false);
    for (size_t i = 0; i < count; i++) {
        pen.time = changes[i].time * TIME_NS;
        pen_set(&pen, changes[i].mask, changes[i].levels);
    }
    expect(&pen, "55", t.findings);
}
END_TEST

TEST(a_fast_clock_gets_one_finding_with_its_figures)
{
    Pen pen;
    panelsim *panel = start(&pen, "spi4", 0);
    draw(&pen, PIN_CS, 0, PAUSE);
    draw_bits(&pen, 0x112913, 24, 6250);
    pen_flush(&pen);
    assert_contains(message_of(panel, "clock-too-fast"), "12.5 ns (80 MHz); the mock asks for at least 16 ns");
    ck_assert_uint_eq(finding_count(panel, "clock-too-fast"), 3);
    expect(&pen, "[11] [29] [13]", "clock-too-fast");
}
END_TEST

TEST_EACH(data_on_the_rising_edge_is_old_in_a_simulation_and_new_in_a_capture, 2)
{
    Pen pen;
    panelsim_set_resolution(start(&pen, "spi4", 0), TIME_NS, _i);
    draw(&pen, PIN_CS | PIN_DC, PIN_DC, PAUSE);
    for (int bit = 0; bit < 80; bit++) {
        draw(&pen, PIN_SCK | PIN_MOSI, PIN_SCK | (0x66 << bit % 8 & 0x80 ? PIN_MOSI : 0), HALF);
        draw(&pen, PIN_SCK, 0, HALF);
    }
    expect(&pen, _i ? "66 66 66 66 66 66 66 66 66 66" : "33 33 33 33 33 33 33 33 33 33", "wrong-clock-edge");
}
END_TEST

TEST_EACH(one_change_on_the_edge_is_only_a_hold_fault, 2)
{
    Pen pen;
    start(&pen, "spi4", 0);
    draw(&pen, PIN_CS, 0, PAUSE);
    draw(&pen, PIN_SCK | PIN_MOSI, PIN_SCK | PIN_MOSI, HALF);
    draw_bits(&pen, 0x7F, 7, HALF);
    draw_bits(&pen, 0x29, _i ? 8 : 0, HALF);
    expect(&pen, NULL, "hold-time");
}
END_TEST

TEST(dc_that_changes_inside_a_byte_counts_at_the_eighth_bit)
{
    Pen pen;
    panelsim *panel = start(&pen, "spi4", 0);
    draw(&pen, PIN_CS, 0, PAUSE);
    draw_bits(&pen, 0x2C >> 3, 5, HALF);
    pen_put(&pen, PIN_DC, true);
    draw_bits(&pen, 0x2CF8, 11, HALF);
    pen_flush(&pen);
    assert_contains(message_of(panel, "dc-inside-byte"), "after bit 5 of the byte 2Ch");
    expect(&pen, "2C F8", "dc-inside-byte");
}
END_TEST

TEST(a_stray_edge_without_chip_select_is_named_as_a_lost_count)
{
    panelsim *panel = make_mock("spi4");
    Pen pen;
    pen_start(&pen, panel);
    pen_wait(&pen, PAUSE);
    draw(&pen, PIN_SCK, PIN_SCK, TIME_US);
    for (int i = 0; i < 6; i++) {
        draw(&pen, PIN_DC, i & 1 ? PIN_DC : 0, PAUSE);
        draw_bits(&pen, 0x36, 8, HALF);
    }
    expect(&pen, NULL, "bit-count-lost");
}
END_TEST

TEST_EACH(swapped_dc_and_chip_select_are_guessed_but_a_shared_bus_is_not, 2)
{
    Pen pen;
    start(&pen, "spi4", 0);
    for (int i = 0; i < 4; i++) {
        draw_frame(&pen, 0, 0x36, 8);
        draw_bits(&pen, 0x60, 8, HALF);
        draw(&pen, PIN_SCK, 0, PAUSE);
    }
    draw_frame(&pen, PIN_DC, 0x60, _i ? 8 : 0);
    expect(&pen, NULL, _i ? "" : "dc-cs-swapped");
}
END_TEST

TEST_EACH(a_stuck_chip_select_or_dc_is_named, 2)
{
    Pen pen;
    start(&pen, "spi4", 0);
    draw(&pen, PIN_CS | PIN_DC, _i ? PIN_DC : PIN_CS, PAUSE);
    for (int i = 0; i < 64; i++) {
        draw_bits(&pen, 0x2C, 8, HALF);
    }
    expect(&pen, NULL, _i ? "no-commands" : "never-selected");
}
END_TEST

/* The 16-bit register port and I2C. */
#include "testbench/unit/bus/mock_chip.h"

#define HALF (500 * TIME_NS)

TEST_EACH(registers_are_written_and_read_back, 2)
{
    panelsim *panel = make_mock(_i ? "i2c" : "registers");
    uint8_t values[2] = {0};
    assert_ok(host_write_register(panel, 0x19, 0x4D));
    COMMAND(panel, 0x11, 0x80, 0x01);
    assert_ok(host_read_register(panel, 0x19, values));
    ck_assert_uint_eq(values[0], 0x4D);
    COMMAND(panel, 0x11);
    assert_ok(panelsim_read(panel, values, 2));
    ck_assert_mem_eq(values, BYTES(0x80, 0x01), 2);
    ck_assert_str_eq(story_of(panel), "19=4D 11=80 12=01");
    ck_assert_uint_eq(panelsim_review(panel), 0);
    ck_assert_uint_eq(panel_outputs(panel).driven, 0);
    panelsim_destroy(panel);
}
END_TEST

/* ST7272A 7.1, rules d and e. */
static const struct {
    uint32_t bits;
    unsigned count;
    const char *story, *findings;
} frames[] = {
    {0x194D, 16, "19=4D", ""},  {0x194D, 15, "", "incomplete-byte"},
    {0x3194D, 20, "19=4D", ""}, {0xFF194D, 24, "19=4D", ""},
    {0x994D, 16, "", ""},
};

TEST_EACH(the_last_16_bits_count_when_chip_select_rises, COUNT_OF(frames))
{
    panelsim *panel = make_mock("registers");
    Pen pen;
    pen_start(&pen, panel);
    draw_bits(&pen, frames[_i].bits, frames[_i].count, HALF);
    pen_flush(&pen);
    ck_assert_str_eq(story_of(panel), "");
    draw(&pen, PIN_CS, PIN_CS, HALF);
    assert_ok(pen_finish(&pen));
    ck_assert_str_eq(story_of(panel), frames[_i].story);
    ck_assert_str_eq(finding_ids(panel), frames[_i].findings);
    panelsim_destroy(panel);
}
END_TEST

TEST(i2c_moves_its_pointer_on_and_keeps_it_between_transfers)
{
    panelsim *panel = make_mock("i2c");
    uint8_t values[3] = {0};
    assert_ok(panelsim_i2c_transfer(panel, MOCK_I2C_ADDRESS, BYTES(0x40, 0x0E, 0xB2, 0x18), 4, NULL, 0));
    assert_ok(panelsim_i2c_transfer(panel, MOCK_I2C_ADDRESS, BYTES(0x40), 1, values, 2));
    assert_ok(panelsim_i2c_transfer(panel, MOCK_I2C_ADDRESS, NULL, 0, values + 2, 1));
    assert_ok(panelsim_i2c_transfer(panel, MOCK_I2C_ADDRESS, NULL, 0, NULL, 0));
    ck_assert_mem_eq(values, BYTES(0x0E, 0xB2, 0x18), 3);
    ck_assert_uint_eq(panelsim_review(panel), 0);
    panelsim_destroy(panel);
}
END_TEST

TEST(i2c_answers_only_at_its_address_which_can_change)
{
    panelsim *panel = make_mock("i2c");
    ck_assert_int_eq(panelsim_i2c_transfer(panel, MOCK_I2C_ADDRESS << 1, BYTES(1, 2), 2, NULL, 0), PANELSIM_NACK);
    ck_assert_str_eq(finding_ids(panel), "i2c-wrong-address");
    assert_contains(panelsim_finding_hint(panelsim_finding_at(panel, 0)), "shifted");
    i2c_set_address(&panel->ports[BUS_COMMAND], 0x2A);
    ck_assert_int_eq(panelsim_i2c_transfer(panel, MOCK_I2C_ADDRESS, BYTES(3, 4), 2, NULL, 0), PANELSIM_NACK);
    assert_ok(host_write_register(panel, 5, 6));
    ck_assert_str_eq(story_of(panel), "05=06");
    ck_assert_str_eq(finding_ids(panel), "");
    ck_assert_int_eq(panelsim_i2c_transfer(panel, 0xB8, NULL, 0, NULL, 0), PANELSIM_ERROR);
    assert_contains(panelsim_error(panel), "5Ch");
    panelsim_destroy(panel);
}
END_TEST

TEST(i2c_at_1_mhz_works_but_is_too_fast)
{
    panelsim *panel = make_mock("i2c");
    assert_ok(panelsim_set_clock(panel, 1000000));
    assert_ok(host_write_register(panel, 5, 6));
    ck_assert_str_eq(story_of(panel), "05=06");
    ck_assert_str_eq(finding_ids(panel), "clock-too-fast");
    panelsim_destroy(panel);
}
END_TEST

/* As an analyser sees it, with the slave's acknowledges, and with a spike on both lines in each high phase. */
TEST_EACH(i2c_takes_a_captured_write_and_ignores_spikes_of_50_ns, 2)
{
    panelsim *panel = make_mock("i2c");
    Pen pen;
    pen_start(&pen, panel);
    pen_wait(&pen, 10 * HALF);
    draw(&pen, PIN_SDA, 0, 10 * HALF);
    uint32_t bits = MOCK_I2C_ADDRESS << 21 | 0x19 << 11 | 0x4D << 2;
    for (unsigned bit = 28; bit-- > 0;) {
        draw(&pen, PIN_SCL | PIN_SDA, bits >> bit & 1 ? PIN_SDA : 0, 10 * HALF);
        draw(&pen, PIN_SCL, PIN_SCL, 5 * HALF);
        for (int i = 0; i < 4 * _i; i++) {
            draw(&pen, i < 2 ? PIN_SCL : PIN_SDA, ~pen.levels, i & 1 ? HALF : 50 * TIME_NS);
        }
    }
    draw(&pen, PIN_SDA, PIN_SDA, HALF);
    assert_ok(pen_finish(&pen));
    ck_assert_str_eq(story_of(panel), "19=4D");
    ck_assert_str_eq(finding_ids(panel), "");
    panelsim_destroy(panel);
}
END_TEST

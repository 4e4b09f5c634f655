#include "testbench/unit/bus/mock_chip.h"

static void expect(panelsim *panel, const char *story, const char *findings)
{
    assert_ok(host_finish(panel));
    ck_assert_str_eq(story_of(panel), story);
    const char *ids = finding_ids(panel);
    ck_assert_str_eq(ids, findings);
    panelsim_destroy(panel);
}

static const struct {
    const char *bus, *story;
    uint8_t memory[3];
} buses[] = {
    {"spi4", "[04] [36] 60 [2C] F8 1F 07 [2E]", {0x30, 0x31, 0x32}},
    {"spi4-ii", "[04] [36] 60 [2C] F8 1F 07 [2E]", {0x30, 0x31, 0x32}},
    {"spi3", "[04] [36] 60 [2C] F8 1F 07 [2E]", {0x30, 0x31, 0x32}},
    {"8080-8", "[04] [36] 60 [2C] F8 1F 07 [2E]", {0x30, 0x31, 0x32}},
    {"8080-8-cs", "[04] [36] 60 [2C] F8 1F 07 [2E]", {0x30, 0x31, 0x32}},
    {"6800-8", "[04] [36] 60 [2C] F8 1F 07 [2E]", {0x30, 0x31, 0x32}},
    {"8080-16-ii", "[04] [36] 60 [2C] F81F 700 [2E]", {0x12, 0x30, 0x12}},
    {"8080-18-ii", "[04] [36] C0 [2C] F81F 700 [2E]", {0x12, 0x30, 0x12}},
};

TEST_EACH(the_host_writes_and_reads_legally_on_every_bus, COUNT_OF(buses))
{
    panelsim *panel = make_mock(buses[_i].bus);
    uint8_t reply[3];
    COMMAND(panel, MOCK_READ_ID);
    assert_ok(panelsim_read(panel, reply, 1));
    assert_ok(panelsim_read(panel, reply + 1, 2));
    ck_assert_mem_eq(reply, BYTES(0x85, 0x85, 0x52), 3);
    COMMAND(panel, 0x36, 0x60);
    COMMAND(panel, MOCK_WRITE, 0xF8);
    assert_ok(panelsim_data(panel, BYTES(0x1F, 0x07), 2));
    COMMAND(panel, MOCK_READ);
    assert_ok(panelsim_read(panel, reply, 1));
    assert_ok(panelsim_read(panel, reply + 1, 2));
    ck_assert_mem_eq(reply, buses[_i].memory, 3);
    expect(panel, buses[_i].story, "");
}
END_TEST

TEST(a_transfer_takes_the_time_of_its_bits)
{
    static const uint8_t bytes[1000];
    panelsim *panel = make_mock("spi4");
    assert_ok(panelsim_set_clock(panel, 8000000));
    assert_ok(panelsim_command(panel, MOCK_WRITE, bytes, sizeof bytes - 1));
    ck_assert_int_ge(panelsim_now(panel), TIME_MS);
    ck_assert_int_le(panelsim_now(panel), TIME_MS + TIME_US);
    panelsim_destroy(panel);
}
END_TEST

TEST(a_reply_that_does_not_come_is_zeros_and_writes_nothing)
{
    panelsim *panel = make_mock("spi4");
    uint8_t reply[2] = {1, 1};
    COMMAND(panel, 0x36);
    assert_ok(panelsim_read(panel, reply, 2));
    ck_assert_mem_eq(reply, BYTES(0, 0), 2);
    expect(panel, "[36]", "");
}
END_TEST

TEST_EACH(a_port_layer_works_with_or_without_its_own_chip_select, 2)
{
    panelsim *panel = make_mock("spi4-ii");
    uint8_t reply[3];
    assert_ok(_i ? panelsim_set_pin(panel, "CS", 0) : PANELSIM_OK);
    assert_ok(panelsim_set_pin(panel, "dc", 0));
    assert_ok(panelsim_spi_transfer(panel, BYTES(0x2A), NULL, 1));
    assert_ok(panelsim_set_pin(panel, "dc", 0x40));
    assert_ok(panelsim_spi_transfer(panel, BYTES(0x12, 0x34), reply, 2));
    ck_assert_int_eq(panelsim_get_pin(panel, "cs"), !_i);
    assert_ok(panelsim_set_pin(panel, "dc", 0));
    assert_ok(panelsim_spi_transfer(panel, BYTES(MOCK_READ_STATUS, 0, 0), reply, 3));
    ck_assert_mem_eq(reply, BYTES(0, 0x85, 0x85), 3);
    expect(panel, "[2A] 12 34 [0A]", "");
}
END_TEST

TEST(a_driver_that_toggles_pins_with_no_delay_is_legal)
{
    panelsim *panel = make_mock("spi4");
    assert_ok(panelsim_set_pin(panel, "sck", 1));
    for (unsigned bit = 16; bit-- > 0;) {
        assert_ok(panelsim_set_pin(panel, "cs", 0));
        assert_ok(panelsim_set_pin(panel, "sck", 0));
        assert_ok(panelsim_set_pin(panel, "mosi", 0x1129 >> bit & 1));
        assert_ok(panelsim_set_pin(panel, "sck", 1));
        assert_ok(panelsim_set_pin(panel, "cs", bit % 8 == 0));
    }
    Time now = panelsim_now(panel);
    assert_ok(panelsim_set_pin(panel, "rst", 0));
    ck_assert_int_eq(panelsim_now(panel), now);
    expect(panel, "[11] [29]", "");
}
END_TEST

static const struct {
    const char *bus;
    SpiFormat format;
    uint16_t words[3];
    const char *story, *findings;
} formats[] = {
    {"spi3", {.word_bits = 9}, {0x036, 0x160, 0x029}, "[36] 60 [29]", ""},
    {"spi4", {.word_bits = 16, .mode = 3}, {0xF81F, 0x07E0, 0x1234}, "F8 1F 07 E0 12 34", ""},
    {"spi4", {.word_bits = 16, .lsb_first = true}, {0x0001, 0x00F0, 0x8000}, "80 00 0F 00 00 01", ""},
    {"spi4", {.word_bits = 16, .mode = 2}, {0x1234, 0x5678, 0x9ABC}, "12 34 56 78 9A BC", "wrong-clock-edge"},
    {"spi4", {.word_bits = 16, .mode = 1}, {0x2468, 0x2468, 0x2468}, "12 34 12 34 12 34", "wrong-clock-edge"},
    {"spi4", {.word_bits = 12}, {0x123, 0x456, 0x789}, "12 34 56 78 !", "incomplete-byte"},
    {"spi4", {.word_bits = 16, .hertz = 80000000}, {0x1234, 0, 0}, "12 34 00 00 00 00", "clock-too-fast"},
    {"spi4", {.word_bits = 16, .cs_active_high = true}, {1, 2, 3}, "", "never-selected"},
    {"registers", {.word_bits = 16}, {0x1000, 0x1100, 0x194D}, "19=4D", ""},
};

TEST_EACH(an_spi_master_of_any_format_does_what_its_wires_would, COUNT_OF(formats))
{
    panelsim *panel = make_mock(formats[_i].bus);
    assert_ok(panel_drive(panel, 0, PIN_DC, PIN_DC));
    assert_ok(host_spi_transfer(panel, &formats[_i].format, formats[_i].words, NULL, 3));
    expect(panel, formats[_i].story, formats[_i].findings);
}
END_TEST

TEST(a_transfer_can_keep_the_chip_selected_for_the_next)
{
    panelsim *panel = make_mock("spi4");
    uint8_t reply = 0;
    assert_ok(host_spi_transfer(panel, &(SpiFormat){.keeps_selected = true}, BYTES(MOCK_READ_STATUS), NULL, 1));
    assert_ok(host_spi_transfer(panel, &(SpiFormat){0}, NULL, &reply, 1));
    ck_assert_uint_eq(reply, 0x85);
    ck_assert_int_eq(panelsim_get_pin(panel, "cs"), 1);
    expect(panel, "[0A]", "");
}
END_TEST

TEST_EACH(a_parallel_port_layer_sees_the_dummy_word, 2)
{
    panelsim *panel = make_mock(_i ? "6800-8" : "8080-8");
    uint32_t words[4] = {MOCK_READ_ID};
    assert_ok(panelsim_parallel_write(panel, words, 1));
    assert_ok(panelsim_set_pin(panel, "dc", 1));
    assert_ok(panelsim_parallel_read(panel, words, 4));
    ck_assert(words[0] == 0 && words[1] == 0x85 && words[2] == 0x85 && words[3] == 0x52);
    assert_ok(panelsim_parallel_write(panel, words + 2, 2));
    expect(panel, "[04] 85 52", "");
}
END_TEST

#define assert_fails(call, part)                      \
    do {                                              \
        ck_assert_int_eq(call, PANELSIM_ERROR);       \
        assert_contains(panelsim_error(panel), part); \
    } while (0)

TEST(a_call_that_cannot_work_says_why)
{
    static const uint8_t bytes[400000];
    uint8_t byte = 0;
    panelsim *panel = make_mock("write-only");
    assert_fails(panelsim_set_clock(panel, 0), "1 Hz");
    assert_fails(panelsim_set_pin(panel, "moss", 1), "mosi");
    ck_assert_int_eq(panelsim_get_pin(panel, "moss"), -1);
    assert_fails(panelsim_read(panel, &byte, 1), "cannot be read over write-only");
    assert_fails(panelsim_data(panel, NULL, 1), "NULL");
    assert_fails(panelsim_parallel_write(panel, NULL, 0), "a parallel bus");
    assert_fails(panelsim_i2c_transfer(panel, 0x3C, NULL, 0, NULL, 0), "an I2C bus");
    assert_fails(host_write_register(panel, 1, 2), "addressed registers");
    assert_fails(host_spi_transfer(panel, &(SpiFormat){.mode = 4}, NULL, NULL, 1), "mode 4");
    assert_ok(panelsim_set_clock(panel, 1));
    assert_fails(panelsim_data(panel, bytes, sizeof bytes), "longest run");
    panelsim_destroy(panel);
}
END_TEST

TEST_EACH(a_transfer_stops_at_the_end_of_the_run, 2)
{
    static const uint8_t bytes[1000];
    panelsim *panel = make_mock(_i ? "8080-8" : "spi4");
    panel->stop_time = 20 * TIME_US;
    COMMAND(panel, MOCK_WRITE);
    ck_assert_int_eq(panelsim_data(panel, bytes, sizeof bytes), PANELSIM_STOPPED);
    ck_assert_int_eq(panelsim_now(panel), panel->stop_time);
    panelsim_destroy(panel);
}
END_TEST

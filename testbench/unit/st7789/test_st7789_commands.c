/* The command table, resets, reads, restrictions and the NVM, against the datasheet's values. */
#include "models/st7789/st7789.h"
#include "testbench/unit/st7789/driver.h"

TEST(the_table_has_85_commands_whose_fields_cover_their_bytes)
{
    const RegisterTable *table = st7789_model.tables[0];
    bool is_taken[256] = {false};
    ck_assert_uint_eq(table->count, 48 + 37);
    for (const Register *row = table->rows; row < table->rows + table->count; row++) {
        uint8_t mask[REGISTER_MAX_BYTES] = {0};
        ck_assert_msg(register_mask(row, mask) == 8U * row->length, "%s", row->name);
        ck_assert(!is_taken[row->code]);
        is_taken[row->code] = true;
    }
}
END_TEST

TEST_EACH(ids_and_status_read_their_defaults_on_every_bus, BUS_COUNT)
{
    panelsim *panel = make_panel(TALL, st7789_bus_names[_i]);
    ck_assert_uint_eq(st7789_ask(panel, RDDID, 3), 0x858552);
    ck_assert_uint_eq(st7789_ask(panel, RDID3, 1), 0x52);
    ck_assert_uint_eq(st7789_ask(panel, RDDST, 4), 0x00610000);
    ck_assert_uint_eq(st7789_ask(panel, RDDPM, 1), 0x08);
    ck_assert_uint_eq(st7789_ask(panel, RDDCOLMOD, 1), 0x06);
    ck_assert_uint_eq(st7789_ask(panel, RDDSDR, 1), 0x00);
    assert_clean(panel);
    panelsim_destroy(panel);
}
END_TEST

TEST(status_follows_the_modes)
{
    panelsim *panel = st7789_lit(TALL, NULL);
    COMMAND(panel, MADCTL, 0xAB);
    COMMAND(panel, GAMSET, 0x04);
    COMMAND(panel, TEON, 0x01);
    COMMAND(panel, IDMON);
    COMMAND(panel, PTLON);
    ck_assert_uint_eq(st7789_ask(panel, RDDST, 4), 0xD45E26A0);
    ck_assert_uint_eq(st7789_ask(panel, RDDPM, 1), 0xF4);
    ck_assert_uint_eq(st7789_ask(panel, RDDMADCTL, 1), 0xA8);
    ck_assert_uint_eq(st7789_ask(panel, RDDSM, 1), 0xC0);
    COMMAND(panel, VSCSAD, 0, 5);
    ck_assert_uint_eq(st7789_ask(panel, RDDIM, 1), 0xA2);
    COMMAND(panel, WRDISBV, 0x7B);
    ck_assert_uint_eq(st7789_ask(panel, RDDISBV, 1), 0);
    COMMAND(panel, WRCTRLD, 0x24);
    ck_assert_uint_eq(st7789_ask(panel, RDDISBV, 1), 0x7B);
    ck_assert_int_eq(panelsim_get_pin(panel, "led_en"), 1);
    panelsim_destroy(panel);
}
END_TEST

TEST(software_reset_keeps_madctl_and_colmod_and_both_resets_keep_the_memory)
{
    panelsim *panel = st7789_lit(TALL, "8080-8");
    st7789_fill(panel, GREEN_565, 1);
    COMMAND(panel, MADCTL, MADCTL_MV);
    COMMAND(panel, FRCTRL2, 0x01);
    COMMAND(panel, SWRESET);
    st7789_wait_ms(panel, 5);
    ck_assert_uint_eq(st7789_ask(panel, RDDST, 4), 0x10510000);
    ck_assert_uint_eq(st7789_ask(panel, FRCTRL2, 1), 0x0F);
    st7789_fill(panel, 0x07E0, PIXELS);
    ck_assert_uint_eq(pixel_at(panel, PANELSIM_VIEW_RAM, 239, 319) & BITS_565, 0x00FC00);
    st7789_pulse_reset(panel, 10 * TIME_US);
    st7789_wait_ms(panel, 5);
    ck_assert_uint_eq(st7789_ask(panel, RDDST, 4), 0x00610000);
    ck_assert_uint_eq(pixel_at(panel, PANELSIM_VIEW_RAM, 0, 0) & BITS_565, 0x00FC00);
    assert_clean(panel);
    panelsim_destroy(panel);
}
END_TEST

static const struct {
    Time width;
    bool resets, is_too_short;
} pulses[] = {{4900 * TIME_NS, false, true}, {7 * TIME_US, true, true}, {10 * TIME_US, true, false}};

TEST_EACH(reset_pulses_follow_table_9, COUNT_OF(pulses))
{
    panelsim *panel = st7789_lit(TALL, NULL);
    st7789_pulse_reset(panel, pulses[_i].width);
    st7789_wait_ms(panel, 5);
    ck_assert_uint_eq(st7789_ask(panel, RDDPM, 1), pulses[_i].resets ? 0x08 : 0x9C);
    ck_assert_uint_eq(finding_count(panel, "reset-too-short"), pulses[_i].is_too_short);
    panelsim_destroy(panel);
}
END_TEST

TEST_EACH(a_glitch_is_forgiven_only_if_a_proper_pulse_follows, 2)
{
    panelsim *panel = make_panel(TALL, NULL);
    st7789_pulse_reset(panel, 4 * TIME_US);
    ck_assert_uint_eq(finding_count(panel, "reset-too-short"), 1);
    st7789_pulse_reset(panel, _i ? TIME_MS : TIME_US);
    st7789_wait_ms(panel, 120);
    COMMAND(panel, SLPOUT);
    ck_assert_uint_eq(finding_count(panel, "reset-too-short"), _i ? 0 : 2);
    panelsim_destroy(panel);
}
END_TEST

static const struct {
    uint8_t first, second;
    int least_ms;
} waits[] = {{SWRESET, DISPON, 5}, {SWRESET, SLPOUT, 120}, {SLPOUT, DISPON, 5}, {SLPOUT, SLPIN, 120}};

TEST_EACH(a_wait_is_checked_against_its_limit, 2 * COUNT_OF(waits))
{
    const bool is_hasty = _i % 2;
    panelsim *panel = make_panel(TALL, NULL);
    COMMAND(panel, waits[_i / 2].first);
    st7789_wait_ms(panel, waits[_i / 2].least_ms - is_hasty);
    COMMAND(panel, waits[_i / 2].second);
    ck_assert_uint_eq(finding_count(panel, "command-too-soon"), is_hasty);
    panelsim_destroy(panel);
}
END_TEST

TEST(a_command_cut_short_keeps_the_parameters_that_came)
{
    panelsim *panel = st7789_lit(TALL, NULL);
    COMMAND(panel, 0xC2, 0x01); /* its second byte is a constant */
    COMMAND(panel, NOP);
    assert_lacks(panel, "missing-parameters");
    COMMAND(panel, CASET, 0, 238);
    st7789_fill(panel, GREEN_565, 3);
    ck_assert_uint_eq(pixel_at(panel, PANELSIM_VIEW_RAM, 238, 1) & BITS_565, 0x00FC00);
    assert_finds(panel, "missing-parameters");
    panelsim_destroy(panel);
}
END_TEST

TEST(extc_low_locks_table_2_until_cmd2en)
{
    panelsim *panel = make_panel(TALL, NULL);
    assert_ok(panelsim_set_pin(panel, "extc", 0));
    COMMAND(panel, IDSET, 1, 2, 3);
    ck_assert_uint_eq(st7789_ask(panel, RDDID, 3), 0x858552);
    assert_finds(panel, "command-ignored");
    COMMAND(panel, CMD2EN, 0x5A, 0x69, 0x02, 0x01);
    COMMAND(panel, IDSET, 1, 2, 3);
    ck_assert_uint_eq(st7789_ask(panel, RDDID, 3), 0x010203);
    panelsim_destroy(panel);
}
END_TEST

TEST_EACH(spird_makes_table_2_readable_on_a_serial_bus, 4)
{
    panelsim *panel = make_panel(TALL, st7789_bus_names[_i]);
    COMMAND(panel, SPI2EN, SPI_READS_TABLE_2);
    ck_assert_uint_eq(st7789_ask(panel, RGBCTRL, 3), 0x400214);
    ck_assert_uint_eq(st7789_ask(panel, LCMCTRL, 1), 0x2C);
    COMMAND(panel, SPI2EN, 0);
    COMMAND(panel, IDSET, 1, 2, 3);
    ck_assert_uint_eq(st7789_ask(panel, RDID2, 1), 2);
    assert_clean(panel);
    panelsim_destroy(panel);
}
END_TEST

static const struct {
    const char *id;
    size_t count;
    uint8_t bytes[8];
} faults[] = {
    {"unknown-command", 3, {0xB6, 0x0A, 0x82}},
    {"invalid-parameter", 2, {COLMOD, 0x54}},
    {"invalid-parameter", 2, {GAMSET, 0x03}},
    {"invalid-parameter", 6, {PORCTRL, 0, 12, 0, 0x33, 0x33}},
    {"invalid-parameter", 3, {RAMCTRL, 0x03, 0xF0}},
    {"invalid-parameter", 4, {GATECTRL, 0x27, 0x01, 0x10}},
    {"invalid-parameter", 2, {SPI2EN, SPI_TWO_LANES}},
    {"invalid-parameter", 3, {STE, HIGH_LOW(344)}},
    {"address-out-of-range", 5, {RASET, 0, 9, 0, 8}},
    {"address-out-of-range", 5, {PTLAR, 0, 0, HIGH_LOW(320)}},
    {"scroll-area-invalid", 7, {VSCRDEF, 0, 0, 0, 240, 0, 0}},
    {"scroll-area-invalid", 3, {VSCSAD, HIGH_LOW(320)}},
    {"gates-miss-glass", 4, {GATECTRL, 0x1D, 0x00, 0x10}},
    {"scan-not-clocked", 3, {RAMCTRL, 0x01, 0xF0}},
    {"nvm-not-programmed", 3, {PROMACT, 0x29, 0xA5}},
    {"ram-read-format", 1, {RAMRD}},
};

TEST_EACH(a_forbidden_parameter_is_reported, COUNT_OF(faults))
{
    panelsim *panel = st7789_lit(TALL, NULL);
    assert_lacks(panel, faults[_i].id);
    send_command(panel, faults[_i].bytes, faults[_i].count);
    ck_assert_uint_eq(finding_count(panel, faults[_i].id), 1);
    panelsim_destroy(panel);
}
END_TEST

TEST_EACH(the_nvm_needs_vpp_and_loads_at_reset, 2)
{
    panelsim *panel = make_panel(TALL, NULL);
    assert_ok(panelsim_set_pin(panel, "vpp", _i));
    COMMAND(panel, PROMEN, 0x5A, 0x69, 0xEE, 0x04);
    COMMAND(panel, PROMCTRL, 0x01);
    COMMAND(panel, NVMSET, 0x01, 0x42);
    COMMAND(panel, PROMACT, 0x29, 0xA5);
    ck_assert_uint_eq(st7789_ask(panel, RDID2, 1), 0x85);
    st7789_pulse_reset(panel, TIME_MS);
    st7789_wait_ms(panel, 5);
    ck_assert_uint_eq(st7789_ask(panel, RDID2, 1), _i ? 0x42 : 0x85);
    ck_assert_uint_eq(finding_count(panel, "nvm-not-programmed"), !_i);
    panelsim_destroy(panel);
}
END_TEST

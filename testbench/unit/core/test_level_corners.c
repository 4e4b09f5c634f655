/* Odd traffic, found by fuzzing, on which a short cut or an observer once changed the result. */
#include "sim/host/host.h"
#include "testbench/support/fixtures.h"

static void command_after_a_transfer_left_open(panelsim *panel)
{
    host_spi_transfer(panel, &(SpiFormat){.cs_active_high = true, .keeps_selected = true}, BYTES(0), NULL, 1);
    COMMAND(panel, 0x21);
}

static void word_shorter_than_the_dc_setup_time(panelsim *panel)
{
    assert_ok(panelsim_set_clock(panel, 1000000000));
    assert_ok(panelsim_data(panel, BYTES(1, 2), 2));
    COMMAND(panel, 0x3A, 0x55);
}

static void command_after_a_timed_read_command(panelsim *panel)
{
    COMMAND(panel, 0x11);
    assert_ok(panelsim_feed_words(panel, &(panelsim_word){TIME_MS, 0x0D, false}, 1));
    COMMAND(panel, 0x20);
}

static void reset_that_takes_hold_inside_a_word(panelsim *panel)
{
    assert_ok(panelsim_set_clock(panel, 500000));
    COMMAND(panel, 0x00);
    assert_ok(panelsim_set_pin(panel, "rst", 0));
    COMMAND(panel, 0x21, 0x6A, 0x72);
}

static void read_between_parameters(panelsim *panel)
{
    uint8_t byte = 0;
    COMMAND(panel, 0xB2, 0x0C, 0x0C, 0x00, 0x33, 0x33);
    COMMAND(panel, 0xB2, 0x0C, 0x0C, 0x01);
    assert_ok(panelsim_read(panel, &byte, 1));
    assert_ok(panelsim_data(panel, BYTES(0x33), 1));
}

static const struct {
    const char *bus;
    void (*send)(panelsim *panel);
} corners[] = {
    {"spi4", command_after_a_transfer_left_open}, {"spi4", word_shorter_than_the_dc_setup_time},
    {"spi4", command_after_a_timed_read_command}, {"spi3", reset_that_takes_hold_inside_a_word},
    {"8080-8", read_between_parameters},
};

static void ignore_log(void *context, const LogEntry *entry)
{
    (void)context;
    (void)entry;
}

TEST_EACH(logged_bulk_agrees_with_pins, COUNT_OF(corners))
{
    panelsim *panels[] = {make_panel("st7789-135x240", corners[_i].bus), make_panel("st7789-135x240", corners[_i].bus)};
    Observer log = {.on_log = ignore_log, .alarm = TIME_NEVER};
    panel_add_observer(panels[0], &log);
    panels[1]->level = LEVEL_PINS;
    for (size_t i = 0; i < COUNT_OF(panels); i++) {
        assert_ok(panelsim_start_running(panels[i]));
        corners[_i].send(panels[i]);
        assert_ok(host_finish(panels[i]));
    }
    assert_panels_agree(panels[0], panels[1]);
    panelsim_destroy(panels[0]);
    panelsim_destroy(panels[1]);
}

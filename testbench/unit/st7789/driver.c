#include "testbench/unit/st7789/driver.h"

const char *const st7789_bus_names[BUS_COUNT] = {"spi4",      "spi4-ii",   "spi3",       "spi3-ii",
                                                 "8080-8",    "8080-9",    "8080-16",    "8080-18",
                                                 "8080-8-ii", "8080-9-ii", "8080-16-ii", "8080-18-ii"};

void st7789_wait_ms(panelsim *panel, int milliseconds)
{
    assert_ok(panelsim_delay(panel, milliseconds * TIME_MS));
}

panelsim *st7789_lit(const char *name, const char *bus)
{
    panelsim *panel = make_panel(name, bus);
    COMMAND(panel, SLPOUT);
    st7789_wait_ms(panel, 120);
    COMMAND(panel, COLMOD, 0x55);
    COMMAND(panel, INVON);
    COMMAND(panel, DISPON);
    return panel;
}

void st7789_pulse_reset(panelsim *panel, Time width)
{
    assert_ok(panelsim_delay(panel, TIME_US));
    assert_ok(panelsim_set_pin(panel, "rst", 0));
    assert_ok(panelsim_delay(panel, width));
    assert_ok(panelsim_set_pin(panel, "rst", 1));
}

void st7789_set_window(panelsim *panel, int column, int row, int width, int height)
{
    COMMAND(panel, CASET, HIGH_LOW(column), HIGH_LOW(column + width - 1));
    COMMAND(panel, RASET, HIGH_LOW(row), HIGH_LOW(row + height - 1));
}

static uint8_t bytes[3 * PIXELS];

void st7789_fill(panelsim *panel, uint16_t colour, int count)
{
    for (int i = 0; i < count; i++) {
        bytes[2 * i] = (uint8_t)(colour >> 8);
        bytes[2 * i + 1] = (uint8_t)colour;
    }
    assert_ok(panelsim_command(panel, RAMWR, bytes, 2 * (size_t)count));
}

/* The 18 bits are y * 256 + x. */
void st7789_fill_with_addresses(panelsim *panel)
{
    for (int i = 0; i < PIXELS; i++) {
        const int address = i / COLUMNS << 8 | i % COLUMNS;
        for (int channel = 0; channel < 3; channel++) {
            bytes[3 * i + channel] = (uint8_t)(address >> 6 * (2 - channel) << 2);
        }
    }
    COMMAND(panel, COLMOD, 0x66);
    assert_ok(panelsim_command(panel, RAMWR, bytes, sizeof bytes));
}

void st7789_origin(uint32_t pixel, int *x, int *y)
{
    const uint32_t address = (pixel >> 18 & 63) << 12 | (pixel >> 10 & 63) << 6 | (pixel >> 2 & 63);
    *x = (int)(address & 0xFF);
    *y = (int)(address >> 8);
}

const uint32_t *st7789_glass(panelsim *panel)
{
    int width = 0;
    int height = 0;
    assert_ok(panelsim_settle(panel));
    return panelsim_picture(panel, PANELSIM_VIEW_PIXELS, &width, &height);
}

uint32_t st7789_ask(panelsim *panel, uint8_t code, size_t count)
{
    uint8_t reply[4] = {0};
    assert_ok(panelsim_command(panel, code, NULL, 0));
    assert_ok(panelsim_read(panel, reply, count));
    uint32_t value = 0;
    for (size_t i = 0; i < count; i++) {
        value = value << 8 | reply[i];
    }
    return value;
}

Time st7789_await_te(panelsim *panel, bool level)
{
    assert_ok(panel_wait_for(panel, PIN_TE, level ? 0 : PIN_TE, TIME_S));
    assert_ok(panel_wait_for(panel, PIN_TE, level ? PIN_TE : 0, TIME_S));
    return panelsim_now(panel);
}

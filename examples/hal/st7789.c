#include "st7789.h"

enum { SLPOUT = 0x11, INVON = 0x21, DISPON = 0x29, CASET = 0x2A, RASET = 0x2B, RAMWR = 0x2C, COLMOD = 0x3A };

static void command(uint8_t code, const uint8_t *parameters, size_t count)
{
    port_set_dc(false);
    port_spi_write(&code, 1);
    port_set_dc(true);
    port_spi_write(parameters, count);
}

static void set_range(uint8_t code, int first, int count)
{
    int last = first + count - 1;
    const uint8_t range[] = {(uint8_t)(first >> 8), (uint8_t)first, (uint8_t)(last >> 8), (uint8_t)last};
    command(code, range, sizeof range);
}

void st7789_init(void)
{
    const uint8_t rgb565 = 0x55;
    port_set_reset(false);
    port_delay_ms(1);
    port_set_reset(true);
    port_delay_ms(120);
    command(SLPOUT, NULL, 0);
    port_delay_ms(5);
    command(COLMOD, &rgb565, 1);
    command(INVON, NULL, 0); /* the glass is IPS */
}

void st7789_fill(int x, int y, int width, int height, uint16_t colour)
{
    uint8_t row[2 * ST7789_SIDE];
    for (int i = 0; i < width; i++) {
        row[2 * i] = (uint8_t)(colour >> 8);
        row[2 * i + 1] = (uint8_t)colour;
    }
    set_range(CASET, x, width);
    set_range(RASET, y, height);
    command(RAMWR, NULL, 0);
    for (int i = 0; i < height; i++) {
        port_spi_write(row, 2 * (size_t)width);
    }
}

void st7789_show(void)
{
    command(DISPON, NULL, 0);
}

/* A small driver for a 240x240 ST7789 module. It knows nothing of panelsim. */
#ifndef ST7789_H
#define ST7789_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { ST7789_SIDE = 240 };

void st7789_init(void);
/* `colour` is RGB565. */
void st7789_fill(int x, int y, int width, int height, uint16_t colour);
void st7789_show(void);

/* What each board supplies. */
void port_set_reset(bool level);
void port_set_dc(bool level);
void port_spi_write(const uint8_t *bytes, size_t count);
void port_delay_ms(uint32_t milliseconds);

#endif

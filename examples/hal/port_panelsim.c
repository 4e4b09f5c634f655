/* The driver's port layer: the only file that differs from the firmware's. */
#include "port_panelsim.h"
#include "st7789.h"

panelsim *port_panel;

void port_set_reset(bool level)
{
    panelsim_set_pin(port_panel, "rst", level);
}

void port_set_dc(bool level)
{
    panelsim_set_pin(port_panel, "dc", level);
}

void port_spi_write(const uint8_t *bytes, size_t count)
{
    panelsim_spi_transfer(port_panel, bytes, NULL, count);
}

void port_delay_ms(uint32_t milliseconds)
{
    panelsim_delay(port_panel, milliseconds * PANELSIM_MS);
}

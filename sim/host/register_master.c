/* Addressed registers, over the 16-bit serial port or I2C. */
#include "sim/host/masters.h"

enum { READ_FLAG = 0x80 };

static panelsim_status check_port_address(panelsim *panel, uint8_t address)
{
    if (!command_bus_is(panel, &register_port_bus)) {
        return host_lacks_bus(panel, "a chip with addressed registers");
    }
    if (address & READ_FLAG) {
        return panel_fail(panel, "register %02Xh is out of reach: the serial port has 7 address bits", address);
    }
    return PANELSIM_OK;
}

static void send_byte(Pen *pen, Time period, unsigned byte)
{
    for (unsigned bit = 8; bit-- > 0;) {
        pen_set(pen, PIN_SCK | PIN_MOSI, byte >> bit & 1 ? PIN_MOSI : 0);
        pen_wait(pen, period - period / 2);
        pen_put(pen, PIN_SCK, true);
        pen_wait(pen, period / 2);
    }
}

/* Writes `*value`, or reads it if the header says so. */
static panelsim_status exchange_frame(panelsim *panel, unsigned header, uint8_t *value)
{
    const SerialPace *pace = serial_pace_of(panel);
    Pen pen;
    pen_start(&pen, panel);
    serial_select(&pen, pace, 0);
    send_byte(&pen, pace->period, header);
    if (header & READ_FLAG) {
        Time period = MAX(pace->period, shortest_even_period(&serial_timing_of(panel)->read));
        unsigned byte = 0;
        for (unsigned bit = 0; bit < 8; bit++) {
            byte = byte << 1 | serial_read_bit(&pen, period, PIN_MOSI);
        }
        *value = (uint8_t)byte;
    } else {
        send_byte(&pen, pace->period, *value);
    }
    pen_put(&pen, PIN_SCK, false);
    serial_deselect(&pen, pace);
    return pen_finish(&pen);
}

panelsim_status host_write_register(panelsim *panel, uint8_t address, uint8_t value)
{
    if (command_bus_is(panel, &i2c_bus)) {
        uint8_t bytes[] = {address, value};
        panel_power_up(panel);
        return panelsim_i2c_transfer(panel, i2c_address(&panel->ports[BUS_COMMAND]), bytes, sizeof bytes, NULL, 0);
    }
    panelsim_status status = check_port_address(panel, address);
    return status == PANELSIM_OK ? exchange_frame(panel, address, &value) : status;
}

panelsim_status host_read_register(panelsim *panel, uint8_t address, uint8_t *value)
{
    if (command_bus_is(panel, &i2c_bus)) {
        panel_power_up(panel);
        return panelsim_i2c_transfer(panel, i2c_address(&panel->ports[BUS_COMMAND]), &address, 1, value, 1);
    }
    panelsim_status status = check_port_address(panel, address);
    return status == PANELSIM_OK ? exchange_frame(panel, address | READ_FLAG, value) : status;
}

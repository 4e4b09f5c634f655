/* The host's clock, and its pins one at a time. */
#include <string.h>

#include "sim/host/masters.h"

panelsim_status panelsim_set_clock(panelsim *panel, uint32_t hertz)
{
    if (hertz == 0) {
        return panel_fail(panel, "the bus clock must be at least 1 Hz");
    }
    panel->host.clock_period = period_of(hertz);
    panel->host.pace.period = 0;
    return PANELSIM_OK;
}

static Time longest_of(const Limit *const *limits, size_t count)
{
    Time longest = TIME_NS;
    for (size_t i = 0; i < count; i++) {
        longest = MAX(longest, limits[i]->minimum);
    }
    return longest;
}

static Time serial_step(const SerialTiming *timing)
{
    const Limit *limits[] = {&timing->cs_setup,     &timing->cs_hold,    &timing->cs_setup_read,
                             &timing->cs_hold_read, &timing->cs_high,    &timing->dc_setup,
                             &timing->dc_hold,      &timing->data_setup, &timing->data_hold};
    Time period = MAX(shortest_even_period(&timing->write), shortest_even_period(&timing->read));
    return MAX(longest_of(limits, COUNT_OF(limits)), period - period / 2);
}

static Time parallel_step(const ParallelTiming *timing)
{
    const Limit *limits[] = {&timing->cs_setup, &timing->cs_setup_read, &timing->cs_setup_read_memory,
                             &timing->cs_hold,  &timing->cs_hold_read,  &timing->cs_wait,
                             &timing->dc_setup, &timing->dc_hold,       &timing->data_setup,
                             &timing->data_hold};
    Time period = MAX(shortest_even_period(&timing->write),
                      MAX(shortest_even_period(&timing->read), shortest_even_period(&timing->read_memory)));
    return MAX(longest_of(limits, COUNT_OF(limits)), period - period / 2);
}

/* The time between two changes of these pins that keeps every limit of their bus, so that a driver which toggles pins
 * with no delays of its own is as legal as on a slow processor. 0 for pins of no such bus. */
static Time step_for(const panelsim *panel, Pins pins)
{
    const Port *i2c_port = i2c_port_of(panel);
    const BusSpec *command_bus = panel->ports[BUS_COMMAND].spec;
    if (i2c_port && pins & i2c_port->spec->pins) {
        const I2cTiming *timing = ((const I2cConfig *)i2c_port->spec->config)->timing;
        const Limit *limits[] = {&timing->start_setup, &timing->start_hold, &timing->stop_setup, &timing->bus_free};
        return MAX(longest_of(limits, COUNT_OF(limits)), (shortest_even_period(&timing->clock) + 1) / 2);
    }
    if (!command_bus || !(pins & command_bus->pins)) {
        return 0;
    }
    if (command_bus_is(panel, &parallel_bus)) {
        return parallel_step(((const ParallelConfig *)command_bus->config)->timing);
    }
    return host_has_spi(panel) ? serial_step(serial_timing_of(panel)) : 0;
}

static bool find_pin(panelsim *panel, const char *name, PinMatch *match)
{
    if (!name) {
        return FAIL(&panel->error, "a pin's name is NULL");
    }
    Host *host = &panel->host;
    KnownPin *known = host->known_pins;
    for (; known < host->known_pins + host->known_count; known++) {
        if (known->name[0] == name[0] && strcmp(known->name, name) == 0) {
            *match = known->match;
            return true;
        }
    }
    if (!pinout_match(&panel->pinout, name, match, &panel->error)) {
        return false;
    }
    if (host->known_count < COUNT_OF(host->known_pins) && strlen(name) < sizeof known->name) {
        memcpy(known->name, name, strlen(name) + 1);
        known->match = *match;
        host->known_count++;
    }
    return true;
}

panelsim_status panelsim_set_pin(panelsim *panel, const char *name, uint32_t value)
{
    PinMatch match;
    if (!find_pin(panel, name, &match)) {
        return PANELSIM_ERROR;
    }
    if (match.pin->direction == PIN_OUTPUT) {
        return panel_fail(panel, "%s is an output of the panel, so it cannot be set", match.pin->name);
    }
    unsigned width = pins_count(match.mask);
    if (width > 1 && width < 32 && value >> width) {
        return panel_fail(panel, "%Xh does not fit the %u lines of %s", value, width, match.pin->name);
    }
    Time step = step_for(panel, match.mask);
    panelsim_status status = step ? host_send_unsent(panel) : PANELSIM_OK;
    if (status != PANELSIM_OK) {
        return status;
    }
    Host *host = &panel->host;
    /* Port layers pass a register's masked bit as it is. */
    Pins levels = pins_scatter(width == 1 ? value != 0 : value, match.mask);
    Time time = panel_now(panel);
    /* A driver begins by setting up its port. Those levels are the ones that the panel powers up with, not edges. */
    bool is_set_up = !panel->state.is_powered && !(host->set_before & match.mask);
    if (step && !is_set_up && (panel->state.inputs ^ levels) & match.mask) {
        time = host->last_change = MAX(time, host->last_change + step);
    }
    host->set_before |= match.mask;
    if (match.mask == PIN_CS) {
        host->program_sets_cs = true;
        host->program_holds_cs_low = !levels;
        host->is_selecting = false;
    }
    return panel_drive(panel, time, match.mask, levels);
}

int32_t panelsim_get_pin(panelsim *panel, const char *name)
{
    PinMatch match;
    return find_pin(panel, name, &match) ? (int32_t)pins_gather(panel_wires(panel), match.mask) : -1;
}

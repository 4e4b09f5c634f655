/* A panel's power, time, pins and surroundings. */
#include "sim/panel.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

#include "sim/support/units.h"

panelsim_status panel_fail(panelsim *panel, const char *format, ...)
{
    Error error;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error.text, sizeof error.text, format, arguments);
    va_end(arguments);
    panel->error = error;
    return PANELSIM_ERROR;
}

const char *panelsim_error(const panelsim *panel)
{
    return panel->error.text;
}

void panel_power_up(panelsim *panel)
{
    if (LIKELY(panel->state.is_powered)) {
        return;
    }
    panel->state.is_powered = true;
    for (Port *port = panel->ports; port < panel->ports + BUS_ROLE_COUNT; port++) {
        if (port->spec) {
            port->spec->kind->power_on(port, panel->state.inputs);
        }
    }
    panel->model->power_on(panel->chip, panel->state.inputs, panel->starts_running);
    if (panel->state.has_temperature) {
        panel->model->set_temperature(panel->chip, 0, panel->state.celsius);
    }
    if (panel->listens.pins) {
        observers_hear_wires(panel, 0);
    }
}

panelsim_status panelsim_start_running(panelsim *panel)
{
    if (panel->state.is_powered) {
        return panel_fail(panel, "a panel can start running only before its first traffic");
    }
    panel->starts_running = true;
    return PANELSIM_OK;
}

void panelsim_set_resolution(panelsim *panel, panelsim_time resolution, bool sampled)
{
    panel->resolution = CLAMP(resolution, 0, TIME_S);
    panel->is_sampled = sampled;
}

panelsim_time panelsim_now(const panelsim *panel)
{
    return panel_now(panel);
}

panelsim_status panelsim_delay(panelsim *panel, panelsim_time duration)
{
    if (duration < 0) {
        return panel_fail(panel, "a delay cannot be negative");
    }
    return panel_wait_until(panel, panel_now(panel) + MIN(duration, TIME_LIMIT + 1));
}

bool panelsim_is_stopped(const panelsim *panel)
{
    return panel->stop_requested || panel_now(panel) >= panel->stop_time;
}

/* ---- Pins ---- */

bool panel_tie(panelsim *panel, const char *name, int64_t value, Pins *tied, Error *error)
{
    PinMatch match;
    if (!pinout_match(&panel->pinout, name, &match, error)) {
        return false;
    }
    if (match.pin->direction == PIN_OUTPUT) {
        return FAIL(error, "%s is an output of the panel", match.pin->name);
    }
    int64_t highest = pins_gather(match.mask, match.mask);
    if (value < 0 || value > highest) {
        return FAIL(error, "the level of %s must be 0 %s %" PRId64, name, highest == 1 ? "or" : "to", highest);
    }
    panel->state.inputs = (panel->state.inputs & ~match.mask) | pins_scatter((uint32_t)value, match.mask);
    if (tied) {
        *tied |= match.mask;
    }
    return true;
}

void panel_watch_pins(panelsim *panel, Pins pins, bool watched)
{
    panel->state.watched = watched ? panel->state.watched | pins : panel->state.watched & ~pins;
}

uint64_t panelsim_pin_mask(const panelsim *panel, const char *name)
{
    PinMatch match;
    return name && pinout_match(&panel->pinout, name, &match, NULL) ? match.mask : 0;
}

uint64_t panelsim_inputs(const panelsim *panel)
{
    return panel->state.inputs;
}

Outputs panel_outputs(panelsim *panel)
{
    panel_power_up(panel);
    Outputs all = panel->model->outputs ? panel->model->outputs(panel->chip, panel_now(panel)) : (Outputs){0};
    for (const Port *port = panel->ports; port < panel->ports + BUS_ROLE_COUNT; port++) {
        if (port->spec && port->spec->kind->outputs) {
            Outputs more = port->spec->kind->outputs(port);
            all.levels |= more.levels;
            all.driven |= more.driven;
        }
    }
    return all;
}

uint64_t panelsim_outputs(panelsim *panel, uint64_t *driven)
{
    Outputs outputs = panel_outputs(panel);
    if (driven) {
        *driven = outputs.driven;
    }
    return outputs.levels;
}

Pins panel_wires(panelsim *panel)
{
    Outputs outputs = panel_outputs(panel);
    return (panel->state.inputs & ~outputs.driven) | outputs.levels;
}

panelsim_time panelsim_next_output_change(panelsim *panel)
{
    panel_power_up(panel);
    Time now = panel_now(panel);
    Time next = panel->model->next_output_change ? panel->model->next_output_change(panel->chip, now) : TIME_NEVER;
    next = MIN(next, panel->state.scheduler.next_due);
    return MAX(next, now + 1);
}

static bool takes_stream(const panelsim *panel)
{
    for (size_t i = 0; i < panel->register_file_count; i++) {
        const Register *row = panel->register_files[i]->current.row;
        if (row && (row->flags & (REGISTER_STREAM | REGISTER_READ_ONLY)) == REGISTER_STREAM) {
            return true;
        }
    }
    return false;
}

Pins panel_pins_that_move_outputs(const panelsim *panel)
{
    const BusSpec *command = panel->ports[BUS_COMMAND].spec;
    const BusSpec *video = panel->ports[BUS_VIDEO].spec;
    Pins command_pins = command ? command->pins : 0;
    /* Video moves an output only through its syncs; and pixels never do, for as long as D/C stays high. */
    Pins harmless = video ? video->pins & ~command_pins & ~(PIN_VSYNC | PIN_HSYNC) : 0;
    if (command_pins & panel->state.inputs & PIN_DC && takes_stream(panel)) {
        harmless |= command_pins & ~(PIN_DC | PIN_RD | PIN_RW);
    }
    return (panel->pinout.in_use & ~harmless) | panel->state.watched;
}

panelsim_status panel_wait_for(panelsim *panel, Pins mask, Pins levels, Time patience)
{
    Time deadline = panel_now(panel) + MIN(patience, TIME_LIMIT);
    while ((panel_wires(panel) ^ levels) & mask) {
        Time next = panelsim_next_output_change(panel);
        if (next == TIME_NEVER) {
            return panel_fail(panel, "this wait can never end: nothing is due to change the pin");
        }
        if (next > deadline) {
            return panel_fail(panel, "this wait does not end: the pin has not changed in %s", time_text(patience).text);
        }
        panelsim_status status = panel_wait_until(panel, next);
        if (status != PANELSIM_OK) {
            return status;
        }
    }
    return PANELSIM_OK;
}

/* ---- The world around the panel ---- */

panelsim_status panelsim_touch(panelsim *panel, const int *points, size_t count)
{
    if (!panel->model->touch) {
        return panel_fail(panel, "%s has no touch sensor", panel->name);
    }
    if (count > MAX_FINGERS) {
        return panel_fail(panel, "the touch sensor takes at most %d fingers", MAX_FINGERS);
    }
    if (count && !points) {
        return panel_fail(panel, "panelsim_touch() was given no points");
    }
    Stimulus stimulus = {.kind = STIMULUS_TOUCH, .fingers.count = count};
    for (size_t i = 0; i < count; i++) {
        int x = stimulus.fingers.at[i].x = points[2 * i];
        int y = stimulus.fingers.at[i].y = points[2 * i + 1];
        if (x < 0 || y < 0 || x >= panel->glass.width || y >= panel->glass.height) {
            return panel_fail(panel, "the finger at %d,%d is off the glass, which is %dx%d", x, y, panel->glass.width,
                              panel->glass.height);
        }
    }
    return panel_apply(panel, &stimulus);
}

panelsim_status panelsim_set_temperature(panelsim *panel, double celsius)
{
    if (!(celsius >= COLDEST_CELSIUS && celsius <= HOTTEST_CELSIUS)) {
        return panel_fail(panel, "the temperature must be from %d to %d degrees Celsius", COLDEST_CELSIUS,
                          HOTTEST_CELSIUS);
    }
    return panel_apply(panel, &(Stimulus){.kind = STIMULUS_TEMPERATURE, .celsius = celsius});
}

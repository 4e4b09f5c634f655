#include "sim/host/pen.h"

#include "sim/support/units.h"

void pen_start(Pen *pen, panelsim *panel)
{
    if (!panel->state.is_powered) {
        panel_power_up(panel);
    }
    pen->panel = panel;
    pen->status = PANELSIM_OK;
    pen->time = panel_now(panel);
    pen->levels = panel->state.inputs;
    pen->count = 0;
}

void pen_flush(Pen *pen)
{
    if (pen->count && pen_is_ok(pen)) {
        Stimulus stimulus = {.kind = STIMULUS_PINS, .pins = {pen->samples, pen->count}};
        pen->status = panel_apply(pen->panel, &stimulus);
    }
    pen->count = 0;
}

void pen_set(Pen *pen, Pins mask, Pins levels)
{
    levels = (pen->levels & ~mask) | (levels & mask);
    if (levels == pen->levels) {
        return;
    }
    if (pen->count == PEN_SAMPLES) {
        pen_flush(pen);
    }
    pen->levels = levels;
    pen->samples[pen->count++] = (Sample){pen->time, levels};
}

/* Fails the pen unless `count` such steps fit into the longest run. */
static bool has_time_for(Pen *pen, size_t count, Time step)
{
    Time duration = 0;
    if (pen_is_ok(pen) && (__builtin_mul_overflow(count, step, &duration) || duration > TIME_LIMIT - pen->time)) {
        pen->status = panel_fail(pen->panel, "at this clock the transfer would end after %s, the longest run",
                                 time_text(TIME_LIMIT).text);
    }
    return pen_is_ok(pen);
}

void pen_wait(Pen *pen, Time duration)
{
    if (has_time_for(pen, 1, duration)) {
        pen->time += duration;
    }
}

static void catch_up(Pen *pen)
{
    pen_flush(pen);
    if (pen_is_ok(pen) && pen->time > panel_now(pen->panel)) {
        pen->status = panel_wait_until(pen->panel, pen->time);
    }
}

Outputs pen_look(Pen *pen)
{
    catch_up(pen);
    return panel_outputs(pen->panel);
}

static void send_as_pins(Pen *pen, const Burst *burst)
{
    const Port *port = &pen->panel->ports[BUS_COMMAND];
    for (size_t i = 0; i < burst->count && pen_is_ok(pen); i++) {
        if (pen->count + BURST_MAX_SAMPLES_PER_WORD > PEN_SAMPLES) {
            pen_flush(pen);
        }
        pen->count += port->spec->kind->expand(port, burst, i, pen->levels, pen->samples + pen->count);
        pen->levels = pen->samples[pen->count - 1].levels;
    }
    pen_flush(pen);
}

static void send_word_by_word(Pen *pen, Burst burst)
{
    for (; burst.count && pen_is_ok(pen); burst_skip(&burst, 1)) {
        Burst word = burst;
        word.count = 1;
        pen->status = panel_apply_burst(pen->panel, BUS_COMMAND, &word);
    }
}

void pen_send(Pen *pen, Burst burst, Time after_latch)
{
    pen_flush(pen);
    if (burst.count == 0 || !has_time_for(pen, burst.count, burst.period)) {
        return;
    }
    burst.first = pen->time + burst.period - after_latch;
    pen->time += (Time)burst.count * burst.period;
    if (pen->panel->level == LEVEL_PINS) {
        send_as_pins(pen, &burst);
    } else if (pen->panel->level == LEVEL_WORDS) {
        send_word_by_word(pen, burst);
    } else {
        pen->status = panel_apply_burst(pen->panel, BUS_COMMAND, &burst);
    }
    pen->levels = pen->panel->state.inputs;
}

panelsim_status pen_finish(Pen *pen)
{
    catch_up(pen);
    pen->panel->host.last_change = pen->time;
    return pen->status;
}

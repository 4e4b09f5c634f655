#include "traces/writers/vcd_writer.h"

#include <stdlib.h>
#include <string.h>

#include "sim/support/units.h"

enum {
    FIRST_CODE = '%', /* after '#' and '$', which some readers take for a time or a keyword */
    BUFFER_SIZE = 1 << 16,
    LONGEST_STEP = 24 + 64 * 3,
    PAUSE_LIMIT = 5000000 /* changes of the outputs while the inputs rest */
};

typedef struct {
    Time time;
    Pins levels, driven;
} Moment;

struct VcdWriter {
    Observer observer;
    panelsim *panel;
    FILE *stream;
    Pins recorded, outputs;
    Time unit;

    bool has_begun;
    Time time;
    int64_t tick;
    Pins levels, floating;
    Moment first;
    Pins moved;
    long opening_from, opening_to; /* in the stream; negative if it cannot be written again */
    Time pause_began;
    int pause_changes;
    size_t used;
    char buffer[BUFFER_SIZE];
};

/* sigrok makes a sample of every tick, so the unit is no finer than the bus needs. */
static Time choose_unit(const panelsim *panel)
{
    const BusSpec *video = panel->ports[BUS_VIDEO].spec;
    return video && strncmp(video->name, "lvds", 4) == 0 ? TIME_NS / 100 : TIME_NS;
}

/* Buses are written line by line, since sigrok reads no vectors. */
static void declare_pin(VcdWriter *writer, const PinSpec *pin, Pins wanted)
{
    int first = __builtin_ctzll(pin->mask);
    for (Pins rest = pin->mask & wanted & ~writer->recorded; rest; rest &= rest - 1) {
        int bit = __builtin_ctzll(rest);
        fprintf(writer->stream, "$var wire 1 %c %s", FIRST_CODE + bit, pin->name);
        if (pins_count(pin->mask) > 1) {
            fprintf(writer->stream, "%d", bit - first);
        }
        fputs(" $end\n", writer->stream);
        writer->recorded |= PIN(bit);
        writer->outputs |= pin->direction == PIN_OUTPUT ? PIN(bit) : 0;
    }
}

static void write_header(VcdWriter *writer, Pins wanted)
{
    writer->recorded = 0;
    const panelsim *panel = writer->panel;
    fputs("$version panelsim " PANELSIM_VERSION " $end\n", writer->stream);
    if (panel->is_sampled && panel->resolution > 0) {
        /* In sigrok's words, so that a reader knows how far to trust the times. */
        fprintf(writer->stream, "$comment Acquisition with all channels at %s $end\n",
                frequency_text((double)TIME_S / (double)panel->resolution).text);
    }
    fprintf(writer->stream, "$timescale %s $end\n$scope module panel $end\n", writer->unit == TIME_NS ? "1ns" : "10ps");
    for (size_t i = 0; i < panel->pinout.count; i++) {
        declare_pin(writer, &panel->pinout.pins[i], wanted);
    }
    fputs("$upscope $end\n$enddefinitions $end\n", writer->stream);
}

static void flush(VcdWriter *writer)
{
    fwrite(writer->buffer, 1, writer->used, writer->stream);
    writer->used = 0;
}

/* Changes less than a unit apart keep their order: the later one moves to the next tick. */
static void write_time(VcdWriter *writer, Time time)
{
    writer->time = time;
    writer->tick = MAX((time + writer->unit / 2) / writer->unit, writer->tick + 1);
    char digits[20];
    size_t count = 0;
    for (int64_t rest = writer->tick; rest || !count; rest /= 10) {
        digits[count++] = (char)('0' + rest % 10);
    }
    writer->buffer[writer->used++] = '#';
    while (count) {
        writer->buffer[writer->used++] = digits[--count];
    }
    writer->buffer[writer->used++] = '\n';
}

/* A month's wait takes no time, but TE alone would fill gigabytes. */
static void watch_pause(VcdWriter *writer, Time time, bool has_input)
{
    if (has_input && writer->pause_changes <= PAUSE_LIMIT) {
        writer->pause_began = time;
        writer->pause_changes = 0;
    } else if (++writer->pause_changes > PAUSE_LIMIT) {
        panel_request_stop(writer->panel);
    }
}

static void write_levels(VcdWriter *writer, Pins pins, Pins levels, Pins floating)
{
    for (; pins; pins &= pins - 1) {
        int bit = __builtin_ctzll(pins);
        writer->buffer[writer->used++] = "01z"[floating & PIN(bit) ? 2 : levels >> bit & 1];
        writer->buffer[writer->used++] = (char)(FIRST_CODE + bit);
        writer->buffer[writer->used++] = '\n';
    }
}

/* The header and the first levels. */
static void write_opening(VcdWriter *writer, Pins wanted)
{
    write_header(writer, wanted);
    writer->tick = -1;
    write_time(writer, writer->first.time);
    write_levels(writer, writer->recorded, writer->first.levels, writer->outputs & ~writer->first.driven);
    flush(writer);
}

static void on_pins(void *context, Time time, Pins levels, Pins driven)
{
    VcdWriter *writer = context;
    bool is_first = !writer->has_begun;
    if (is_first) {
        writer->has_begun = true;
        writer->first = (Moment){time, levels, driven};
        /* Standard output may be open for appending, where seeking has no effect. */
        writer->opening_from = writer->stream == stdout ? -1 : ftell(writer->stream);
        write_opening(writer, writer->panel->pinout.in_use);
        writer->opening_to = ftell(writer->stream);
    }
    Pins floating = writer->outputs & ~driven;
    levels &= ~floating;
    Pins changed = is_first ? 0 : writer->recorded & ((levels ^ writer->levels) | (floating ^ writer->floating));
    watch_pause(writer, time, is_first || changed & ~writer->outputs);
    if (changed && time > writer->time) {
        write_time(writer, time);
    }
    write_levels(writer, changed, levels, floating);
    writer->moved |= changed;
    writer->levels = levels;
    writer->floating = floating;
    if (writer->used > BUFFER_SIZE - LONGEST_STEP) {
        flush(writer);
    }
}

/* Which buses a run uses is known only at its end. Then the opening is written again without the others, and padded. */
static void drop_idle_buses(VcdWriter *writer)
{
    const panelsim *panel = writer->panel;
    Pins busy = 0, idle = 0;
    for (const Port *port = panel->ports; port < panel->ports + BUS_ROLE_COUNT; port++) {
        Pins pins = port->spec ? port->spec->pins : 0;
        *(pins & ~busy & writer->moved ? &busy : &idle) |= pins;
    }
    Pins dropped = idle & ~busy & writer->recorded;
    if (busy && dropped && writer->opening_from >= 0 && fseek(writer->stream, writer->opening_from, SEEK_SET) == 0) {
        write_opening(writer, writer->recorded & ~dropped);
        fprintf(writer->stream, "%*s\n", (int)(writer->opening_to - ftell(writer->stream) - 1), "");
        fseek(writer->stream, 0, SEEK_END);
    }
}

VcdWriter *vcd_writer_open(panelsim *panel, FILE *stream, Error *error)
{
    VcdWriter *writer = calloc(1, sizeof *writer);
    if (!writer) {
        error_set(error, "out of memory");
        return NULL;
    }
    writer->observer = (Observer){.context = writer, .on_pins = on_pins, .alarm = TIME_NEVER};
    writer->panel = panel;
    writer->stream = stream;
    writer->unit = choose_unit(panel);
    writer->time = writer->tick = -1;
    panel_add_observer(panel, &writer->observer);
    return writer;
}

bool vcd_writer_check(const VcdWriter *writer, Error *error)
{
    return !writer || writer->pause_changes <= PAUSE_LIMIT ||
           FAIL(error,
                "--vcd: in the pause that begins at %s, the panel's outputs change more often than the limit of %d "
                "times; shorten the pause, or end the run with --until",
                time_text(writer->pause_began).text, PAUSE_LIMIT);
}

void vcd_writer_finish(VcdWriter *writer)
{
    if (!writer) {
        return;
    }
    panelsim *panel = writer->panel;
    if (!writer->has_begun) {
        on_pins(writer, 0, panel_wires(panel), panel_outputs(panel).driven);
    }
    /* sigrok shows a change only once a later time follows it. */
    write_time(writer, panel_now(panel));
    flush(writer);
    drop_idle_buses(writer);
    panel_remove_observer(panel, &writer->observer);
    free(writer);
}

#include "traces/writers/script_writer.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "sim/bus/decoders.h"
#include "sim/bus/video.h"
#include "traces/writers/data_lines.h"
#include "traces/writers/frame_files.h"

/* Shorter gaps, and the time by which the script's host is faster than the sender, add up until they make one. */
#define SHORTEST_WAIT (100 * TIME_US)
/* A `video` statement has its own vertical blanking. */
#define LONGEST_BLANKING (5 * TIME_MS)

enum { DATA_ROOM = 6 << 16, PARAMETERS_IN_LINE = 16 };

struct ScriptWriter {
    Observer observer;
    panelsim *panel;
    FILE *stream;
    bool has_begun;
    Time written_until; /* the statements so far stand for the run up to here */
    Time last_word;
    bool is_exact; /* even a short gap matters, as around a pulse on the reset or backlight pin */

    /* Held back, so that it can be written in the fewest lines. */
    bool has_command, is_reply;
    uint8_t command;
    unsigned word_bytes;
    size_t data_size;
    uint8_t data[DATA_ROOM];
    FrameFiles frames;
    int next_row; /* of the video frame that is coming in */
};

static const char *name_of_code(const ScriptWriter *writer, uint8_t code)
{
    const panelsim *panel = writer->panel;
    const Register *row = panel->register_file_count ? panel->register_files[0]->row_of[code] : NULL;
    return row ? row->name : "unknown";
}

static void flush_data(ScriptWriter *writer)
{
    FILE *out = writer->stream;
    if (writer->has_command) {
        fprintf(out, "cmd %02X", writer->command);
        if (writer->word_bytes == 1 && writer->data_size <= PARAMETERS_IN_LINE) {
            write_hex_bytes(out, writer->data, writer->data_size);
            writer->data_size = 0;
        }
        fprintf(out, "  # %s\n", name_of_code(writer, writer->command));
    }
    if (writer->data_size && writer->is_reply) {
        fputs("# read", out);
        write_hex_bytes(out, writer->data, MIN(writer->data_size, PARAMETERS_IN_LINE));
        fputs(writer->data_size > PARAMETERS_IN_LINE ? " ...\n" : "\n", out);
    } else if (writer->data_size) {
        write_data_lines(out, writer->data, writer->data_size / writer->word_bytes, writer->word_bytes);
    }
    writer->has_command = writer->is_reply = false;
    writer->data_size = 0;
}

static void write_wait(ScriptWriter *writer, Time gap)
{
    static const struct {
        const char *name;
        Time length;
    } units[] = {{"ms", TIME_MS}, {"us", TIME_US}, {"ns", TIME_NS}};
    size_t unit = gap >= TIME_S ? 0 : gap >= SHORTEST_WAIT ? 1 : 2;
    Time count = (gap + units[unit].length - 1) / units[unit].length;
    for (; unit > 0 && count % 1000 == 0; unit--) {
        count /= 1000;
    }
    fprintf(writer->stream, "wait %" PRId64 "%s\n", count, units[unit].name);
}

static void pass_time(ScriptWriter *writer, Time time)
{
    Time gap = time - writer->written_until;
    if (gap >= SHORTEST_WAIT || (writer->is_exact && gap > 0)) {
        flush_data(writer);
        write_wait(writer, gap);
        writer->written_until = time;
    }
    writer->last_word = time;
    writer->is_exact = false;
}

static void write_pins(ScriptWriter *writer, Pins levels, Pins changed)
{
    const panelsim *panel = writer->panel;
    for (size_t role = 0; role < BUS_ROLE_COUNT; role++) {
        changed &= panel->ports[role].spec ? ~panel->ports[role].spec->pins : ~(Pins)0;
    }
    for (size_t i = 0; i < panel->pinout.count; i++) {
        const PinSpec *pin = &panel->pinout.pins[i];
        if (pin->mask & changed && pin->direction == PIN_INPUT) {
            fprintf(writer->stream, "pin %s %X\n", pin->name, pins_gather(levels, pin->mask));
        }
    }
}

/* Waits for the first traffic, since only then is it known how the panel starts. */
static void begin(ScriptWriter *writer, Pins first_levels)
{
    const panelsim *panel = writer->panel;
    if (writer->has_begun) {
        return;
    }
    writer->has_begun = true;
    fprintf(writer->stream, "# Saved by panelsim " PANELSIM_VERSION ". Replay it with: --panel %.*s",
            (int)strcspn(panel->name, "\r\n"), panel->name);
    const char *separator = " --bus ";
    for (size_t role = 0; role < BUS_TOUCH; role++) {
        if (panel->ports[role].spec) {
            fprintf(writer->stream, "%s%s", separator, panel->ports[role].spec->name);
            separator = ",";
        }
    }
    fputs(panel->starts_running ? "\nstart running\n" : "\n", writer->stream);
    write_pins(writer, first_levels, first_levels ^ pinout_resting_levels(&panel->pinout));
}

static void begin_statement(ScriptWriter *writer, Time time)
{
    begin(writer, panelsim_inputs(writer->panel));
    flush_data(writer);
    frame_files_flush(&writer->frames, writer->stream);
    pass_time(writer, time);
}

/* At the default clock, and not more than it really takes. */
static Time script_word_time(const panelsim *panel)
{
    const BusSpec *bus = panel->ports[BUS_COMMAND].spec;
    if (bus->kind == &serial_bus) {
        return CHAR_BIT * period_of(((const SerialConfig *)bus->config)->default_hertz);
    }
    return bus->kind == &parallel_bus ? period_of(((const ParallelConfig *)bus->config)->default_hertz) : 0;
}

static void hold_words(ScriptWriter *writer, const Traffic *traffic)
{
    bool is_reply = traffic->kind == TRAFFIC_READ;
    unsigned word_bytes = MAX(traffic->word_bytes, 1);
    if (!writer->has_begun || is_reply != writer->is_reply || (writer->data_size && word_bytes != writer->word_bytes)) {
        begin_statement(writer, traffic->time);
    }
    if (writer->is_exact || traffic->time - writer->last_word >= SHORTEST_WAIT) {
        pass_time(writer, traffic->time);
    }
    for (size_t done = 0, size = traffic->count * word_bytes; done < size;) {
        if (writer->data_size == DATA_ROOM) {
            flush_data(writer);
        }
        size_t part = MIN(size - done, DATA_ROOM - writer->data_size);
        memcpy(writer->data + writer->data_size, traffic->bytes + done, part);
        writer->data_size += part;
        writer->word_bytes = word_bytes;
        writer->is_reply = is_reply;
        done += part;
    }
    writer->last_word = traffic->time + (Time)(traffic->count - 1) * traffic->period;
    Time taken = is_reply ? 0 : (Time)traffic->count * script_word_time(writer->panel);
    writer->written_until = MAX(writer->written_until, MIN(writer->written_until + taken, writer->last_word));
}

static void take_video_line(ScriptWriter *writer, const Traffic *line)
{
    const VideoSettings *settings = video_settings(&writer->panel->ports[BUS_VIDEO]);
    FrameFiles *frames = &writer->frames;
    if (line->row < writer->next_row) { /* the frame before had too few lines */
        frame_files_end_frame(frames, writer->stream);
    }
    if (!frames->repeats || line->time > writer->written_until) {
        begin_statement(writer, line->time);
    }
    if (frames->incoming.width != settings->width || frames->incoming.height != settings->height) {
        frame_files_set_size(frames, settings->width, settings->height);
    }
    frame_files_take_line(frames, line->row, line->bytes, line->count);
    writer->next_row = (line->row + 1) % settings->height;
    if (writer->next_row == 0) {
        frame_files_end_frame(frames, writer->stream);
    }
    writer->written_until = line->time + LONGEST_BLANKING;
}

static void on_traffic(void *context, const Traffic *traffic)
{
    ScriptWriter *writer = context;
    switch (traffic->kind) {
    case TRAFFIC_COMMAND:
        begin_statement(writer, traffic->time);
        writer->has_command = true;
        writer->command = traffic->code;
        break;
    case TRAFFIC_DATA:
    case TRAFFIC_READ:
        hold_words(writer, traffic);
        break;
    case TRAFFIC_REGISTER_WRITE:
        begin_statement(writer, traffic->time);
        fprintf(writer->stream, "reg %02X %02X  # %s\n", traffic->code, traffic->bytes[0],
                name_of_code(writer, traffic->code));
        break;
    case TRAFFIC_I2C_WRITE:
        if (traffic->count > 1) { /* a pointer alone only prepares a read */
            begin_statement(writer, traffic->time);
            fprintf(writer->stream, "i2c %02X write", traffic->code);
            write_hex_bytes(writer->stream, traffic->bytes, traffic->count);
            fputc('\n', writer->stream);
        }
        break;
    case TRAFFIC_VIDEO_LINE:
        take_video_line(writer, traffic);
        break;
    case TRAFFIC_PINS:
        begin(writer, traffic->levels ^ traffic->changed);
        writer->is_exact = true;
        begin_statement(writer, traffic->time);
        write_pins(writer, traffic->levels, traffic->changed);
        writer->is_exact = true;
        break;
    }
}

static void on_stimulus(void *context, const Stimulus *stimulus)
{
    ScriptWriter *writer = context;
    if (stimulus->kind == STIMULUS_TEMPERATURE) {
        begin_statement(writer, panel_now(writer->panel));
        fprintf(writer->stream, "temperature %g\n", stimulus->celsius);
    } else if (stimulus->kind == STIMULUS_TOUCH) {
        begin_statement(writer, panel_now(writer->panel));
        fputs(stimulus->fingers.count ? "touch" : "release", writer->stream);
        for (size_t i = 0; i < stimulus->fingers.count; i++) {
            fprintf(writer->stream, " %d %d", stimulus->fingers.at[i].x, stimulus->fingers.at[i].y);
        }
        fputc('\n', writer->stream);
    }
}

ScriptWriter *script_writer_open(panelsim *panel, FILE *stream, const char *path, PictureSaver *save_picture,
                                 Error *error)
{
    ScriptWriter *writer = calloc(1, sizeof *writer);
    if (!writer) {
        error_set(error, "out of memory");
        return NULL;
    }
    writer->observer =
        (Observer){.context = writer, .on_traffic = on_traffic, .on_stimulus = on_stimulus, .alarm = TIME_NEVER};
    writer->panel = panel;
    writer->stream = stream;
    frame_files_init(&writer->frames, path, save_picture);
    panel_add_observer(panel, &writer->observer);
    return writer;
}

bool script_writer_finish(ScriptWriter *writer, Error *error)
{
    if (!writer) {
        return true;
    }
    begin_statement(writer, panel_now(writer->panel));
    bool is_whole = !writer->frames.has_failed || FAIL(error, "%s", writer->frames.error.text);
    script_writer_abandon(writer);
    return is_whole;
}

void script_writer_abandon(ScriptWriter *writer)
{
    if (writer) {
        panel_remove_observer(writer->panel, &writer->observer);
        frame_files_free(&writer->frames);
        free(writer);
    }
}

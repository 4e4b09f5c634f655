/* Commands, data and reads on the 3-line and 4-line serial buses, in mode 0. */
#include <string.h>

#include "sim/bus/serial_state.h"
#include "sim/host/masters.h"

/* Longer transfers gain nothing from the direct way, and shorter ones cannot overflow a time. */
enum { DIRECT_MAX_BYTES = 65536 };

static Serial *decoder_of(const panelsim *panel)
{
    return panel->ports[BUS_COMMAND].state;
}

const SerialTiming *serial_timing_of(const panelsim *panel)
{
    if (command_bus_is(panel, &register_port_bus)) {
        return ((const RegisterPortConfig *)command_bus_config(panel))->timing;
    }
    return ((const SerialConfig *)command_bus_config(panel))->timing;
}

SerialPace serial_pace_at(const SerialTiming *timing, Time period)
{
    Time half = period / 2;
    Time longest_hold = MAX(MAX(timing->cs_hold.minimum, timing->cs_hold_read.minimum), timing->dc_hold.minimum);
    Time longest_setup = MAX(MAX(timing->cs_setup.minimum, timing->cs_setup_read.minimum), timing->dc_setup.minimum);
    return (SerialPace){.period = period,
                        .gap = MAX(timing->cs_high.minimum, half),
                        .lead = MAX(longest_setup - half, half),
                        .dc_wait = MAX(MAX(timing->dc_hold.minimum - half, timing->dc_setup.minimum - 7 * period), 0),
                        .tail = MAX(longest_hold - half, half)};
}

const SerialPace *serial_pace_of(panelsim *panel)
{
    if (UNLIKELY(panel->host.pace.period == 0)) {
        const void *config = command_bus_config(panel);
        uint32_t hertz = command_bus_is(panel, &serial_bus) ? ((const SerialConfig *)config)->default_hertz
                                                            : ((const RegisterPortConfig *)config)->default_hertz;
        panel->host.pace = serial_pace_at(serial_timing_of(panel), host_clock_period(panel, hertz));
    }
    return &panel->host.pace;
}

void serial_deselect(Pen *pen, const SerialPace *pace)
{
    pen_wait(pen, pace->tail);
    pen_put(pen, PIN_CS, true);
    pen->panel->host.is_selecting = false;
}

void serial_select(Pen *pen, const SerialPace *pace, Pins idle)
{
    if (!(pen->levels & PIN_CS)) {
        pen_wait(pen, pace->period / 2);
        serial_deselect(pen, pace);
    }
    if ((pen->levels & PIN_SCK) != idle) {
        pen_wait(pen, pace->gap);
        pen_set(pen, PIN_SCK, idle);
    }
    pen_wait(pen, pace->gap);
    pen_put(pen, PIN_CS, false);
    pen_wait(pen, pace->lead);
}

bool serial_read_bit(Pen *pen, Time period, Pins pin)
{
    pen_put(pen, PIN_SCK, false);
    pen_wait(pen, period - period / 2);
    bool level = pen_look(pen).levels & pin;
    pen_put(pen, PIN_SCK, true);
    pen_wait(pen, period / 2);
    return level;
}

/* ---- Transactions ---- */

static void begin(Pen *pen)
{
    serial_select(pen, serial_pace_of(pen->panel), 0);
}

static void send(Pen *pen, bool is_data, const uint8_t *words, size_t count)
{
    const Serial *serial = decoder_of(pen->panel);
    const SerialPace *pace = serial_pace_of(pen->panel);
    pen_flush(pen);
    if (serial->delivery.is_replying) {
        /* A command that can be both read and written: a pulse on chip select ends the reply, and is only a pause. */
        pen_put(pen, PIN_SCK, false);
        begin(pen);
    }
    Burst burst = {.period = serial_word_clocks(serial, is_data) * pace->period,
                   .count = count,
                   .words = words,
                   .word_bytes = is_data ? serial_word_bytes(serial) : 1,
                   .framing = is_data ? PIN_DC : 0};
    pen_send(pen, burst, pace->period / 2);
    if (!is_data) {
        pen_wait(pen, pace->dc_wait);
    }
}

static void end(Pen *pen)
{
    Host *host = &pen->panel->host;
    const SerialPace *pace = serial_pace_of(pen->panel);
    pen_put(pen, PIN_SCK, false);
    if (decoder_of(pen->panel)->delivery.is_replying) {
        host->is_selecting = true;
    } else if (host->program_holds_cs_low) {
        pen_wait(pen, pace->tail);
    } else {
        serial_deselect(pen, pace);
    }
}

static panelsim_status read_reply(panelsim *panel, uint8_t *bytes, size_t count)
{
    const SerialConfig *config = command_bus_config(panel);
    const Serial *serial = decoder_of(panel);
    if (!config->reply_pin) {
        return panel_fail(panel, "%s cannot be read over %s", panel->name, panel->ports[BUS_COMMAND].spec->name);
    }
    Pen pen;
    pen_start(&pen, panel);
    Time period = MAX(serial_pace_of(panel)->period, shortest_even_period(&config->timing->read));
    memset(bytes, 0, count);
    if (!serial->delivery.is_replying) {
        /* Nothing would answer, and the chip would take the clocks for data. */
        for (size_t i = 0; i < count && pen_is_ok(&pen); i++) {
            pen_wait(&pen, 8 * period);
        }
        return pen_finish(&pen);
    }
    for (unsigned i = serial->delivery.reply.dummy_clocks; i > 0; i--) {
        serial_read_bit(&pen, period, 0);
    }
    for (size_t bit = 0; bit < 8 * count && pen_is_ok(&pen); bit++) {
        bytes[bit / 8] = (uint8_t)(bytes[bit / 8] << 1 | serial_read_bit(&pen, period, config->reply_pin));
    }
    pen_put(&pen, PIN_SCK, false);
    return pen_finish(&pen);
}

const CommandMaster serial_master = {begin, send, end, read_reply};

/* ---- The direct way ---- */

/* Whether the core would do nothing but pass the traffic on, up to `end`. */
static bool is_unattended(const panelsim *panel, Time end)
{
    return panel->state.is_powered && panel->level == LEVEL_BULK && !panel->listens.pins && !panel->listens.stimuli &&
           end < panel->next_alarm && end < panel->state.scheduler.next_due && end < panel->stop_time &&
           end < TIME_LIMIT && !panel->stop_requested && !(panel->state.watched & panel->ports[BUS_COMMAND].spec->pins);
}

__attribute__((noinline)) static panelsim_status finish_command(panelsim *panel, const uint8_t *bytes, size_t count)
{
    const SerialPace *pace = serial_pace_of(panel);
    Pen pen;
    pen_start(&pen, panel);
    pen_wait(&pen, pace->period / 2 + pace->dc_wait);
    host_send_bytes(&pen, bytes, count);
    end(&pen);
    return pen_finish(&pen);
}

bool serial_send_directly(panelsim *panel, int code, const uint8_t *bytes, size_t count, panelsim_status *status)
{
    Port *port = &panel->ports[BUS_COMMAND];
    const SerialPace *pace = serial_pace_of(panel);
    if (count > DIRECT_MAX_BYTES || panel->host.program_holds_cs_low || panel->host.is_selecting) {
        return false;
    }
    Time word_period = (8 + ((const SerialConfig *)port->spec->config)->has_dc_bit) * pace->period;
    Time to_latch = word_period - pace->period / 2;
    Time select = panel_now(panel) + pace->gap;
    Time start = select + pace->lead;
    Time data_start = code < 0 ? start : start + word_period + pace->dc_wait;
    SerialFrame frame = {.clock_period = pace->period,
                         .select = select,
                         .command = code < 0 ? TIME_NEVER : start + to_latch,
                         .code = (uint8_t)code,
                         .data = {data_start + to_latch, word_period, count, bytes, 1, PIN_DC},
                         .clock_rests = data_start + (Time)count * word_period};
    frame.deselect = frame.clock_rests + pace->tail;
    if (!is_unattended(panel, frame.deselect)) {
        return false;
    }
    FrameOutcome outcome = serial_take_frame(port, &frame, &panel->state.inputs);
    *status = PANELSIM_OK;
    panel->state.had_traffic |= outcome != FRAME_REFUSED;
    if (outcome == FRAME_TAKEN) {
        panel->host.last_change = frame.deselect;
    } else if (outcome == FRAME_COMMAND_ONLY) {
        *status = finish_command(panel, bytes, count);
    }
    return outcome != FRAME_REFUSED;
}

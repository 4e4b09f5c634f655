#include "sim/bus/register_port.h"

#include "sim/bus/checker.h"
#include "sim/bus/restart.h"

enum { FRAME_BITS = 16, HEADER_BITS = 8, READ_FLAG = 0x80 };

typedef struct {
    Checker checker;
    bool is_selected;
    unsigned bit_count; /* stops at FRAME_BITS */
    uint16_t frame;
    bool is_read;
    uint8_t answer;
    Outputs outputs;
} RegisterPort;

static void power_on(Port *port, Pins levels)
{
    RegisterPort *state = port->state;
    const SerialTiming *timing = ((const RegisterPortConfig *)port->spec->config)->timing;
    *state = (RegisterPort){.is_selected = !(levels & PIN_CS)};
    checker_init(&state->checker, port->panel, timing->source, &timing->data_setup, &timing->data_hold);
}

void register_port_restart(Port *port)
{
    RegisterPort *state = port->state;
    state->bit_count = 0;
    state->is_read = false;
    state->outputs = (Outputs){0};
}

static void write_register(Port *port, Time now, uint16_t frame)
{
    const RegisterPortConfig *config = port->spec->config;
    uint8_t address = (uint8_t)(frame >> 8);
    uint8_t value = (uint8_t)frame;
    if (address & READ_FLAG) {
        return;
    }
    panel_reach(port->panel, now);
    if (port->panel->listens.traffic) {
        Traffic traffic = {
            .kind = TRAFFIC_REGISTER_WRITE, .time = now, .code = address, .bytes = &value, .count = 1, .word_bytes = 1};
        panel_announce(port->panel, &traffic);
    }
    config->target->write(port->chip, now, address, value);
}

static void launch_answer_bit(Port *port, Time now)
{
    RegisterPort *state = port->state;
    const RegisterPortConfig *config = port->spec->config;
    if (state->bit_count == HEADER_BITS) {
        panel_reach(port->panel, now);
        state->answer = config->target->read(port->chip, now, state->frame & (READ_FLAG - 1));
    }
    state->outputs = (Outputs){0};
    if (state->bit_count < FRAME_BITS) {
        state->outputs.driven = PIN_MOSI;
        state->outputs.levels = state->answer >> (FRAME_BITS - 1 - state->bit_count) & 1 ? PIN_MOSI : 0;
    }
}

static void latch_bit(Port *port, Time now, Pins levels, Pins changed)
{
    RegisterPort *state = port->state;
    const SerialTiming *timing = ((const RegisterPortConfig *)port->spec->config)->timing;
    if (!state->is_selected) {
        return;
    }
    checker_latch(&state->checker, now, state->is_read ? &timing->read : &timing->write, &timing->cs_setup,
                  state->is_read);
    if (changed & PIN_MOSI && !state->is_read) {
        checker_data_on_latch(&state->checker, now);
    }
    state->frame = (uint16_t)(state->frame << 1 | ((levels & PIN_MOSI) != 0));
    state->bit_count = MIN(state->bit_count + 1, FRAME_BITS);
    if (state->bit_count == HEADER_BITS) {
        state->is_read = state->frame & READ_FLAG;
        checker_end_word(&state->checker, now);
    }
}

static void deselect(Port *port, Time now)
{
    RegisterPort *state = port->state;
    const SerialTiming *timing = ((const RegisterPortConfig *)port->spec->config)->timing;
    checker_deselect(&state->checker, now,
                     state->is_read ? limit_or(&timing->cs_hold_read, &timing->cs_hold) : &timing->cs_hold);
    if (state->bit_count == FRAME_BITS) {
        /* Surplus leading bits may have looked like a read, but only the last 16 count. */
        write_register(port, now, state->frame);
    } else if (state->bit_count) {
        panel_report(port->panel, &bus_findings[FINDING_INCOMPLETE_BYTE], now,
                     "chip select rose after %u of a frame's 16 bits, which the chip drops", state->bit_count);
    }
    register_port_restart(port);
    state->is_selected = false;
}

static void take_sample(Port *port, Pins before, const Sample *sample)
{
    RegisterPort *state = port->state;
    const SerialTiming *timing = ((const RegisterPortConfig *)port->spec->config)->timing;
    Time now = sample->time;
    Pins changed = before ^ sample->levels;
    bool clock_rose = changed & sample->levels & PIN_SCK;
    if (changed & before & PIN_SCK) {
        checker_launch(&state->checker, now);
        if (state->is_read) {
            launch_answer_bit(port, now);
        }
    }
    if (clock_rose && !port->panel->is_sampled) {
        latch_bit(port, now, before, changed);
    }
    if (changed & before & PIN_CS) {
        checker_select(&state->checker, now, &timing->cs_high);
        state->is_selected = true;
    }
    if (changed & PIN_MOSI && !clock_rose && !state->is_read) {
        checker_data_change(&state->checker, now, state->bit_count % FRAME_BITS != 0);
    }
    if (clock_rose && port->panel->is_sampled) {
        latch_bit(port, now, sample->levels, changed);
    }
    if (changed & sample->levels & PIN_CS) {
        deselect(port, now);
    }
}

static void feed(Port *port, Pins before, const Sample *samples, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if ((before ^ samples[i].levels) & (PIN_CS | PIN_SCK | PIN_MOSI)) {
            take_sample(port, before, &samples[i]);
        }
        before = samples[i].levels;
    }
}

/* A word is a whole frame. */
static void take_word(Port *port, const panelsim_word *word)
{
    write_register(port, word->time, (uint16_t)word->value);
}

static Outputs outputs(const Port *port)
{
    const RegisterPort *state = port->state;
    return state->outputs;
}

static void review(Port *port)
{
    const RegisterPort *state = port->state;
    checker_review(&state->checker);
}

const BusKind register_port_bus = {
    .state_size = sizeof(RegisterPort),
    .power_on = power_on,
    .feed = feed,
    .take_word = take_word,
    .outputs = outputs,
    .review = review,
    .findings = bus_findings,
};

/* Serial words on a steady clock: as pins, and without them. */
#include "sim/bus/serial_state.h"

static Time clock_period_of(const Serial *serial, const Burst *burst, unsigned clocks)
{
    return burst->period ? burst->period / clocks : period_of(serial->config->default_hertz);
}

static inline Pins with_level(Pins levels, Pins pin, bool is_high)
{
    return is_high ? levels | pin : levels & ~pin;
}

size_t serial_expand(const Port *port, const Burst *burst, size_t index, Pins levels, Sample *samples)
{
    const Serial *serial = port->state;
    const SerialConfig *config = serial->config;
    bool is_data = burst->framing & PIN_DC;
    unsigned lane_bits = is_data ? serial->lane_bits : 0;
    unsigned clocks = serial_word_clocks(serial, is_data);
    Time period = clock_period_of(serial, burst, clocks);
    uint32_t word = burst_word(burst, index);
    uint32_t first_lane = word >> lane_bits;
    uint32_t second_lane = word;
    if (config->has_dc_bit) {
        uint32_t dc_bit = 1U << (clocks - 1);
        first_lane = (first_lane & (dc_bit - 1)) | (is_data ? dc_bit : 0);
        second_lane |= dc_bit;
    } else {
        levels = with_level(levels, PIN_DC, is_data);
    }
    for (unsigned bit = clocks; bit-- > 0;) {
        Time latch = burst_time(burst, index) - bit * period;
        levels = with_level(levels, PIN_MOSI, first_lane >> bit & 1);
        if (lane_bits) {
            levels = with_level(levels, config->second_lane, second_lane >> bit & 1);
        }
        *samples++ = (Sample){latch - (period - period / 2), levels & ~PIN_SCK};
        *samples++ = (Sample){latch, levels | PIN_SCK};
    }
    return 2 * (size_t)clocks;
}

static inline void skip_clocks(Serial *serial, Time period, Time last_latch, size_t word_count)
{
    const ClockLimits *clock = &serial->config->timing->write;
    Time low = period - period / 2;
    bool too_fast = checker_is_too_fast(&serial->checker, clock, period / 2, low);
    checker_skip(&serial->checker, clock, last_latch - low, last_latch, too_fast ? word_count : 0);
    serial->word_latched = last_latch;
}

/* Whether the way into the burst, from the state that the bus is in, breaks no limit. */
static bool can_enter(const Serial *serial, const Burst *burst, Pins levels, Time period, Time launch)
{
    const Checker *checker = &serial->checker;
    const SerialTiming *timing = serial->config->timing;
    Time low = period - period / 2;
    if (!serial->is_selected || serial->bit_count || serial->delivery.is_replying || serial->reply_was_cut ||
        !checker_can_skip(checker, &timing->write, period / 2, low) || launch - checker->latched < period / 2 ||
        checker_breaks(checker, &timing->cs_setup, launch + low - checker->selected)) {
        return false;
    }
    if (serial->config->has_dc_bit) {
        return true;
    }
    bool dc_changes = (levels ^ burst->framing) & PIN_DC;
    return !checker_breaks(checker, &timing->dc_setup, burst->first - (dc_changes ? launch : serial->dc_changed)) &&
           !(dc_changes && checker_breaks(checker, &timing->dc_hold, launch - serial->word_latched));
}

bool serial_take_burst(Port *port, const Burst *burst, Pins *levels)
{
    Serial *serial = port->state;
    bool is_data = burst->framing & PIN_DC;
    unsigned clocks = serial_word_clocks(serial, is_data);
    Time period = clock_period_of(serial, burst, clocks);
    Time launch = burst->first - clocks * period + period / 2;
    /* Any command may start a reply, which changes what the next word means. */
    bool is_plain = is_data ? burst->word_bytes == serial_word_bytes(serial) : burst->count == 1;
    if (!is_plain || (burst->count > 1 && burst->period != period * clocks) ||
        !can_enter(serial, burst, *levels, period, launch)) {
        return false;
    }
    uint32_t last_word = burst_word(burst, burst->count - 1);
    unsigned lane_bits = is_data ? serial->lane_bits : 0;
    Pins after = with_level(*levels | PIN_SCK, PIN_MOSI, last_word >> lane_bits & 1);
    if (lane_bits) {
        after = with_level(after, serial->config->second_lane, last_word & 1);
    }
    if (!serial->config->has_dc_bit && (after ^ burst->framing) & PIN_DC) {
        after ^= PIN_DC;
        serial->dc_changed = launch;
    }
    *levels = after;
    skip_clocks(serial, period, burst_time(burst, burst->count - 1), burst->count);
    if (is_data) {
        deliver_data(&serial->delivery, burst);
    } else {
        serial_deliver_command(serial, burst->first, (uint8_t)last_word);
    }
    return true;
}

FrameOutcome serial_take_frame(Port *port, const SerialFrame *frame, Pins *levels)
{
    Serial *serial = port->state;
    Checker *checker = &serial->checker;
    const SerialConfig *config = serial->config;
    Time period = frame->clock_period;
    bool has_command = frame->command != TIME_NEVER;
    if ((*levels & (PIN_CS | PIN_SCK)) != PIN_CS || serial->delivery.is_replying ||
        (serial->lane_bits && !has_command) ||
        !checker_can_skip(checker, &config->timing->write, period / 2, period - period / 2) ||
        8 * period - period / 2 < config->timing->dc_setup.minimum) {
        return FRAME_REFUSED;
    }
    Pins dc = config->has_dc_bit ? 0 : PIN_DC;
    Pins rest = *levels & ~(PIN_CS | PIN_MOSI | dc);
    Time last = frame->command;
    uint8_t last_byte = frame->code;
    checker->selected = frame->select;
    serial->cs_has_moved = true;
    if (has_command) {
        serial_deliver_command(serial, last, last_byte);
        if (UNLIKELY(serial->delivery.is_replying || serial->lane_bits)) {
            serial->is_selected = true;
            skip_clocks(serial, period, last, 1);
            *levels = with_level(rest | PIN_SCK, PIN_MOSI, last_byte & 1);
            return FRAME_COMMAND_ONLY;
        }
    }
    if (frame->data.count) {
        deliver_data(&serial->delivery, &frame->data);
        last = burst_time(&frame->data, frame->data.count - 1);
        last_byte = frame->data.words[frame->data.count - 1];
        rest |= dc;
    }
    skip_clocks(serial, period, last, frame->data.count + has_command);
    checker_launch(checker, frame->clock_rests);
    checker->deselected = frame->deselect;
    *levels = rest | PIN_CS | (last_byte & 1 ? PIN_MOSI : 0);
    panel_reach(port->panel, frame->deselect);
    return FRAME_TAKEN;
}

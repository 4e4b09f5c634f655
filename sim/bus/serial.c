/* The serial decoder, edge by edge. serial_scan.c and serial_burst.c are short cuts to the same results. */
#include "sim/bus/restart.h"
#include "sim/bus/serial_state.h"

/* A design that registers D/C one clock late still works, so a change after the first bit passes. */
enum { DC_LATE_BITS = 1, SLIPS_TO_REPORT = 3 };

static void power_on(Port *port, Pins levels)
{
    Serial *serial = port->state;
    const SerialConfig *config = port->spec->config;
    *serial = (Serial){.config = config,
                       .delivery = {.port = port, .target = config->target},
                       .is_selected = !(levels & PIN_CS),
                       .word_latched = TIME_LONG_AGO,
                       .dc_changed = TIME_LONG_AGO};
    const SerialTiming *timing = config->timing;
    checker_init(&serial->checker, port->panel, timing->source, &timing->data_setup, &timing->data_hold);
}

static void drop_word(Serial *serial)
{
    serial->bit_count = 0;
    serial->stray_dc.bit = 0;
    serial->delivery.is_replying = false;
    serial->has_reply_byte = false;
    serial->reply_was_cut = false;
    serial->outputs = (Outputs){0};
}

void serial_restart(Port *port)
{
    Serial *serial = port->state;
    drop_word(serial);
    serial->lane_bits = 0;
    serial->slip_count = 0;
}

void serial_use_two_lanes(Port *port, unsigned lane_bits)
{
    Serial *serial = port->state;
    serial->lane_bits = serial->config->second_lane ? lane_bits : 0;
}

/* ---- Replies ---- */

static void launch_reply_bit(Serial *serial, Time now)
{
    if (serial->delivery.reply.dummy_clocks) {
        return;
    }
    if (!serial->has_reply_byte) {
        serial->reply_byte = (uint8_t)delivery_peek(&serial->delivery, now);
        serial->has_reply_byte = true;
    }
    Pins pin = serial->config->reply_pin;
    serial->outputs = (Outputs){.levels = serial->reply_byte << serial->bit_count & 0x80 ? pin : 0, .driven = pin};
}

static void latch_reply_bit(Serial *serial, Time now)
{
    const SerialTiming *timing = serial->config->timing;
    checker_latch(&serial->checker, now, &timing->read, limit_or(&timing->cs_setup_read, &timing->cs_setup), true);
    if (serial->delivery.reply.dummy_clocks) {
        serial->delivery.reply.dummy_clocks--;
    } else if (++serial->bit_count == 8) {
        serial->bit_count = 0;
        serial->has_reply_byte = false;
        checker_end_word(&serial->checker, now);
        delivery_advance(&serial->delivery, now, serial->reply_byte, 1);
    }
}

/* ---- D/C ---- */

static void change_dc(Serial *serial, Time now, Pins levels)
{
    checker_require(&serial->checker, FINDING_HOLD_TIME, "the D/C hold time", &serial->config->timing->dc_hold,
                    now - serial->word_latched, now);
    serial->dc_changed = now;
    if (serial->delivery.is_replying) {
        if (!(levels & PIN_DC)) {
            drop_word(serial);
            serial->reply_was_cut = true;
        }
    } else if (serial->bit_count && !serial->stray_dc.bit) {
        serial->stray_dc.bit = serial->bit_count;
        serial->stray_dc.time = now;
    }
}

/* If the clock paused where D/C changed, the host was between two of its bytes and the chip's count is off. If the
 * clock ran on, the host did not wait for its byte to go out. */
static void judge_stray_dc(Serial *serial, bool is_data, uint8_t byte)
{
    const StrayDc *stray = &serial->stray_dc;
    panelsim *panel = serial->checker.panel;
    bool clock_paused = stray->cycle - stray->shortest_cycle > stray->shortest_cycle / 4 + panel->resolution;
    if (clock_paused && !serial->cs_has_moved) {
        serial->slip_count = stray->bit == serial->slipped_bit ? MIN(serial->slip_count + 1, SLIPS_TO_REPORT) : 1;
        serial->slipped_bit = stray->bit;
        if (serial->slip_count == SLIPS_TO_REPORT) {
            panel_report(panel, &bus_findings[FINDING_BIT_COUNT_LOST], stray->time,
                         "the chip's bit count seems to be %u ahead of the host's: the clock keeps pausing and D/C "
                         "changing after that bit of a byte, and no chip select restarts the count",
                         stray->bit);
        }
    } else if (stray->bit > DC_LATE_BITS) {
        panel_report(panel, &bus_findings[FINDING_DC_INSIDE_BYTE], stray->time,
                     "D/C changed after bit %u of the byte %02Xh; it counts at the 8th bit (%s), so the byte was taken "
                     "for %s",
                     stray->bit, byte, serial->checker.source, is_data ? "data" : "a command");
    }
}

static void time_bit_for_stray_dc(Serial *serial, Time now)
{
    StrayDc *stray = &serial->stray_dc;
    Time cycle = now - serial->checker.latched;
    stray->shortest_cycle = serial->bit_count ? MIN(stray->shortest_cycle, cycle) : cycle;
    if (serial->bit_count == stray->bit) {
        stray->cycle = cycle;
    }
}

/* ---- Words ---- */

static void finish_word(Serial *serial, WordQueue *queue, Time now, bool is_data)
{
    uint8_t byte = (uint8_t)serial->first_lane;
    if (!serial->config->has_dc_bit) {
        checker_require(&serial->checker, FINDING_SETUP_TIME, "the D/C setup time", &serial->config->timing->dc_setup,
                        now - serial->dc_changed, now);
    }
    if (serial->stray_dc.bit) {
        judge_stray_dc(serial, is_data, byte);
        serial->stray_dc.bit = 0;
    }
    checker_end_word(&serial->checker, now);
    serial->bit_count = 0;
    serial->word_latched = now;
    if (!is_data) {
        if (serial->reply_was_cut) {
            panel_report(serial->checker.panel, &bus_findings[FINDING_READ_NOT_ENDED], now,
                         "command %02Xh followed a read while chip select was still low", byte);
            serial->reply_was_cut = false;
        }
        queue_flush(queue);
        serial_deliver_command(serial, now, byte);
    } else if (serial->lane_bits) {
        uint32_t mask = (1U << serial->lane_bits) - 1;
        uint32_t word = (serial->first_lane & mask) << serial->lane_bits | (serial->second_lane & mask);
        queue_push(queue, now, word, serial_word_bytes(serial));
    } else {
        queue_push(queue, now, byte, 1);
    }
}

/* For a word in progress on the 3-line bus. */
static bool dc_bit_is_set(const Serial *serial)
{
    return serial->first_lane >> (serial->bit_count - 1) & 1;
}

static Pins data_pins(const Serial *serial)
{
    return serial->lane_bits ? PIN_MOSI | serial->config->second_lane : PIN_MOSI;
}

/* Returns whether that finished a data word. */
static bool latch_bit(Serial *serial, WordQueue *queue, Time now, Pins levels, Pins changed)
{
    if (!serial->is_selected) {
        delivery_ignore_edge(&serial->delivery, now, levels);
        return false;
    }
    if (serial->delivery.is_replying) {
        latch_reply_bit(serial, now);
        return false;
    }
    const SerialConfig *config = serial->config;
    time_bit_for_stray_dc(serial, now);
    checker_latch(&serial->checker, now, &config->timing->write, &config->timing->cs_setup, false);
    if (changed & data_pins(serial)) {
        checker_data_on_latch(&serial->checker, now);
    }
    serial->first_lane = serial->first_lane << 1 | ((levels & PIN_MOSI) != 0);
    serial->second_lane = serial->second_lane << 1 | ((levels & config->second_lane) != 0);
    serial->bit_count++;
    bool is_data = config->has_dc_bit ? dc_bit_is_set(serial) : (levels & PIN_DC) != 0;
    if (serial->bit_count < serial_word_clocks(serial, is_data)) {
        return false;
    }
    finish_word(serial, queue, now, is_data);
    return is_data;
}

/* ---- Chip select ---- */

/* A single word of the other serial bus's size leaves a telling count of bits. */
static void advise_on_word_size(const Serial *serial)
{
    panelsim *panel = serial->checker.panel;
    const FindingType *type = &bus_findings[FINDING_INCOMPLETE_BYTE];
    if (serial->config->has_dc_bit && serial->bit_count == 8) {
        panel_advise(panel, type, "send a D/C bit ahead of each byte; if D/C has a pin of its own, use --bus spi4");
    } else if (!serial->config->has_dc_bit && serial->bit_count == 1) {
        panel_advise(panel, type, "look for a stray clock edge; if the host sends 9-bit words, use --bus spi3");
    }
}

static void break_word(Serial *serial, WordQueue *queue, Time now)
{
    Port *port = serial->delivery.port;
    queue_flush(queue);
    panel_reach(port->panel, now);
    /* A capture may begin in the middle of a word. */
    if (serial->cs_has_moved || !port->panel->starts_running) {
        panel_report(port->panel, &bus_findings[FINDING_INCOMPLETE_BYTE], now,
                     "chip select rose after %u of a word's %u bits, which the chip drops", serial->bit_count,
                     serial_word_clocks(serial, dc_bit_is_set(serial)));
        advise_on_word_size(serial);
    }
    if (serial->config->target->word_broken) {
        serial->config->target->word_broken(port->chip, now);
    }
}

static void deselect(Serial *serial, WordQueue *queue, Time now)
{
    const SerialTiming *timing = serial->config->timing;
    bool was_read = serial->checker.clock == &timing->read;
    checker_deselect(&serial->checker, now,
                     was_read ? limit_or(&timing->cs_hold_read, &timing->cs_hold) : &timing->cs_hold);
    if (serial->bit_count && !serial->delivery.is_replying && !serial->reply_was_cut) {
        break_word(serial, queue, now);
    }
    drop_word(serial);
    serial->is_selected = false;
    serial->cs_has_moved = true;
}

static void select_chip(Serial *serial, Time now)
{
    checker_select(&serial->checker, now, &serial->config->timing->cs_high);
    serial->is_selected = true;
    serial->cs_has_moved = true;
}

/* ---- Samples ---- */

/* Returns whether the sample finished a data word. */
static bool take_sample(Serial *serial, WordQueue *queue, Pins before, const Sample *sample)
{
    Time now = sample->time;
    Pins levels = sample->levels;
    Pins changed = before ^ levels;
    bool clock_rose = changed & levels & PIN_SCK;
    bool sees_new_levels = serial->checker.panel->is_sampled;
    bool finished = false;
    if (changed & before & PIN_SCK) {
        checker_launch(&serial->checker, now);
        if (serial->delivery.is_replying) {
            launch_reply_bit(serial, now);
        }
    }
    if (clock_rose && !sees_new_levels) {
        finished = latch_bit(serial, queue, now, before, changed);
    }
    if (changed & before & PIN_CS) {
        select_chip(serial, now);
    }
    if (changed & PIN_DC && !serial->config->has_dc_bit) {
        change_dc(serial, now, levels);
    }
    if (!clock_rose && changed & data_pins(serial) && !serial->delivery.is_replying) {
        checker_data_change(&serial->checker, now, serial->bit_count != 0);
    }
    if (clock_rose && sees_new_levels) {
        finished = latch_bit(serial, queue, now, levels, changed);
    }
    if (changed & levels & PIN_CS) {
        deselect(serial, queue, now);
    }
    return finished && !(changed & (PIN_CS | PIN_DC));
}

static void feed(Port *port, Pins before, const Sample *samples, size_t count)
{
    Serial *serial = port->state;
    Pins pins = PIN_CS | PIN_DC | PIN_SCK | PIN_MOSI | serial->config->second_lane;
    WordQueue queue;
    queue_init(&queue, &serial->delivery);
    for (size_t i = 0; i < count; i++) {
        if ((before ^ samples[i].levels) & pins && take_sample(serial, &queue, before, &samples[i])) {
            i += serial_scan(serial, &queue, samples + i + 1, count - i - 1);
        }
        before = samples[i].levels;
    }
    queue_flush(&queue);
}

static void take_word(Port *port, const panelsim_word *word)
{
    Serial *serial = port->state;
    drop_word(serial);
    if (word->is_data) {
        deliver_word(&serial->delivery, word->time, word->value, serial_word_bytes(serial));
    } else {
        serial_deliver_command(serial, word->time, (uint8_t)word->value);
    }
}

static Outputs outputs(const Port *port)
{
    const Serial *serial = port->state;
    return serial->outputs;
}

static void review(Port *port)
{
    const Serial *serial = port->state;
    checker_review(&serial->checker);
    delivery_review(&serial->delivery, serial_word_clocks(serial, false), !serial->config->has_dc_bit);
}

const BusKind serial_bus = {
    .state_size = sizeof(Serial),
    .power_on = power_on,
    .feed = feed,
    .take_burst = serial_take_burst,
    .expand = serial_expand,
    .take_word = take_word,
    .outputs = outputs,
    .review = review,
    .findings = bus_findings,
};

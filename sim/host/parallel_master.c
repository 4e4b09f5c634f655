/* The host's side of the 8080 and 6800 buses. */
#include <string.h>

#include "sim/bus/parallel_state.h"
#include "sim/host/masters.h"

static Parallel *decoder_of(const panelsim *panel)
{
    return panel->ports[BUS_COMMAND].state;
}

static Time period_in_use(const panelsim *panel)
{
    return host_clock_period(panel, ((const ParallelConfig *)command_bus_config(panel))->default_hertz);
}

/* Long enough for every setup and hold time of chip select, D/C and R/W in a write. */
static Time control_wait(const panelsim *panel)
{
    const ParallelTiming *timing = ((const ParallelConfig *)command_bus_config(panel))->timing;
    Time chip_select = MAX(MAX(timing->cs_setup.minimum, timing->cs_hold.minimum),
                           MAX(timing->cs_hold_read.minimum, timing->cs_wait.minimum));
    Time others = MAX(MAX(timing->dc_setup.minimum, timing->dc_hold.minimum), timing->data_hold.minimum);
    return MAX(MAX(chip_select, others), TIME_NS);
}

static void set_controls(Pen *pen, Pins mask, Pins levels)
{
    if ((pen->levels ^ levels) & mask) {
        pen_wait(pen, control_wait(pen->panel));
        pen_set(pen, mask, levels);
        pen_wait(pen, control_wait(pen->panel));
    }
}

static Pins direction_pin(const panelsim *panel)
{
    return ((const ParallelConfig *)command_bus_config(panel))->is_6800 ? PIN_RW : 0;
}

static void begin(Pen *pen)
{
    pen_wait(pen, control_wait(pen->panel));
    set_controls(pen, PIN_CS, 0);
}

static void end(Pen *pen)
{
    if (!pen->panel->host.program_holds_cs_low) {
        set_controls(pen, PIN_CS, PIN_CS);
    }
}

static void send(Pen *pen, bool is_data, const uint8_t *words, size_t count)
{
    Burst burst = {.period = period_in_use(pen->panel),
                   .count = count,
                   .words = words,
                   .word_bytes = decoder_of(pen->panel)->word_bytes,
                   .framing = is_data ? PIN_DC : 0};
    set_controls(pen, PIN_DC | direction_pin(pen->panel), burst.framing);
    pen_send(pen, burst, burst.period / 2);
}

/* Lines that the chip does not drive read as 0. */
static uint32_t read_word(Pen *pen)
{
    const Parallel *parallel = decoder_of(pen->panel);
    const ParallelConfig *config = parallel->config;
    const ClockLimits *clock = parallel_read_clock(parallel);
    Time period = MAX(period_in_use(pen->panel), clock->cycle.minimum);
    Time active = MAX(MAX(clock->low.minimum, parallel_read_cs_setup(parallel)->minimum), period / 2);
    Pins strobe = parallel_strobe_pin(config, STROBE_READ);
    set_controls(pen, direction_pin(pen->panel), PIN_RW);
    pen_set(pen, strobe, parallel_active_level(config));
    pen_wait(pen, active);
    uint32_t word = pins_gather(pen_look(pen).levels, config->data_lines);
    pen_set(pen, strobe, ~parallel_active_level(config));
    pen_wait(pen, MAX(clock->high.minimum, period - active));
    pen_flush(pen);
    return word;
}

/* Fills the host's `unread` with the bytes of the next pixels. */
static void read_memory_group(Pen *pen)
{
    const Port *port = &pen->panel->ports[BUS_COMMAND];
    const CommandTarget *target = decoder_of(pen->panel)->config->target;
    Host *host = &pen->panel->host;
    uint32_t words[PACKING_MAX_WORDS];
    for (size_t count = 0; count < PACKING_MAX_WORDS && host->unread_count == 0;) {
        words[count++] = read_word(pen);
        host->unread_count = target->narrow(port->chip, words, count, host->unread);
    }
}

static uint8_t read_byte(Pen *pen)
{
    const Parallel *parallel = decoder_of(pen->panel);
    const Delivery *delivery = &parallel->delivery;
    Host *host = &pen->panel->host;
    if (!delivery->is_replying || !delivery->reply.is_memory || parallel->word_bytes == 1 ||
        !delivery->target->narrow) {
        return parallel_byte(parallel->config, read_word(pen));
    }
    read_memory_group(pen);
    if (host->unread_count == 0) {
        return 0;
    }
    uint8_t byte = host->unread[0];
    memmove(host->unread, host->unread + 1, --host->unread_count);
    return byte;
}

static panelsim_status read_reply(panelsim *panel, uint8_t *bytes, size_t count)
{
    Pen pen;
    pen_start(&pen, panel);
    const Delivery *delivery = &decoder_of(panel)->delivery;
    begin(&pen);
    set_controls(&pen, PIN_DC, PIN_DC);
    for (unsigned i = delivery->is_replying ? delivery->reply.dummy_words : 0; i > 0; i--) {
        read_word(&pen);
    }
    memset(bytes, 0, count);
    for (size_t i = 0; i < count && pen_is_ok(&pen); i++) {
        bytes[i] = read_byte(&pen);
    }
    end(&pen);
    return pen_finish(&pen);
}

const CommandMaster parallel_master = {begin, send, end, read_reply};

/* ---- For a driver's port layer ---- */

static panelsim_status start_port_call(Pen *pen, panelsim *panel)
{
    panelsim_status status =
        command_bus_is(panel, &parallel_bus) ? host_send_unsent(panel) : host_lacks_bus(panel, "a parallel bus");
    if (status == PANELSIM_OK) {
        pen_start(pen, panel);
        pen_wait(pen, control_wait(panel));
        set_controls(pen, panel->host.program_sets_cs ? 0 : PIN_CS, 0);
    }
    return status;
}

static panelsim_status finish_port_call(Pen *pen)
{
    set_controls(pen, pen->panel->host.program_sets_cs ? 0 : PIN_CS, PIN_CS);
    return pen_finish(pen);
}

panelsim_status panelsim_parallel_write(panelsim *panel, const uint32_t *words, size_t count)
{
    if (count && !words) {
        return panel_fail(panel, "panelsim_parallel_write() was given no words");
    }
    Pen pen;
    panelsim_status status = start_port_call(&pen, panel);
    if (status != PANELSIM_OK) {
        return status;
    }
    host_send_word_values(&pen, pen.levels & PIN_DC, words, count);
    return finish_port_call(&pen);
}

panelsim_status panelsim_parallel_read(panelsim *panel, uint32_t *words, size_t count)
{
    Pen pen;
    panelsim_status status = start_port_call(&pen, panel);
    if (status != PANELSIM_OK) {
        return status;
    }
    for (size_t i = 0; i < count && pen_is_ok(&pen); i++) {
        uint32_t word = read_word(&pen);
        if (words) {
            words[i] = word;
        }
    }
    return finish_port_call(&pen);
}

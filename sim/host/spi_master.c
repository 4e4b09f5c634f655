/* A plain SPI master, which knows nothing of commands. */
#include <string.h>

#include "sim/bus/serial_state.h"
#include "sim/host/masters.h"

enum { CHUNK_BYTES = 4096 };

typedef struct {
    Pen pen;
    const SpiFormat *format;
    unsigned word_bits;
    SerialPace pace;
    Time read_period; /* for as long as the chip answers */
    Pins idle, reply_pin;
    const Serial *serial; /* NULL on the register port */
    const void *send;
    void *receive;
} Transfer;

bool host_has_spi(const panelsim *panel)
{
    return command_bus_is(panel, &serial_bus) || command_bus_is(panel, &register_port_bus);
}

static uint32_t word_to_send(const Transfer *transfer, size_t index)
{
    if (!transfer->send) {
        return 0;
    }
    const uint8_t *bytes = transfer->send;
    if (transfer->word_bits <= 8) {
        return bytes[index];
    }
    if (transfer->word_bits <= 16) {
        uint16_t word = 0;
        memcpy(&word, bytes + index * sizeof word, sizeof word);
        return word;
    }
    uint32_t word = 0;
    memcpy(&word, bytes + index * sizeof word, sizeof word);
    return word;
}

static size_t buffer_word_size(const Transfer *transfer)
{
    if (transfer->word_bits <= 8) {
        return 1;
    }
    return transfer->word_bits <= 16 ? 2 : 4;
}

static void store_received(const Transfer *transfer, size_t index, uint32_t word)
{
    uint8_t *place = (uint8_t *)transfer->receive + index * buffer_word_size(transfer);
    uint16_t half = (uint16_t)word;
    if (transfer->word_bits <= 8) {
        *place = (uint8_t)word;
    } else if (transfer->word_bits <= 16) {
        memcpy(place, &half, sizeof half);
    } else {
        memcpy(place, &word, sizeof word);
    }
}

/* ---- Bit by bit ---- */

/* Both phases change the data at the start of a cycle and sample in its middle. They differ in which of those two
 * moments is the clock's leading edge. */
static bool exchange_bit(Transfer *transfer, bool level)
{
    Pen *pen = &transfer->pen;
    Pins first_half = transfer->format->mode & 1 ? transfer->idle ^ PIN_SCK : transfer->idle;
    pen_set(pen, PIN_SCK | PIN_MOSI, first_half | (level ? PIN_MOSI : 0));
    Time period = transfer->pace.period;
    bool received = false;
    if (transfer->receive) {
        Outputs outputs = pen_look(pen);
        bool is_answering =
            outputs.driven & transfer->reply_pin || (transfer->serial && transfer->serial->delivery.is_replying);
        period = is_answering ? transfer->read_period : period;
        received = outputs.levels & transfer->reply_pin;
    }
    pen_wait(pen, period - period / 2);
    pen_set(pen, PIN_SCK, ~first_half);
    pen_wait(pen, period / 2);
    return received;
}

static void exchange_word(Transfer *transfer, size_t index)
{
    uint32_t word = word_to_send(transfer, index);
    uint32_t received = 0;
    for (unsigned i = 0; i < transfer->word_bits; i++) {
        unsigned bit = transfer->format->lsb_first ? i : transfer->word_bits - 1 - i;
        received |= (uint32_t)exchange_bit(transfer, word >> bit & 1) << bit;
    }
    if (transfer->receive) {
        store_received(transfer, index, received);
    }
}

/* ---- As bursts, where the master's words are whole words of the chip's ---- */

static bool fits_bursts(const Transfer *transfer)
{
    const SpiFormat *format = transfer->format;
    if (!transfer->serial || format->lsb_first || (format->mode != 0 && format->mode != 3)) {
        return false;
    }
    return transfer->serial->config->has_dc_bit ? transfer->word_bits == 9 : transfer->word_bits % 8 == 0;
}

static bool is_data_word(const Transfer *transfer, size_t index)
{
    return transfer->word_bits == 9 ? word_to_send(transfer, index) >> 8 & 1 : transfer->pen.levels & PIN_DC;
}

/* Sends the run of data words that starts at `first`. Returns how many there were. */
static size_t send_data_run(Transfer *transfer, size_t first, size_t count)
{
    const Serial *serial = transfer->serial;
    pen_flush(&transfer->pen);
    if (serial->delivery.is_replying || serial->bit_count || serial->lane_bits) {
        return 0;
    }
    uint8_t bytes[CHUNK_BYTES];
    unsigned word_bytes = transfer->word_bits / 8;
    Burst burst = {.period = serial_word_clocks(serial, true) * transfer->pace.period,
                   .words = bytes,
                   .word_bytes = 1,
                   .framing = PIN_DC};
    size_t run = 0;
    if (transfer->word_bits == 8 && transfer->send && is_data_word(transfer, first)) {
        burst.words = (const uint8_t *)transfer->send + first;
        run = count - first;
    } else {
        for (; first + run < count && (run + 1) * word_bytes <= CHUNK_BYTES && is_data_word(transfer, first + run);
             run++) {
            store_word(bytes + run * word_bytes, word_to_send(transfer, first + run), word_bytes);
        }
    }
    burst.count = run * word_bytes;
    pen_send(&transfer->pen, burst, transfer->pace.period / 2);
    if (transfer->receive) {
        memset((uint8_t *)transfer->receive + first * buffer_word_size(transfer), 0, run * buffer_word_size(transfer));
    }
    return run;
}

/* ---- A transfer ---- */

static void open_transfer(Transfer *transfer, bool selects)
{
    Pen *pen = &transfer->pen;
    const SerialPace *pace = &transfer->pace;
    const SpiFormat *format = transfer->format;
    if (selects && !format->cs_active_high) {
        serial_select(pen, pace, transfer->idle);
        return;
    }
    if ((pen->levels & PIN_SCK) != transfer->idle) {
        pen_wait(pen, pace->gap);
        pen_set(pen, PIN_SCK, transfer->idle);
    }
    if (selects) {
        pen_wait(pen, pace->gap);
        pen_put(pen, PIN_CS, true);
    }
    pen_wait(pen, pace->lead);
}

static void exchange_words(Transfer *transfer, size_t count)
{
    bool uses_bursts = fits_bursts(transfer);
    for (size_t i = 0; i < count && pen_is_ok(&transfer->pen);) {
        size_t run = uses_bursts ? send_data_run(transfer, i, count) : 0;
        if (run == 0) {
            exchange_word(transfer, i);
        }
        i += MAX(run, 1);
    }
    pen_set(&transfer->pen, PIN_SCK, transfer->idle);
}

static void prepare_transfer(Transfer *transfer, panelsim *panel, const SpiFormat *format)
{
    const SerialTiming *timing = serial_timing_of(panel);
    pen_start(&transfer->pen, panel);
    transfer->format = format;
    transfer->word_bits = format->word_bits ? format->word_bits : 8;
    transfer->pace = format->hertz ? serial_pace_at(timing, period_of(format->hertz)) : *serial_pace_of(panel);
    transfer->idle = format->mode & 2 ? PIN_SCK : 0;
    transfer->serial = command_bus_is(panel, &serial_bus) ? panel->ports[BUS_COMMAND].state : NULL;
    transfer->reply_pin = transfer->serial ? transfer->serial->config->reply_pin : PIN_MOSI;
    /* A clock that the program chose is kept, as a real master would keep it. */
    transfer->read_period = transfer->pace.period;
    if (!format->hertz && !panel->host.clock_period) {
        transfer->read_period = MAX(transfer->read_period, shortest_even_period(&timing->read));
    }
}

panelsim_status host_spi_transfer(panelsim *panel, const SpiFormat *format, const void *send, void *receive,
                                  size_t count)
{
    if (!host_has_spi(panel)) {
        return host_lacks_bus(panel, "an SPI bus");
    }
    if (format->mode > 3 || format->word_bits > 32) {
        return panel_fail(panel, "SPI has modes 0 to 3 and words of up to 32 bits, not mode %u with %u bits",
                          format->mode, format->word_bits);
    }
    panelsim_status status = host_send_unsent(panel);
    if (status != PANELSIM_OK) {
        return status;
    }
    Host *host = &panel->host;
    Transfer transfer;
    prepare_transfer(&transfer, panel, format);
    transfer.send = send;
    transfer.receive = receive;
    bool selects = !format->leaves_cs && !host->is_selecting && (count || format->keeps_selected);
    open_transfer(&transfer, selects);
    host->is_selecting |= selects;
    exchange_words(&transfer, count);
    pen_wait(&transfer.pen, transfer.pace.tail);
    if (!format->leaves_cs && !format->keeps_selected && host->is_selecting) {
        pen_put(&transfer.pen, PIN_CS, !format->cs_active_high);
        host->is_selecting = false;
    }
    return pen_finish(&transfer.pen);
}

panelsim_status panelsim_spi_transfer(panelsim *panel, const void *send, void *receive, size_t count)
{
    /* The clock goes on idling where the program left it. */
    SpiFormat format = {.mode = panel->state.inputs & PIN_SCK ? 3 : 0, .leaves_cs = panel->host.program_sets_cs};
    return count ? host_spi_transfer(panel, &format, send, receive, count) : PANELSIM_OK;
}

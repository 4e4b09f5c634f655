/* Commands, data and reads on whichever command bus the panel has, and the packing of pixels for a wide one. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sim/bus/serial_state.h"
#include "sim/host/masters.h"

enum { CHUNK = 4092 }; /* a whole number of pixel groups of 2, 3, 4 or 6 bytes */

/* How the command bus stands just now. */
typedef struct {
    const CommandMaster *master;
    const CommandTarget *target;
    unsigned word_bits, byte_shift;
} Lines;

panelsim_status host_lacks_bus(panelsim *panel, const char *need)
{
    char buses[64] = "";
    for (size_t role = 0, length = 0; role < BUS_ROLE_COUNT && length < sizeof buses; role++) {
        if (panel->ports[role].spec) {
            length += (size_t)snprintf(buses + length, sizeof buses - length, "%s%s", length ? ", " : "",
                                       panel->ports[role].spec->name);
        }
    }
    return panel_fail(panel, "this needs %s, but the panel is %s on %s", need, panel->name, buses);
}

static bool takes_commands(const panelsim *panel)
{
    return command_bus_is(panel, &serial_bus) || command_bus_is(panel, &parallel_bus);
}

static Lines lines_of(const panelsim *panel)
{
    if (command_bus_is(panel, &parallel_bus)) {
        const ParallelConfig *config = command_bus_config(panel);
        return (Lines){&parallel_master, config->target, pins_count(config->data_lines), config->byte_shift};
    }
    const Serial *serial = panel->ports[BUS_COMMAND].state;
    const SerialConfig *config = command_bus_config(panel);
    return (Lines){&serial_master, config->target, serial->lane_bits ? 2 * serial->lane_bits : 8, 0};
}

/* ---- Within a transaction ---- */

void host_send_word_values(Pen *pen, bool is_data, const uint32_t *words, size_t count)
{
    Lines lines = lines_of(pen->panel);
    unsigned word_bytes = (lines.word_bits + 7) / 8;
    uint8_t bytes[3 * CHUNK];
    for (size_t done = 0; done < count && pen_is_ok(pen); done += CHUNK) {
        size_t part = MIN(count - done, CHUNK);
        for (size_t i = 0; i < part; i++) {
            store_word(bytes + i * word_bytes, words[done + i] & ((1U << lines.word_bits) - 1), word_bytes);
        }
        lines.master->send(pen, is_data, bytes, part);
    }
}

static void send_code(Pen *pen, uint8_t code)
{
    Lines lines = lines_of(pen->panel);
    uint32_t word = (uint32_t)code << lines.byte_shift;
    if (lines.master == &serial_master) {
        serial_master.send(pen, false, &code, 1);
    } else {
        host_send_word_values(pen, false, &word, 1);
    }
}

static void send_parameters(Pen *pen, const Lines *lines, const uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        uint32_t word = (uint32_t)bytes[i] << lines->byte_shift;
        host_send_word_values(pen, true, &word, 1);
    }
}

/* Sends at most CHUNK bytes after those that were held back, and holds back what does not fill a word. */
static void send_widened(Pen *pen, const Lines *lines, const uint8_t *bytes, size_t count, bool is_last)
{
    Host *host = &pen->panel->host;
    uint8_t joined[PACKING_MAX_BYTES + CHUNK];
    uint8_t room[3 * sizeof joined + 8];
    if (host->unsent_count) {
        memcpy(joined, host->unsent, host->unsent_count);
        memcpy(joined + host->unsent_count, bytes, count);
        bytes = joined;
        count += host->unsent_count;
        host->unsent_count = 0;
    }
    Widened widened = {.room = room};
    const void *chip = pen->panel->ports[BUS_COMMAND].chip;
    if (!lines->target->widen || !lines->target->widen(chip, bytes, count, is_last, &widened)) {
        send_parameters(pen, lines, bytes, count);
        return;
    }
    lines->master->send(pen, true, widened.words, widened.word_count);
    if (!is_last) {
        host->unsent_count = MIN(count - widened.bytes_used, PACKING_MAX_BYTES);
        memcpy(host->unsent, bytes + widened.bytes_used, host->unsent_count);
    }
}

void host_send_bytes(Pen *pen, const uint8_t *bytes, size_t count)
{
    Lines lines = lines_of(pen->panel);
    if (count && lines.word_bits == 8) {
        lines.master->send(pen, true, bytes, count);
        return;
    }
    for (size_t done = 0; done < count && pen_is_ok(pen); done += CHUNK) {
        send_widened(pen, &lines, bytes + done, MIN(count - done, CHUNK), false);
    }
}

/* ---- Whole transactions ---- */

panelsim_status host_send_unsent(panelsim *panel)
{
    if (panel->host.unsent_count == 0) {
        return PANELSIM_OK;
    }
    Lines lines = lines_of(panel);
    Pen pen;
    pen_start(&pen, panel);
    lines.master->begin(&pen);
    send_widened(&pen, &lines, panel->host.unsent, 0, true);
    lines.master->end(&pen);
    return pen_finish(&pen);
}

/* On a chip of addressed registers, a command's code is an address, and data or reads move on from there. */
static panelsim_status write_registers(panelsim *panel, int code, const uint8_t *bytes, size_t count)
{
    if (!panel->ports[BUS_COMMAND].spec) {
        return host_lacks_bus(panel, "a command bus");
    }
    Host *host = &panel->host;
    host->register_address = code < 0 ? host->register_address : (uint8_t)code;
    panelsim_status status = PANELSIM_OK;
    for (size_t i = 0; i < count && status == PANELSIM_OK; i++) {
        status = host_write_register(panel, host->register_address++, bytes[i]);
    }
    return status;
}

__attribute__((noinline)) static panelsim_status draw_transaction(panelsim *panel, int code, const uint8_t *bytes,
                                                                  size_t count)
{
    if (count && !bytes) {
        return panel_fail(panel, "%zu bytes were to be sent from a NULL buffer", count);
    }
    if (!takes_commands(panel)) {
        return write_registers(panel, code, bytes, count);
    }
    panelsim_status status = code < 0 ? PANELSIM_OK : host_send_unsent(panel);
    if (status != PANELSIM_OK) {
        return status;
    }
    const CommandMaster *master = lines_of(panel).master;
    Pen pen;
    pen_start(&pen, panel);
    master->begin(&pen);
    if (code >= 0) {
        panel->host.unread_count = 0;
        send_code(&pen, (uint8_t)code);
    }
    host_send_bytes(&pen, bytes, count);
    master->end(&pen);
    return pen_finish(&pen);
}

/* `code` is negative if there is only data. */
static panelsim_status send_transaction(panelsim *panel, int code, const uint8_t *bytes, size_t count)
{
    panelsim_status status = PANELSIM_OK;
    if (command_bus_is(panel, &serial_bus) && panel->host.unsent_count == 0 && (bytes || count == 0) &&
        serial_send_directly(panel, code, bytes, count, &status)) {
        return status;
    }
    return draw_transaction(panel, code, bytes, count);
}

panelsim_status panelsim_command(panelsim *panel, uint8_t code, const void *parameters, size_t count)
{
    return send_transaction(panel, code, parameters, count);
}

panelsim_status panelsim_data(panelsim *panel, const void *bytes, size_t count)
{
    return count ? send_transaction(panel, -1, bytes, count) : PANELSIM_OK;
}

panelsim_status panelsim_read(panelsim *panel, void *bytes, size_t count)
{
    if (count == 0) {
        return PANELSIM_OK;
    }
    if (!bytes) {
        return panel_fail(panel, "%zu bytes were to be read into a NULL buffer", count);
    }
    panelsim_status status = host_send_unsent(panel);
    if (takes_commands(panel)) {
        return status == PANELSIM_OK ? lines_of(panel).master->read(panel, bytes, count) : status;
    }
    for (size_t i = 0; i < count && status == PANELSIM_OK; i++) {
        status = host_read_register(panel, panel->host.register_address++, (uint8_t *)bytes + i);
    }
    return status;
}

panelsim_status host_send_words(panelsim *panel, const uint32_t *words, size_t count)
{
    panelsim_status status =
        takes_commands(panel) ? host_send_unsent(panel) : host_lacks_bus(panel, "a chip that takes commands and data");
    if (status != PANELSIM_OK || count == 0) {
        return status;
    }
    const CommandMaster *master = lines_of(panel).master;
    Pen pen;
    pen_start(&pen, panel);
    master->begin(&pen);
    host_send_word_values(&pen, true, words, count);
    master->end(&pen);
    return pen_finish(&pen);
}

panelsim_status host_send_picture(panelsim *panel, const Picture *picture)
{
    if (!takes_commands(panel) || !lines_of(panel).target->encode) {
        return panel_fail(panel, "%s takes its picture as video, not as data", panel->name);
    }
    uint8_t *bytes = malloc(3 * (size_t)picture->width * (size_t)picture->height + 1);
    if (!bytes) {
        return panel_fail(panel, "out of memory for a picture of %dx%d", picture->width, picture->height);
    }
    panel_power_up(panel);
    size_t count = lines_of(panel).target->encode(panel->ports[BUS_COMMAND].chip, picture, bytes);
    panelsim_status status = panelsim_data(panel, bytes, count);
    free(bytes);
    return status;
}

panelsim_status host_finish(panelsim *panel)
{
    panelsim_status status = host_send_unsent(panel);
    if (status != PANELSIM_OK || !panel->host.is_selecting) {
        return status;
    }
    const SerialPace *pace = serial_pace_of(panel);
    Pen pen;
    pen_start(&pen, panel);
    pen_wait(&pen, pace->period / 2);
    serial_deselect(&pen, pace);
    return pen_finish(&pen);
}

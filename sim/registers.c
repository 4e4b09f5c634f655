#include "sim/registers.h"

#include <assert.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "sim/panel.h"

enum { LOGGED_STREAM_BYTES = 8 };

void registers_init(RegisterFile *file, panelsim *panel, void *chip, const RegisterTable *table)
{
    assert(panel->register_file_count < PANEL_MAX_REGISTER_FILES);
    panel->register_files[panel->register_file_count++] = file;
    file->table = table;
    file->panel = panel;
    file->chip = chip;
    for (const Register *row = table->rows; row < table->rows + table->count; row++) {
        assert(row->length <= REGISTER_MAX_BYTES);
        file->row_of[row->code] = row;
        register_mask(row, file->masks[row->code]);
    }
    registers_reset(file, 0);
}

void registers_reset(RegisterFile *file, unsigned kept)
{
    registers_end(file);
    for (const Register *row = file->table->rows; row < file->table->rows + file->table->count; row++) {
        if (row->flags & kept) {
            continue;
        }
        memset(file->values[row->code], 0, row->length);
        if (row->reset) {
            memcpy(file->values[row->code], row->reset, row->length);
        }
    }
}

static void store(RegisterFile *file, uint8_t code, size_t index, uint8_t byte)
{
    uint8_t mask = file->masks[code][index];
    file->values[code][index] = (uint8_t)((file->values[code][index] & ~mask) | (byte & mask));
}

static void apply(RegisterFile *file, const Register *row, Time now)
{
    if (row->apply) {
        row->apply(file->chip, now);
    }
}

static size_t parameter_count(const Register *row)
{
    return row->flags & (REGISTER_READ_ONLY | REGISTER_STREAM) ? 0 : row->length;
}

/* ---- The log ---- */

static void log_access(RegisterFile *file, Time time, uint8_t code, const uint8_t *bytes, uint64_t count, bool is_read,
                       const char *ignored_because)
{
    const Register *row = file->row_of[code];
    bool is_stream = row && row->flags & REGISTER_STREAM;
    Error line;
    error_set(&line, "%02Xh%s", code, is_read ? " ->" : "");
    uint64_t shown = MIN(count, is_stream ? LOGGED_STREAM_BYTES : (uint64_t)REGISTER_LOGGED_BYTES);
    for (uint64_t i = 0; i < shown; i++) {
        error_append(&line, " %02X", bytes[i]);
    }
    if (shown < count) {
        error_append(&line, " ... (%" PRIu64 " bytes)", count);
    }
    if (ignored_because) {
        error_append(&line, "  ignored: %s", ignored_because);
    } else if (!row) {
        error_append(&line, "  not in the chip's table");
    } else if (!is_read && count < parameter_count(row)) {
        error_append(&line, "  %" PRIu64 " of %u parameters", count, row->length);
    } else {
        char fields[600] = "";
        if (!is_stream && count >= row->length) {
            register_describe(row, bytes, fields, sizeof fields);
        }
        error_append(&line, "  %s", fields[0] || !row->title ? fields : row->title);
    }
    panel_log(file->panel, time, row ? row->name : "unknown", "%s", line.text);
}

void registers_log_current(RegisterFile *file)
{
    if (file->current.is_open && !file->current.is_logged) {
        file->current.is_logged = true;
        log_access(file, file->current.began, file->current.code, file->current.bytes, file->current.count,
                   file->current.is_read, file->current.ignored_because);
    }
}

void registers_log_if_complete(RegisterFile *file)
{
    const Register *row = file->current.row;
    if (row && !(row->flags & (REGISTER_READ_ONLY | REGISTER_STREAM)) && !registers_expect_more(file)) {
        registers_log_current(file);
    }
}

/* ---- A command, then its parameters ---- */

void registers_end(RegisterFile *file)
{
    if (file->panel->listens.log) {
        registers_log_current(file);
    }
    file->current.is_open = false;
    file->current.row = NULL;
}

static void open_command(RegisterFile *file, Time now, uint8_t code, const char *ignored_because)
{
    registers_end(file);
    file->current.is_open = true;
    file->current.is_logged = false;
    file->current.is_read = false;
    file->current.code = code;
    file->current.ignored_because = ignored_because;
    file->current.began = now;
    file->current.count = 0;
}

const Register *registers_begin(RegisterFile *file, Time now, uint8_t code)
{
    open_command(file, now, code, NULL);
    const Register *row = file->current.row = file->row_of[code];
    if (row && parameter_count(row) == 0) {
        apply(file, row, now);
    }
    return row;
}

void registers_ignore(RegisterFile *file, Time now, uint8_t code, const char *reason)
{
    open_command(file, now, code, reason);
}

void registers_parameter(RegisterFile *file, Time now, uint8_t byte)
{
    uint64_t index = file->current.count++;
    if (index < REGISTER_MAX_BYTES) {
        file->current.bytes[index] = byte;
    }
    const Register *row = file->current.row;
    if (!row || index >= parameter_count(row)) {
        return;
    }
    if (row->flags & REGISTER_EACH_BYTE) {
        store(file, row->code, index, byte);
        apply(file, row, now);
    } else if (index + 1 == row->length) {
        for (size_t i = 0; i <= index; i++) {
            store(file, row->code, i, file->current.bytes[i]);
        }
        apply(file, row, now);
    }
}

void registers_count_stream(RegisterFile *file, const uint8_t *bytes, size_t count)
{
    uint64_t held = file->current.count;
    if (held < REGISTER_MAX_BYTES && file->panel->listens.log) {
        memcpy(file->current.bytes + held, bytes, MIN(count, REGISTER_MAX_BYTES - held));
    }
    file->current.count += count;
}

void registers_count_reply(RegisterFile *file, uint8_t byte)
{
    file->current.is_read = true;
    /* With or without a log, since parameters that follow are stored along with it. */
    if (file->current.count < REGISTER_MAX_BYTES) {
        file->current.bytes[file->current.count] = byte;
    }
    file->current.count++;
}

bool registers_expect_more(const RegisterFile *file)
{
    return file->current.row && !file->current.is_read && file->current.count < parameter_count(file->current.row);
}

/* ---- Addressed registers of one byte ---- */

const Register *registers_write(RegisterFile *file, Time now, uint8_t address, uint8_t value)
{
    const Register *row = file->row_of[address];
    bool is_read_only = row && row->flags & REGISTER_READ_ONLY;
    if (file->panel->listens.log) {
        log_access(file, now, address, &value, 1, false, is_read_only ? "it is read-only" : NULL);
    }
    if (row && !is_read_only) {
        store(file, address, 0, value);
        apply(file, row, now);
    }
    return row;
}

uint8_t registers_read(RegisterFile *file, Time now, uint8_t address)
{
    uint8_t value = file->row_of[address] ? file->values[address][0] : 0;
    if (file->panel->listens.log) {
        log_access(file, now, address, &value, 1, true, NULL);
    }
    return value;
}

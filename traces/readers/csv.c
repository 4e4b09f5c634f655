/* A table with a column for each signal, and a row for each sample or change. */
#include "traces/readers/csv.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sim/support/text.h"

enum { PACKED_WIDTH = 32, NOT_DIGITAL = 0 };

typedef struct {
    Sheet sheet;
    Decoded *decoded;
    Row header;
    char *header_text;
    uint8_t radix[CSV_COLUMNS_MAX];
} Csv;

static bool csv_probe(Input *input)
{
    Layout layout;
    return layout_find(input, &layout);
}

static bool parse_word_level(const char *cell, uint64_t *value)
{
    static const char *const words[] = {"false", "true", "low", "high", "l", "h", "off", "on"};
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        if (strcasecmp(cell, words[i]) == 0) {
            *value = i % 2;
            return true;
        }
    }
    Stamp number; /* a spreadsheet's "1.00" */
    bool is_level = stamp_parse(cell, 0, &number) && number.trillionths == 0 && (uint64_t)number.whole <= 1;
    *value = is_level && number.whole;
    return is_level;
}

/* A radix of 1 stands for a single line. */
static bool parse_value(const char *cell, int radix, uint64_t *value, uint64_t *unknown)
{
    *value = *unknown = 0;
    if ((*cell | 1) == '1' && !cell[1]) {
        *value = *cell & 1;
        return true;
    }
    if (cell[strspn(cell, "xXzZuU")] == 0) {
        *unknown = UINT64_MAX;
        return true;
    }
    if (radix == 1) {
        return parse_word_level(cell, value);
    }
    char *end = NULL;
    *value = strtoull(cell + (*cell == 'h'), &end, *cell == 'h' || strncasecmp(cell, "0x", 2) == 0 ? 16 : radix);
    return *end == 0;
}

/* The header must outlast its line. */
static bool keep_header(Csv *csv)
{
    const Row *row = &csv->sheet.row;
    size_t size = sizeof csv->sheet.layout.names;
    for (size_t i = 0; i < row->count; i++) {
        size += strlen(row->cells[i]) + 1;
    }
    char *at = csv->header_text = malloc(size);
    for (size_t i = 0; at && i < row->count; i++) {
        csv->header.cells[csv->header.count++] = at;
        at = stpcpy(at, row->cells[i]) + 1;
    }
    const char *names = csv->sheet.layout.names;
    for (size_t i = 0; at && i < row->count; i++) {
        if (strcasecmp(row->cells[i], "logic") == 0 && text_next_item(&names, ',', at, strlen(names) + 1)) {
            csv->header.cells[i] = at;
            at += strlen(at) + 1;
        }
    }
    return at;
}

/* Vivado's second row: "Radix - UNSIGNED,UNSIGNED,UNSIGNED,HEX,BINARY". */
static void take_radixes(Csv *csv)
{
    const Row *row = &csv->sheet.row;
    for (size_t i = 0; i < row->count; i++) {
        const char *name = row->cells[i];
        csv->radix[i] = strcasestr(name, "bin")      ? 2
                        : strcasestr(name, "oct")    ? 8
                        : strcasestr(name, "signed") ? 10
                                                     : 16;
    }
}

static bool is_bookkeeping(const Csv *csv, int column)
{
    const Layout *layout = &csv->sheet.layout;
    return column == layout->time_column || (layout->has_header && !*row_cell(&csv->header, column)) ||
           (layout->is_synchronous && (column == row_find(&csv->header, "sampleinwindow") ||
                                       (column == 2 && column == row_find(&csv->header, "trigger"))));
}

/* A column's first value shows whether it is a line, a bus, or volts or words. */
static bool add_column(Csv *csv, int column, Error *error)
{
    Sheet *sheet = &csv->sheet;
    const char *name = row_cell(&csv->header, column), *cell = row_cell(&sheet->row, column);
    char numbered[32];
    snprintf(numbered, sizeof numbered, "Channel %zu", sheet->reader->signal_count);
    const char *range = strrchr(name, '[');
    bool has_range = range && strpbrk(range, ":."), is_hex = strncasecmp(cell, "0x", 2) == 0;
    unsigned width = has_range                           ? 0
                     : sheet->layout.has_packed_channels ? PACKED_WIDTH
                     : is_hex || (*cell == 'h' && isxdigit((unsigned char)cell[1]))
                         ? 4 * (unsigned)(strlen(cell) - 1 - is_hex)
                         : 1;
    if (!csv->radix[column]) {
        csv->radix[column] = has_range ? 16 : width == 1 ? 1 : 10;
    }
    uint64_t value = 0, unknown = 0;
    if (!parse_value(cell, csv->radix[column], &value, &unknown)) {
        return true;
    }
    sheet->least_cells = *cell ? (size_t)column + 1 : sheet->least_cells;
    return reader_add_signal(sheet->reader, "", *name ? name : numbered, width, (uint64_t)column, error);
}

static void set_time_base(Sheet *sheet)
{
    Reader *reader = sheet->reader;
    Layout *layout = &sheet->layout;
    sheet->sample_stride = 1;
    /* sigrok's times are multiples of the sample period, cut to a whole number of the largest unit that allows. */
    if (layout->is_sigrok && layout->time_column != NO_COLUMN) {
        double units_in_a_second = 1;
        while (units_in_a_second < layout->sample_rate) {
            units_in_a_second *= 1000;
        }
        sheet->sample_stride = layout->sample_rate >= 1 ? (int64_t)(units_in_a_second / layout->sample_rate) : 1;
        layout->counts_samples = true;
        layout->time_exponent = 0;
    }
    if (layout->counts_samples || layout->sample_rate > 0 || reader->given_rate) {
        sheet->ticks = reader_set_rate(reader, layout->sample_rate);
    }
    reader->facts.is_sampled = !layout->is_synchronous;
    reader->facts.format = layout->dialect ? layout->dialect : "CSV";
}

static bool csv_open(Reader *reader, Error *error)
{
    Csv *csv = reader->state;
    Sheet *sheet = &csv->sheet;
    sheet->reader = reader;
    if (!layout_find(reader->input, &sheet->layout)) {
        return READER_FAIL(reader, 0, error, "no table of times and levels was found");
    }
    for (uint64_t i = 0; i < sheet->layout.lines_before; i++) {
        input_line(reader->input, NULL);
    }
    sheet_next_line(sheet);
    if (sheet->row.overflows) {
        return SHEET_FAIL(sheet, error, "more columns than the limit of %d", CSV_COLUMNS_MAX);
    }
    set_time_base(sheet);
    if (decoded_matches(sheet)) {
        csv->decoded = decoded_open(sheet, error);
        return csv->decoded;
    }
    if (sheet->layout.has_header) {
        if (!keep_header(csv)) {
            return SHEET_FAIL(sheet, error, "out of memory");
        }
        if (sheet_next_line(sheet) && strncasecmp(sheet->row.cells[0], "Radix", strlen("Radix")) == 0) {
            take_radixes(csv);
            sheet_next_line(sheet);
        } else if (unit_parse(row_cell(&sheet->row, sheet->layout.time_column), &sheet->layout.time_exponent)) {
            sheet_next_line(sheet);
        }
    }
    if (sheet->row.count == 0) {
        return SHEET_FAIL(sheet, error, "the table has a header but no rows");
    }
    if (sheet->layout.has_header && sheet->row.count > csv->header.count && sheet->layout.separator == ',') {
        return SHEET_FAIL(sheet, error, "the row has %zu values under %zu names; decimal commas need another separator",
                          sheet->row.count, csv->header.count);
    }
    for (int column = 0; column < (int)MAX(csv->header.count, sheet->row.count); column++) {
        if (!is_bookkeeping(csv, column) && !add_column(csv, column, error)) {
            return false;
        }
    }
    return true;
}

static bool apply_row(Csv *csv, const Sink *sink, Pins *levels, Error *error)
{
    for (const Route *route = sink->routes; route < sink->routes + sink->route_count; route++) {
        const char *cell = row_cell(&csv->sheet.row, (int)route->channel);
        uint64_t value = 0, unknown = 0;
        if (!*cell) {
            continue; /* as before */
        }
        if (parse_value(cell, csv->radix[route->channel], &value, &unknown)) {
            *levels = route_apply(route, *levels, value, unknown);
        } else if (!sink->is_lenient) {
            return SHEET_FAIL(&csv->sheet, error, "'%.40s' in column %d is not a logic level", cell,
                              (int)route->channel + 1);
        }
    }
    return true;
}

static bool csv_read(Reader *reader, Sink *sink, Error *error)
{
    Csv *csv = reader->state;
    Sheet *sheet = &csv->sheet;
    if (csv->decoded) {
        return decoded_read(csv->decoded, sink, error);
    }
    Pins levels = sink->initial;
    while (!sink->is_stopped && sheet_take_row(sheet, error) && apply_row(csv, sink, &levels, error)) {
        sink_put(sink, sheet->time, levels);
        sink->reached = sheet->time + (sheet->layout.counts_samples ? reader->facts.resolution : 0);
        sheet_next_line(sheet);
    }
    return !sheet->has_failed;
}

static void csv_close(Reader *reader)
{
    Csv *csv = reader->state;
    free(csv->header_text);
    free(csv->decoded);
}

const Format csv_format = {"CSV",
                           .probe = csv_probe,
                           .is_streamed = true,
                           .state_size = sizeof(Csv),
                           .open = csv_open,
                           .read = csv_read,
                           .close = csv_close};

/* Rows, cells and times. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "traces/readers/csv.h"

enum { DIGITS_MAX = 48, FRACTION_DIGITS = 12, WHOLE_DIGITS = 18, SECONDS_IN_A_DAY = 86400 };

/* Spreadsheets also pad with no-break spaces. */
static size_t blank_length(const char *text, char separator)
{
    if (*text == ' ' || (*text == '\t' && separator != '\t')) {
        return 1;
    }
    return text[0] == '\xC2' && text[1] == '\xA0' ? 2 : 0;
}

/* Moves the text between the quotes to the cell's start. Returns what follows, and sets the text's end. */
static char *unquote(char *cell, char **end)
{
    char *at = cell + 1;
    for (*end = cell; *at && (*at != '"' || *++at == '"');) {
        *(*end)++ = *at++;
    }
    return at;
}

void row_split(Row *row, char *line, char separator)
{
    row->count = 0;
    row->overflows = false;
    for (size_t column = 0; line; column++) {
        for (size_t blank = 0; (blank = blank_length(line, separator)) > 0;) {
            line += blank;
        }
        char *end = line, *at = *line == '"' ? unquote(line, &end) : line;
        while (*at && *at != separator) {
            size_t blank = blank_length(at, separator);
            at += MAX(blank, 1);
            end = blank ? end : at;
        }
        char *next = *at ? at + 1 : NULL;
        *end = 0;
        if (column < CSV_COLUMNS_MAX) {
            row->cells[column] = line;
            row->count = *line ? column + 1 : row->count;
        } else {
            row->overflows |= *line != 0;
        }
        line = next;
    }
}

static bool has_letters(const char *name, const char *wanted)
{
    for (; *name; name++) {
        if (isalnum((unsigned char)*name) && tolower((unsigned char)*name) != *wanted++) {
            return false;
        }
    }
    return *wanted == 0;
}

int row_find(const Row *row, const char *wanted)
{
    for (size_t column = 0; column < row->count; column++) {
        if (has_letters(row->cells[column], wanted)) {
            return (int)column;
        }
    }
    return NO_COLUMN;
}

const char *row_cell(const Row *row, int column)
{
    return column >= 0 && (size_t)column < row->count ? row->cells[column] : "";
}

static bool is_digit(char character)
{
    return character >= '0' && character <= '9';
}

/* The digits, of which `point` stand before the decimal mark. Rounds away the noise of a printed double. */
static bool stamp_from_digits(const char *digits, long count, long point, Stamp *stamp)
{
    *stamp = (Stamp){0};
    if (point > WHOLE_DIGITS) {
        return false;
    }
    for (long i = MIN(point, 0); i < point + FRACTION_DIGITS; i++) {
        int64_t *part = i < point ? &stamp->whole : &stamp->trillionths;
        *part = 10 * *part + (i >= 0 && i < count ? digits[i] - '0' : 0);
    }
    long next = point + FRACTION_DIGITS;
    if (next >= 0 && next < count && digits[next] >= '5' && ++stamp->trillionths == TIME_S) {
        *stamp = (Stamp){stamp->whole + 1, 0};
    }
    return true;
}

/* Returns what follows the number, or NULL if there is none. */
static const char *parse_decimal(const char *text, int exponent, Stamp *stamp)
{
    char digits[DIGITS_MAX];
    long count = 0, point = -1;
    for (; is_digit(*text) || (point < 0 && (*text == '.' || *text == ',')); text++) {
        if (!is_digit(*text)) {
            point = count;
        } else if (count < DIGITS_MAX) {
            digits[count++] = *text;
        }
    }
    point = (point < 0 ? count : point) + exponent;
    if ((*text == 'e' || *text == 'E') && is_digit(text[1 + (text[1] == '-' || text[1] == '+')])) {
        char *end = NULL;
        long power = strtol(text + 1, &end, 10);
        point += CLAMP(power, -999, 999);
        text = end;
    }
    return count > 0 && stamp_from_digits(digits, count, point, stamp) ? text : NULL;
}

static bool parse_date(const char *text, Stamp *stamp)
{
    struct tm date = {0};
    text = strptime(text, "%Y-%m-%d", &date);
    text = text && *text ? strptime(text + 1, "%H:%M:", &date) : NULL;
    text = text ? parse_decimal(text, 0, stamp) : NULL;
    if (text && *text) {
        text = strptime(text, "%z", &date);
    }
    if (!text || *text) {
        return false;
    }
    stamp->whole -= date.tm_gmtoff;
    stamp->whole += timegm(&date);
    return true;
}

bool unit_parse(const char *text, int *exponent)
{
    static const struct {
        const char *name;
        int exponent;
    } units[] = {{"s", 0},          {"sec", 0},        {"seconds", 0}, {"ms", -3}, {"us", -6},
                 {"\xC2\xB5s", -6}, {"\xCE\xBCs", -6}, {"ns", -9},     {"ps", -12}};
    text += strspn(text, " [(");
    size_t length = strcspn(text, ")]");
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        if (strlen(units[i].name) == length && strncasecmp(text, units[i].name, length) == 0) {
            *exponent = units[i].exponent;
            return true;
        }
    }
    return false;
}

bool stamp_parse(const char *text, int exponent, Stamp *stamp)
{
    size_t minus = *text == '-' ? 1 : strncmp(text, "\xE2\x88\x92", 3) == 0 ? 3 : 0;
    const char *number = text + minus + (*text == '+'), *rest = parse_decimal(number, exponent, stamp);
    if (rest && *rest && unit_parse(rest, &exponent)) {
        rest = parse_decimal(number, exponent, stamp) ? "" : NULL;
    }
    if (!rest || *rest) {
        return rest && *rest == '-' && parse_date(text, stamp);
    }
    if (minus) {
        *stamp = stamp->trillionths ? (Stamp){-stamp->whole - 1, TIME_S - stamp->trillionths} : (Stamp){-stamp->whole};
    }
    return true;
}

bool sheet_next_line(Sheet *sheet)
{
    for (char *line = NULL; (line = input_line(sheet->reader->input, NULL));) {
        if (*line == '#' || (*line == ';' && sheet->layout.separator != ';') || *line == '\x1A') {
            continue;
        }
        row_split(&sheet->row, line, sheet->layout.separator);
        if (sheet->row.count > 0) {
            return true;
        }
    }
    sheet->row.count = 0;
    return false;
}

static bool take_stamp(Sheet *sheet, Stamp stamp, Error *error)
{
    /* Times stay as the analyser shows them, unless they start before 0 or are dates. */
    if (sheet->row_count == 0 && (stamp.whole < 0 || stamp.whole > SECONDS_IN_A_DAY || sheet->layout.counts_samples)) {
        sheet->origin = stamp;
    }
    int64_t whole = stamp.whole - sheet->origin.whole;
    Time time = -1;
    if (whole >= 0) {
        uint64_t units = (uint64_t)(whole / sheet->sample_stride);
        if (units > (sheet->layout.counts_samples ? sheet->ticks.limit : (uint64_t)(TIME_LIMIT / TIME_S) - 1)) {
            return SHEET_FAIL(sheet, error, TOO_LONG_MESSAGE);
        }
        time = sheet->layout.counts_samples ? ticks_time(sheet->ticks, units)
                                            : whole * TIME_S + stamp.trillionths - sheet->origin.trillionths;
    }
    if (time < sheet->time) {
        return SHEET_FAIL(sheet, error, "the time '%.40s' is earlier than that of the row before",
                          row_cell(&sheet->row, sheet->layout.time_column));
    }
    sheet->time = time;
    sheet->row_count++;
    return true;
}

static bool parse_row_time(const Sheet *sheet, Stamp *stamp)
{
    const Layout *layout = &sheet->layout;
    *stamp = (Stamp){(int64_t)sheet->row_count};
    return layout->time_column == NO_COLUMN ||
           stamp_parse(row_cell(&sheet->row, layout->time_column), layout->time_exponent, stamp);
}

bool sheet_take_row(Sheet *sheet, Error *error)
{
    Reader *reader = sheet->reader;
    Stamp stamp;
    if (sheet->row.count == 0) {
        return false;
    }
    bool has_time = parse_row_time(sheet, &stamp);
    if (has_time && sheet->row.count >= sheet->least_cells) {
        return take_stamp(sheet, stamp, error);
    }
    if (!input_line_was_ended(reader->input) && (has_time || sheet->row.count == 1)) {
        reader->was_cut = true;
        return false;
    }
    if (has_time) {
        return SHEET_FAIL(sheet, error, "the row has %zu values, and the header promises %zu", sheet->row.count,
                          sheet->least_cells);
    }
    /* Words below the table do no harm. */
    reader_error(reader, input_line_number(reader->input), error, "'%.40s' is not a time",
                 row_cell(&sheet->row, sheet->layout.time_column));
    sheet->has_failed = sheet->row_count == 0 || sheet->row.count >= sheet->least_cells;
    while (!sheet->has_failed && sheet_next_line(sheet)) {
        sheet->has_failed = parse_row_time(sheet, &stamp);
    }
    return false;
}

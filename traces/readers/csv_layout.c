/* Finds the table in a text: past titles and comments, with whatever separator, and what those comments say. */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "traces/readers/csv.h"

enum { SEARCH_BYTES = 1 << 19, SEARCH_LINES = 1000 };

static const struct {
    const char *name;
    int exponent;
    bool counts_samples;
} time_columns[] = {{"times"},
                    {"time"},
                    {"starttime"},
                    {"timestamp"},
                    {"timestamps"},
                    {"timesec"},
                    {"timeseconds"},
                    {"seconds"},
                    {"timems", -3},
                    {"milliseconds", -3},
                    {"timeus", -6},
                    {"microseconds", -6},
                    {"timens", -9},
                    {"nanoseconds", -9},
                    {"timeps", -12},
                    {"picoseconds", -12},
                    {"sampleinbuffer", 0, true},
                    {"sample", 0, true},
                    {"samples", 0, true},
                    {"samplenumber", 0, true}};

/* Text ahead of the table, or in its header, that gives the tool away. The first that occurs decides. */
static const struct {
    const char *mark, *dialect;
    bool is_synchronous;
} dialects[] = {{"libsigrok4DSL", "DSView CSV"},
                {"DSView", "DSView CSV"},
                {"libsigrok", "sigrok CSV"},
                {"Digilent WaveForms", "WaveForms CSV"},
                {"Sample in Buffer", "Vivado ILA CSV", true},
                {"time unit:", "SignalTap CSV", true},
                {"Time [s]", "Saleae Logic 2 CSV"},
                {"Time[s]", "Saleae Logic 1 or Kingst CSV"}};

typedef struct {
    Layout *layout;
    Row row;
    char line[SEARCH_BYTES + 1], split[SEARCH_BYTES + 1];
    size_t cells_before;  /* in the last row of words */
    uint64_t line_before; /* and where that was */
    char separator_before;
    bool has_seen_text;
} Search;

static void learn_from_line(Layout *layout, const char *line)
{
    for (size_t i = 0; i < COUNT_OF(dialects) && !layout->dialect; i++) {
        if (strcasestr(line, dialects[i].mark)) {
            layout->dialect = dialects[i].dialect;
            layout->is_synchronous = dialects[i].is_synchronous;
            layout->is_sigrok = strcmp(dialects[i].mark, "libsigrok") == 0;
        }
    }
    const char *colon = strchr(line, ':');
    if (colon && (strcasestr(line, "samplerate:") || strcasestr(line, "sample rate:"))) {
        layout->sample_rate = reader_parse_rate(colon + 1);
    }
    if (colon && strcasestr(line, "; Channels (")) {
        snprintf(layout->names, sizeof layout->names, "%s", colon + 1);
    }
    layout->has_packed_channels |= strcasestr(line, "WaveForms") && strcasestr(line, "Raw Data");
}

static bool find_time_column(const Row *row, Layout *layout)
{
    if (strncasecmp(row->cells[0], "time unit:", strlen("time unit:")) == 0 && !strchr(row->cells[0], ',')) {
        layout->time_column = 0;
        layout->counts_samples = true;
        return true;
    }
    for (size_t i = 0; i < COUNT_OF(time_columns); i++) {
        layout->time_column = row_find(row, time_columns[i].name);
        if (layout->time_column != NO_COLUMN) {
            const char *name = row->cells[layout->time_column];
            bool is_micro = strstr(name, "\xB5") || strstr(name, "\xCE\xBC");
            layout->time_exponent = is_micro ? -6 : time_columns[i].exponent;
            layout->counts_samples = time_columns[i].counts_samples;
            return true;
        }
    }
    return false;
}

/* Whether the row begins with a number and goes on with numbers and levels. */
static bool holds_values(const Row *row)
{
    Stamp stamp;
    for (size_t i = 1; i < row->count; i++) {
        const char *cell = row->cells[i];
        bool is_hex = cell[strspn(cell, "0123456789ABCDEFabcdef")] == '\0';
        if (!is_hex && !isdigit((unsigned char)*cell) && !strchr("-+xX'", *cell)) {
            return false;
        }
    }
    return stamp_parse(row->cells[0], 0, &stamp);
}

static void split_line(Search *search, char separator)
{
    memcpy(search->split, search->line, strlen(search->line) + 1);
    row_split(&search->row, search->split, separator);
}

/* A table with no name for its time: the row before may be a header, and the first column may be times. */
static void take_first_values(Search *search, char separator)
{
    Layout *layout = search->layout;
    const char *first = search->row.cells[0];
    layout->has_header =
        search->cells_before == search->row.count && (search->separator_before == separator || search->row.count == 1);
    layout->lines_before = layout->has_header ? search->line_before : layout->lines_before;
    layout->time_column = strpbrk(first, ".,eE") && !layout->is_sigrok ? 0 : NO_COLUMN;
    layout->counts_samples = layout->time_column == NO_COLUMN;
}

static bool starts_table(Search *search)
{
    /* A comma may be a decimal mark, so the others are tried first. */
    static const char separators[] = "\t;|,";
    Layout *layout = search->layout;
    size_t most_cells = 0;
    /* What follows the first " #" of a script's line is a comment, and no header. */
    const char *remark = strstr(search->line, " #");
    if (remark && remark < search->line + strcspn(search->line, ",;")) {
        search->has_seen_text = true;
        return false;
    }
    char likeliest = ',';
    for (const char *separator = separators; *separator; separator++) {
        split_line(search, *separator);
        layout->separator = *separator;
        size_t count = search->row.count;
        if (count >= 2 && find_time_column(&search->row, layout)) {
            layout->has_header = true;
            return true;
        }
        bool may_be_alone = *separator == ',' && (layout->is_sigrok || layout->has_packed_channels);
        if (count >= (may_be_alone ? 1U : 2U) && holds_values(&search->row)) {
            take_first_values(search, *separator);
            return true;
        }
        if (count > most_cells) {
            most_cells = count;
            likeliest = *separator;
        }
    }
    if (most_cells > 0) {
        search->cells_before = most_cells;
        search->separator_before = likeliest;
        search->line_before = layout->lines_before;
        search->has_seen_text = true;
    }
    return false;
}

/* Copies the line that starts at `at`, and returns where the next one does; 0 if there is none to look at. */
static size_t peek_line(Search *search, Input *input, size_t at)
{
    const uint8_t *bytes = NULL;
    size_t size = input_peek(input, 0, &bytes), end = at;
    /* A script that is typed into a pipe must not be kept waiting for lines that might make it a table. */
    bool may_wait = !input_is_live(input) || !search->has_seen_text || search->layout->dialect;
    for (; end < SEARCH_BYTES; end++) {
        size = end >= size && may_wait ? input_peek(input, end + 1, &bytes) : size;
        if (end >= size || bytes[end] == '\r' || bytes[end] == '\n') {
            break;
        }
    }
    if (at >= size || at >= SEARCH_BYTES || (end >= size && !may_wait) || memchr(bytes + at, 0, end - at)) {
        return 0;
    }
    memcpy(search->line, bytes + at, end - at);
    search->line[end - at] = 0;
    bool is_crlf = bytes[end] == '\r' && input_peek(input, end + 2, &bytes) > end + 1 && bytes[end + 1] == '\n';
    return end + 1 + is_crlf;
}

bool layout_find(Input *input, Layout *layout)
{
    *layout = (Layout){0};
    Search *search = calloc(1, sizeof *search);
    if (!search) {
        return false;
    }
    search->layout = layout;
    bool is_found = false;
    for (size_t at = 0; !is_found && layout->lines_before < SEARCH_LINES && (at = peek_line(search, input, at));) {
        const char *text = search->line + strspn(search->line, " \t\"");
        bool is_comment = *text == '#' || (*text == ';' && text[1] == ' ');
        /* A script's comment may mention anything. */
        if (*text != '#' || layout->dialect || strcasestr(text, "WaveForms")) {
            learn_from_line(layout, search->line);
        }
        is_found = !is_comment && starts_table(search);
        layout->lines_before += !is_found;
    }
    free(search);
    return is_found;
}

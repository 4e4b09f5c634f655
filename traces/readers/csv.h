/* One reader for every tool's CSV. csv_layout.c finds the header and the dialect, csv_cells.c reads rows and numbers,
 * csv.c plays rows of levels, and csv_decoded.c rows of decoded words. */
#ifndef TRACES_READERS_CSV_H
#define TRACES_READERS_CSV_H

#include "traces/readers/reader.h"

enum { CSV_COLUMNS_MAX = 4096, NO_COLUMN = -1 };

typedef struct {
    char *cells[CSV_COLUMNS_MAX];
    size_t count; /* without the empty cells at the end */
    bool overflows;
} Row;

/* A time as the file gives it. A double would lose the nanoseconds of a date. */
typedef struct {
    int64_t whole;
    int64_t trillionths; /* from 0 up */
} Stamp;

typedef struct {
    char separator;
    uint64_t lines_before; /* the header, or the first row of a file without one */
    bool has_header;
    int time_column;
    int time_exponent;   /* a time is in units of ten to this power of a second */
    bool counts_samples; /* the time column is a sample's number */
    bool is_synchronous; /* sampled by the design's own clock */
    bool is_sigrok, has_packed_channels;
    double sample_rate;
    const char *dialect;
    char names[2048]; /* sigrok keeps them in a comment, separated by commas */
} Layout;

typedef struct {
    Reader *reader;
    Layout layout;
    Row row;
    size_t least_cells; /* in a whole row */

    /* Of the row read last. */
    Time time;
    uint64_t row_count;
    Stamp origin;
    Ticks ticks;           /* where rows count samples */
    int64_t sample_stride; /* what the time column grows by with each sample */
    bool has_failed;
} Sheet;

/* Judges by the first rows. Skips nothing. */
bool layout_find(Input *input, Layout *layout);

/* In place, with quotes and blanks removed. */
void row_split(Row *row, char *line, char separator);
/* The first column whose name has the same letters as `wanted`, which is in lower case; or NO_COLUMN. */
int row_find(const Row *row, const char *wanted);
/* "" if the row has no such column. */
const char *row_cell(const Row *row, int column);
/* "ms" or "[ms]" is ten to the -3. */
bool unit_parse(const char *text, int *exponent);
/* A decimal number, times ten to the `exponent` unless it has a unit; or an ISO 8601 date and time. */
bool stamp_parse(const char *text, int exponent, Stamp *stamp);

/* Reads the next row that is not empty or a comment. False at the end. */
bool sheet_next_line(Sheet *sheet);
/* Sets the time from the row at hand, moving on if that is no whole row. False at the end and on failure. */
bool sheet_take_row(Sheet *sheet, Error *error);
#define SHEET_FAIL(sheet, error, ...) \
    ((sheet)->has_failed = true,      \
     READER_FAIL((sheet)->reader, input_line_number((sheet)->reader->input), error, __VA_ARGS__))

/* ---- Tables of decoded words ---- */

typedef struct Decoded Decoded;

/* Whether the header at hand is that of such a table. */
bool decoded_matches(const Sheet *sheet);
/* The caller frees it. */
Decoded *decoded_open(Sheet *sheet, Error *error);
bool decoded_read(Decoded *decoded, Sink *sink, Error *error);

#endif

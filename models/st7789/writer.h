/* Stores pixels in the frame memory while the scan runs, and notices tearing.
 *
 * A run of pixels is stored one memory row at a time, in whichever order is fastest. That is exact, because a row's
 * share of the run is cut at each moment when the row's gate is driven, and rows do not affect each other. */
#ifndef MODELS_ST7789_WRITER_H
#define MODELS_ST7789_WRITER_H

#include "models/st7789/scan.h"
#include "models/st7789/unpack.h"
#include "models/st7789/window.h"

/* Who wrote a cell, for the debugger. */
typedef struct {
    Time time;
    uint16_t column, row; /* of the window's start */
    uint8_t code;         /* 0 for the RGB port */
} Authorship;

typedef struct {
    panelsim *panel;
    Scan *scan;
    Counter counter;
    Unpacker unpacker;
    uint8_t code;
    bool stops_at_end; /* instead of wrapping */

    /* A group of words that is not yet whole. */
    uint8_t held[CODING_MAX_GROUP_BYTES];
    unsigned held_words;

    /* One pass through the window is torn if the pixels that it changes first show in different frames. */
    struct {
        Time began;
        int64_t frame;
        bool is_judged;
    } pass;
    uint64_t torn_passes;
    uint64_t pixel_count;

    Authorship (*authors)[RAM_COLUMNS]; /* NULL unless pixels are traced */
} Writer;

/* Starts a write at the window's first pixel. */
void writer_begin(Writer *writer, Time now, const Area *window, Orientation orientation);
/* Goes back to the first pixel of the same window. */
void writer_rewind(Writer *writer, Time now);
/* Also drops a pixel that is not whole. */
void writer_use_coding(Writer *writer, const Coding *coding, unsigned epf);
/* Bus words in that coding. */
void writer_take(Writer *writer, const Burst *burst);
/* For the RGB port: the start of one line of the window. Its host paces the scan, so it is not watched for tearing. */
void writer_take_line(Writer *writer, Time now, int line, const Cell *cells, int count);

#endif

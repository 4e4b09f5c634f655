/* The inside of a Capture, for the files that make it up and for `panelsim info`. */
#ifndef TRACES_CAPTURE_STATE_H
#define TRACES_CAPTURE_STATE_H

#include "traces/capture.h"
#include "traces/readers/reader.h"

/* What drives one pin. */
typedef struct {
    const Signal *signal; /* NULL if nothing does */
    unsigned bit;
    bool is_inverted;
} Source;

typedef struct {
    Source sources[PIN_BITS];
    Pins wired;
    Pins guessed; /* from behaviour */
    Pins unmoved; /* those of them that had no edge meanwhile */
} Harness;

struct Capture {
    Reader *header; /* the reader that was opened first; it owns the signals */
    Reader *reader; /* that one, or a later one */
    bool is_spent;  /* `reader` has consumed the input */

    panelsim *panel;
    Harness harness;
};

/* Makes the reader stand at the start of the changes. */
bool capture_restart(Capture *capture, Error *error);
/* Reads from the start, also if it has been read before. */
bool capture_read(Capture *capture, Sink *sink, Error *error);
/* A sink that gives the levels of the panel's pins. The caller frees it. */
Sink *capture_sink(const Capture *capture, SampleConsumer *consume, void *context, Error *error);

/* The lines that a survey follows: line N is bit N of its samples. */
typedef struct {
    Source lines[PIN_BITS - 1];
    size_t count;
} Lines;

/* Adds those bits of the signal that are not there yet, while there is room. */
void lines_add(Lines *lines, const Signal *signal);
/* Reads those lines, and puts up with values that are no levels. `length` may be NULL. */
bool capture_survey(Capture *capture, const Lines *lines, SampleConsumer *consume, void *context, Time *length,
                    Error *error);

#endif

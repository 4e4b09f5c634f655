/* Chooses the signal for each pin of a panel: from --map (map.c), by name (names.c), by behaviour (survey.c). */
#ifndef TRACES_WIRING_WIRING_H
#define TRACES_WIRING_WIRING_H

#include "traces/capture_state.h"

/* The work in hand. */
typedef struct {
    Capture *capture;
    const Reader *reader;
    const panelsim *panel;
    Harness *harness;
    Pins settled; /* tied, or named in --map */
    CaptureNotes *notes;
} Wirer;

/* capture_wire(), but the panel is left as it is and a missing sample rate does not matter. After a failure, the
 * capture's harness holds the pins that were found. */
bool wiring_choose(Capture *capture, panelsim *panel, const Wiring *wiring, CaptureNotes *notes, Error *error);

bool wire_from_map(Wirer *wirer, const Wire *wire, Error *error);
bool wire_by_name(Wirer *wirer, Error *error);
/* For a port that lacks a needed pin, it looks also among signals whose names mean something else. */
bool wire_by_behaviour(Wirer *wirer, const Port *port, bool is_incomplete, Error *error);

/* `pin` is a single line, or 0 for none. */
void wirer_connect(Wirer *wirer, Pins pin, Source source);
/* All the bits of a signal, onto a pin or a bus. Pins that are taken stay as they are. */
void wirer_connect_whole(Wirer *wirer, const PinSpec *pin, const Signal *signal, bool is_inverted);
bool wirer_uses(const Wirer *wirer, const Signal *signal);
#define NOTE_PREFIX "panelsim: "
void wirer_note(Wirer *wirer, const char *format, ...) PRINTF_LIKE(2);

/* "Channel 3", "D3", "3": a name that says nothing of the signal's job. */
bool is_numbered_name(const char *name);

typedef struct {
    char text[200];
} Label;

/* "sck", "d7" */
Label pin_label(const Pinout *pinout, Pins pin);
enum { WHOLE_SIGNAL = PIN_BITS }; /* as a bit */
/* The shortest SOURCE by which --map finds it. */
Label source_label(const Reader *reader, Source source);
/* These pins of the harness as an argument for --map, quoted for a shell. */
void write_map(const Capture *capture, Pins pins, char *text, size_t size);
/* Appends "The capture has: a, b, c". */
void list_signals(const Reader *reader, Error *error);

#endif

/* A capture is a recording of pins, in any of the formats of docs/captures.md. Open it, wire it to a panel, play it.
 * Every error names the file. */
#ifndef TRACES_CAPTURE_H
#define TRACES_CAPTURE_H

#include "sim/panel.h"
#include "traces/input.h"
#include "traces/wiring/wires.h"

typedef struct Capture Capture;

/* Judges by content, and skips nothing. Text that is no capture may be a script; other bytes are an error. */
bool capture_recognise(Input *input, bool *is_capture, Error *error);

typedef struct {
    int64_t sample_rate; /* --sample-rate, in hertz; 0 unless given */
} CaptureOptions;

/* Reads the header. The input must outlive the capture. */
Capture *capture_open(Input *input, const CaptureOptions *options, Error *error);
void capture_close(Capture *capture);

/* Lines for the user, each ending with a newline; often none. */
typedef struct {
    char text[2048];
} CaptureNotes;

/* Chooses a signal for each input pin: from `wiring`, then by name, then by behaviour. Tied pins get none.
 * Call it before the panel's first traffic. It fails if the panel's buses lack a pin that they cannot do without. */
bool capture_wire(Capture *capture, panelsim *panel, const Wiring *wiring, CaptureNotes *notes, Error *error);

/* `fraction` is from 0 to 1, or negative if unknown. Called after every few thousand changes. */
typedef void CaptureProgress(void *context, double fraction);

/* Plays into the panel that it was wired to, until the capture ends or the run is stopped. A capture that is cut off
 * plays what it holds and raises a finding. False if it proved unreadable. `progress` may be NULL. */
bool capture_play(Capture *capture, CaptureProgress *progress, void *context, Error *error);

/* ---- Without --panel ---- */

enum { SUGGESTIONS_MAX = 4 };

typedef struct {
    struct {
        const char *panel;
        const char *buses; /* for --bus; NULL for the panel's defaults */
    } likely[SUGGESTIONS_MAX];
    size_t count;     /* 0 if the traffic is like no panel's */
    char reason[200]; /* "it draws in columns 52 to 186 and rows 40 to 279" */
} Suggestions;

/* Makes the panels to try. With `wiring`, it also fills that in from the user's --map and --tie. */
typedef struct {
    panelsim *(*create)(const void *context, const char *panel, const char *buses, Wiring *wiring, Error *error);
    const void *context;
} PanelFactory;

/* Tries the traffic on several panels; the likeliest comes first. The capture can still be wired and played. */
bool capture_suggest(Capture *capture, const PanelFactory *factory, Suggestions *suggestions, Error *error);

/* Ends with a NULL id. */
extern const FindingType capture_findings[];

#endif

/* A rig is a panel with all that the shared options ask for around it: window, log, recordings, picture and report.
 * A front end opens one, drives rig_panel() until its input ends or a call says PANELSIM_STOPPED, and closes it. */
#ifndef FRONTENDS_APP_RIG_H
#define FRONTENDS_APP_RIG_H

#include "frontends/app/options.h"
#include "sim/panel.h"
#include "traces/wiring/wires.h"

typedef struct {
    const char *panel, *bus, *start, *view, *rotate, *temperature;
    WordList ties, maps, allowed, questions, snaps, touches;
    Time until; /* TIME_NEVER unless given */
    const char *png, *movie, *log, *report, *vcd, *script, *nvm;
    bool window, headless, strict;

    /* Not options: set by the front end. */
    const char *title;                       /* what is being run, for the window */
    const char *input;                       /* the file being run, which no output may replace */
    const FindingType *const *more_findings; /* tables beyond the library's own, ending with NULL */
    bool is_capture;                         /* --start auto means running */
    bool is_recorded; /* the input is a file, so nothing is lost by playing it ahead of the window */
} RigOptions;

extern const Option rig_option_table[];

void rig_options_init(RigOptions *options);

/* Whether any option asks for a file or an answer, which makes the run headless. */
bool rig_options_name_output(const RigOptions *options);
/* Whether the run will have a window. */
bool rig_options_want_window(const RigOptions *options);

/* Only the panel, with its buses, straps and ties, and the parsed --map. Front ends that must check their input
 * against the pins before any window opens do this first, and hand the panel to rig_open(). */
panelsim *rig_create_panel(const RigOptions *options, Wiring *wiring, Error *error);

typedef struct Rig Rig;

/* Takes over the panel, also on failure. `options` must outlive the rig. Ctrl-C stops the run from here on. */
Rig *rig_open(panelsim *panel, const RigOptions *options, Error *error);
panelsim *rig_panel(Rig *rig);
bool rig_has_window(const Rig *rig);
/* There is no window and no output file, though the user did not ask for --headless. */
bool rig_shows_nothing(const Rig *rig);
/* Keeps the window alive while the front end waits for input; call it every 20 ms or so. */
void rig_idle(Rig *rig);
/* Saves the picture as of now, with the run's view and rotation. */
bool rig_save_picture(Rig *rig, const char *path, Error *error);

/* Settles the panel, writes the files, prints the findings, and keeps the window open until the user closes it.
 * Returns `status` if that is not 0, and otherwise the run's own exit status. */
int rig_close(Rig *rig, int status);
/* For input that proved unreadable: prints the cause, leaves earlier files as they were, returns EXIT_BAD_INPUT. */
int rig_abandon(Rig *rig, const Error *error);

#endif

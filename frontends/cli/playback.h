/* Plays a capture or a script into a rig: all that `replay` does between its options and its results. */
#ifndef FRONTENDS_CLI_PLAYBACK_H
#define FRONTENDS_CLI_PLAYBACK_H

#include "frontends/app/rig.h"
#include "traces/capture.h"

/* For a capture whose traffic suggests none. */
#define FALLBACK_PANEL "st7789-240x320"

/* All zero at first, but for capture_options. */
typedef struct {
    CaptureOptions capture_options;
    RigOptions *options;
    Input *input;
    Capture *capture; /* NULL for a script */
    Wiring wiring;
    Rig *rig;
    struct {
        bool is_shown;
        int64_t due_ms;
    } progress;
} Playback;

/* The built-in panels that suit the capture, given the options' --map and --tie. */
bool playback_suggest(Capture *capture, const RigOptions *options, Suggestions *suggestions, Error *error);

/* Opens the file, and returns its wired panel. Without options->panel, a capture's traffic picks one. */
panelsim *playback_open(Playback *playback, const char *path, RigOptions *options, Error *error);
/* Plays into that panel. `rig` is the one around it, or NULL. Returns EXIT_FINISHED, EXIT_CHECK_FAILED, or
 * EXIT_BAD_INPUT with the error set. */
int playback_run(Playback *playback, panelsim *panel, Rig *rig, Error *error);
/* Also after a failed open. The panel stays the caller's. */
void playback_close(Playback *playback);

#endif

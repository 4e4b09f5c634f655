/* Plays a script, a line at a time. docs/scripts.md describes the language. */
#ifndef TRACES_SCRIPT_SCRIPT_H
#define TRACES_SCRIPT_SCRIPT_H

#include "sim/panel.h"
#include "traces/input.h"

/* What a script needs from the program around it. Each callback may be NULL. */
typedef struct {
    void *context;
    bool (*save_picture)(void *context, const char *path, Error *error);
    /* What a read without "=" gave, and an expectation that failed; both begin with the file and line. */
    void (*show_reply)(void *context, const char *text);
    void (*show_failure)(void *context, const char *text);
    bool start_is_fixed; /* the user has chosen how the panel starts */
} ScriptHooks;

typedef enum { SCRIPT_PASSED, SCRIPT_FAILED, SCRIPT_UNREADABLE } ScriptResult;

/* Runs to the end of the input or until the run is stopped, also past a failed expectation. `error` is set, with the
 * file and line, for SCRIPT_UNREADABLE. */
ScriptResult script_play(Input *input, panelsim *panel, const ScriptHooks *hooks, Error *error);

#endif

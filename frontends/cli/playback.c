#include "frontends/cli/playback.h"

#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "frontends/app/real_clock.h"
#include "models/catalogue.h"
#include "sim/support/units.h"
#include "traces/script/script.h"

enum { PROGRESS_DELAY_MS = 700, PROGRESS_STEP_MS = 100 };

static panelsim *create_trial(const void *context, const char *name, const char *buses, Wiring *wiring, Error *error)
{
    RigOptions options = *(const RigOptions *)context;
    options.panel = name;
    options.bus = buses;
    return wiring ? rig_create_panel(&options, wiring, error) : catalogue_create_panel(name, buses, error);
}

bool playback_suggest(Capture *capture, const RigOptions *options, Suggestions *suggestions, Error *error)
{
    return capture_suggest(capture, &(PanelFactory){create_trial, options}, suggestions, error);
}

static panelsim *create_wired(Playback *playback, CaptureNotes *notes, Error *error)
{
    *notes->text = 0;
    panelsim *panel = rig_create_panel(playback->options, &playback->wiring, error);
    if (panel && !capture_wire(playback->capture, panel, &playback->wiring, notes, error)) {
        panelsim_destroy(panel);
        return NULL;
    }
    return panel;
}

/* Traffic that no panel understands is what a wiring mistake looks like, so it is played if it has a bus's pins. */
static panelsim *create_fallback(Playback *playback, CaptureNotes *notes, Error *error)
{
    playback->options->panel = FALLBACK_PANEL;
    panelsim *panel = create_wired(playback, notes, error);
    if (panel) {
        fputs("panelsim: the commands are like no built-in panel's, which a wiring mistake can cause; trying "
              "--panel " FALLBACK_PANEL "\n",
              stderr);
    } else {
        error_append(error, "\n    That is for " FALLBACK_PANEL ", as the traffic is like no built-in panel's; name "
                            "one with --panel ('panelsim panels' lists them)");
    }
    return panel;
}

static panelsim *guess_panel(Playback *playback, CaptureNotes *notes, Error *error)
{
    Suggestions suggestions;
    RigOptions *options = playback->options;
    if (!playback_suggest(playback->capture, options, &suggestions, error)) {
        return NULL;
    }
    if (!suggestions.count) {
        return create_fallback(playback, notes, error);
    }
    options->panel = suggestions.likely[0].panel;
    options->bus = options->bus ? options->bus : suggestions.likely[0].buses;
    fprintf(stderr, "panelsim: guessing --panel %s%s%s: %s\n", options->panel, options->bus ? " --bus " : "",
            options->bus ? options->bus : "", suggestions.reason);
    for (size_t i = 1; i < suggestions.count; i++) {
        fprintf(stderr, "%s%s%s", i == 1 ? "    it could also be " : ", ", suggestions.likely[i].panel,
                i + 1 == suggestions.count ? "\n" : "");
    }
    return create_wired(playback, notes, error);
}

/* For a capture that lacks the pins of the panel's default bus. The error about those stands if no other bus fits. */
static panelsim *guess_bus(Playback *playback, CaptureNotes *notes)
{
    Suggestions suggestions;
    Error ignored;
    RigOptions *options = playback->options;
    if (!playback_suggest(playback->capture, options, &suggestions, &ignored) || !suggestions.likely[0].buses) {
        return NULL;
    }
    options->bus = suggestions.likely[0].buses;
    CaptureNotes new_notes;
    panelsim *panel = create_wired(playback, &new_notes, &ignored);
    if (panel) {
        *notes = new_notes;
        fprintf(stderr, "panelsim: guessing --bus %s: the capture has its pins, and not the default bus's\n",
                options->bus);
    }
    return panel;
}

static panelsim *create_for_capture(Playback *playback, Error *error)
{
    const RigOptions *options = playback->options;
    CaptureNotes notes = {""};
    panelsim *panel = NULL;
    if (!options->panel) {
        panel = guess_panel(playback, &notes, error);
    } else if ((panel = rig_create_panel(options, &playback->wiring, error)) &&
               !capture_wire(playback->capture, panel, &playback->wiring, &notes, error)) {
        panelsim_destroy(panel);
        panel = options->bus ? NULL : guess_bus(playback, &notes);
    }
    fputs(notes.text, stderr);
    return panel;
}

panelsim *playback_open(Playback *playback, const char *path, RigOptions *options, Error *error)
{
    playback->options = options;
    playback->input = input_open(path, error);
    if (!playback->input || !capture_recognise(playback->input, &options->is_capture, error)) {
        return NULL;
    }
    options->title = input_name(playback->input);
    options->input = path;
    options->is_recorded = !input_is_live(playback->input);
    if (options->is_capture) {
        playback->capture = capture_open(playback->input, &playback->capture_options, error);
        return playback->capture ? create_for_capture(playback, error) : NULL;
    }
    if (options->maps.count) {
        error_set(error, "%s is read as a script, which has no signals for --map", options->title);
        return NULL;
    }
    return rig_create_panel(options, &playback->wiring, error);
}

static void show_progress(void *context, double fraction)
{
    Playback *playback = context;
    if (steady_clock_ms() < playback->progress.due_ms) {
        return;
    }
    playback->progress.due_ms = steady_clock_ms() + PROGRESS_STEP_MS;
    playback->progress.is_shown = true;
    fprintf(stderr, "\r\033[K%s simulated", time_text(panel_now(rig_panel(playback->rig))).text);
    if (fraction >= 0) {
        fprintf(stderr, ", %d%% of the file", (int)(100 * fraction));
    }
}

static bool writes_to_standard_output(const char *path)
{
    return path && strcmp(path, "-") == 0;
}

static int play_capture(Playback *playback, Error *error)
{
    const RigOptions *options = playback->options;
    bool shows_progress = playback->rig && !rig_has_window(playback->rig) && options->is_recorded &&
                          isatty(STDERR_FILENO) && !writes_to_standard_output(options->log);
    playback->progress.due_ms = steady_clock_ms() + PROGRESS_DELAY_MS;
    bool is_played = capture_play(playback->capture, shows_progress ? show_progress : NULL, playback, error);
    if (playback->progress.is_shown) {
        fputs("\r\033[K", stderr);
    }
    return is_played ? EXIT_FINISHED : EXIT_BAD_INPUT;
}

static bool save_picture(void *context, const char *path, Error *error)
{
    return rig_save_picture(((Playback *)context)->rig, path, error);
}

static void show_reply(void *context, const char *text)
{
    const RigOptions *options = ((Playback *)context)->options;
    bool is_taken = writes_to_standard_output(options->png) || writes_to_standard_output(options->report) ||
                    writes_to_standard_output(options->vcd) || writes_to_standard_output(options->movie) ||
                    writes_to_standard_output(options->script);
    FILE *out = is_taken ? stderr : stdout;
    fprintf(out, "%s\n", text);
    fflush(out);
}

static void show_failure(void *context, const char *text)
{
    (void)context;
    fprintf(stderr, "panelsim: %s\n", text);
}

static bool keep_waiting(void *rig)
{
    rig_idle(rig);
    return !rig_panel(rig)->stop_requested;
}

int playback_run(Playback *playback, panelsim *panel, Rig *rig, Error *error)
{
    playback->rig = rig;
    if (rig) {
        input_on_idle(playback->input, keep_waiting, rig);
    }
    if (playback->capture) {
        return play_capture(playback, error);
    }
    const char *start = playback->options->start;
    ScriptHooks hooks = {.context = playback,
                         .save_picture = rig ? save_picture : NULL,
                         .show_reply = rig ? show_reply : NULL,
                         .show_failure = show_failure,
                         .start_is_fixed = start && strcasecmp(start, "auto") != 0};
    ScriptResult result = script_play(playback->input, panel, &hooks, error);
    return result == SCRIPT_PASSED ? EXIT_FINISHED : result == SCRIPT_FAILED ? EXIT_CHECK_FAILED : EXIT_BAD_INPUT;
}

void playback_close(Playback *playback)
{
    if (playback->capture) {
        capture_close(playback->capture);
    }
    if (playback->input) {
        input_close(playback->input);
    }
    playback->capture = NULL;
    playback->input = NULL;
}

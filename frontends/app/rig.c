#include "frontends/app/rig.h"

#include <stdlib.h>

#include "frontends/app/interrupt.h"
#include "frontends/app/run_files.h"
#include "frontends/app/snaps.h"
#include "frontends/app/touch_plan.h"
#include "frontends/output/nvm_file.h"
#include "frontends/output/pixel_question.h"
#include "frontends/window/window.h"
#include "sim/host/host.h"

/* Shells report a death by signal as this plus the signal's number. */
enum { EXIT_SIGNALLED = 128 };

struct Rig {
    panelsim *panel;
    const RigOptions *options;
    RigChoices choices;
    RunFiles files;
    Snaps *snaps;
    TouchPlan touches;
    Window *window;
    Point questions[WORD_LIST_MAX];
};

static void release(Rig *rig, bool keep_snaps)
{
    window_close(rig->window);
    snaps_close(rig->snaps, keep_snaps);
    run_files_close(&rig->files);
    interrupt_unwatch(rig->panel);
    panelsim_destroy(rig->panel);
    free(rig);
}

static bool open_window(Rig *rig, Error *error)
{
    const RigOptions *options = rig->options;
    if (!rig_options_want_window(options)) {
        return true;
    }
    WindowOptions wanted = {options->title, rig->choices.window_view, rig->choices.degrees, options->is_recorded};
    rig->window = window_open(rig->panel, &wanted, error);
    if (!rig->window && !options->window) {
        fprintf(stderr, "panelsim: going on without a window: %s\n", error->text);
    }
    return rig->window || !options->window;
}

static bool equip(Rig *rig, Error *error)
{
    const RigOptions *options = rig->options;
    panelsim *panel = rig->panel;
    if (!rig_options_resolve(options, panel, &rig->choices, error) ||
        !touch_plan_start(&rig->touches, panel, &options->touches, error) ||
        (options->nvm && !nvm_file_load(panel, options->nvm, error))) {
        return false;
    }
    for (size_t i = 0; i < options->questions.count; i++) {
        if (!pixel_question_parse(panel, options->questions.words[i], rig->choices.degrees, &rig->questions[i],
                                  error)) {
            return false;
        }
    }
    rig->snaps = snaps_open(panel, &options->snaps, rig->choices.file_view, rig->choices.degrees, error);
    interrupt_watch(panel);
    return rig->snaps && run_files_open(&rig->files, panel, options, &rig->choices, error) && open_window(rig, error);
}

Rig *rig_open(panelsim *panel, const RigOptions *options, Error *error)
{
    Rig *rig = calloc(1, sizeof *rig);
    if (!rig) {
        panelsim_destroy(panel);
        error_set(error, "out of memory");
        return NULL;
    }
    rig->panel = panel;
    rig->options = options;
    if (!equip(rig, error)) {
        release(rig, false);
        return NULL;
    }
    return rig;
}

panelsim *rig_panel(Rig *rig)
{
    return rig->panel;
}

bool rig_has_window(const Rig *rig)
{
    return rig->window != NULL;
}

bool rig_shows_nothing(const Rig *rig)
{
    return !rig->window && !rig->options->headless && !rig_options_name_output(rig->options);
}

void rig_idle(Rig *rig)
{
    run_files_flush(&rig->files);
    if (rig->window) {
        window_idle(rig->window);
    }
}

bool rig_save_picture(Rig *rig, const char *path, Error *error)
{
    return snaps_save_now(rig->snaps, path, error);
}

static bool finish_run(Rig *rig, Time *input_length, Error *error)
{
    panelsim *panel = rig->panel;
    const RigOptions *options = rig->options;
    host_finish(panel);
    *input_length = panel_now(panel);
    if (!run_files_end_input(&rig->files, error)) {
        return false;
    }
    if (options->until == TIME_NEVER) {
        panelsim_settle(panel);
    } else {
        panel_hold_until(panel, options->until);
    }
    if (!snaps_finish(rig->snaps, error)) {
        return false;
    }
    panelsim_review(panel);
    return run_files_commit(&rig->files, *input_length, error) &&
           (!options->nvm || nvm_file_save(panel, options->nvm, error));
}

int rig_close(Rig *rig, int status)
{
    const RigOptions *options = rig->options;
    Error error;
    Time input_length = 0;
    if (!finish_run(rig, &input_length, &error)) {
        return rig_abandon(rig, &error);
    }
    for (size_t i = 0; i < options->questions.count; i++) {
        pixel_question_print(rig->panel, rig->questions[i], rig->choices.degrees, stdout);
    }
    fflush(stdout);
    size_t complaints = findings_print(rig->panel, input_length, &rig->choices.allowed, stderr);
    if (!status && options->strict && complaints) {
        fprintf(stderr, "panelsim: --strict fails the run; --allow ID lets a finding pass\n");
        status = EXIT_CHECK_FAILED;
    }
    if (!status && interrupt_signal()) {
        status = EXIT_SIGNALLED + interrupt_signal();
    }
    snaps_close(rig->snaps, true);
    rig->snaps = NULL;
    if (rig->window) {
        window_linger(rig->window);
    }
    release(rig, true);
    return status;
}

int rig_abandon(Rig *rig, const Error *error)
{
    /* The text may belong to the panel. */
    int status = exit_with_error(error);
    release(rig, false);
    return status;
}

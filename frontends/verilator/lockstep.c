#include "frontends/verilator/lockstep.h"

#include <dlfcn.h>

#include "sim/support/units.h"

enum { BATCH = 1024, RESET_CYCLES = 8, MAX_ROUNDS_AT_ONE_TIME = 1000 };

/* Keeps the window and Ctrl-C alive while the design's pins are still. */
#define LONGEST_STEP TIME_MS
#define RESET_WITHOUT_CLOCK (100 * TIME_NS)

_Static_assert(sizeof(RtlSample) == sizeof(Sample) && offsetof(RtlSample, levels) == offsetof(Sample, levels),
               "the harness writes the panel's samples");

typedef struct {
    const RtlModel *model;
    void *instance;
    RtlRun run;
    panelsim *panel;
    Pins heard;
    union {
        RtlSample written[BATCH];
        Sample read[BATCH];
    } samples;
} Lockstep;

const RtlModel *lockstep_load(const char *library, Error *error)
{
    void *handle = dlopen(library, RTLD_NOW | RTLD_LOCAL);
    const RtlModel *model = handle ? dlsym(handle, RTL_MODEL_SYMBOL) : NULL;
    if (!model) {
        error_set(error, "cannot load the built design: %s; removing that file has it built again", dlerror());
    }
    return model;
}

/* The panel powers up with the levels that the design has in reset, and so never sees them settle. Reset ends at a
 * falling edge of the slowest clock. */
static panelsim_status run_reset(Lockstep *lockstep, const Netlist *netlist)
{
    RtlRun *run = &lockstep->run;
    run->in_reset = true;
    run->until = netlist->clock_count ? 0 : RESET_WITHOUT_CLOCK;
    for (size_t i = 0; i < netlist->clock_count; i++) {
        run->until = MAX(run->until, (2 * RESET_CYCLES + 1) * TIME_S / (2 * netlist->clock_hertz[i]));
    }
    Sample last = {0, run->resting_levels};
    do {
        lockstep->model->step(lockstep->instance);
        last.levels = run->count ? lockstep->samples.read[run->count - 1].levels : last.levels;
    } while (run->now < run->until && run->state == RTL_RUNNING && !lockstep->panel->stop_requested);
    run->in_reset = false;
    return panelsim_feed_pins(lockstep->panel, &last, 1);
}

static panelsim_status exchange(Lockstep *lockstep)
{
    RtlRun *run = &lockstep->run;
    panelsim *panel = lockstep->panel;
    run->until = CLAMP(panel->stop_time, run->now, run->now + LONGEST_STEP);
    if (lockstep->heard && panel->state.is_powered) {
        Outputs outputs = panel_outputs(panel);
        run->panel_levels = outputs.levels & lockstep->heard;
        run->panel_driven = outputs.driven & lockstep->heard;
        run->sensitive = panel_pins_that_move_outputs(panel);
        run->until = MIN(run->until, MAX(panelsim_next_output_change(panel), run->now));
        run->until = MIN(run->until, MAX(panel->next_alarm, run->now + 1));
    } else if (lockstep->heard) {
        run->sensitive = ~(Pins)0;
    }
    lockstep->model->step(lockstep->instance);
    panelsim_status status = panelsim_feed_pins(panel, lockstep->samples.read, run->count);
    if (lockstep->heard) {
        panel_power_up(panel);
    }
    return status == PANELSIM_OK && run->now > panel_now(panel) ? panel_wait_until(panel, run->now) : status;
}

static panelsim_status run_to_end(Lockstep *lockstep, const Netlist *netlist)
{
    RtlRun *run = &lockstep->run;
    panelsim_status status = netlist->has_reset ? run_reset(lockstep, netlist) : PANELSIM_OK;
    for (int rounds = 0; status == PANELSIM_OK && run->state == RTL_RUNNING;) {
        Time before = run->now;
        status = exchange(lockstep);
        if (run->now >= lockstep->panel->stop_time) {
            break;
        }
        rounds = run->now == before ? rounds + 1 : 0;
        if (rounds > MAX_ROUNDS_AT_ONE_TIME) {
            return panel_fail(lockstep->panel, "at %s the design and the panel keep answering each other in no time",
                              time_text(run->now).text);
        }
    }
    return status;
}

int lockstep_run(const RtlModel *model, const Netlist *netlist, panelsim *panel, Error *error)
{
    Lockstep lockstep = {.model = model, .panel = panel, .heard = netlist_heard_pins(netlist, panel)};
    RtlRun *run = &lockstep.run;
    for (; run->clock_count < netlist->clock_count; run->clock_count++) {
        run->clock_hertz[run->clock_count] = netlist->clock_hertz[run->clock_count];
    }
    run->resting_levels = panelsim_inputs(panel) & ~netlist_driven_pins(netlist);
    run->samples = lockstep.samples.written;
    run->capacity = BATCH;
    /* Edges are rounded to whole picoseconds. */
    panelsim_set_resolution(panel, 1, false);
    lockstep.instance = model->create(run);
    panelsim_status status = run_to_end(&lockstep, netlist);
    model->destroy(lockstep.instance);
    if (status == PANELSIM_ERROR) {
        error_set(error, "%s", panelsim_error(panel));
        return EXIT_BAD_INPUT;
    }
    error_set(error, "%s (at %s)", run->message, time_text(run->now).text);
    return run->state == RTL_BROKEN ? EXIT_BAD_INPUT : run->state == RTL_FAILED ? EXIT_CHECK_FAILED : EXIT_FINISHED;
}

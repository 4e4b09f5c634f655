/* One panel: a chip, its buses and its glass. For the project's own code; users see only panelsim.h. */
#ifndef SIM_PANEL_H
#define SIM_PANEL_H

#include <signal.h>

#include "sim/chip.h"
#include "sim/host/host_state.h"
#include "sim/observer.h"
#include "sim/pinout.h"
#include "sim/scheduler.h"

enum { PANEL_MAX_BLOCKS = 48, PANEL_MAX_REGISTER_FILES = 4, PANEL_FILE_FORMAT = 1 };
enum { COLDEST_CELSIUS = -55, HOTTEST_CELSIUS = 125 };

/* How far down the host calls take their traffic. Tests lower it to show that the levels agree. */
typedef enum { LEVEL_BULK, LEVEL_WORDS, LEVEL_PINS } Level;

typedef struct {
    void *allocation, *memory; /* as allocated, and aligned */
    size_t size;
} StateBlock;

struct panelsim {
    /* Fixed once created. */
    const ChipModel *model;
    void *chip;
    char name[128];
    Glass glass;
    Pinout pinout;
    Port ports[BUS_ROLE_COUNT];
    Pins bus_pins;
    bool use_avx2;
    RegisterFile *register_files[PANEL_MAX_REGISTER_FILES];
    size_t register_file_count;
    StateBlock blocks[PANEL_MAX_BLOCKS];
    size_t block_count;

    /* A snapshot holds this and the blocks. */
    struct {
        bool is_powered;
        Scheduler scheduler;
        Pins inputs;
        Pins watched; /* changes of these go to the chip's pins_changed() */
        bool had_traffic;
        Time hold_began, hold_ends; /* of the last panel_hold_until() */
        bool has_temperature;       /* kept for the chip until it is powered */
        double celsius;
        Findings findings;
    } state;

    /* Set before the first traffic. */
    bool starts_running;
    bool traces_pixels;
    Time resolution;
    bool is_sampled;
    Level level;

    Host host;
    Time stop_time; /* --until, or TIME_NEVER */
    volatile sig_atomic_t stop_requested;
    Error error;
    Picture picture;
    size_t picture_capacity;
    void *owner; /* what panelsim_open() built around it */

    Observer *observers;
    bool observers_muted, is_in_alarm;
    Time next_alarm;
    Outputs last_recorded;
    bool has_recorded;
    struct {
        bool pins, traffic, log, findings, stimuli;
    } listens;
};

/* Builds the panel that a parsed panel file describes. `models` ends with NULL. */
panelsim *panel_create(const cJSON *file, const ChipModel *const *models, const char *buses, Error *error);

/* ---- For a chip's create() ---- */

/* Zeroed, aligned to 64 bytes, part of every snapshot, and freed with the panel. NULL when out of memory. */
void *panel_alloc(panelsim *panel, size_t size);
/* Adds a bus that --bus does not choose. NULL when out of memory. */
Port *panel_attach_bus(panelsim *panel, const BusSpec *spec);

static inline Timer *panel_add_timer(panelsim *panel, TimerHandler *handler, void *context)
{
    return scheduler_add_timer(&panel->state.scheduler, handler, context);
}

/* ---- For chips and decoders ---- */

/* Has the chip's pins_changed() hear of these bus pins too, or no longer. Holds from the next block of samples. */
void panel_watch_pins(panelsim *panel, Pins pins, bool watched);

static inline Time panel_now(const panelsim *panel)
{
    return panel->state.scheduler.now;
}

static inline void panel_reach(panelsim *panel, Time time)
{
    scheduler_reach(&panel->state.scheduler, time);
}

/* Now; but while the panel is only settling, the time when its input ended. What the pins fail to do after that is
 * no fault of the host's. */
static inline Time panel_input_end(const panelsim *panel)
{
    return panel_now(panel) <= panel->state.hold_ends ? panel->state.hold_began : panel_now(panel);
}

/* Whether a measured interval proves that a limit is broken, given the input's time resolution. */
static inline bool panel_proves_shorter(const panelsim *panel, Time measured, Time minimum)
{
    return measured + panel->resolution < minimum;
}

static inline bool panel_proves_longer(const panelsim *panel, Time measured, Time maximum)
{
    return measured - panel->resolution > maximum;
}

/* ---- For hosts and front ends ---- */

/* The first traffic, wait or look does this; until then, inputs and options can be set. */
void panel_power_up(panelsim *panel);
/* Makes every further call that takes time return PANELSIM_STOPPED. Safe in a signal handler. */
static inline void panel_request_stop(panelsim *panel)
{
    panel->stop_requested = 1;
}

/* Sets panelsim_error() and returns PANELSIM_ERROR. */
panelsim_status panel_fail(panelsim *panel, const char *format, ...) PRINTF_LIKE(2);
/* Before power-up: holds an input at this level, and adds it to `tied` unless that is NULL. */
bool panel_tie(panelsim *panel, const char *name, int64_t value, Pins *tied, Error *error);
/* False, with panelsim_error() set, if the panel has no such view. Does not power it up. */
bool panel_picture_size(panelsim *panel, panelsim_view view, int *width, int *height);
Outputs panel_outputs(panelsim *panel);
/* The wires: the outputs where the panel drives them, and the inputs elsewhere. */
Pins panel_wires(panelsim *panel);
/* The inputs that can change an output, or the time of its next change, as things stand. A host that listens may
 * hold back changes of all the others. */
Pins panel_pins_that_move_outputs(const panelsim *panel);
/* Lets time pass after the end of the input. */
panelsim_status panel_hold_until(panelsim *panel, Time time);
/* Waits until the wires under `mask` have these levels. Fails if they never can, or have not within `patience`. */
panelsim_status panel_wait_for(panelsim *panel, Pins mask, Pins levels, Time patience);

#endif

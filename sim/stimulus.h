/* Everything that reaches a panel is a Stimulus, so a snapshot and the stimuli since then reproduce any moment. */
#ifndef SIM_STIMULUS_H
#define SIM_STIMULUS_H

#include "sim/chip.h"

typedef enum {
    STIMULUS_PINS,
    STIMULUS_WORDS,
    STIMULUS_BURST,
    STIMULUS_WAIT,
    STIMULUS_TOUCH,
    STIMULUS_TEMPERATURE
} StimulusKind;

typedef struct {
    StimulusKind kind;
    union {
        struct {
            const Sample *samples;
            size_t count;
        } pins;
        struct {
            const panelsim_word *words;
            size_t count;
        } words;
        struct {
            BusRole role;
            Burst burst;
        } burst;
        Time wait_until;
        Fingers fingers;
        double celsius;
    };
} Stimulus;

/* Plays it whole, pausing for the observers' alarms, unless the run stops first. */
panelsim_status panel_apply(panelsim *panel, const Stimulus *stimulus);
panelsim_status panel_apply_burst(panelsim *panel, BusRole role, const Burst *burst);
/* Gives the pins under `mask` these levels at `time`, which is not before now. */
panelsim_status panel_drive(panelsim *panel, Time time, Pins mask, Pins levels);
panelsim_status panel_wait_until(panelsim *panel, Time time);

/* Plays the part up to and including `until`, and leaves the rest in `stimulus`. Returns true if nothing is left;
 * otherwise the panel stands at `until`. Knows nothing of alarms or of the stop time: it is for replaying. */
bool stimulus_play(panelsim *panel, Stimulus *stimulus, Time until);

#endif

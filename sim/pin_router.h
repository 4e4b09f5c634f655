/* Hands pin changes to the decoders and the chip that they concern, in order with each other and with the timers. */
#ifndef SIM_PIN_ROUTER_H
#define SIM_PIN_ROUTER_H

#include "sim/panel.h"

/* Small enough to stay in the first-level cache from the survey to the decoder. */
enum { ROUTER_BLOCK = 1024 };

typedef struct {
    Pins changed;     /* every pin that moves */
    bool is_in_order; /* no time is negative or before the one ahead of it */
} Survey;

/* Of one sample or more, which follow the panel's present inputs. */
Survey router_survey(const panelsim *panel, const Sample *samples, size_t count);
/* How many of these samples, which are in order, come at or before `time`. */
size_t samples_until(const Sample *samples, size_t count, Time time);
/* `changed` may name more pins than really move. */
void router_play(panelsim *panel, const Sample *samples, size_t count, Pins changed);
/* Lets time pass with the inputs held. */
void router_wait(panelsim *panel, Time until);

#endif

/* Draws a host's waveform: set pins, let time pass, send a burst. After a failure or a stop, every further stroke
 * does nothing, so only pen_finish() needs checking. */
#ifndef SIM_HOST_PEN_H
#define SIM_HOST_PEN_H

#include "sim/panel.h"

enum { PEN_SAMPLES = 256 };

typedef struct {
    panelsim *panel;
    panelsim_status status;
    Time time;
    Pins levels;
    size_t count;
    Sample samples[PEN_SAMPLES];
} Pen;

void pen_start(Pen *pen, panelsim *panel);
void pen_set(Pen *pen, Pins mask, Pins levels);
void pen_wait(Pen *pen, Time duration);
/* What the panel drives now. */
Outputs pen_look(Pen *pen);
/* Plays what has been drawn, so that the decoder's state can be read. */
void pen_flush(Pen *pen);
/* Words on the command bus. Each takes `burst.period` from now on, and is latched `after_latch` before its end. */
void pen_send(Pen *pen, Burst burst, Time after_latch);
panelsim_status pen_finish(Pen *pen);

static inline bool pen_is_ok(const Pen *pen)
{
    return pen->status == PANELSIM_OK;
}

static inline void pen_put(Pen *pen, Pins pin, bool is_high)
{
    pen_set(pen, pin, is_high ? pin : 0);
}

#endif

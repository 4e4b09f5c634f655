/* A demo is a small host for one chip family. It talks to the panel only through its buses, as firmware would. */
#ifndef FRONTENDS_DEMO_DEMO_H
#define FRONTENDS_DEMO_DEMO_H

#include "sim/chip.h"

typedef struct {
    const char *chip; /* ChipModel.name */
    /* Long enough to end on a picture worth saving. */
    Time headless_length;
    /* Brings the panel up and animates it until a call fails or is stopped, or a whole picture is done at or after
     * `end`, which is TIME_NEVER in a window. */
    panelsim_status (*play)(panelsim *panel, Time end);
} Demo;

extern const Demo st7789_demo, il3829_demo, st7272a_demo, st7262_demo, a035vl01_demo;

#endif

/* What --map and --tie say about a panel's pins. */
#ifndef TRACES_WIRING_WIRES_H
#define TRACES_WIRING_WIRES_H

#include "sim/panel.h"

/* One PIN=SOURCE of --map. */
typedef struct {
    PinMatch pin;
    char source[256];
} Wire;

enum { WIRING_MAX = 96 };

typedef struct {
    Wire wires[WIRING_MAX];
    size_t count;
    Pins tied; /* the pins that --tie holds */
} Wiring;

#endif

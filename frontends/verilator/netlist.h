/* Which bit of which port is joined to each of the panel's pins, and what drives the design's other inputs. */
#ifndef FRONTENDS_VERILATOR_NETLIST_H
#define FRONTENDS_VERILATOR_NETLIST_H

#include "frontends/app/rig.h"
#include "frontends/verilator/design.h"
#include "frontends/verilator/harness/rtl_model.h"

/* An inout port drives and reads by itself; split ports take one role each. */
typedef enum { ROLE_DRIVES, ROLE_ENABLES, ROLE_READS, ROLE_COUNT } PortRole;

typedef struct {
    const RtlPort *port; /* NULL if none */
    unsigned bit;        /* from 0, whatever the declaration says */
    bool is_inverted;
} Tap;

typedef enum { SOURCE_NONE, SOURCE_CLOCK, SOURCE_RESET, SOURCE_CONSTANT } InputSourceKind;

typedef struct {
    InputSourceKind kind;
    uint64_t value; /* the clock's index, the reset's active level, or the constant */
} PortSource;

typedef struct {
    const Design *design;
    Tap taps[64][ROLE_COUNT]; /* by the pin's bit */
    PortSource sources[DESIGN_MAX_PORTS];
    int64_t clock_hertz[RTL_MAX_CLOCKS];
    size_t clock_count;
    bool has_reset;
} Netlist;

/* --clock, --reset and --set. `netlist` is zeroed but for its design. */
bool netlist_drive_inputs(Netlist *netlist, Error *error);
/* Then --map, then the other ports by their names. Says on standard error what it joined. */
bool netlist_join_pins(Netlist *netlist, const panelsim *panel, const Wiring *wiring, Error *error);

Pins netlist_pins_with(const Netlist *netlist, PortRole role);
/* The pins that the design drives, and those of the panel's outputs that it can see. */
Pins netlist_driven_pins(const Netlist *netlist);
Pins netlist_heard_pins(const Netlist *netlist, const panelsim *panel);

/* The Verilog module that the harness runs. The caller frees it. */
char *netlist_write_wrapper(const Netlist *netlist, const panelsim *panel, Error *error);

#endif

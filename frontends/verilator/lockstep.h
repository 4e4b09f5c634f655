/* Runs a built design against a panel. Pin changes travel in batches, which end early only where the panel may
 * answer something that the design can see. */
#ifndef FRONTENDS_VERILATOR_LOCKSTEP_H
#define FRONTENDS_VERILATOR_LOCKSTEP_H

#include "frontends/verilator/netlist.h"

/* The library stays loaded for good, as its threads' destructors may run until the process ends. */
const RtlModel *lockstep_load(const char *library, Error *error);

/* Until $finish or the end of the run. Returns EXIT_FINISHED; or EXIT_CHECK_FAILED if the design failed, or
 * EXIT_BAD_INPUT if it cannot be simulated, both with the error set. */
int lockstep_run(const RtlModel *model, const Netlist *netlist, panelsim *panel, Error *error);

#endif

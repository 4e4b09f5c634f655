/* Loads a built sketch into this process and runs it on the board. */
#ifndef FRONTENDS_ARDUINO_SKETCH_RUN_H
#define FRONTENDS_ARDUINO_SKETCH_RUN_H

#include "frontends/app/rig.h"

/* Closes the rig and ends the process, since a sketch never returns. Returns an exit status only if it cannot start. */
int sketch_run(const char *library, Rig *rig, const RigOptions *options);

#endif

#include "frontends/arduino/arduino_findings.h"

const FindingType arduino_findings[ARDUINO_FINDING_COUNT + 1] = {
    [FINDING_SKETCH_NOT_WIRED] =
        {"sketch-not-wired", PANELSIM_NOTE, "The sketch drives pins or a bus that do not lead to the panel.",
         "If they are meant for it, the panel misreads or misses its commands.",
         "give the sketch's pin numbers, as in --map cs=10,dc=9,rst=8, and its bus with --bus"},
    [FINDING_SKETCH_CRASHED] = {"sketch-crashed", PANELSIM_FAULT,
                                "The sketch made a bad memory access, divided by zero or aborted.",
                                "A real board restarts, or goes on with corrupt data.",
                                "look for a stray pointer, an index out of range or endless recursion at that place"},
};

/* The part of `panelsim avr` that needs simavr. */
#ifndef FRONTENDS_AVR_AVR_RUN_H
#define FRONTENDS_AVR_AVR_RUN_H

#include "frontends/app/rig.h"
#include "frontends/avr/firmware.h"

/* Returns the exit status. */
int run_firmware(const Firmware *firmware, const char *mcu, uint32_t hertz, const RigOptions *options);

#endif

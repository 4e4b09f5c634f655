/* Reasons for a blank picture that lie in the microcontroller's side of the wires. */
#ifndef FRONTENDS_AVR_AVR_FINDINGS_H
#define FRONTENDS_AVR_AVR_FINDINGS_H

#include "sim/findings.h"

enum { FINDING_DC_NOT_WIRED, FINDING_SPI_WRITE_COLLISION, FINDING_FIRMWARE_CRASHED, AVR_FINDING_COUNT };

extern const FindingType avr_findings[AVR_FINDING_COUNT + 1];

#endif

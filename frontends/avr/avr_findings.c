#include "frontends/avr/avr_findings.h"

const FindingType avr_findings[AVR_FINDING_COUNT + 1] = {
    [FINDING_DC_NOT_WIRED] = {"dc-not-wired", PANELSIM_NOTE,
                              "The panel's bus has a D/C pin, and no pin of the microcontroller is wired to it.",
                              "The chip cannot tell commands from data, and shows nothing.",
                              "name the pin that the firmware uses, as in --map dc=PB1"},
    [FINDING_SPI_WRITE_COLLISION] = {"spi-write-collision", PANELSIM_WARNING,
                                     "The firmware wrote SPDR while the SPI was still sending the byte before.",
                                     "The byte is never sent, so commands lose parameters and pixels slip.",
                                     "wait for SPIF in SPSR before each write"},
    [FINDING_FIRMWARE_CRASHED] =
        {"firmware-crashed", PANELSIM_FAULT,
         "The firmware reached outside the microcontroller's memory, or ran into what is not code.",
         "A real part goes on with corrupt data, or restarts.",
         "check --mcu, then look for a stack overflow or a stray pointer at that address"},
};

#include "sim/bus/bus_findings.h"

const FindingType bus_findings[BUS_FINDING_COUNT + 1] = {
    [FINDING_CLOCK_TOO_FAST] = {"clock-too-fast", PANELSIM_WARNING,
                                "A clock or strobe had a shorter cycle or pulse than the datasheet allows.",
                                "Many parts keep up on the bench, then drop or misread bits when hot, on a low supply "
                                "or on longer wires.",
                                "slow the clock down; reads usually need a slower clock than writes"},
    [FINDING_SETUP_TIME] = {"setup-time", PANELSIM_WARNING,
                            "A signal changed too shortly before the clock edge that samples it.",
                            "The chip may take the old level, which shows as wrong pixels or lost commands.",
                            "change the signal earlier, on the opposite clock edge, or slow the clock down"},
    [FINDING_HOLD_TIME] = {"hold-time", PANELSIM_WARNING,
                           "A signal changed too soon after the clock edge that samples it.",
                           "The chip may take the new level, which shows as wrong pixels or lost commands.",
                           "change the signal later, on the opposite clock edge, or slow the clock down"},
    [FINDING_WRONG_CLOCK_EDGE] = {"wrong-clock-edge", PANELSIM_WARNING,
                                  "Data keeps changing on the very clock edge that the chip samples on.",
                                  "Wire delays decide which level the chip takes, so one board works and the next "
                                  "shows nothing or noise.",
                                  "change data on the other clock edge: invert the clock, or use SPI mode 0 or 3"},
    [FINDING_INCOMPLETE_BYTE] = {"incomplete-byte", PANELSIM_WARNING, "A transfer ended in the middle of a word.",
                                 "The chip drops those bits. Unless the word is sent again, a command is lost or the "
                                 "pixels after it change colour.",
                                 "wait until the last bit is out before raising chip select, and check the word size "
                                 "and --bus"},
    [FINDING_CHIP_SELECT_TIMING] = {"chip-select-timing", PANELSIM_WARNING,
                                    "The bus rested for less time between two transfers than the datasheet asks.",
                                    "The chip may miss the gap and take the two transfers for one.",
                                    "leave more time between transfers"},
    [FINDING_DC_INSIDE_BYTE] = {"dc-inside-byte", PANELSIM_WARNING,
                                "D/C changed while a byte was still being shifted out, and the chip reads D/C with the "
                                "last bit.",
                                "A command is taken for data, or the last parameter or pixel byte for a command.",
                                "wait until the SPI unit is idle (not just until its buffer is empty) before changing "
                                "D/C"},
    [FINDING_DC_CS_SWAPPED] = {"dc-cs-swapped", PANELSIM_NOTE,
                               "Chip select behaves as D/C would, and D/C as chip select would.",
                               "The chip sees the commands but none of their data, so the screen stays blank or noisy.",
                               "exchange the two wires, the two pin numbers in the driver, or cs and dc in --map"},
    [FINDING_BIT_COUNT_LOST] = {"bit-count-lost", PANELSIM_NOTE,
                                "The clock pauses and D/C changes at one place inside the chip's words, so "
                                "host and chip seem to disagree on where a word starts.",
                                "Every byte is shifted. Without chip select, only a hardware reset ends that.",
                                "set the SPI unit up before the reset pulse, so that no stray clock edge follows it; "
                                "modules without chip select usually need mode 3"},
    [FINDING_NEVER_SELECTED] = {"never-selected", PANELSIM_WARNING,
                                "The clock ran, but never while chip select was low.",
                                "The chip ignores all the traffic.",
                                "drive chip select low during transfers, or tie it low; check its wire, its polarity "
                                "and --map"},
    [FINDING_NO_COMMANDS] = {"no-commands", PANELSIM_NOTE, "Many words arrived, and D/C marked all of them as data.",
                             "The chip drops data that follows no command, so nothing changes.",
                             "drive D/C low for command bytes; check its wire and --map, or capture from an earlier "
                             "point"},
    [FINDING_READ_NOT_ENDED] = {"read-not-ended", PANELSIM_WARNING,
                                "A command followed a serial read with no chip select pulse between them.",
                                "The chip may still be answering, and miss the command.",
                                "raise chip select after each read"},
    [FINDING_STROBE_CONFLICT] = {"strobe-conflict", PANELSIM_WARNING, "The read strobe was active during a write.",
                                 "Chip and host drive the data lines against each other, so the word may be misread.",
                                 "hold rd high while writing; tie it high if the driver never reads"},
    [FINDING_I2C_WRONG_ADDRESS] = {"i2c-wrong-address", PANELSIM_NOTE,
                                   "There were I2C transfers, but none to the chip's address.",
                                   "The chip does not acknowledge them, and its registers keep their values.",
                                   "use the chip's 7-bit address, if the transfers were meant for it"},
};

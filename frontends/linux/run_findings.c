#include "frontends/linux/run_findings.h"

const FindingType run_findings[RUN_FINDING_COUNT + 1] = {
    [FINDING_DEVICES_UNUSED] = {"devices-unused", PANELSIM_NOTE,
                                "The program under 'panelsim run' opened none of the simulated device files.",
                                "None. It may use other files, or reach the kernel in a way that cannot be followed: "
                                "static programs and most Go programs do.",
                                "use these very paths, and link dynamically: a static program cannot be followed"},
    [FINDING_BUS_NOT_WIRED] = {"bus-not-wired", PANELSIM_NOTE,
                               "The program opened an SPI or I2C device, and the panel has no such bus.",
                               "What the program sends there reaches nothing.",
                               "choose the panel's interface with --bus"},
    [FINDING_LINE_NOT_WIRED] = {"line-not-wired", PANELSIM_NOTE,
                                "The program made a GPIO line an output, and no pin of the panel is wired to it.",
                                "If the line is meant for D/C or reset, the panel misreads or misses its commands.",
                                "wire each line to its pin, as in --map dc=25,rst=27"},
};

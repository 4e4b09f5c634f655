#include "models/a035vl01/findings.h"

const FindingType a035_findings[A035_FINDING_COUNT + 1] = {
    [FINDING_DCLK_STOPPED] = {"dclk-stopped", PANELSIM_WARNING,
                              "The pixel clock stopped while the A035VL01 was awake. Display off counts as awake.",
                              "The scan halts with a steady voltage across the cells. The picture fades, and may leave "
                              "a ghost.",
                              "keep DCLK running until SLPIN (10h) has been sent"},
    [FINDING_DCLK_STARTED_LATE] = {"dclk-started-late", PANELSIM_NOTE,
                                   "The A035VL01 was woken before its pixel clock had started.",
                                   "The glass is powered but not scanned until the clock comes.",
                                   "start the video before SLPOUT (11h)"},
    [FINDING_NO_PICTURE_SINCE_WAKING] = {"no-picture-since-waking", PANELSIM_WARNING,
                                         "The A035VL01 is awake and switched on, but no line of video has reached it "
                                         "since it woke.",
                                         "The panel has no memory, so the glass stays blank.",
                                         "keep sending video after SLPOUT (11h)"},
    [FINDING_TOUCH_REGISTER_MAP] = {"touch-register-map", PANELSIM_NOTE,
                                    "A write went to a touch register that this controller lacks, but that a related "
                                    "one has.",
                                    "A driver for that relative takes raw signals for coordinates, and never sets "
                                    "the interrupt up.",
                                    "use 40h to 47h for the points, 6Eh for the interrupt and 70h for the power mode"},
    [FINDING_TOUCH_NOT_SENSED] = {"touch-not-sensed", PANELSIM_NOTE,
                                  "A finger was on the glass, but the touch controller's settings kept it from being "
                                  "reported.",
                                  "The coordinates do not follow the finger, and it raises no interrupt.",
                                  "leave deep sleep (70h), or lower the thresholds (67h and 68h)"},
};

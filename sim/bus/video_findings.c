#include "sim/bus/video_findings.h"

const FindingType video_findings[VIDEO_FINDING_COUNT + 1] = {
    [FINDING_VIDEO_TIMING] = {"video-timing", PANELSIM_WARNING,
                              "The pixel clock, a porch, a sync pulse or a period is outside the datasheet's table, "
                              "or the picture is not where the blanking registers expect it.",
                              "With DE, many panels put up with it. Otherwise the picture shifts, loses lines, rolls "
                              "or flickers.",
                              "use the datasheet's typical mode; the report's stats give each measured value beside "
                              "its range"},
    [FINDING_VIDEO_LINE_TIME] = {"video-line-time", PANELSIM_NOTE,
                                 "A line lasts longer or shorter than the datasheet asks, in a limit that some modes "
                                 "of its own timing table cannot meet.",
                                 "Probably nothing.",
                                 "if the picture flickers, change the pixel clock or the horizontal front porch"},
    [FINDING_VIDEO_OUTSIDE_WINDOW] = {"video-outside-window", PANELSIM_NOTE,
                                      "Without DE, pixels that are not black arrived during the blanking, although "
                                      "all of them would fit on the glass.",
                                      "If they belong to the picture, it is shifted and one edge is cut off.",
                                      "make the host's sync pulse plus back porch equal the chip's blanking "
                                      "registers, or connect DE"},
    [FINDING_VIDEO_SYNC_MISSING] = {"video-sync-missing", PANELSIM_WARNING,
                                    "The pixel clock ran for more than two frames without a signal that the chip "
                                    "needs in order to find lines or frames.",
                                    "The screen stays blank, or the picture rolls or stands at the wrong height.",
                                    "check the wires of hsync, vsync and de, and --map"},
    [FINDING_VIDEO_CLOCK_MISSING] = {"video-clock-missing", PANELSIM_WARNING,
                                     "The syncs, DE or the LVDS data lanes kept changing, but the clock never did.",
                                     "The chip samples nothing, so the screen stays blank.",
                                     "check the wire of pclk, and --map"},
    [FINDING_LVDS_CLOCK_SHAPE] = {"lvds-clock-shape", PANELSIM_WARNING,
                                  "The LVDS clock lane was not high for four bit slots and low for three.",
                                  "The receiver cuts words at the wrong slot, so the screen is blank or shows noise.",
                                  "send 1100011 on the clock lane; check the order of the lanes, the two legs of "
                                  "each pair and the SWAP pin"},
    [FINDING_LVDS_LEGS_IN_PHASE] = {"lvds-legs-in-phase", PANELSIM_WARNING,
                                    "Both legs of an LVDS pair kept moving in the same direction.",
                                    "The receiver sees no voltage across the pair, so its bits are random.",
                                    "drive the negative leg with the inverse of the positive one"},
};

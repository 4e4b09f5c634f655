#include "models/st7789/findings.h"

const FindingType st7789_findings[ST7789_FINDING_COUNT + 1] = {
    [FINDING_TEARING] =
        {"tearing", PANELSIM_NOTE,
         "One scanned frame showed part of a memory write, and old pixels that the same write went on to change.",
         "A moving picture shows a break for one frame: level in portrait, diagonal in landscape. A still one is not "
         "harmed.",
         "send TEON (35), start each write from the TE pin, and finish it within two frames"},
    [FINDING_SCROLL_AREA_INVALID] =
        {"scroll-area-invalid", PANELSIM_WARNING,
         "The three areas of VSCRDEF do not add up to 320 rows, or VSCSAD points outside the scrolling one.",
         "The datasheet leaves the picture undefined. Expect repeated rows, or rows from behind the glass.",
         "count the areas in the memory's 320 rows, whatever the size of the glass, and keep VSCSAD within the middle "
         "one"},
    [FINDING_ENDS_BLANK] = {"ends-blank", PANELSIM_NOTE,
                            "Pixels were sent, but SLPIN, DISPOFF or a reset blanked the panel before the run ended.",
                            "The glass shows nothing. The memory keeps the picture.",
                            "to see the picture, stop earlier with --until, or use --view ram"},
    [FINDING_SCAN_NOT_CLOCKED] =
        {"scan-not-clocked", PANELSIM_FAULT,
         "RAMCTRL handed the scan to the RGB or VSYNC interface, and no frame began there afterwards.",
         "The gates are no longer driven. The glass takes up no change, and its picture fades.",
         "keep the sync signals running, or clear DM in the first byte of RAMCTRL (B0)"},
    [FINDING_RGB_PORT_OFF] =
        {"rgb-port-off", PANELSIM_FAULT, "Frames arrived on the RGB port, which was never switched on.",
         "The chip ignores the port and shows its memory.",
         "set RM and DM with RAMCTRL (B0 11 F0), and choose DE or HV mode with RGBCTRL (B1 40 or B1 60)"},
    [FINDING_VSYNC_TOO_FAST] = {"vsync-too-fast", PANELSIM_WARNING,
                                "On the VSYNC interface, a frame began before the scan of the one before had finished.",
                                "The last rows of the glass are never refreshed.",
                                "slow VSYNC down, or speed the scan up with FRCTRL2 (C6)"},
    [FINDING_GATES_MISS_GLASS] = {"gates-miss-glass", PANELSIM_FAULT,
                                  "GATECTRL leaves out gate lines that the glass uses.", "Those rows stay blank.",
                                  "send GATECTRL (E4) with 27 00 10, which scans all 320 lines"},
    [FINDING_RAM_READ_FORMAT] =
        {"ram-read-format", PANELSIM_NOTE, "The memory was read while COLMOD was not set to 18 bits.",
         "Reads give 18 bits a pixel whatever COLMOD says, so a host that expects its own format gets wrong colours.",
         "expect three bytes a pixel, and send COLMOD (3A) 66 before RAMRD"},
    [FINDING_MISSING_OFFSET] = {"missing-offset", PANELSIM_NOTE,
                                "A guess: what was drawn would fit the glass, but lies partly beside it in the memory.",
                                "The picture is shifted, with a band of noise or old pixels along one or two edges.",
                                "add the module's offset to CASET and RASET; it changes with MADCTL"},
    [FINDING_PIXEL_FORMAT_MISMATCH] =
        {"pixel-format-mismatch", PANELSIM_NOTE,
         "A guess: a memory write has the length of another pixel format than COLMOD's, or ends inside a pixel.",
         "Colours turn into fine stripes, and the picture is squeezed or runs over its window.",
         "send COLMOD (3A) 55 for two bytes a pixel, or 66 for three; reset leaves three"},
    [FINDING_WINDOW_SIZE_MISMATCH] =
        {"window-size-mismatch", PANELSIM_NOTE,
         "A guess: the count of pixels in a memory write suits another window than the one set.",
         "The picture is slanted, or its end overwrites its start.",
         "give CASET and RASET the last column and row, that is start + size - 1"},
    [FINDING_BYTES_SWAPPED] =
        {"bytes-swapped", PANELSIM_NOTE,
         "A guess: the RGB565 picture would be much smoother with the two bytes of each pixel exchanged.",
         "Shapes are right but colours are wrong, and gradients turn into garish bands.",
         "send the high byte of each pixel first, or set ENDIAN with RAMCTRL (B0 00 F8)"},
    [FINDING_BITS_REVERSED] =
        {"bits-reversed", PANELSIM_NOTE,
         "A guess: the unknown commands are the usual ones with their bits in the opposite order.",
         "The chip understands none of the set-up, so the screen stays blank.",
         "send the most significant bit first; on a parallel bus, check the order of the data lines"},
    [FINDING_WRONG_CONTROLLER] = {"wrong-controller", PANELSIM_NOTE,
                                  "A guess: the unknown commands belong to the set-up of another display controller.",
                                  "Drawing often works, as the basic commands are the same, but the picture may be "
                                  "mirrored, shifted or in wrong colours.",
                                  "choose the ST7789 in the driver's configuration"},
};

#include "models/st72xx/findings.h"

const FindingType st72xx_findings[ST72XX_FINDING_COUNT + 1] = {
    [FINDING_AWAITS_VSYNC] = {"register-awaits-vsync", PANELSIM_NOTE,
                              "A register was changed, and no VSYNC came after it.",
                              "The chip takes new settings only at VSYNC, so the picture still has the old ones.",
                              "send at least one more frame after the write"},
    [FINDING_WRITE_ONLY_REGISTER] = {"write-only-register", PANELSIM_NOTE,
                                     "The host read a register that the datasheet lists as write-only.",
                                     "The simulator answers with the value written; a real chip may not.",
                                     "keep a copy of the value in the driver"},
    [FINDING_SELF_TEST_SHOWN] = {"self-test-shown", PANELSIM_NOTE, "Video came while the BIST_EN pin was high.",
                                 "The screen shows the chip's own test colours, and not the video.",
                                 "tie bist_en low to see the video"},
    [FINDING_COLOR_BITS_MISORDERED] =
        {"color-bits-misordered", PANELSIM_NOTE,
         "The picture would be far smoother with each colour's bits in another order.",
         "Black, white and pure colours look right, but gradients and photographs break into bands or speckle.",
         "make the host and the panel agree on VESA or JEIDA, or on which data pin is the top bit"},
};

/* The findings that only this family raises. */
#ifndef MODELS_ST72XX_FINDINGS_H
#define MODELS_ST72XX_FINDINGS_H

#include "sim/common_findings.h"

enum {
    FINDING_AWAITS_VSYNC,
    FINDING_WRITE_ONLY_REGISTER,
    FINDING_SELF_TEST_SHOWN,
    FINDING_COLOR_BITS_MISORDERED,
    ST72XX_FINDING_COUNT
};

extern const FindingType st72xx_findings[ST72XX_FINDING_COUNT + 1];

#endif

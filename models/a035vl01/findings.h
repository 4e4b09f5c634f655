/* The findings that only the A035VL01 raises. */
#ifndef MODELS_A035VL01_FINDINGS_H
#define MODELS_A035VL01_FINDINGS_H

#include "sim/findings.h"

enum {
    FINDING_DCLK_STOPPED,
    FINDING_DCLK_STARTED_LATE,
    FINDING_NO_PICTURE_SINCE_WAKING,
    FINDING_TOUCH_REGISTER_MAP,
    FINDING_TOUCH_NOT_SENSED,
    A035_FINDING_COUNT
};

extern const FindingType a035_findings[A035_FINDING_COUNT + 1];

#endif

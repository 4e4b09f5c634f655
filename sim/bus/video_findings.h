/* The findings of the video receivers. */
#ifndef SIM_BUS_VIDEO_FINDINGS_H
#define SIM_BUS_VIDEO_FINDINGS_H

#include "sim/findings.h"

enum {
    FINDING_VIDEO_TIMING,
    FINDING_VIDEO_LINE_TIME,
    FINDING_VIDEO_OUTSIDE_WINDOW,
    FINDING_VIDEO_SYNC_MISSING,
    FINDING_VIDEO_CLOCK_MISSING,
    FINDING_LVDS_CLOCK_SHAPE,
    FINDING_LVDS_LEGS_IN_PHASE,
    VIDEO_FINDING_COUNT
};

extern const FindingType video_findings[VIDEO_FINDING_COUNT + 1];

#endif

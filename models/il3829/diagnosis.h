/* The findings of e-paper, and the checks of an update that raise them. */
#ifndef MODELS_IL3829_DIAGNOSIS_H
#define MODELS_IL3829_DIAGNOSIS_H

#include "models/il3829/state.h"

enum {
    FINDING_COMMAND_WHILE_BUSY,
    FINDING_DEEP_SLEEP,
    FINDING_STALE_BANK,
    FINDING_DC_IMBALANCE,
    FINDING_UPDATE_WITHOUT_LUT,
    FINDING_UPDATE_WITHOUT_PUMP,
    FINDING_UPDATE_INTERRUPTED,
    FINDING_NO_UPDATE,
    FINDING_GHOST_BUILD_UP,
    FINDING_INK_NOT_SWITCHED,
    FINDING_ROWS_NOT_SCANNED,
    FINDING_VCOM_MISMATCH,
    EPAPER_FINDING_COUNT
};

extern const FindingType epaper_findings[EPAPER_FINDING_COUNT + 1];

/* Just after playing_begin(). */
void diagnose_update_start(Controller *chip, Time now);
/* Just after a pattern stage has reached the ink, and before the banks swap. */
void diagnose_update_result(Controller *chip, Time now);
void diagnose_run(const Controller *chip, Time now);

#endif

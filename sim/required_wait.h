/* The pauses that a datasheet demands after a reset, a command or a step of a power sequence. */
#ifndef SIM_REQUIRED_WAIT_H
#define SIM_REQUIRED_WAIT_H

#include "sim/findings.h"

typedef struct {
    Time began, length;
    const char *after, *section;
} RequiredWait;

typedef struct {
    const FindingType *type;
    const char *part;           /* whose datasheet it is */
    const char *subject, *verb; /* what ends the pause, such as "DISP" and "rose" */
    const char *before;         /* what alone must wait, for the hint; may be NULL */
} WaitEnding;

/* Returns whether the pause was long enough, and reports it if not. */
bool panel_check_wait(panelsim *panel, Time now, const RequiredWait *wait, const WaitEnding *ending);

#endif

/* Reasons for a blank picture that lie in the program's side of the wires. */
#ifndef FRONTENDS_LINUX_RUN_FINDINGS_H
#define FRONTENDS_LINUX_RUN_FINDINGS_H

#include "sim/findings.h"

enum { FINDING_DEVICES_UNUSED, FINDING_BUS_NOT_WIRED, FINDING_LINE_NOT_WIRED, RUN_FINDING_COUNT };

extern const FindingType run_findings[RUN_FINDING_COUNT + 1];

#endif

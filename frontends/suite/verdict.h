/* Judges what a case's process left behind. */
#ifndef FRONTENDS_SUITE_VERDICT_H
#define FRONTENDS_SUITE_VERDICT_H

#include "frontends/suite/runner.h"

/* A result (results.h). It holds the pictures themselves if `embeds_pictures`. */
cJSON *verdict_reach(const CaseRun *run, bool embeds_pictures);

#endif

/* Finds the known name that a misspelt one most likely means. */
#ifndef SIM_SUPPORT_NEAREST_H
#define SIM_SUPPORT_NEAREST_H

#include <stddef.h>

#include "sim/support/error.h"

/* Start with {.wanted = name}, and offer every known name. */
typedef struct {
    const char *wanted;
    const char *best;
    size_t best_distance;
} Nearest;

void nearest_offer(Nearest *nearest, const char *known);
/* Sets "unknown WHAT 'wanted'; did you mean 'best'?". */
void nearest_error(const Nearest *nearest, const char *what, Error *error);

#endif

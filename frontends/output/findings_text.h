/* The findings of a run, for a person to read. */
#ifndef FRONTENDS_OUTPUT_FINDINGS_TEXT_H
#define FRONTENDS_OUTPUT_FINDINGS_TEXT_H

#include <stdio.h>

#include "models/catalogue.h"

typedef struct {
    const FindingType *types[FINDING_TYPES_MAX];
    size_t count;
} AllowedFindings;

bool finding_is_allowed(const AllowedFindings *allowed, const FindingType *type);
/* For a reviewed panel: the gravest first, then a summary. Returns how many warnings and errors are not allowed. */
size_t findings_print(const panelsim *panel, Time input_length, const AllowedFindings *allowed, FILE *out);

#endif

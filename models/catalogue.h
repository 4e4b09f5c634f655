/* The chips and the built-in panels. */
#ifndef MODELS_CATALOGUE_H
#define MODELS_CATALOGUE_H

#include "sim/chip.h"

/* Ends with NULL. */
extern const ChipModel *const chip_models[];

enum { FINDING_TYPES_MAX = 256 };

/* Every type of finding that the library or the `more` tables (ending with NULL; may be NULL) define, by id. */
size_t catalogue_list_findings(const FindingType *const *more, const FindingType *types[FINDING_TYPES_MAX]);
/* In any letter case. The error names the nearest. */
const FindingType *catalogue_find_finding(const FindingType *const *more, const char *id, Error *error);

typedef struct {
    const char *name;
    const char *json;
} BuiltInPanel;

/* Generated from models/panels. Ends with a NULL name. */
extern const BuiltInPanel built_in_panels[];

/* In any letter case. The error names the nearest. */
const BuiltInPanel *catalogue_find_panel(const char *name, Error *error);
/* Whether the word is the path of a panel file, and not a name. */
bool catalogue_names_file(const char *panel);
/* `panel` is a built-in name or the path of a panel file. */
panelsim *catalogue_create_panel(const char *panel, const char *buses, Error *error);

#endif

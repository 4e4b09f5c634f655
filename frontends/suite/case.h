/* One case of a suite: what to run, and what must come of it. */
#ifndef FRONTENDS_SUITE_CASE_H
#define FRONTENDS_SUITE_CASE_H

#include "frontends/cli/subcommand.h"
#include "frontends/output/findings_text.h"
#include "frontends/toolchain/command_line.h"
#include "sim/support/json.h"

/* Stands between a suite's path and a case's name, in listings and on the command line. */
#define CASE_SEPARATOR "::"

enum { REGIONS_MAX = 64, CASES_MAX = 10000 };

typedef struct {
    int x, y, width, height;
} Region;

/* How far a picture may be from its golden one. */
typedef struct {
    int levels; /* of any channel, out of 255 */
    int pixels; /* how many may be further off than that */
    Region ignored[REGIONS_MAX];
    size_t ignored_count;
} Tolerance;

typedef struct {
    const char *file; /* as the suite names it */
    const char *at;   /* a time; NULL for the end */
    char *path;
    Tolerance tolerance;
} Golden;

typedef AllowedFindings FindingSet;

typedef struct Case {
    struct Case *next;
    cJSON *keys; /* with the suite's defaults; holds the constant texts below */
    char *suite, *folder;
    const char *name, *description, *skip;

    const Subcommand *command;
    CommandLine options, operands, environment;
    const char *png, *report; /* where the user wants copies */
    Time timeout;             /* of the wall clock; 0 unless given */

    Golden *goldens;
    size_t golden_count;
    FindingSet expected, allowed, forbidden;
    bool is_strict;
    int status;
    Time shortest, longest;
} Case;

/* Reads every case of a suite file, in order, into a list. `first` is NULL if it has none. */
bool suite_read(const char *path, Case **first, Error *error);
/* The case and all that follow it. */
void cases_free(Case *first);

/* A path that the suite gives, as seen from the current folder. The caller frees it. */
char *case_path(const Case *test, const char *path);

#endif

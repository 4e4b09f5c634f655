/* What came of each case, as a JSON object (docs/suites.md has the members). Every report is made from a list of
 * these, so one that is merged from several machines looks like one from a single run. */
#ifndef FRONTENDS_SUITE_RESULTS_H
#define FRONTENDS_SUITE_RESULTS_H

#include <stdio.h>

#include "frontends/suite/case.h"

typedef enum { VERDICT_PASSED, VERDICT_SKIPPED, VERDICT_FAILED, VERDICT_ERROR, VERDICT_COUNT } Verdict;

extern const char *const verdict_names[VERDICT_COUNT];

/* Passed, or skipped, until a problem is added. */
cJSON *result_create(const Case *test);
/* The worst verdict stands. */
void result_add_problem(cJSON *result, Verdict verdict, const char *format, ...) PRINTF_LIKE(3);
Verdict result_verdict(const cJSON *result);
bool result_has_failed(const cJSON *result);

/* Results may come from a file, so a missing or mistyped member gives "", 0 or an empty list. */
const char *member_text(const cJSON *object, const char *name);
double member_number(const cJSON *object, const char *name);
const cJSON *member_first(const cJSON *object, const char *name);

typedef struct {
    int counts[VERDICT_COUNT];
    int total, failed; /* failed counts errors too */
    double seconds;
    const cJSON *end; /* the first result that was not counted */
} Tally;

/* From `first` to the end of the list, or only while the suite is the same. */
Tally results_tally(const cJSON *first, bool is_one_suite);

/* One line for each result, so that files can be joined with cat. */
void results_write(const cJSON *results, FILE *out);
/* Adds a file's results, sorted by suite. A later result for the same case replaces the earlier one. */
bool results_read(cJSON *results, const char *path, Error *error);
/* Adds an error for each of the cases that has no result, or one for all that the shards have left out. */
void results_add_missing(cJSON *results, const Case *cases);

void summary_write(const cJSON *results, FILE *out);
void junit_write(const cJSON *results, FILE *out);
void html_write(const cJSON *results, FILE *out);

#endif

/* Checks a case's pictures against the golden ones, and replaces those on request. */
#ifndef FRONTENDS_SUITE_GOLDENS_H
#define FRONTENDS_SUITE_GOLDENS_H

#include "frontends/suite/runner.h"

/* Adds "pictures" to the result, an entry for each golden in order, and a problem for each that does not match. */
void goldens_judge(const CaseRun *run, bool embeds_pictures, cJSON *result);

/* Writes the missing and differing goldens of the cases that ended well, and judges those cases again. `results` has
 * one for each run. A golden that several cases share is written only if none of them matches it. */
void goldens_update(const CaseRun *runs, cJSON **results, size_t count, bool embeds_pictures);

/* The folders that `path` lies in. A failure shows when the file is written. */
void make_parent_folders(const char *path);
/* Atomically, and on the disk when this returns. */
bool save_copy(const char *from, const char *to, Error *error);

#endif

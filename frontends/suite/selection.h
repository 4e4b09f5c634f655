/* Finds the cases that the command line means, in an order that is the same on every machine. */
#ifndef FRONTENDS_SUITE_SELECTION_H
#define FRONTENDS_SUITE_SELECTION_H

#include "frontends/suite/case.h"

/* All zero at first. */
typedef struct {
    Case *first, *last;
    size_t count;
} Selection;

bool is_suite_name(const char *path);
/* Whether both exist, and are one file. */
bool is_same_file(const char *a, const char *b);

/* A suite, a folder with suites at any depth, or SUITE::NAME. A case that is selected already is not added again. */
bool selection_add(Selection *selection, const char *operand, Error *error);
/* Keeps the cases of one shard, "I/N". They are dealt out in turn, so that each suite's load is spread. */
bool selection_keep_shard(Selection *selection, const char *shard, Error *error);

#endif

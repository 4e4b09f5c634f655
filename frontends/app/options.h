/* Command-line options from tables, which also give the help text. */
#ifndef FRONTENDS_APP_OPTIONS_H
#define FRONTENDS_APP_OPTIONS_H

#include <stddef.h>
#include <stdio.h>

#include "sim/support/error.h"

enum { EXIT_FINISHED = 0, EXIT_CHECK_FAILED = 1, EXIT_BAD_INPUT = 2 };

enum { WORD_LIST_MAX = 1024 };

/* The words belong to argv. */
typedef struct {
    const char *words[WORD_LIST_MAX];
    size_t count;
} WordList;

/* What the member at Option.offset is. */
typedef enum {
    OPTION_FLAG,     /* bool */
    OPTION_TEXT,     /* const char *, left alone unless given */
    OPTION_LIST,     /* WordList: the option may be repeated */
    OPTION_TIME,     /* Time */
    OPTION_FREQUENCY /* int64_t, in hertz */
} OptionKind;

/* Tables end with a NULL name. Both "--name VALUE" and "--name=VALUE" work; so do "-j 2" and "-j2". */
typedef struct {
    const char *name; /* with its dashes */
    OptionKind kind;
    size_t offset;
    const char *value_name; /* "FILE" */
    const char *help;
} Option;

typedef struct {
    const Option *options;
    void *values;
} OptionGroup;

/* Words that are no options, and all after "--", go to `operands`. argv holds no program name. */
bool options_parse(int argc, char *const *argv, const OptionGroup *groups, size_t group_count, WordList *operands,
                   Error *error);
void options_print_help(FILE *out, const Option *options);

/* Prints "panelsim: CAUSE" on standard error, and returns EXIT_BAD_INPUT. */
int exit_with_error(const Error *error);

#endif

/* What the statements of the script language share: the running script, and ways to read their arguments. */
#ifndef TRACES_SCRIPT_STATEMENT_H
#define TRACES_SCRIPT_STATEMENT_H

#include <limits.h>

#include "traces/script/script.h"

enum { SCRIPT_MAX_REPEATED_BYTES = 1 << 30, SCRIPT_MAX_READ = 1 << 20, SCRIPT_MAX_FRAMES = 100000 };

typedef struct {
    uint8_t *bytes;
    size_t count, capacity;
} ByteList;

typedef struct {
    panelsim *panel;
    Input *input;
    const ScriptHooks *hooks;
    Error *error;
    const struct Statement *statement;
    char *rest; /* of the line, without its comment */
    ByteList sent, expected, received;
    bool has_failed, is_stopped;
} Script;

/* Tables end with a NULL name. `run` returns false if the script cannot go on: stopped, or with the error set. */
typedef struct Statement {
    const char *name;
    const char *example;
    bool (*run)(Script *script);
    bool takes_names; /* of pins or files, in which '#' starts no comment: "RES#" */
} Statement;

extern const Statement bus_statements[], world_statements[];

/* ---- Arguments. Those that return bool set the error on failure. ---- */

/* The next word, or NULL at the end of the line. */
char *script_word(Script *script);
/* Skips the next word if it is this one. */
bool script_accept(Script *script, const char *word);
/* All that is left, without quotes around it. */
char *script_remainder(Script *script);
/* Fails with the statement's example. */
bool script_misused(Script *script);
bool script_end(Script *script);
bool script_number(Script *script, int64_t low, int64_t high, int64_t *value);
bool script_hex(Script *script, uint32_t highest, uint32_t *value);
/* Hex bytes up to the end of the line or the word `until`, which may be NULL and is not skipped. */
bool script_bytes(Script *script, const char *until, ByteList *list);
bool script_reserve(Script *script, ByteList *list, size_t count);
/* A file's name, made relative to the script. */
bool script_path(Script *script, const char *name, char path[PATH_MAX]);

/* ---- Results ---- */

/* Whether the script goes on after a call that gave this status. */
bool script_after(Script *script, panelsim_status status);
void script_show(Script *script, bool is_failure, const char *format, ...) PRINTF_LIKE(3);

#endif

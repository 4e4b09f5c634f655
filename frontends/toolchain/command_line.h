/* Runs another program, such as a compiler. No shell is involved, so every word stays as it is. */
#ifndef FRONTENDS_TOOLCHAIN_COMMAND_LINE_H
#define FRONTENDS_TOOLCHAIN_COMMAND_LINE_H

#include <limits.h>
#include <stddef.h>
#include <sys/types.h>

#include "sim/support/error.h"

/* All zero at first. It owns its words, which end with NULL. */
typedef struct {
    char **words;
    size_t count;
    bool is_out_of_memory; /* reported when it is started */
} CommandLine;

void command_line_add(CommandLine *line, const char *format, ...) PRINTF_LIKE(2);
void command_line_add_all(CommandLine *line, const char *const *words, size_t count);
void command_line_free(CommandLine *line);

/* With no input. Its output and errors go to the file `log`, or to ours if that is NULL. -1 on failure. */
pid_t command_line_start(const CommandLine *line, const char *log, Error *error);
/* Starts it and waits. Returns its exit status, 128 plus the signal that ended it, or -1 if it could not start. */
int command_line_run(const CommandLine *line, const char *log, Error *error);

/* Looks for a program along PATH. */
bool find_program(const char *name, char path[PATH_MAX]);
unsigned processor_count(void);

#endif

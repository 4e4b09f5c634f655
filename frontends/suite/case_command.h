/* The keys of a case that make up its command line. They come from the commands' own tables of options. */
#ifndef FRONTENDS_SUITE_CASE_COMMAND_H
#define FRONTENDS_SUITE_CASE_COMMAND_H

#include "frontends/suite/case.h"

/* Sets the case's command, options, operands and environment. The command stays NULL if no key names one. */
void case_command_read(Case *test, Settings *settings);
/* Whether the key is an option that only some other kind of case takes. */
bool case_command_is_foreign(const cJSON *keys, const char *key);

/* The whole command line, with `more` options (may be NULL) after the case's own. */
void case_command_line(const Case *test, const char *program, const CommandLine *more, CommandLine *line);

#endif

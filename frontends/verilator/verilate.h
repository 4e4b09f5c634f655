/* Runs Verilator on a design. Paths that its makefiles could not hold go through links in the work folder. */
#ifndef FRONTENDS_VERILATOR_VERILATE_H
#define FRONTENDS_VERILATOR_VERILATE_H

#include "frontends/verilator/design.h"

/* Starts a command line that translates the design into the work folder's `folder`, with the prefix Vrtl. */
bool verilate_begin(Design *design, const char *folder, CommandLine *line, Error *error);
/* Runs a tool and frees the line. Its messages are shown if it fails, or with `is_always_shown`. */
bool verilate_run(Design *design, CommandLine *line, bool is_always_shown, Error *error);
/* Writes `text` with the user's paths in place of the links. */
void verilate_unlink_text(const Design *design, const char *text, FILE *out);

#endif

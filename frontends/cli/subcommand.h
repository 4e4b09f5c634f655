/* One command of the panelsim program. */
#ifndef FRONTENDS_CLI_SUBCOMMAND_H
#define FRONTENDS_CLI_SUBCOMMAND_H

#include "frontends/app/rig.h"

typedef struct Subcommand {
    const char *name;
    const char *operands;  /* "FILE" */
    const char *summary;   /* one line */
    const char *examples;  /* the body of --help: lines that teach by example */
    const Option *options; /* its own; may be NULL */
    bool runs_panel;       /* it also takes the options of RigOptions */
    /* argv holds the words after the command's name. --help has been dealt with. Returns the exit status. */
    int (*run)(int argc, char **argv);
} Subcommand;

/* Parses the command's own options into `values`, and the shared ones into `rig`, which it initialises. Either may
 * be NULL. Requires from `least` to `most` operands. */
bool subcommand_parse(const Subcommand *command, int argc, char **argv, void *values, RigOptions *rig,
                      WordList *operands, size_t least, size_t most, Error *error);

/* The tables of findings that the program has and the library does not. Ends with NULL. */
extern const FindingType *const program_findings[];

extern const Subcommand demo_command, replay_command, run_command, avr_command, arduino_command, cosim_command,
    test_command, info_command, lut_command, panels_command, explain_command;

#endif

/* The commands of one chip: table 8-1, and what takes a word from the bus to it. */
#ifndef MODELS_IL3829_COMMANDS_H
#define MODELS_IL3829_COMMANDS_H

#include "models/il3829/state.h"

/* A row that drivers, or the datasheet's own flows, send without its last byte. */
enum { LAST_BYTE_IS_OPTIONAL = REGISTER_CHIP_FLAG };

/* The same rows twice, so that a debugger can tell the two chips of a cascade apart. */
extern const RegisterTable il3829_commands, il3829_slave_commands;
extern const BusSpec il3829_buses[];

/* What RES# and SWRESET both do. RAM and the ink stay. */
void controller_reset(Controller *chip, Time now, const char *cause);

#endif

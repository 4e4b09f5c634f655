/* Finds the files that come with the program: build/resources in a build tree, lib/panelsim once installed. */
#ifndef FRONTENDS_CLI_RESOURCES_H
#define FRONTENDS_CLI_RESOURCES_H

#include <limits.h>

#include "sim/support/error.h"

/* The absolute path of the running program. */
bool program_path(char path[PATH_MAX], Error *error);
/* The absolute path of an existing file or folder among the resources, such as "verilog". */
bool resource_path(const char *name, char path[PATH_MAX], Error *error);

#endif

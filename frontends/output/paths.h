/* What a path leads to. */
#ifndef FRONTENDS_OUTPUT_PATHS_H
#define FRONTENDS_OUTPUT_PATHS_H

#include <stdbool.h>

bool path_is_folder(const char *path);
/* Both are the same text, or lead to one regular file. "-" is a standard stream, and leads to none. */
bool paths_name_one_file(const char *a, const char *b);

#endif

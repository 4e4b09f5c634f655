#include "frontends/cli/resources.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool program_path(char path[PATH_MAX], Error *error)
{
    return realpath("/proc/self/exe", path) || FAIL(error, "cannot find the program's own file: %s", strerror(errno));
}

bool resource_path(const char *name, char path[PATH_MAX], Error *error)
{
    /* Relative to the program: in a build tree, and in an installation. */
    static const char *const places[] = {"resources", "../lib/panelsim"};
    char folder[PATH_MAX];
    if (!program_path(folder, error)) {
        return false;
    }
    *strrchr(folder, '/') = '\0';
    char candidate[2 * PATH_MAX];
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        snprintf(candidate, sizeof candidate, "%s/%s/%s", folder, places[i], name);
        if (realpath(candidate, path)) {
            return true;
        }
    }
    return FAIL(error, "%s is missing from this copy of panelsim; build or install it again", candidate);
}

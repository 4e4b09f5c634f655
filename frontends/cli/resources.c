#include "frontends/cli/resources.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool program_path(char path[PATH_MAX], Error *error)
{
    return realpath("/proc/self/exe", path) || FAIL(error, "cannot find the program's own file: %s", strerror(errno));
}

/* Looks for `name` in two folders that are given relative to the program's: a build tree's, and an installation's. */
static bool find_beside_program(const char *built, const char *installed, const char *name, char path[PATH_MAX],
                                Error *error)
{
    char folder[PATH_MAX];
    if (!program_path(folder, error)) {
        return false;
    }
    *strrchr(folder, '/') = '\0';
    const char *const places[] = {built, installed};
    char candidate[2 * PATH_MAX];
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        snprintf(candidate, sizeof candidate, "%s/%s/%s", folder, places[i], name);
        if (realpath(candidate, path)) {
            return true;
        }
    }
    return FAIL(error, "%s is missing from this copy of panelsim; build or install it again", candidate);
}

bool resource_path(const char *name, char path[PATH_MAX], Error *error)
{
    return find_beside_program("resources", "../lib/panelsim", name, path, error);
}

bool library_folders(char include[PATH_MAX], char lib[PATH_MAX], Error *error)
{
    if (!find_beside_program("include", "../include", "panelsim.h", include, error) ||
        !find_beside_program(".", "../lib", "libpanelsim.so", lib, error)) {
        return false;
    }
    *strrchr(include, '/') = '\0';
    *strrchr(lib, '/') = '\0';
    return true;
}

#include "frontends/toolchain/work_folder.h"

#include <ctype.h>
#include <errno.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool path_is_plain(const char *path)
{
    while (isalnum((unsigned char)*path) || (*path && strchr("/._-", *path))) {
        path++;
    }
    return !*path;
}

bool work_folder_make(WorkFolder *folder, Error *error)
{
    if (folder->path[0]) {
        return true;
    }
    /* Short enough to hold a socket, too. */
    const char *parent = getenv("TMPDIR");
    if (!parent || parent[0] != '/' || !path_is_plain(parent) || strlen(parent) > 64) {
        parent = "/tmp";
    }
    snprintf(folder->path, sizeof folder->path, "%s/panelsim-XXXXXX", parent);
    if (!mkdtemp(folder->path)) {
        folder->path[0] = '\0';
        return FAIL(error, "cannot make a folder in %s: %s", parent, strerror(errno));
    }
    return true;
}

WorkPath work_folder_path(const WorkFolder *folder, const char *name)
{
    WorkPath path;
    snprintf(path.text, sizeof path.text, "%s/%s", folder->path, name);
    return path;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status;
    (void)kind;
    (void)place;
    remove(path);
    return 0;
}

void work_folder_remove(WorkFolder *folder)
{
    if (folder->path[0]) {
        nftw(folder->path, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
        folder->path[0] = '\0';
    }
}

/* A private folder for one build. Its path needs no quoting, which make and some tools cannot do. */
#ifndef FRONTENDS_TOOLCHAIN_WORK_FOLDER_H
#define FRONTENDS_TOOLCHAIN_WORK_FOLDER_H

#include "sim/support/error.h"

typedef struct {
    char path[256]; /* empty until it is made */
} WorkFolder;

typedef struct {
    char text[512];
} WorkPath;

/* Does nothing if it is made already. */
bool work_folder_make(WorkFolder *folder, Error *error);
WorkPath work_folder_path(const WorkFolder *folder, const char *name);
/* With all that it holds; links are not followed. Does nothing if it was never made. */
void work_folder_remove(WorkFolder *folder);

/* Whether a path holds only characters that no shell or makefile treats specially. */
bool path_is_plain(const char *path);

#endif

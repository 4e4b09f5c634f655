/* Writes beside the target and renames when done, so that a failed or killed run leaves the earlier file whole. */
#ifndef FRONTENDS_OUTPUT_ATOMIC_FILE_H
#define FRONTENDS_OUTPUT_ATOMIC_FILE_H

#include <stdio.h>

#include "sim/support/error.h"

typedef struct {
    FILE *stream; /* NULL unless open */
    char *path;
    char *temporary; /* NULL for "-" (standard output), pipes and devices, which are written directly */
    bool is_unnamed; /* the file gets the temporary name only when it is committed */
} AtomicFile;

bool atomic_file_open(AtomicFile *file, const char *path, Error *error);
/* Reports any write error so far. A reader that has closed its pipe is none. */
bool atomic_file_flush(AtomicFile *file, Error *error);
/* Closes it. Any write error so far is reported here, and the target is left alone then. */
bool atomic_file_commit(AtomicFile *file, Error *error);
/* Does nothing if the file is not open. */
void atomic_file_discard(AtomicFile *file);
bool atomic_file_write(const char *path, const void *bytes, size_t size, Error *error);

#endif

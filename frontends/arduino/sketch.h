/* The files of a sketch, and the libraries that it may include. */
#ifndef FRONTENDS_ARDUINO_SKETCH_H
#define FRONTENDS_ARDUINO_SKETCH_H

#include "frontends/app/options.h"
#include "frontends/toolchain/command_line.h"

/* A command line is a list of words that owns them, which serves for paths too. */
typedef CommandLine Paths;

/* All zero at first. Paths are absolute. */
typedef struct {
    char folder[PATH_MAX];
    Paths tabs;    /* the .ino files, the main one first */
    Paths sources; /* its C and C++ files */
    Paths headers;
    Paths libraries; /* the folders that hold their headers, the preferred first */
} Sketch;

/* `path` is a sketch's folder or one of its .ino files. Each of `libraries` is a library or a folder of them. */
bool sketch_find(Sketch *sketch, const char *path, const WordList *libraries, Error *error);
void sketch_free(Sketch *sketch);
/* Adds the files to compile for one of Sketch.libraries. */
void library_sources(const char *library, Paths *sources);

#endif

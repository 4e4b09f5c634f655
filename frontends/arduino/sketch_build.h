/* Compiles a sketch, the libraries that it includes and the Arduino core into one shared object. */
#ifndef FRONTENDS_ARDUINO_SKETCH_BUILD_H
#define FRONTENDS_ARDUINO_SKETCH_BUILD_H

#include "frontends/arduino/sketch.h"

/* Sets `built` to the object's path in the cache. The compiler's messages go to standard error. */
bool sketch_build(const Sketch *sketch, const WordList *defines, char built[PATH_MAX], Error *error);

#endif

/* Makes one C++ file of a sketch's .ino tabs, as the Arduino IDE does. */
#ifndef FRONTENDS_ARDUINO_TABS_H
#define FRONTENDS_ARDUINO_TABS_H

#include "frontends/arduino/sketch.h"
#include "frontends/toolchain/work_folder.h"

/* Writes `path`, which lies in `work`. `compiler` is the command and flags that will compile it. */
bool tabs_translate(const Paths *tabs, const CommandLine *compiler, const WorkFolder *work, const char *path,
                    Error *error);

#endif

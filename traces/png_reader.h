#ifndef TRACES_PNG_READER_H
#define TRACES_PNG_READER_H

#include "sim/chip.h"

enum { PICTURE_MAX_SIDE = 8192 };

/* Any PNG, as 0xRRGGBB; transparent parts are laid over black. The caller frees the pixels. */
bool picture_load_png(const char *path, Picture *picture, Error *error);

#endif

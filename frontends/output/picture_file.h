/* Pictures to PNG files. traces/png_reader.h reads them. */
#ifndef FRONTENDS_OUTPUT_PICTURE_FILE_H
#define FRONTENDS_OUTPUT_PICTURE_FILE_H

#include <stdio.h>

#include "sim/chip.h"

bool picture_write_png(const Picture *picture, FILE *stream, Error *error);
/* Atomically. */
bool picture_save_png(const Picture *picture, const char *path, Error *error);
/* A copy of the panel's picture as of now, turned clockwise by 0, 90, 180 or 270. The caller frees its pixels. */
bool picture_take(panelsim *panel, panelsim_view view, int degrees, Picture *picture, Error *error);

#endif

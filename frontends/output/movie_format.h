/* What a movie asks of a file format. */
#ifndef FRONTENDS_OUTPUT_MOVIE_FORMAT_H
#define FRONTENDS_OUTPUT_MOVIE_FORMAT_H

#include <stdio.h>

#include "sim/chip.h"

/* The part of the picture that differs from the frame before; all of it in the first frame. */
typedef struct {
    const uint32_t *pixels; /* the part's first */
    int stride;
    int x, y, width, height;
    uint32_t index;
    Time duration;
} MovieFrame;

/* The frames are written first, to a spool, because the head may need their count. */
typedef struct {
    void (*write_head)(FILE *out, int width, int height, uint32_t frame_count);
    /* False when out of memory. */
    bool (*write_frame)(FILE *out, const MovieFrame *frame);
    void (*write_tail)(FILE *out);
} MovieFormat;

extern const MovieFormat apng_format, gif_format;

#endif

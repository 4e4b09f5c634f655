/* Holds a picture against its golden one, and draws where they differ. */
#ifndef FRONTENDS_SUITE_COMPARISON_H
#define FRONTENDS_SUITE_COMPARISON_H

#include "frontends/suite/case.h"

typedef struct {
    size_t count; /* of pixels beyond the tolerance */
    int largest;  /* difference in any channel */
    int first_x, first_y;
    Region bounds;
} Difference;

/* The pictures are of one size. */
Difference pictures_compare(const Picture *expected, const Picture *actual, const Tolerance *tolerance);

/* The caller frees the pixels of these two, which are NULL if memory runs out. */

/* The expected picture in faint grey, with differing pixels in magenta inside a frame, and ignored ones hatched. */
Picture difference_draw(const Picture *expected, const Picture *actual, const Tolerance *tolerance,
                        const Difference *difference);
/* A few pixels around the first that differs. */
Picture difference_close_up(const Picture *picture, const Difference *difference);

#endif

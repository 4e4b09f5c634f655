/* Asks why a pixel looks as it does, for --why and for the window. */
#ifndef FRONTENDS_OUTPUT_PIXEL_QUESTION_H
#define FRONTENDS_OUTPUT_PIXEL_QUESTION_H

#include <stdio.h>

#include "sim/panel.h"

typedef struct {
    int x, y;
} Point;

/* Between a picture of this size before it is turned, and the same picture turned clockwise by `degrees`. */
Point point_turned(Point upright, int width, int height, int degrees);
Point point_upright(Point turned, int width, int height, int degrees);

/* Reads "X,Y", a pixel of the glass as pictures show it when turned by `degrees`. Call it before any traffic: it has
 * the panel trace its pixels. */
bool pixel_question_parse(panelsim *panel, const char *text, int degrees, Point *question, Error *error);
void pixel_question_print(panelsim *panel, Point question, int degrees, FILE *out);

enum { PIXEL_MAX_FACTS = 8 };

typedef struct {
    uint32_t colour;
    bool has_address;
    Point address;   /* in RAM */
    Time written_at; /* TIME_NEVER if never, or if the chip does not say */
    struct {
        const char *label;
        char text[200];
    } facts[PIXEL_MAX_FACTS];
    size_t fact_count;
} PixelAnswer;

/* The facts as of now about a pixel of the upright glass. */
void pixel_answer(panelsim *panel, Point upright, PixelAnswer *answer);
/* Finds the pixel of the upright glass that shows this address of RAM now. False if none does. */
bool pixel_showing(panelsim *panel, Point address, Point *upright);

#endif

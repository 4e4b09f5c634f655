/* What the demos draw. */
#ifndef FRONTENDS_DEMO_ARTWORK_H
#define FRONTENDS_DEMO_ARTWORK_H

#include "sim/chip.h"

/* A colourful moving scene with the project's name and `caption`, at any size from 128 pixels a side. */
void artwork_scene(Picture *picture, const char *caption, Time time);
/* Both clip to the picture. */
void artwork_rectangle(Picture *picture, int x, int y, int width, int height, uint32_t colour);
void artwork_disc(Picture *picture, int centre_x, int centre_y, int radius, uint32_t colour);
/* Capitals, digits and a few signs, in cells of 6 by 8 times `scale`. (x, y) is the top left corner. */
void artwork_text(Picture *picture, int x, int y, int scale, uint32_t colour, const char *text);
int artwork_text_width(const char *text, int scale);

#endif

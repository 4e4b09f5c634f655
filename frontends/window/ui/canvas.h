/* Drawing in memory. Places are in points, so that one layout serves every density, unless their name says pixels. */
#ifndef FRONTENDS_WINDOW_UI_CANVAS_H
#define FRONTENDS_WINDOW_UI_CANVAS_H

#include "frontends/window/screen.h"

/* 0xTTRRGGBB, where TT is how transparent it is. */
typedef uint32_t Colour;
#define TRANSPARENT(colour, percent) ((Colour)(colour) | (Colour)((percent)*255 / 100) << 24)

typedef struct {
    int x, y, width, height;
} Rect;

typedef struct {
    double x, y;
} Corner;

typedef struct {
    Picture target;
    double scale; /* pixels to the point */
    Rect clip_pixels;
} Canvas;

bool rect_holds(Rect rect, Point point);
Rect rect_overlap(Rect a, Rect b);
Rect rect_inset(Rect rect, int across, int down);
Rect rect_centred(Rect within, int width, int height);
/* Each returns a strip, and leaves the rest in `rect`. */
Rect cut_left(Rect *rect, int width);
Rect cut_right(Rect *rect, int width);
Rect cut_top(Rect *rect, int height);
Rect cut_bottom(Rect *rect, int height);

Canvas canvas_on(const Picture *target, double scale);
Rect canvas_pixels(const Canvas *canvas, Rect points);
/* Narrows the clip, and returns the earlier one for canvas->clip_pixels. */
Rect canvas_clip(Canvas *canvas, Rect rect);

void canvas_fill(Canvas *canvas, Rect rect, Colour colour);
void canvas_fill_pixels(Canvas *canvas, Rect pixels, Colour colour);
/* A frame just outside the rectangle. */
void canvas_frame_pixels(Canvas *canvas, Rect pixels, int thickness, Colour colour);
void canvas_round(Canvas *canvas, Rect rect, int radius, Colour colour);
void canvas_triangle(Canvas *canvas, Corner a, Corner b, Corner c, Colour colour);
/* Lettering wider than `room_pixels` fades out. */
void canvas_lettering(Canvas *canvas, Point pixel, const Lettering *lettering, int room_pixels, Colour colour);
void canvas_picture(Canvas *canvas, Point pixel, const Picture *picture, int zoom);

#endif

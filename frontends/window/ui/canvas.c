#include "frontends/window/ui/canvas.h"

#include <math.h>
#include <string.h>

enum { FADE_POINTS = 24 };

bool rect_holds(Rect rect, Point point)
{
    return point.x >= rect.x && point.x < rect.x + rect.width && point.y >= rect.y && point.y < rect.y + rect.height;
}

Rect rect_overlap(Rect a, Rect b)
{
    int left = MAX(a.x, b.x);
    int top = MAX(a.y, b.y);
    int right = MIN(a.x + a.width, b.x + b.width);
    int bottom = MIN(a.y + a.height, b.y + b.height);
    return right > left && bottom > top ? (Rect){left, top, right - left, bottom - top} : (Rect){0};
}

Rect rect_inset(Rect rect, int across, int down)
{
    return (Rect){rect.x + across, rect.y + down, rect.width - 2 * across, rect.height - 2 * down};
}

Rect rect_centred(Rect within, int width, int height)
{
    return (Rect){within.x + (within.width - width) / 2, within.y + (within.height - height) / 2, width, height};
}

Rect cut_left(Rect *rect, int width)
{
    rect->x += width;
    rect->width -= width;
    return (Rect){rect->x - width, rect->y, width, rect->height};
}

Rect cut_right(Rect *rect, int width)
{
    rect->width -= width;
    return (Rect){rect->x + rect->width, rect->y, width, rect->height};
}

Rect cut_top(Rect *rect, int height)
{
    rect->y += height;
    rect->height -= height;
    return (Rect){rect->x, rect->y - height, rect->width, height};
}

Rect cut_bottom(Rect *rect, int height)
{
    rect->height -= height;
    return (Rect){rect->x, rect->y + rect->height, rect->width, height};
}

Canvas canvas_on(const Picture *target, double scale)
{
    return (Canvas){*target, scale, {0, 0, target->width, target->height}};
}

Rect canvas_pixels(const Canvas *canvas, Rect points)
{
    int left = (int)lround(points.x * canvas->scale);
    int top = (int)lround(points.y * canvas->scale);
    return (Rect){left, top, (int)lround((points.x + points.width) * canvas->scale) - left,
                  (int)lround((points.y + points.height) * canvas->scale) - top};
}

Rect canvas_clip(Canvas *canvas, Rect rect)
{
    Rect earlier = canvas->clip_pixels;
    canvas->clip_pixels = rect_overlap(earlier, canvas_pixels(canvas, rect));
    return earlier;
}

static uint32_t *row_of(const Canvas *canvas, int y)
{
    return canvas->target.pixels + y * canvas->target.width;
}

static inline void blend(uint32_t *pixel, Colour colour, unsigned coverage)
{
    uint32_t over = (coverage + (coverage >> 7)) * (256 - (colour >> 24)) >> 8;
    uint32_t red_blue = ((colour & 0xFF00FF) * over + (*pixel & 0xFF00FF) * (256 - over)) >> 8;
    uint32_t green = ((colour & 0xFF00) * over + (*pixel & 0xFF00) * (256 - over)) >> 8;
    *pixel = (red_blue & 0xFF00FF) | (green & 0xFF00);
}

void canvas_fill_pixels(Canvas *canvas, Rect pixels, Colour colour)
{
    Rect area = rect_overlap(pixels, canvas->clip_pixels);
    for (int y = area.y; y < area.y + area.height; y++) {
        uint32_t *row = row_of(canvas, y) + area.x;
        if (y > area.y && colour >> 24 == 0) {
            memcpy(row, row - canvas->target.width, (size_t)area.width * sizeof *row);
            continue;
        }
        for (int x = 0; x < area.width; x++) {
            blend(&row[x], colour, UINT8_MAX);
        }
    }
}

void canvas_fill(Canvas *canvas, Rect rect, Colour colour)
{
    canvas_fill_pixels(canvas, canvas_pixels(canvas, rect), colour);
}

void canvas_frame_pixels(Canvas *canvas, Rect pixels, int thickness, Colour colour)
{
    Rect frame = rect_inset(pixels, -thickness, -thickness);
    canvas_fill_pixels(canvas, cut_top(&frame, thickness), colour);
    canvas_fill_pixels(canvas, cut_bottom(&frame, thickness), colour);
    canvas_fill_pixels(canvas, cut_left(&frame, thickness), colour);
    canvas_fill_pixels(canvas, cut_right(&frame, thickness), colour);
}

/* `depth` is how far the pixel's centre lies inside the shape. */
static void blend_edge(Canvas *canvas, Point pixel, Colour colour, double depth)
{
    if (depth > -0.5) {
        blend(row_of(canvas, pixel.y) + pixel.x, colour, (unsigned)(MIN(depth + 0.5, 1) * UINT8_MAX));
    }
}

static void fill_corner(Canvas *canvas, Rect corner, Point centre, Colour colour)
{
    Rect area = rect_overlap(corner, canvas->clip_pixels);
    for (int y = area.y; y < area.y + area.height; y++) {
        for (int x = area.x; x < area.x + area.width; x++) {
            blend_edge(canvas, (Point){x, y}, colour, corner.width - hypot(x + 0.5 - centre.x, y + 0.5 - centre.y));
        }
    }
}

void canvas_round(Canvas *canvas, Rect rect, int radius, Colour colour)
{
    Rect middle = canvas_pixels(canvas, rect);
    int size = MIN((int)lround(radius * canvas->scale), MIN(middle.width, middle.height) / 2);
    Rect ends[] = {cut_top(&middle, size), {0}};
    ends[1] = cut_bottom(&middle, size);
    canvas_fill_pixels(canvas, middle, colour);
    for (size_t i = 0; i < COUNT_OF(ends); i++) {
        int centre_y = i == 0 ? middle.y : middle.y + middle.height;
        Rect left = cut_left(&ends[i], size);
        Rect right = cut_right(&ends[i], size);
        fill_corner(canvas, left, (Point){ends[i].x, centre_y}, colour);
        fill_corner(canvas, right, (Point){right.x, centre_y}, colour);
        canvas_fill_pixels(canvas, ends[i], colour);
    }
}

static double side_distance(Corner from, Corner to, Corner point)
{
    return ((to.x - from.x) * (point.y - from.y) - (to.y - from.y) * (point.x - from.x)) /
           hypot(to.x - from.x, to.y - from.y);
}

void canvas_triangle(Canvas *canvas, Corner a, Corner b, Corner c, Colour colour)
{
    int left = (int)floor(fmin(a.x, fmin(b.x, c.x)));
    int top = (int)floor(fmin(a.y, fmin(b.y, c.y)));
    Rect bounds = {left, top, (int)ceil(fmax(a.x, fmax(b.x, c.x))) - left, (int)ceil(fmax(a.y, fmax(b.y, c.y))) - top};
    Rect area = rect_overlap(canvas_pixels(canvas, bounds), canvas->clip_pixels);
    double inward = side_distance(a, b, c) > 0 ? canvas->scale : -canvas->scale;
    for (int y = area.y; y < area.y + area.height; y++) {
        for (int x = area.x; x < area.x + area.width; x++) {
            Corner point = {(x + 0.5) / canvas->scale, (y + 0.5) / canvas->scale};
            double depth = fmin(inward * side_distance(a, b, point),
                                fmin(inward * side_distance(b, c, point), inward * side_distance(c, a, point)));
            blend_edge(canvas, (Point){x, y}, colour, depth);
        }
    }
}

void canvas_lettering(Canvas *canvas, Point pixel, const Lettering *lettering, int room_pixels, Colour colour)
{
    Rect whole = {pixel.x, pixel.y, MIN(lettering->width, room_pixels), lettering->height};
    Rect area = rect_overlap(whole, canvas->clip_pixels);
    int fade = lettering->width > room_pixels ? (int)(FADE_POINTS * canvas->scale) : 0;
    for (int y = area.y; y < area.y + area.height; y++) {
        const uint8_t *coverage = lettering->coverage + (y - pixel.y) * lettering->width;
        uint32_t *row = row_of(canvas, y);
        for (int x = area.x - pixel.x; x < area.x + area.width - pixel.x; x++) {
            int left = room_pixels - x;
            if (coverage[x]) {
                blend(&row[pixel.x + x], colour, fade && left < fade ? coverage[x] * left / fade : coverage[x]);
            }
        }
    }
}

void canvas_picture(Canvas *canvas, Point pixel, const Picture *picture, int zoom)
{
    Rect whole = {pixel.x, pixel.y, picture->width * zoom, picture->height * zoom};
    Rect area = rect_overlap(whole, canvas->clip_pixels);
    for (int y = area.y; y < area.y + area.height; y++) {
        uint32_t *row = row_of(canvas, y) + area.x;
        if (y > area.y && (y - pixel.y) % zoom) {
            memcpy(row, row - canvas->target.width, (size_t)area.width * sizeof *row);
            continue;
        }
        const uint32_t *source = picture->pixels + (y - pixel.y) / zoom * picture->width + (area.x - pixel.x) / zoom;
        int phase = (area.x - pixel.x) % zoom;
        for (int x = 0; x < area.width; x++) {
            row[x] = *source;
            if (++phase == zoom) {
                phase = 0;
                source++;
            }
        }
    }
}

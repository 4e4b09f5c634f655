#include "frontends/suite/comparison.h"

#include <stdlib.h>

enum { DIFFERING = 0xFF2BD6, FRAME = 0xFFD23F, HATCHING = 0x4C7BD9, FRAME_MARGIN = 6, CLOSE_UP_SIDE = 15 };

static bool holds(const Region *region, int x, int y)
{
    return x >= region->x && x < region->x + region->width && y >= region->y && y < region->y + region->height;
}

static bool is_ignored(const Tolerance *tolerance, int x, int y)
{
    for (size_t i = 0; i < tolerance->ignored_count; i++) {
        if (holds(&tolerance->ignored[i], x, y)) {
            return true;
        }
    }
    return false;
}

static int distance(uint32_t a, uint32_t b)
{
    int largest = 0;
    for (; a != b; a >>= 8, b >>= 8) {
        largest = MAX(largest, abs((int)(a & 0xFF) - (int)(b & 0xFF)));
    }
    return largest;
}

Difference pictures_compare(const Picture *expected, const Picture *actual, const Tolerance *tolerance)
{
    Difference found = {0};
    int left = expected->width;
    int right = 0;
    int bottom = 0;
    for (int y = 0, i = 0; y < expected->height; y++) {
        for (int x = 0; x < expected->width; x++, i++) {
            int levels = distance(expected->pixels[i], actual->pixels[i]);
            if (levels <= tolerance->levels || is_ignored(tolerance, x, y)) {
                continue;
            }
            if (found.count++ == 0) {
                found.first_x = x;
                found.first_y = y;
            }
            found.largest = MAX(found.largest, levels);
            left = MIN(left, x);
            right = MAX(right, x);
            bottom = y;
        }
    }
    found.bounds = (Region){left, found.first_y, right - left + 1, bottom - found.first_y + 1};
    return found;
}

static Picture new_picture(int width, int height)
{
    return (Picture){width, height, malloc((size_t)width * (size_t)height * sizeof(uint32_t))};
}

static Region widened(Region region, int margin)
{
    return (Region){region.x - margin, region.y - margin, region.width + 2 * margin, region.height + 2 * margin};
}

static uint32_t faint_grey(uint32_t colour)
{
    uint32_t luma = (2 * (colour >> 16 & 0xFF) + 5 * (colour >> 8 & 0xFF) + (colour & 0xFF)) / 8;
    return (16 + luma / 4) * 0x010101;
}

Picture difference_draw(const Picture *expected, const Picture *actual, const Tolerance *tolerance,
                        const Difference *difference)
{
    Picture drawn = new_picture(expected->width, expected->height);
    const Region inside = widened(difference->bounds, FRAME_MARGIN);
    const Region outside = widened(inside, 2);
    for (int y = 0, i = 0; drawn.pixels && y < drawn.height; y++) {
        for (int x = 0; x < drawn.width; x++, i++) {
            drawn.pixels[i] = faint_grey(expected->pixels[i]);
            if (holds(&outside, x, y) && !holds(&inside, x, y)) {
                drawn.pixels[i] = FRAME;
            } else if (is_ignored(tolerance, x, y)) {
                drawn.pixels[i] = (x + y) % 6 < 2 ? HATCHING : drawn.pixels[i];
            } else if (distance(expected->pixels[i], actual->pixels[i]) > tolerance->levels) {
                drawn.pixels[i] = DIFFERING;
            }
        }
    }
    return drawn;
}

Picture difference_close_up(const Picture *picture, const Difference *difference)
{
    Picture part = new_picture(MIN(CLOSE_UP_SIDE, picture->width), MIN(CLOSE_UP_SIDE, picture->height));
    int left = CLAMP(difference->first_x - part.width / 2, 0, picture->width - part.width);
    int top = CLAMP(difference->first_y - part.height / 2, 0, picture->height - part.height);
    for (int i = 0; part.pixels && i < part.width * part.height; i++) {
        part.pixels[i] = picture->pixels[(top + i / part.width) * picture->width + left + i % part.width];
    }
    return part;
}

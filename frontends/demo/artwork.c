#include "frontends/demo/artwork.h"

/* Integers only, so that every machine draws the same picture. */
enum { ONE = 1024 };

void artwork_rectangle(Picture *picture, int x, int y, int width, int height, uint32_t colour)
{
    int right = MIN(x + width, picture->width);
    int bottom = MIN(y + height, picture->height);
    for (int row = MAX(y, 0); row < bottom; row++) {
        for (int column = MAX(x, 0); column < right; column++) {
            picture->pixels[row * picture->width + column] = colour;
        }
    }
}

void artwork_disc(Picture *picture, int centre_x, int centre_y, int radius, uint32_t colour)
{
    for (int rise = 0, reach = radius; rise <= radius; rise++) {
        while (reach * reach + rise * rise > radius * radius + radius) {
            reach--;
        }
        artwork_rectangle(picture, centre_x - reach, centre_y - rise, 2 * reach + 1, 1, colour);
        artwork_rectangle(picture, centre_x - reach, centre_y + rise, 2 * reach + 1, 1, colour);
    }
}

/* Two parabolas that pass for a sine: from -ONE to ONE, with a period of ONE. */
static int wave(int phase)
{
    int half = (phase & (ONE - 1)) % (ONE / 2);
    int height = 16 * half * (ONE / 2 - half) / ONE;
    return phase & ONE / 2 ? -height : height;
}

static int phase_at(Time time, Time period)
{
    return (int)(time % period * ONE / period);
}

static uint32_t blend(uint32_t from, uint32_t to, int share)
{
    uint32_t mixed = 0;
    for (int shift = 0; shift < 24; shift += 8) {
        int channel = ((int)(from >> shift & 0xFF) * (ONE - share) + (int)(to >> shift & 0xFF) * share) / ONE;
        mixed |= (uint32_t)channel << shift;
    }
    return mixed;
}

static void draw_sky(Picture *picture, int horizon, Time time)
{
    static const uint32_t stops[] = {0x0B1240, 0x3B2A85, 0xC8467E, 0xFFA552};
    for (int y = 0; y < picture->height; y++) {
        int along = MIN(y * 3 * ONE / MAX(horizon, 1), 3 * ONE - 1);
        artwork_rectangle(picture, 0, y, picture->width, 1,
                          blend(stops[along / ONE], stops[along / ONE + 1], along % ONE));
    }
    int phase = phase_at(time, 8 * TIME_S);
    int radius = MIN(picture->width, picture->height) / 8;
    artwork_disc(picture, picture->width / 2 + wave(phase) * picture->width / (4 * ONE),
                 horizon - radius - wave(phase + ONE / 4) * radius / (2 * ONE), radius, 0xFFE9A8);
}

static void draw_hills(Picture *picture, int horizon, Time time)
{
    static const uint32_t colours[] = {0x7A3B8F, 0x1F6F8B, 0x0E3B4A};
    for (int layer = 0; layer < (int)COUNT_OF(colours); layer++) {
        int drift = phase_at(time, (12 - 4 * layer) * TIME_S) + layer * ONE / 3;
        int base = horizon + layer * picture->height / 12;
        for (int x = 0; x < picture->width; x++) {
            int phase = x * ONE / picture->width + drift;
            int top = base + (2 * wave(phase) + wave(3 * phase)) * picture->height / (70 * ONE);
            artwork_rectangle(picture, x, top, 1, picture->height / 4, colours[layer]);
        }
    }
}

/* Bars and a grey ramp, in which a swapped colour or a bent gamma shows at a glance. */
static void draw_test_strip(Picture *picture)
{
    static const uint32_t bars[] = {0xFFFFFF, 0xFFFF00, 0x00FFFF, 0x00FF00, 0xFF00FF, 0xFF0000, 0x0000FF, 0x000000};
    int height = picture->height / 20;
    for (int x = 0; x < picture->width; x++) {
        uint32_t grey = (uint32_t)(x * 256 / picture->width) * 0x010101;
        artwork_rectangle(picture, x, picture->height - 2 * height, 1, height, bars[x * 8 / picture->width]);
        artwork_rectangle(picture, x, picture->height - height, 1, height, grey);
    }
}

/* As large as fits the width, up to `scale`. Returns the row below it. */
static int draw_centred(Picture *picture, int y, int scale, uint32_t colour, const char *text)
{
    while (scale > 1 && artwork_text_width(text, scale) > picture->width * 9 / 10) {
        scale--;
    }
    artwork_text(picture, (picture->width - artwork_text_width(text, scale)) / 2, y, scale, colour, text);
    return y + 10 * scale;
}

void artwork_scene(Picture *picture, const char *caption, Time time)
{
    int horizon = picture->height * 5 / 8;
    draw_sky(picture, horizon, time);
    draw_hills(picture, horizon, time);
    draw_test_strip(picture);
    int scale = MAX(picture->height / 60, 1);
    int below = draw_centred(picture, picture->height / 12, scale, 0xFFFFFF, "panelsim");
    draw_centred(picture, below, MAX(scale / 2, 1), 0xC9C4FF, caption);
}

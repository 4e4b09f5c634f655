/* The hand that paints the demo's picture. It touches the glass, and knows nothing of the host. */
#include <math.h>

#include "frontends/demo/a035vl01_paint.h"

enum { TAP_FRAMES = 2, LIFT_FRAMES = 2 };

/* Each path takes `part` from 0 to 1. */
static Spot waves(double part)
{
    return (Spot){360 + 390 * part, 380 + 16 * sin(7 * M_PI * part)};
}

static Spot sun(double part)
{
    double angle = 7 * M_PI * part, radius = 72 * part;
    return (Spot){660 + radius * cos(angle), 170 + radius * sin(angle)};
}

static Spot bird(double part)
{
    return (Spot){410 + 110 * part, 190 - 26 * fabs(sin(1.7 * M_PI * (part - 0.5))) - 16 * part};
}

static Spot boat(double part)
{
    static const Spot CORNERS[] = {{530, 315}, {530, 225}, {530, 225}, {585, 295}, {585, 295},
                                   {530, 298}, {530, 318}, {530, 318}, {600, 318}, {600, 318},
                                   {580, 348}, {490, 348}, {468, 318}, {468, 318}, {530, 318}};
    size_t last = COUNT_OF(CORNERS) - 1;
    return CORNERS[lround(part * (double)last)];
}

static Spot stem(double part)
{
    double leaf = sin(M_PI * CLAMP(2.5 * part - 0.2, 0, 1));
    return (Spot){190 + 14 * sin(M_PI * part) + 85 * leaf * leaf,
                  472 - 240 * part * part - 25 * leaf * (leaf + 2 * cos(M_PI * (2.5 * part - 0.2)))};
}

static Spot flower(double part)
{
    double angle = 3 * M_PI * part, radius = 135 * sin(7 * angle / 3);
    return (Spot){190 + radius * cos(angle), 225 + radius * sin(angle)};
}

static const struct {
    Spot (*path)(double part);
    Tool tool;
    int frames;
    size_t fingers;
} STROKES[] = {
    {stem, TOOL_GREEN, 22, 1}, {waves, TOOL_BLUE, 29, 2}, {sun, TOOL_YELLOW, 40, 1},
    {boat, TOOL_RED, 15, 1},   {bird, TOOL_WHITE, 13, 1}, {flower, TOOL_RAINBOW, 85, 1},
};

static Fingers fingers_at(Spot spot, size_t count)
{
    int x = (int)lround(spot.x), y = (int)lround(spot.y);
    return (Fingers){count, {{x, y}, {x + 24, y + 56}}};
}

bool paint_scripted_fingers(int frame, Fingers *fingers)
{
    *fingers = (Fingers){0};
    for (size_t i = 0; i < COUNT_OF(STROKES); i++) {
        int step = frame - TAP_FRAMES - LIFT_FRAMES;
        if (frame < TAP_FRAMES) {
            *fingers = fingers_at(paint_button_centre(STROKES[i].tool), 1);
        } else if (step >= 0 && step < STROKES[i].frames) {
            *fingers = fingers_at(STROKES[i].path((double)step / (STROKES[i].frames - 1)), STROKES[i].fingers);
        }
        frame = step - STROKES[i].frames - LIFT_FRAMES;
        if (frame < 0) {
            return true;
        }
    }
    return false;
}

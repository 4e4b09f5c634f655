#include "frontends/demo/a035vl01_paint.h"

#include <math.h>
#include <stdio.h>

#include "frontends/demo/artwork.h"

enum { BAR_HEIGHT = 64, BUTTON_PITCH = 56, FIRST_BUTTON_X = 380, BUTTON_RADIUS = 19, BRUSH_RADIUS = 6 };
enum { BAR_COLOUR = 0x262B3D, TEXT_COLOUR = 0xF2F4FA, FAINT_TEXT_COLOUR = 0x9AA3C0 };
static const uint32_t COLOURS[TOOL_COUNT] = {[TOOL_RED] = 0xFF4060,
                                             [TOOL_YELLOW] = 0xFFC828,
                                             [TOOL_GREEN] = 0x30D870,
                                             [TOOL_BLUE] = 0x30A0FF,
                                             [TOOL_WHITE] = 0xFFFFFF};

/* `hue` is in turns. */
static uint32_t rainbow(double hue)
{
    uint32_t colour = 0;
    for (int channel = 0; channel < 3; channel++) {
        double level = 150 + 160 * cos(2 * M_PI * (hue - channel / 3.0));
        colour = colour << 8 | (uint32_t)CLAMP(level, 30, 255);
    }
    return colour;
}

Spot paint_button_centre(Tool tool)
{
    return (Spot){FIRST_BUTTON_X + (int)tool * BUTTON_PITCH + (tool == TOOL_CLEAR ? 24 : 0), BAR_HEIGHT / 2.0};
}

static void draw_button(Painting *painting, Tool tool)
{
    Picture *picture = &painting->picture;
    int x = (int)paint_button_centre(tool).x, y = BAR_HEIGHT / 2;
    if (tool == TOOL_CLEAR) {
        artwork_rectangle(picture, x - 42, y - BUTTON_RADIUS, 84, 2 * BUTTON_RADIUS, 0x434B68);
        artwork_text(picture, x - artwork_text_width("CLEAR", 2) / 2, y - 7, 2, TEXT_COLOUR, "CLEAR");
        return;
    }
    if (tool == painting->tool) {
        artwork_disc(picture, x, y, BUTTON_RADIUS + 6, TEXT_COLOUR);
        artwork_disc(picture, x, y, BUTTON_RADIUS + 3, BAR_COLOUR);
    }
    artwork_disc(picture, x, y, BUTTON_RADIUS, COLOURS[tool]);
    for (int radius = BUTTON_RADIUS; tool == TOOL_RAINBOW && radius > 0; radius--) {
        artwork_disc(picture, x, y, radius, rainbow(1 - (double)radius / BUTTON_RADIUS));
    }
}

static void draw_bar(Painting *painting)
{
    char status[64] = "PAINT WITH TWO FINGERS";
    for (size_t i = 0, used = 0; i < painting->last.count; i++) {
        used += (size_t)snprintf(status + used, sizeof status - used, "X%d Y%d  ", painting->last.at[i].x,
                                 painting->last.at[i].y);
    }
    artwork_rectangle(&painting->picture, 0, 0, PAINT_WIDTH, BAR_HEIGHT, BAR_COLOUR);
    artwork_text(&painting->picture, 16, 10, 3, TEXT_COLOUR, "PANELSIM A035VL01");
    artwork_text(&painting->picture, 16, 40, 2, FAINT_TEXT_COLOUR, status);
    for (int tool = 0; tool < TOOL_COUNT; tool++) {
        draw_button(painting, (Tool)tool);
    }
}

static void clear(Painting *painting)
{
    for (int y = BAR_HEIGHT; y < PAINT_HEIGHT; y++) {
        uint32_t dusk = (uint32_t)(8 + y / 14) << 16 | (uint32_t)(12 + y / 40) << 8 | (uint32_t)(30 + y / 9);
        artwork_rectangle(&painting->picture, 0, y, PAINT_WIDTH, 1, dusk);
    }
}

void paint_begin(Painting *painting)
{
    painting->picture = (Picture){PAINT_WIDTH, PAINT_HEIGHT, painting->pixels};
    clear(painting);
    draw_bar(painting);
}

static void press_button(Painting *painting, int x)
{
    for (int tool = 0; tool < TOOL_COUNT; tool++) {
        double distance = fabs(x - paint_button_centre((Tool)tool).x);
        if (tool == TOOL_CLEAR && distance < 44) {
            clear(painting);
        } else if (distance < BUTTON_PITCH / 2.0) {
            painting->tool = (Tool)tool;
        }
    }
}

static Spot between(Spot from, Spot to, double part)
{
    return (Spot){from.x + (to.x - from.x) * part, from.y + (to.y - from.y) * part};
}

static void draw_curve(Painting *painting, Spot from, Spot corner, Spot to)
{
    int steps = 1 + (int)(hypot(corner.x - from.x, corner.y - from.y) + hypot(to.x - corner.x, to.y - corner.y));
    for (int step = 1; step <= steps; step++) {
        double part = (double)step / steps;
        Spot spot = between(between(from, corner, part), between(corner, to, part), part);
        painting->hue += 0.0005;
        artwork_disc(&painting->picture, (int)lround(spot.x), (int)lround(spot.y), BRUSH_RADIUS,
                     painting->tool == TOOL_RAINBOW ? rainbow(painting->hue) : COLOURS[painting->tool]);
    }
}

static Spot spot_of(const Fingers *points, size_t index)
{
    return (Spot){points->at[index].x, points->at[index].y};
}

void paint_follow(Painting *painting, const Fingers *points)
{
    const Fingers *last = &painting->last;
    if (points->count == 0 && last->count == 0) {
        return;
    }
    if (last->count == 0 && points->at[0].y < BAR_HEIGHT) {
        press_button(painting, points->at[0].x);
    }
    /* Points come in order of position, so when their number changes, no point is known to continue a stroke. */
    bool continues = points->count == last->count;
    for (size_t i = 0; i < last->count; i++) {
        Spot corner = spot_of(last, i), end = continues ? between(corner, spot_of(points, i), 0.5) : corner;
        draw_curve(painting, painting->pen[i], corner, end);
        painting->pen[i] = end;
    }
    for (size_t i = 0; !continues && i < points->count; i++) {
        painting->pen[i] = spot_of(points, i);
    }
    painting->last = *points;
    draw_bar(painting);
}

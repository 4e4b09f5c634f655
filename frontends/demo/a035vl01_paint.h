/* The finger-painting program of the A035VL01's demo, and the hand that tries it out. */
#ifndef FRONTENDS_DEMO_A035VL01_PAINT_H
#define FRONTENDS_DEMO_A035VL01_PAINT_H

#include "sim/chip.h"

enum { PAINT_WIDTH = 800, PAINT_HEIGHT = 480 };
typedef enum { TOOL_RAINBOW, TOOL_RED, TOOL_YELLOW, TOOL_GREEN, TOOL_BLUE, TOOL_WHITE, TOOL_CLEAR, TOOL_COUNT } Tool;

typedef struct {
    double x, y;
} Spot;

typedef struct {
    Picture picture;
    Tool tool;
    double hue;
    Fingers last;
    Spot pen[MAX_FINGERS]; /* where each stroke has been drawn to */
    uint32_t pixels[PAINT_WIDTH * PAINT_HEIGHT];
} Painting;

void paint_begin(Painting *painting);
/* Takes the points that the host has just read. */
void paint_follow(Painting *painting, const Fingers *points);
Spot paint_button_centre(Tool tool);

/* The scripted fingers during video frame `frame`. False once they have left the glass for good. */
bool paint_scripted_fingers(int frame, Fingers *fingers);

#endif

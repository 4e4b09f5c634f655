/* The finger-painting program of the A035VL01's demo, and the hand that tries it out. */
#ifndef FRONTENDS_DEMO_A035VL01_PAINT_H
#define FRONTENDS_DEMO_A035VL01_PAINT_H

#include "sim/chip.h"
#include "sim/observer.h"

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

/* It paints a picture, and gives way for good when someone else touches the glass. */
typedef struct {
    panelsim *panel;
    Observer observer;
    int frame;
    Fingers fingers;
    Time gave_way_at; /* or TIME_NEVER */
} ScriptedHand;

void scripted_hand_begin(ScriptedHand *hand, panelsim *panel);
/* Call it once for each video frame. */
panelsim_status scripted_hand_move(ScriptedHand *hand);
/* The controller may still report its last place, which must not be joined to the new finger's. */
bool scripted_hand_is_leaving(const ScriptedHand *hand);
void scripted_hand_end(ScriptedHand *hand);

#endif

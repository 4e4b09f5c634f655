/* The hand that paints the demo's picture. It touches the glass, and knows nothing of the host. */
#include <math.h>
#include <string.h>

#include "frontends/demo/a035vl01_paint.h"

enum { TAP_FRAMES = 2, LIFT_FRAMES = 2 };
#define SCAN_AND_READ_TIME (40 * TIME_MS)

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

/* False once they have left the glass for good. */
static bool fingers_in_frame(int frame, Fingers *fingers)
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

static void watch_for_other_fingers(void *context, const Stimulus *stimulus)
{
    ScriptedHand *hand = context;
    if (stimulus->kind != STIMULUS_TOUCH || hand->gave_way_at != TIME_NEVER) {
        return;
    }
    const Fingers *fingers = &stimulus->fingers;
    if (fingers->count != hand->fingers.count ||
        memcmp(fingers->at, hand->fingers.at, fingers->count * sizeof *fingers->at) != 0) {
        hand->gave_way_at = panelsim_now(hand->panel);
    }
}

void scripted_hand_begin(ScriptedHand *hand, panelsim *panel)
{
    *hand = (ScriptedHand){
        .panel = panel,
        .observer = {.context = hand, .on_stimulus = watch_for_other_fingers, .alarm = TIME_NEVER},
        .gave_way_at = TIME_NEVER,
    };
    panel_add_observer(panel, &hand->observer);
}

panelsim_status scripted_hand_move(ScriptedHand *hand)
{
    const Fingers *fingers = &hand->fingers;
    if (hand->gave_way_at != TIME_NEVER || !fingers_in_frame(hand->frame, &hand->fingers)) {
        return PANELSIM_OK;
    }
    hand->frame++;
    int points[] = {fingers->at[0].x, fingers->at[0].y, fingers->at[1].x, fingers->at[1].y};
    return panelsim_touch(hand->panel, points, fingers->count);
}

bool scripted_hand_is_leaving(const ScriptedHand *hand)
{
    return hand->fingers.count > 0 && hand->gave_way_at != TIME_NEVER &&
           panelsim_now(hand->panel) - hand->gave_way_at < SCAN_AND_READ_TIME;
}

void scripted_hand_end(ScriptedHand *hand)
{
    panel_remove_observer(hand->panel, &hand->observer);
}

#include "frontends/window/ui/hand.h"

#include <string.h>

/* A controller that is only watching for a touch looks ten times a second. */
#define SHORTEST_TOUCH (120 * TIME_MS)

bool hand_can_touch(const Ui *ui)
{
    return ui->panel->model->touch && ui->stage.picture.pixels && player_is_live(ui->player);
}

void hand_place(Ui *ui, int finger)
{
    Hand *hand = &ui->hand;
    bool is_on_glass = stage_pointed_pixel(ui, &hand->at[finger]);
    hand->is_down[finger] = hand_can_touch(ui) && (is_on_glass || hand->is_down[finger]);
    hand_update(ui);
}

void hand_update(Ui *ui)
{
    Hand *hand = &ui->hand;
    Fingers fingers = {0};
    int points[2 * MAX_FINGERS] = {0};
    for (size_t i = 0; i < MAX_FINGERS; i++) {
        if (hand->is_down[i]) {
            fingers.at[fingers.count].x = points[2 * fingers.count] = hand->at[i].x;
            fingers.at[fingers.count].y = points[2 * fingers.count + 1] = hand->at[i].y;
            fingers.count++;
        }
    }
    Time now = panel_now(ui->panel);
    bool is_same = fingers.count == hand->sent.count && memcmp(fingers.at, hand->sent.at, sizeof fingers.at) == 0;
    if (is_same || !hand_can_touch(ui) || (fingers.count < hand->sent.count && now < hand->lift_after)) {
        return;
    }
    if (fingers.count > hand->sent.count) {
        hand->lift_after = now + SHORTEST_TOUCH;
    }
    panelsim_touch(ui->panel, points, fingers.count);
    hand->sent = fingers;
    ui->needs_drawing = true;
}

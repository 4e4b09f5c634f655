/* Turns keys and the mouse into actions, by the hotspots of the last frame. */
#include <ctype.h>
#include <stdlib.h>

#include "frontends/window/ui/hand.h"
#include "frontends/window/ui/widgets.h"

enum { DRAG_POINTS = 4, WHEEL_POINTS = 3 * LINE_HEIGHT };

/* The topmost hotspot under the pointer that is of the kind `lowest` or a later one. */
static Hotspot pointed_hotspot(const Ui *ui, Action lowest)
{
    for (size_t i = ui->hotspot_count; i-- > 0;) {
        if (ui->hotspots[i].action >= lowest && rect_holds(ui->hotspots[i].pixels, ui->pointer)) {
            return ui->hotspots[i];
        }
    }
    return (Hotspot){0};
}

static void press_key(Ui *ui, int key)
{
    if (key == SECOND_FINGER_KEY && !ui->hand.is_down[FINGER_KEY]) {
        hand_place(ui, FINGER_KEY);
    }
    for (const Binding *binding = bindings; binding->key; binding++) {
        if (binding->key == key) {
            perform(ui, binding->action, binding->argument);
        }
    }
}

static void press_button(Ui *ui, int button)
{
    Hotspot spot = pointed_hotspot(ui, ACTION_NONE);
    if (ui->held_button || (button != BUTTON_LEFT && spot.action != AREA_STAGE)) {
        return;
    }
    ui->held_button = button;
    ui->held_action = spot.action;
    ui->pressed_at = ui->pointer;
    if (spot.action == AREA_STAGE && button == BUTTON_LEFT && hand_can_touch(ui)) {
        ui->held_action = ACTION_NONE;
        hand_place(ui, FINGER_MOUSE);
    } else if (spot.action == AREA_TIMELINE) {
        player_seek(ui->player, timeline_pointed_time(ui));
    } else {
        perform(ui, spot.action, spot.argument);
    }
}

static void release_button(Ui *ui, int button)
{
    if (button != ui->held_button) {
        return;
    }
    if (ui->held_action == AREA_STAGE && !ui->has_dragged && button != BUTTON_MIDDLE) {
        ui->stage.has_pixel = stage_pointed_pixel(ui, &ui->stage.pixel);
        ui->stage.pixel_is_address = ui->stage.view == PANELSIM_VIEW_RAM;
        ui_update(ui, 0); /* the next event may need the answer */
    }
    ui->hand.is_down[FINGER_MOUSE] = ui->has_dragged = false;
    ui->held_button = 0;
    ui->held_action = ACTION_NONE;
}

static void move_pointer(Ui *ui, Point to)
{
    Point from = ui->has_dragged ? ui->pointer : ui->pressed_at;
    ui->pointer = to;
    if (ui->held_button && abs(to.x - from.x) + abs(to.y - from.y) > DRAG_POINTS * ui->canvas.scale) {
        ui->has_dragged = true;
    }
    if (ui->hand.is_down[FINGER_MOUSE]) {
        hand_place(ui, FINGER_MOUSE);
    } else if (ui->held_action == AREA_TIMELINE) {
        player_seek(ui->player, timeline_pointed_time(ui));
    } else if (ui->held_action == AREA_STAGE && ui->has_dragged) {
        ui->stage.pan.x += to.x - from.x;
        ui->stage.pan.y += to.y - from.y;
    }
}

static void turn_wheel(Ui *ui, int clicks)
{
    Hotspot spot = ui->shows_help ? (Hotspot){.action = AREA_LIST, LIST_HELP} : pointed_hotspot(ui, AREA_STAGE);
    if (spot.action == AREA_STAGE) {
        stage_zoom(ui, clicks, ui->pointer);
    } else if (spot.action == AREA_TIMELINE) {
        timeline_zoom(ui, clicks);
    } else if (spot.action == AREA_LIST) {
        ui->scroll[spot.argument] -= clicks * WHEEL_POINTS;
    }
}

void ui_handle(Ui *ui, const Event *event)
{
    switch (event->kind) {
    case EVENT_CLOSE:
        perform(ui, ACTION_QUIT, 0);
        break;
    case EVENT_KEY_DOWN:
        press_key(ui, event->code);
        break;
    case EVENT_KEY_UP:
        ui->hand.is_down[FINGER_KEY] &= tolower(event->code) != SECOND_FINGER_KEY;
        break;
    case EVENT_BUTTON_DOWN:
        move_pointer(ui, event->at);
        press_button(ui, event->code);
        break;
    case EVENT_BUTTON_UP:
        release_button(ui, event->code);
        break;
    case EVENT_MOTION:
        move_pointer(ui, event->at);
        break;
    case EVENT_WHEEL:
        turn_wheel(ui, event->code);
        break;
    case EVENT_POINTER_LEFT:
        ui->pointer = ui->held_button ? ui->pointer : (Point){-1, -1};
        break;
    case EVENT_REDRAW:
        break;
    }
    ui->needs_drawing = true;
}

/* The rows of buttons: above the debugger, above its timeline, and under the plain window. */
#include <string.h>

#include "frontends/window/ui/widgets.h"

enum { ICON_BUTTON = 32, GROUP_GAP = 18, SPEED_WIDTH = 58, ZOOM_WIDTH = 42 };

static void button_right(Ui *ui, Rect *area, const char *label, bool is_chosen, Action action, int64_t argument)
{
    button(ui, cut_right(area, button_width(ui, label)), label, is_chosen, action, argument);
}

static void draw_well(Ui *ui, Rect area, int width)
{
    canvas_round(&ui->canvas, rect_centred(cut_right(&area, width), width, BUTTON_HEIGHT), RADIUS, COLOUR_CARD);
}

/* A value between "less" and "more". */
static void draw_stepper(Ui *ui, Rect *area, const char *value, int width, Action action)
{
    draw_well(ui, *area, width + 2 * BUTTON_HEIGHT);
    button(ui, cut_right(area, BUTTON_HEIGHT), "+", false, action, 1);
    Rect middle = cut_right(area, width);
    if (action == ACTION_ZOOM) {
        button_face(ui, rect_centred(middle, width, BUTTON_HEIGHT), false, action, 0);
    }
    text_centred(ui, middle, FONT_BODY, COLOUR_TEXT, value);
    button(ui, cut_right(area, BUTTON_HEIGHT), "−", false, action, -1);
}

static void draw_views(Ui *ui, Rect *area)
{
    static const char *const names[] = {"Pixels", "Optical", "RAM"};
    int count = ui->panel->model->ram_size ? 3 : 2;
    int width = 0;
    for (int view = 0; view < count; view++) {
        width += button_width(ui, names[view]);
    }
    draw_well(ui, *area, width);
    for (int view = count - 1; view >= 0; view--) {
        button_right(ui, area, names[view], (int)ui->stage.view == view, ACTION_VIEW, view);
    }
}

void draw_toolbar(Ui *ui, Rect area)
{
    canvas_fill(&ui->canvas, area, COLOUR_PANE);
    area = rect_inset(area, MARGIN, 0);
    button_right(ui, &area, "Help", false, ACTION_HELP, 0);
    button_right(ui, &area, "Screenshot", false, ACTION_SAVE_PICTURE, 0);
    button_right(ui, &area, "Scan line", ui->stage.shows_scan, ACTION_SCAN_LINE, 0);
    cut_right(&area, GROUP_GAP);
    char zoom[16];
    snprintf(zoom, sizeof zoom, "%d×", ui->stage.zoom);
    draw_stepper(ui, &area, zoom, ZOOM_WIDTH, ACTION_ZOOM);
    cut_right(&area, GROUP_GAP);
    draw_views(ui, &area);
    cut_right(&area, GROUP_GAP);

    const char *title = ui->options.title ? ui->options.title : "panelsim";
    const char *slash = strrchr(title, '/');
    text_left(ui, &area, FONT_TITLE, COLOUR_TEXT, slash && slash[1] && !strchr(title, ' ') ? slash + 1 : title);
    cut_left(&area, GAP / 2);
    text_left(ui, &area, FONT_BODY, COLOUR_DIM, ui->panel->name);
    /* A chip with RAM also has a video port, which few modules bring out. */
    BusRole last_role = ui->panel->model->ram_size ? BUS_COMMAND : BUS_VIDEO;
    for (BusRole role = BUS_COMMAND; role <= last_role; role++) {
        if (ui->panel->ports[role].spec) {
            text_left(ui, &area, FONT_BODY, COLOUR_FAINT, ui->panel->ports[role].spec->name);
        }
    }
}

/* Points right if `length` is positive. */
static void draw_arrow(Ui *ui, Corner base, double length, double half_height, Colour colour)
{
    canvas_triangle(&ui->canvas, (Corner){base.x, base.y - half_height}, (Corner){base.x, base.y + half_height},
                    (Corner){base.x + length, base.y}, colour);
}

static void draw_icon(Ui *ui, Rect middle, Action action, int way)
{
    Corner centre = {middle.x, middle.y};
    if (action == ACTION_PLAY && ui->player->is_playing) {
        canvas_round(&ui->canvas, (Rect){middle.x - 5, middle.y - 6, 4, 12}, 1, COLOUR_TEXT);
        canvas_round(&ui->canvas, (Rect){middle.x + 1, middle.y - 6, 4, 12}, 1, COLOUR_TEXT);
    } else if (action == ACTION_PLAY) {
        draw_arrow(ui, (Corner){centre.x - 4, centre.y}, 11, 6.5, COLOUR_TEXT);
    } else if (action == ACTION_STEP_TO_END) {
        draw_arrow(ui, (Corner){centre.x - 5 * way, centre.y}, 8 * way, 5, COLOUR_DIM);
        canvas_fill(&ui->canvas, (Rect){middle.x - 1 + 4 * way, middle.y - 5, 2, 10}, COLOUR_DIM);
    } else {
        draw_arrow(ui, (Corner){centre.x - 3 * way, centre.y}, 7 * way, 4.5, COLOUR_DIM);
    }
}

static void icon_button(Ui *ui, Rect *area, Action action, int way)
{
    Rect face = rect_centred(cut_left(area, ICON_BUTTON), ICON_BUTTON, BUTTON_HEIGHT);
    button_face(ui, face, action == ACTION_PLAY, action, way);
    draw_icon(ui, rect_centred(face, 0, 0), action, way);
}

static void draw_step_pair(Ui *ui, Rect *area, const char *label, Action action)
{
    int label_width = text_width(ui, FONT_SMALL, label);
    int width = label_width + 2 * ICON_BUTTON;
    cut_left(area, GAP);
    draw_well(ui, (Rect){area->x, area->y, width, area->height}, width);
    icon_button(ui, area, action, -1);
    text_in(ui, cut_left(area, label_width), FONT_SMALL, COLOUR_DIM, label);
    icon_button(ui, area, action, 1);
}

static const char *state_name(const Ui *ui)
{
    const Player *player = ui->player;
    if (ui->is_live) {
        return "Live";
    }
    if (player->has_ended && ui->moment >= ui->present) {
        return "Ended";
    }
    return player->is_playing ? "Playing" : "Paused";
}

void draw_transport(Ui *ui, Rect area)
{
    canvas_fill(&ui->canvas, area, COLOUR_PANE);
    area = rect_inset(area, MARGIN, 0);
    cut_top(&area, RADIUS);
    icon_button(ui, &area, ACTION_STEP_TO_END, -1);
    icon_button(ui, &area, ACTION_PLAY, 0);
    icon_button(ui, &area, ACTION_STEP_TO_END, 1);
    draw_step_pair(ui, &area, "Frame", ACTION_STEP_FRAME);
    draw_step_pair(ui, &area, "Command", ACTION_STEP_COMMAND);
    draw_step_pair(ui, &area, "Finding", ACTION_STEP_FINDING);
    cut_left(&area, GROUP_GAP);

    draw_stepper(ui, &area, player_speed_name(ui->player), SPEED_WIDTH, ACTION_SPEED);
    cut_right(&area, GAP);
    text_right(ui, &area, FONT_SMALL, COLOUR_DIM, "Speed");

    char length[48];
    snprintf(length, sizeof length, "of %s", clock_text(ui, ui->present).text);
    text_left(ui, &area, FONT_MONO, COLOUR_TEXT, clock_text(ui, ui->moment).text);
    if (!ui->is_live) {
        text_left(ui, &area, FONT_MONO, COLOUR_FAINT, length);
    }
    text_left(ui, &area, FONT_BODY, ui->is_live ? COLOUR_GOOD : COLOUR_DIM, state_name(ui));
}

static void draw_finding_count(Ui *ui, Rect *area)
{
    size_t count = 0;
    panelsim_severity worst = PANELSIM_NOTE;
    for (size_t i = 0; i < ui->findings.count; i++) {
        count += ui->findings.entries[i].type->severity != PANELSIM_NOTE;
        worst = MAX(worst, ui->findings.entries[i].type->severity);
    }
    if (count) {
        char label[24];
        snprintf(label, sizeof label, "%zu", count);
        Rect face = cut_right(area, button_width(ui, label) + MARGIN);
        button_face(ui, rect_centred(face, face.width, BUTTON_HEIGHT), false, ACTION_DEBUGGER, 0);
        cut_left(&face, GAP);
        dot(ui, cut_left(&face, MARGIN), severity_colour(worst));
        text_in(ui, rect_inset(face, 2, 0), FONT_BOLD, severity_colour(worst), label);
    }
}

void draw_status_bar(Ui *ui, Rect area)
{
    canvas_fill(&ui->canvas, area, COLOUR_PANE);
    area = rect_inset(area, RADIUS, 0);
    icon_button(ui, &area, ACTION_PLAY, 0);
    cut_left(&area, GAP);
    button_right(ui, &area, "Help", false, ACTION_HELP, 0);
    button_right(ui, &area, "Debugger", false, ACTION_DEBUGGER, 0);
    draw_finding_count(ui, &area);
    char clock[32];
    snprintf(clock, sizeof clock, "%.3f s", (double)ui->moment / (double)TIME_S);
    text_left(ui, &area, FONT_MONO, COLOUR_TEXT, clock);
    text_left(ui, &area, FONT_BODY, ui->is_live ? COLOUR_GOOD : COLOUR_DIM, state_name(ui));
    if (ui->player->speed_step) {
        text_left(ui, &area, FONT_BODY, COLOUR_WARNING, player_speed_name(ui->player));
    }
}

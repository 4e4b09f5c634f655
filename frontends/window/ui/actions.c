#include "frontends/window/ui/actions.h"

#include <unistd.h>

#include "frontends/output/picture_file.h"
#include "frontends/window/ui/ui.h"

/* For a panel that is not scanning. */
#define USUAL_FRAME (TIME_S / 60)

const Binding bindings[] = {
    {' ', "Space", ACTION_PLAY, 0, "Play or pause"},
    {KEY_LEFT, "Left", ACTION_STEP_FRAME, -1, "One frame back"},
    {KEY_RIGHT, "Right", ACTION_STEP_FRAME, 1, "One frame on"},
    {KEY_UP, "Up", ACTION_STEP_COMMAND, -1, "Previous command"},
    {KEY_DOWN, "Down", ACTION_STEP_COMMAND, 1, "Next command"},
    {'N', "Shift N", ACTION_STEP_FINDING, -1, "Previous finding"},
    {'n', "N", ACTION_STEP_FINDING, 1, "Next finding"},
    {KEY_HOME, "Home", ACTION_STEP_TO_END, -1, "To the start"},
    {KEY_END, "End", ACTION_STEP_TO_END, 1, "To the end, or back to live"},
    {'[', "[", ACTION_SPEED, -1, "Slower"},
    {']', "]", ACTION_SPEED, 1, "Faster"},
    {KEY_ENTER, "Enter", ACTION_SEEK_WRITE, 0, "Go to the write of the chosen pixel"},
    {KEY_TAB, "Tab", ACTION_DEBUGGER, 0, "Show or hide the debugger"},
    {'r', "R", ACTION_NEXT_TAB, 0, "Log, registers or stats"},
    {'1', "1", ACTION_VIEW, PANELSIM_VIEW_PIXELS, "Pixels: the glass with ideal optics"},
    {'2', "2", ACTION_VIEW, PANELSIM_VIEW_OPTICAL, "Optical: what an eye would see"},
    {'3', "3", ACTION_VIEW, PANELSIM_VIEW_RAM, "RAM: the controller's memory"},
    {'+', "+", ACTION_ZOOM, 1, "Zoom in"},
    {'=', NULL, ACTION_ZOOM, 1},
    {'-', "−", ACTION_ZOOM, -1, "Zoom out"},
    {'0', "0", ACTION_ZOOM, 0, "Fit the picture and the timeline"},
    {'l', "L", ACTION_SCAN_LINE, 0, "Mark the row being scanned"},
    {'s', "S", ACTION_SAVE_PICTURE, 0, "Save the panel's picture"},
    {'S', "Shift S", ACTION_SAVE_WINDOW, 0, "Save the whole window"},
    {'?', "?", ACTION_HELP, 0, "Help"},
    {'h', NULL, ACTION_HELP, 0},
    {KEY_F1, NULL, ACTION_HELP, 0},
    {KEY_ESCAPE, "Esc", ACTION_DISMISS, 0, "Close the help or the pixel"},
    {'q', "Q", ACTION_QUIT, 0, "Quit"},
    {0},
};

static void save_screenshot(Ui *ui, const Picture *picture)
{
    /* Drawn anew: without the last notice, and with what keys have changed since the last frame. */
    ui->notice_left = 0;
    ui->needs_drawing = true;
    ui_update(ui, 0);
    char path[32];
    unsigned number = 1;
    do {
        snprintf(path, sizeof path, "panelsim-%03u.png", number++);
    } while (access(path, F_OK) == 0);
    Error error = {"there is no picture to save yet"};
    if (picture->pixels && picture_save_png(picture, path, &error)) {
        ui_notify(ui, "Saved %s", path);
        fprintf(stderr, "panelsim: saved %s\n", path);
    } else {
        ui_notify(ui, "%s", error.text);
    }
}

static void choose_view(Ui *ui, panelsim_view view)
{
    if (view == PANELSIM_VIEW_RAM && !ui->panel->model->ram_size) {
        ui_notify(ui, "This panel has no RAM");
    } else {
        ui->stage.view = view;
    }
}

static void zoom(Ui *ui, int steps)
{
    Rect middle = rect_centred(ui->stage.area, 0, 0);
    if (steps) {
        stage_zoom(ui, steps, (Point){middle.x, middle.y});
    } else {
        ui->stage.is_zoomed = ui->timeline.is_zoomed = false;
        ui->stage.pan = (Point){0, 0};
    }
}

static void seek_write(Ui *ui)
{
    Time written_at = ui->stage.answer.written_at;
    if (!ui->stage.has_pixel) {
        ui_notify(ui, "Click a pixel first");
    } else if (written_at == TIME_NEVER) {
        ui_notify(ui, "Nothing has written this pixel");
    } else if (written_at < history_start(ui->player->history)) {
        ui_notify(ui, "That write is older than the history reaches");
    } else {
        player_seek(ui->player, written_at);
        ui->tab = TAB_LOG;
        ui->followed_lines = SIZE_MAX;
    }
}

static void move_in_time(Ui *ui, Action action, int64_t argument)
{
    Player *player = ui->player;
    switch (action) {
    case ACTION_PLAY:
        player_toggle(player);
        break;
    case ACTION_STEP_FRAME:
        player_step_time(player, argument * (ui->frame_period ? ui->frame_period : USUAL_FRAME));
        break;
    case ACTION_STEP_COMMAND:
        player_step_command(player, (int)argument);
        break;
    case ACTION_STEP_FINDING:
        if (!player_step_finding(player, (int)argument)) {
            ui_notify(ui, argument > 0 ? "No later finding" : "No earlier finding");
        }
        break;
    case ACTION_STEP_TO_END:
        argument > 0 ? player_catch_up(player) : player_seek(player, 0);
        break;
    case ACTION_SPEED:
        player_change_speed(player, (int)argument);
        break;
    case ACTION_SEEK:
        player_seek(player, argument);
        break;
    case ACTION_SEEK_COMMAND:
        player_seek_command(player, argument);
        break;
    case ACTION_SEEK_WRITE:
        seek_write(ui);
        break;
    default:
        break;
    }
}

void perform(Ui *ui, Action action, int64_t argument)
{
    switch (action) {
    case ACTION_VIEW:
        choose_view(ui, (panelsim_view)argument);
        break;
    case ACTION_ZOOM:
        zoom(ui, (int)argument);
        break;
    case ACTION_SCAN_LINE:
        ui->stage.shows_scan = !ui->stage.shows_scan;
        break;
    case ACTION_DEBUGGER:
        ui->is_debugging = !ui->is_debugging;
        ui_fit_window(ui);
        break;
    case ACTION_TAB:
        ui->tab = (Tab)argument;
        break;
    case ACTION_NEXT_TAB:
        ui->tab = (ui->tab + 1) % TAB_COUNT;
        break;
    case ACTION_SAVE_PICTURE:
    case ACTION_SAVE_WINDOW:
        save_screenshot(ui, action == ACTION_SAVE_WINDOW ? &ui->canvas.target : &ui->stage.picture);
        break;
    case ACTION_HELP:
        ui->shows_help = !ui->shows_help;
        break;
    case ACTION_DISMISS:
        ui->stage.has_pixel = ui->stage.has_pixel && ui->shows_help;
        ui->shows_help = false;
        break;
    case ACTION_QUIT:
        panel_request_stop(ui->panel);
        break;
    default:
        move_in_time(ui, action, argument);
    }
    ui->needs_drawing = true;
}

#include "frontends/window/ui/ui.h"

#include <math.h>
#include <stdarg.h>
#include <stdlib.h>

#include "frontends/window/ui/hand.h"
#include "frontends/window/ui/widgets.h"

#define NOTICE_TIME (3 * TIME_S)

enum {
    TOOLBAR_HEIGHT = 46,
    TRANSPORT_HEIGHT = 42,
    TIMELINE_HEIGHT = 70,
    STATUS_HEIGHT = 38,
    NARROWEST_SIDEBAR = 340,
    WIDEST_SIDEBAR = 620,
    LARGEST_FIRST_ZOOM = 3,
    WIDEST_TIP = 420
};

static const Size debugger_size = {1376, 830};
static const Size smallest_debugger = {900, 520};
static const Size smallest_plain = {400, 200};

void ui_fit_window(Ui *ui)
{
    Size room = screen_desktop_size(ui->screen);
    room = (Size){room.width - 2 * MARGIN, room.height - 4 * MARGIN};
    if (ui->is_debugging) {
        Size size = {MIN(debugger_size.width, room.width), MIN(debugger_size.height, room.height)};
        screen_resize(ui->screen, size,
                      (Size){MIN(smallest_debugger.width, size.width), MIN(smallest_debugger.height, size.height)});
    } else {
        Glass glass = ui->panel->glass;
        Size size = ui->options.degrees % 180 ? (Size){glass.height, glass.width} : (Size){glass.width, glass.height};
        int zoom =
            CLAMP(MIN(room.width * 3 / 4 / size.width, room.height * 7 / 8 / size.height), 1, LARGEST_FIRST_ZOOM);
        size = (Size){MAX(size.width * zoom + 2 * MARGIN, smallest_plain.width),
                      size.height * zoom + 2 * MARGIN + STATUS_HEIGHT};
        screen_resize(ui->screen, size, smallest_plain);
    }
    ui->pointer = (Point){-1, -1};
}

void ui_init(Ui *ui, Screen *screen, Player *player, const WindowOptions *options)
{
    *ui = (Ui){
        .screen = screen,
        .player = player,
        .panel = player->panel,
        .options = *options,
        .is_debugging = options->is_recorded,
        .needs_drawing = true,
        .stage = {.view = options->view, .zoom = 1},
    };
    ui_fit_window(ui);
}

void ui_free(Ui *ui)
{
    free(ui->stage.picture.pixels);
}

void ui_notify(Ui *ui, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(ui->notice, sizeof ui->notice, format, arguments);
    va_end(arguments);
    ui->notice_left = NOTICE_TIME;
    ui->needs_drawing = true;
}

static Rect bubble_for(Ui *ui, int room, const char *text)
{
    Size size = paragraph_size(ui, MIN(room - 4 * MARGIN, WIDEST_TIP), FONT_BODY, text);
    return (Rect){0, 0, size.width + 2 * MARGIN, size.height + 2 * RADIUS};
}

static void draw_bubble(Ui *ui, Rect bubble, const char *text)
{
    card(ui, bubble);
    bubble = rect_inset(bubble, MARGIN, RADIUS);
    paragraph(ui, &bubble, FONT_BODY, COLOUR_TEXT, text);
}

static void draw_bubbles(Ui *ui, Rect window, Rect stage)
{
    if (ui->notice_left > 0) {
        Rect bubble = bubble_for(ui, stage.width, ui->notice);
        draw_bubble(ui, rect_centred(cut_bottom(&stage, bubble.height + 2 * MARGIN), bubble.width, bubble.height),
                    ui->notice);
    }
    if (ui->tip[0]) {
        Rect bubble = bubble_for(ui, window.width, ui->tip);
        Point pointer = {(int)(ui->pointer.x / ui->canvas.scale), (int)(ui->pointer.y / ui->canvas.scale)};
        bubble.x = CLAMP(pointer.x - bubble.width / 2, GAP, window.width - bubble.width - GAP);
        bubble.y = pointer.y > window.height / 2 ? pointer.y - bubble.height - 2 * MARGIN : pointer.y + 2 * MARGIN;
        draw_bubble(ui, bubble, ui->tip);
    }
}

static void draw_debugger_around(Ui *ui, Rect *stage)
{
    draw_toolbar(ui, cut_top(stage, TOOLBAR_HEIGHT));
    canvas_fill(&ui->canvas, cut_top(stage, 1), COLOUR_RULE);
    draw_timeline(ui, cut_bottom(stage, TIMELINE_HEIGHT));
    draw_transport(ui, cut_bottom(stage, TRANSPORT_HEIGHT));
    canvas_fill(&ui->canvas, cut_bottom(stage, 1), COLOUR_RULE);
    Rect sidebar = cut_right(stage, CLAMP(stage->width * 25 / 64, NARROWEST_SIDEBAR, WIDEST_SIDEBAR));
    canvas_fill(&ui->canvas, sidebar, COLOUR_PANE);
    canvas_fill(&ui->canvas, cut_left(&sidebar, 1), COLOUR_RULE);
    draw_findings(ui, &sidebar);
    canvas_fill(&ui->canvas, cut_top(&sidebar, 1), COLOUR_RULE);
    draw_tabs(ui, sidebar);
}

static void draw(Ui *ui, Rect window)
{
    Rect stage = window;
    ui->hotspot_count = 0;
    ui->tip[0] = '\0';
    if (ui->is_debugging) {
        draw_debugger_around(ui, &stage);
    } else {
        draw_status_bar(ui, cut_bottom(&stage, STATUS_HEIGHT));
    }
    draw_stage(ui, stage);
    draw_pixel_card(ui, stage);
    draw_bubbles(ui, window, stage);
    if (ui->shows_help) {
        draw_help(ui, window);
    }
}

/* Findings about how a run ends, such as display-off, matter in a run that has only paused too. They are judged on
 * a copy, so that the run's own result is untouched. */
static void collect_findings(Ui *ui, bool is_at_rest)
{
    bool needs_review = is_at_rest && !ui->player->has_ended && !ui->player->is_recorded;
    if (needs_review && ui->reviewed_at == ui->present) {
        return;
    }
    ui->reviewed_at = needs_review ? ui->present : TIME_NEVER;
    if (needs_review) {
        history_look_ahead(ui->player->history, ui->present);
        panelsim_review(ui->panel);
    }
    ui->findings = ui->panel->state.findings;
    history_return(ui->player->history);
}

static void draw_moment(Ui *ui, Rect window, bool is_ahead)
{
    History *history = ui->player->history;
    const ChipModel *model = ui->panel->model;
    collect_findings(ui, is_ahead || !ui->player->is_playing);
    if (is_ahead) {
        history_look_ahead(history, ui->moment);
    } else {
        history_visit(history, ui->moment);
    }
    draw(ui, window);
    ui->frame_period = model->frame_period ? model->frame_period(ui->panel->chip, panel_now(ui->panel)) : 0;
    history_return(history);
}

void ui_update(Ui *ui, Time elapsed)
{
    Player *player = ui->player;
    hand_update(ui);
    Time present = panel_now(ui->panel);
    Time look_ahead = player->is_playing && player->playhead >= present ? ui->look_ahead : 0;
    Time moment = player_moment(player) + look_ahead;
    bool notice_ends = ui->notice_left > 0 && ui->notice_left <= elapsed;
    ui->notice_left = MAX(ui->notice_left - elapsed, 0);
    if (!ui->needs_drawing && !notice_ends && moment == ui->moment && present == ui->present) {
        return;
    }
    double scale = 1;
    const Picture *target = screen_begin_frame(ui->screen, &scale);
    if (!target) {
        ui->canvas.target = (Picture){0};
        return;
    }
    ui->canvas = canvas_on(target, scale);
    ui->needs_drawing = false;
    ui->present = present;
    ui->moment = moment;
    ui->is_live = player_is_live(player);
    Rect window = {0, 0, (int)ceil(target->width / scale), (int)ceil(target->height / scale)};
    if (history_has_begun(player->history)) {
        draw_moment(ui, window, look_ahead > 0);
    } else { /* to look at the panel would power it up */
        canvas_fill(&ui->canvas, window, COLOUR_STAGE);
        text_centred(ui, window, FONT_BODY, COLOUR_DIM, "Waiting for the first traffic");
    }
    screen_end_frame(ui->screen);
}

/* The window's contents. Each frame is drawn afresh from the state below, and notes where the mouse can act on it. */
#ifndef FRONTENDS_WINDOW_UI_UI_H
#define FRONTENDS_WINDOW_UI_UI_H

#include "frontends/window/player.h"
#include "frontends/window/ui/actions.h"
#include "frontends/window/ui/canvas.h"
#include "frontends/window/window.h"

enum { UI_MAX_HOTSPOTS = 512, PIXEL_CARD_WIDTH = 306 };

typedef struct {
    Rect pixels;
    Action action;
    int64_t argument;
} Hotspot;

typedef enum { TAB_LOG, TAB_REGISTERS, TAB_STATS, TAB_COUNT } Tab;
/* The tabs come first. */
enum { LIST_FINDINGS = TAB_COUNT, LIST_HELP, LIST_COUNT };

/* The picture and what lies on it. */
typedef struct {
    panelsim_view view;
    Picture picture;   /* turned */
    Rect area, placed; /* in pixels: the room for it, and the picture itself */
    int zoom;          /* screen pixels to one of the picture's */
    bool is_zoomed;    /* by the user, rather than to fit */
    Point pan;         /* in pixels, from the middle */
    bool shows_scan;

    bool has_pixel;
    bool pixel_is_address; /* it was picked in the RAM view, and is yet to be found on the glass */
    Point pixel;           /* upright */
    PixelAnswer answer;
} Stage;

typedef struct {
    Rect track; /* in pixels */
    Time from, to;
    Time followed; /* where the playhead was in the last frame */
    bool is_zoomed;
} Timeline;

/* The mouse is one finger. The other stays where the pointer was when its key went down. */
typedef struct {
    bool is_down[MAX_FINGERS];
    Point at[MAX_FINGERS]; /* upright */
    Fingers sent;
    Time lift_after; /* simulated: even the quickest click lasts long enough to be sensed */
} Hand;

typedef struct Ui {
    Screen *screen;
    Player *player;
    panelsim *panel;
    WindowOptions options;
    bool is_debugging, shows_help, needs_drawing;
    Time look_ahead; /* at the present, show the panel as it will be this much later */

    /* As of the last frame. */
    Canvas canvas;
    Time moment, present, frame_period;
    bool is_live;
    Findings findings;
    Time reviewed_at;
    Hotspot hotspots[UI_MAX_HOTSPOTS];
    size_t hotspot_count;
    char tip[512];

    Point pointer, pressed_at; /* in pixels */
    int held_button;
    Action held_action;
    bool has_dragged;

    Stage stage;
    Timeline timeline;
    Hand hand;
    Tab tab;
    int scroll[LIST_COUNT]; /* in points */
    size_t followed_lines;  /* the log scrolls by itself only when another line becomes the current one */
    int log_height;
    char notice[sizeof(Error)];
    Time notice_left; /* real time */
} Ui;

void ui_init(Ui *ui, Screen *screen, Player *player, const WindowOptions *options);
void ui_free(Ui *ui);
void ui_handle(Ui *ui, const Event *event);
/* Draws if anything has changed. `elapsed` is the real time since the last call. */
void ui_update(Ui *ui, Time elapsed);

/* ---- For the other files of this folder ---- */

void ui_fit_window(Ui *ui);
/* Shows a message for a few seconds. */
void ui_notify(Ui *ui, const char *format, ...) PRINTF_LIKE(2);

/* While these draw, the panel stands at ui->moment. */
void draw_toolbar(Ui *ui, Rect area);
void draw_status_bar(Ui *ui, Rect area);
void draw_transport(Ui *ui, Rect area);
void draw_timeline(Ui *ui, Rect area);
void draw_stage(Ui *ui, Rect area);
void draw_pixel_card(Ui *ui, Rect stage);
/* Takes the room that it needs from the top of `area`. */
void draw_findings(Ui *ui, Rect *area);
void draw_tabs(Ui *ui, Rect area);
void draw_help(Ui *ui, Rect window);

/* The upright pixel of the picture under the pointer, or the nearest one and false. */
bool stage_pointed_pixel(const Ui *ui, Point *upright);
/* Where the chosen pixel is on the screen, in pixels; of no size if this view does not have it. */
Rect stage_chosen_pixels(const Ui *ui);
/* Keeps what lies under `anchor` in its place. */
void stage_zoom(Ui *ui, int steps, Point anchor);
Time timeline_pointed_time(const Ui *ui);
void timeline_zoom(Ui *ui, int steps);

#endif

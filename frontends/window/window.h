/* The window: the panel in real time, and a debugger around it. It follows the run as an observer, on the thread
 * that drives the panel, and changes no result unless the user puts a finger on a touch panel or closes it. */
#ifndef FRONTENDS_WINDOW_WINDOW_H
#define FRONTENDS_WINDOW_WINDOW_H

#include "sim/panel.h"

typedef struct {
    const char *title; /* what is being run; may be NULL */
    panelsim_view view;
    int degrees;      /* clockwise: 0, 90, 180 or 270 */
    bool is_recorded; /* the input is a file, so it may be played ahead of what the window shows */
} WindowOptions;

typedef struct Window Window;

/* Whether the environment names a display. Loads nothing. */
bool window_has_display(void);
/* Before any traffic. Fails, saying what to install, if there is no display, no SDL2 or no font. */
Window *window_open(panelsim *panel, const WindowOptions *options, Error *error);
/* Draws and handles events while the front end waits for input. */
void window_idle(Window *window);
/* For when the run is over and its files are written: returns once the user closes the window or panel_request_stop()
 * is called, which may be at once. The panel is left as it was. */
void window_linger(Window *window);
/* Before the panel is destroyed. NULL is allowed. */
void window_close(Window *window);

#endif

/* All that the window needs from the desktop: pixels out, events in, and letters. sdl/ provides it. */
#ifndef FRONTENDS_WINDOW_SCREEN_H
#define FRONTENDS_WINDOW_SCREEN_H

#include "frontends/output/pixel_question.h"

/* Printable keys are their ASCII characters. */
enum { KEY_LEFT = 128, KEY_RIGHT, KEY_UP, KEY_DOWN, KEY_HOME, KEY_END, KEY_TAB, KEY_ENTER, KEY_ESCAPE, KEY_F1 };
enum { BUTTON_LEFT = 1, BUTTON_MIDDLE, BUTTON_RIGHT };

typedef enum {
    EVENT_REDRAW,
    EVENT_CLOSE,
    EVENT_KEY_DOWN,
    EVENT_KEY_UP,
    EVENT_BUTTON_DOWN,
    EVENT_BUTTON_UP,
    EVENT_MOTION,
    EVENT_WHEEL,
    EVENT_POINTER_LEFT
} EventKind;

typedef struct {
    EventKind kind;
    int code; /* the key, the button, or the wheel's clicks away from the user */
    Point at; /* for buttons and motion, in the screen's own pixels */
} Event;

/* In points, which are pixels on a screen of ordinary density. */
typedef struct {
    int width, height;
} Size;

typedef enum { FONT_BODY, FONT_BOLD, FONT_SMALL, FONT_TITLE, FONT_MONO, FONT_COUNT } Font;

/* A line of text as coverage from 0 to 255. */
typedef struct {
    int width, height;
    uint8_t *coverage;
    int line_height; /* less than the height where a letter reaches below the line */
} Lettering;

typedef struct Screen Screen;

/* Shows nothing until screen_resize(). */
Screen *screen_open(const char *title, Error *error);
void screen_close(Screen *screen);
/* False for SDL's stand-in drivers, whose window nobody can see or close. */
bool screen_is_visible(const Screen *screen);
Size screen_desktop_size(const Screen *screen);
void screen_resize(Screen *screen, Size size, Size smallest);
bool screen_next_event(Screen *screen, Event *event);

/* The pixels to draw on, and how many of them make a point. NULL if there is nothing to draw on for now. */
const Picture *screen_begin_frame(Screen *screen, double *scale);
void screen_end_frame(Screen *screen);
/* At the scale of the current frame. Valid until the next call. */
const Lettering *screen_lettering(Screen *screen, Font font, const char *text);

#endif

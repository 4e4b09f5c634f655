/* The window's colours, and the small parts that it is made of. */
#ifndef FRONTENDS_WINDOW_UI_WIDGETS_H
#define FRONTENDS_WINDOW_UI_WIDGETS_H

#include "frontends/window/ui/ui.h"

enum {
    COLOUR_STAGE = 0x101217,
    COLOUR_PANE = 0x1A1D25,
    COLOUR_CARD = 0x242833,
    COLOUR_HOVER = 0x2F3543,
    COLOUR_RULE = 0x333948,
    COLOUR_TEXT = 0xE8EBF2,
    COLOUR_DIM = 0xA3ABBD,
    COLOUR_FAINT = 0x7D869B,
    COLOUR_ACCENT = 0x62AEFF,
    COLOUR_CHOSEN = 0x27456C,
    COLOUR_GOOD = 0x74D79C,
    COLOUR_WARNING = 0xF2BB55,
    COLOUR_ERROR = 0xFF7575
};

enum { MARGIN = 14, GAP = 8, RADIUS = 6, LINE_HEIGHT = 19, BUTTON_HEIGHT = 28, SCROLL_BAR = 4 };

Colour severity_colour(panelsim_severity severity);

int text_width(Ui *ui, Font font, const char *text);
/* One line, centred between the top and the bottom. Takes its room from the left of `area`, or from the right. */
void text_left(Ui *ui, Rect *area, Font font, Colour colour, const char *text);
void text_right(Ui *ui, Rect *area, Font font, Colour colour, const char *text);
/* The same at the left of an area, or in its middle. */
void text_in(Ui *ui, Rect area, Font font, Colour colour, const char *text);
void text_centred(Ui *ui, Rect area, Font font, Colour colour, const char *text);
/* Wraps at spaces. Takes its room from the top of `area`. */
void paragraph(Ui *ui, Rect *area, Font font, Colour colour, const char *text);
Size paragraph_size(Ui *ui, int width, Font font, const char *text);

/* Makes the area answer the mouse, above all that was drawn before. Returns whether the pointer is on it. */
bool hotspot(Ui *ui, Rect area, Action action, int64_t argument);
/* A button's face, with the tip of its key. */
void button_face(Ui *ui, Rect area, bool is_chosen, Action action, int64_t argument);
int button_width(Ui *ui, const char *label);
void button(Ui *ui, Rect area, const char *label, bool is_chosen, Action action, int64_t argument);
/* For what floats above the rest. */
void card(Ui *ui, Rect area);
void dot(Ui *ui, Rect area, Colour colour);
/* These are placed in pixels. A picture gets a grid once its pixels are large. */
void enlarged_picture(Ui *ui, Point corner, const Picture *picture, int zoom);
void pixel_marker(Ui *ui, Rect around);

/* Between these two, draw downwards from the top of the returned area, and give list_end() what is left of it. */
Rect list_begin(Ui *ui, int list, Rect area);
void list_end(Ui *ui, int list, Rect area, Rect rest);

/* To the microsecond, in one unit for the whole run, so that times line up: "120.015 ms". */
typedef struct {
    char text[32];
} ClockText;
ClockText clock_text(const Ui *ui, Time time);

#endif

/* The overlay that lists the keys and what the mouse does. */
#include "frontends/window/ui/widgets.h"

enum { COLUMN_WIDTH = 340, KEY_WIDTH = 92, ROW_HEIGHT = 26, TITLE_HEIGHT = 40, PADDING = 24, MAX_ROWS = 48 };

typedef struct {
    const char *key, *meaning;
} HelpRow;

static const HelpRow mouse_rows[] = {
    {"Click", "Ask a pixel why; go to a line or finding"},
    {"Drag", "Move the picture; scrub the timeline"},
    {"Wheel", "Zoom the picture or the timeline"},
};
static const HelpRow touch_rows[] = {
    {"Left button", "A finger, while the run is live"},
    {"Hold F", "A second finger, where the pointer is"},
    {"Right click", "Ask a pixel why"},
};

static size_t collect_rows(const Ui *ui, HelpRow rows[MAX_ROWS])
{
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(touch_rows) && ui->panel->model->touch; i++) {
        rows[count++] = touch_rows[i];
    }
    for (size_t i = 0; i < COUNT_OF(mouse_rows); i++) {
        rows[count++] = mouse_rows[i];
    }
    for (const Binding *binding = bindings; binding->key && count < MAX_ROWS; binding++) {
        if (binding->key_name) {
            rows[count++] = (HelpRow){binding->key_name, binding->meaning};
        }
    }
    return count;
}

static void draw_row(Ui *ui, Rect row, HelpRow help)
{
    Rect key = cut_left(&row, KEY_WIDTH);
    cut_right(&key, MARGIN);
    key = rect_inset(cut_right(&key, MAX(text_width(ui, FONT_SMALL, help.key) + MARGIN, ROW_HEIGHT - 4)), 0, 2);
    canvas_round(&ui->canvas, key, RADIUS - 2, COLOUR_RULE);
    text_centred(ui, key, FONT_SMALL, COLOUR_TEXT, help.key);
    text_in(ui, row, FONT_BODY, COLOUR_DIM, help.meaning);
}

void draw_help(Ui *ui, Rect window)
{
    HelpRow rows[MAX_ROWS];
    int count = (int)collect_rows(ui, rows);
    int columns = window.width >= 2 * (COLUMN_WIDTH + PADDING + GAP) ? 2 : 1;
    int per_column = (count + columns - 1) / columns;
    int height = MIN(TITLE_HEIGHT + per_column * ROW_HEIGHT + 2 * MARGIN, window.height - 2 * GAP);
    Rect area = rect_centred(window, columns * COLUMN_WIDTH + 2 * PADDING, height);
    canvas_fill(&ui->canvas, window, TRANSPARENT(0, 40));
    card(ui, area);

    area = rect_inset(area, 0, MARGIN);
    Rect title = rect_inset(cut_top(&area, TITLE_HEIGHT), PADDING, 0);
    cut_bottom(&title, GAP);
    text_left(ui, &title, FONT_TITLE, COLOUR_TEXT, "Mouse and keys");
    text_right(ui, &title, FONT_SMALL, COLOUR_FAINT, "panelsim " PANELSIM_VERSION);
    Rect rest = list_begin(ui, LIST_HELP, area);
    for (int i = 0; i < count; i++) {
        Rect row = {rest.x + PADDING + i / per_column * COLUMN_WIDTH, rest.y + i % per_column * ROW_HEIGHT,
                    COLUMN_WIDTH, ROW_HEIGHT};
        draw_row(ui, row, rows[i]);
    }
    cut_top(&rest, per_column * ROW_HEIGHT);
    list_end(ui, LIST_HELP, area, rest);
    hotspot(ui, window, ACTION_HELP, 0);
}

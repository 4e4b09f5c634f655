#include "frontends/window/ui/widgets.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum {
    BUTTON_PADDING = 11,
    DOT_SIZE = 8,
    SHADOW_LAYERS = 3,
    SHORTEST_THUMB = 24,
    LONGEST_WORD = 120,
    NARROWEST_SPACE = 4,
    SMALLEST_GRID = 10
};

Colour severity_colour(panelsim_severity severity)
{
    return severity == PANELSIM_FAULT ? COLOUR_ERROR : severity == PANELSIM_WARNING ? COLOUR_WARNING : COLOUR_ACCENT;
}

int text_width(Ui *ui, Font font, const char *text)
{
    return (int)ceil(screen_lettering(ui->screen, font, text)->width / ui->canvas.scale);
}

void text_in(Ui *ui, Rect area, Font font, Colour colour, const char *text)
{
    Rect pixels = canvas_pixels(&ui->canvas, area);
    if (rect_overlap(pixels, ui->canvas.clip_pixels).width > 0) {
        const Lettering *lettering = screen_lettering(ui->screen, font, text);
        Point corner = {pixels.x, pixels.y + (pixels.height - lettering->line_height) / 2};
        canvas_lettering(&ui->canvas, corner, lettering, pixels.width + 1, colour);
    }
}

void text_left(Ui *ui, Rect *area, Font font, Colour colour, const char *text)
{
    int width = text_width(ui, font, text);
    text_in(ui, cut_left(area, MIN(width, area->width)), font, colour, text);
    cut_left(area, GAP);
}

void text_right(Ui *ui, Rect *area, Font font, Colour colour, const char *text)
{
    int width = text_width(ui, font, text);
    text_in(ui, cut_right(area, MIN(width, area->width)), font, colour, text);
    cut_right(area, GAP);
}

void text_centred(Ui *ui, Rect area, Font font, Colour colour, const char *text)
{
    int width = text_width(ui, font, text);
    text_in(ui, rect_centred(area, MIN(width, area.width), area.height), font, colour, text);
}

/* Word by word, so that the words are all that the lettering cache needs to hold. */
static Size lay_out(Ui *ui, Rect area, Font font, const Colour *colour, const char *text)
{
    int space = MAX(text_width(ui, font, " "), NARROWEST_SPACE);
    Rect line = {area.x, area.y, area.width, LINE_HEIGHT};
    int widest = 0;
    for (text += strspn(text, " \n"); *text; text += strspn(text, " \n")) {
        char word[LONGEST_WORD];
        size_t length = MIN(strcspn(text, " \n"), sizeof word - 1);
        memcpy(word, text, length);
        word[length] = '\0';
        text += length;
        int width = text_width(ui, font, word);
        if (width > line.width && line.x > area.x) {
            line = (Rect){area.x, line.y + LINE_HEIGHT, area.width, LINE_HEIGHT};
        }
        if (colour) {
            text_in(ui, line, font, *colour, word);
        }
        widest = MAX(widest, line.x - area.x + width);
        cut_left(&line, width + space);
    }
    return (Size){MIN(widest, area.width), line.y + LINE_HEIGHT - area.y};
}

void paragraph(Ui *ui, Rect *area, Font font, Colour colour, const char *text)
{
    cut_top(area, lay_out(ui, *area, font, &colour, text).height);
}

Size paragraph_size(Ui *ui, int width, Font font, const char *text)
{
    return lay_out(ui, (Rect){.width = width}, font, NULL, text);
}

bool hotspot(Ui *ui, Rect area, Action action, int64_t argument)
{
    Rect pixels = rect_overlap(canvas_pixels(&ui->canvas, area), ui->canvas.clip_pixels);
    if (pixels.width > 0 && ui->hotspot_count < UI_MAX_HOTSPOTS) {
        ui->hotspots[ui->hotspot_count++] = (Hotspot){pixels, action, argument};
    }
    bool is_pointed_at = rect_holds(pixels, ui->pointer) && !ui->shows_help && !ui->has_dragged;
    if (is_pointed_at) {
        ui->tip[0] = '\0';
    }
    return is_pointed_at;
}

void button_face(Ui *ui, Rect area, bool is_chosen, Action action, int64_t argument)
{
    bool is_pointed_at = hotspot(ui, area, action, argument);
    if (is_chosen || is_pointed_at) {
        canvas_round(&ui->canvas, area, RADIUS, is_chosen ? COLOUR_CHOSEN : COLOUR_HOVER);
    }
    for (const Binding *binding = bindings; binding->key && is_pointed_at; binding++) {
        if (binding->action == action && binding->argument == argument && binding->key_name) {
            snprintf(ui->tip, sizeof ui->tip, "%s (%s)", binding->meaning, binding->key_name);
        }
    }
}

int button_width(Ui *ui, const char *label)
{
    return MAX(text_width(ui, FONT_BODY, label) + 2 * BUTTON_PADDING, BUTTON_HEIGHT);
}

void button(Ui *ui, Rect area, const char *label, bool is_chosen, Action action, int64_t argument)
{
    area = rect_centred(area, area.width, BUTTON_HEIGHT);
    button_face(ui, area, is_chosen, action, argument);
    text_centred(ui, area, FONT_BODY, is_chosen ? COLOUR_TEXT : COLOUR_DIM, label);
}

void card(Ui *ui, Rect area)
{
    for (int spread = SHADOW_LAYERS; spread > 0; spread--) {
        Rect shadow = rect_inset(area, -2 * spread, -2 * spread);
        shadow.y += 2;
        canvas_round(&ui->canvas, shadow, RADIUS + 2 * spread, TRANSPARENT(0, 88));
    }
    canvas_round(&ui->canvas, area, RADIUS + 1, COLOUR_RULE);
    canvas_round(&ui->canvas, rect_inset(area, 1, 1), RADIUS, COLOUR_CARD);
}

void dot(Ui *ui, Rect area, Colour colour)
{
    canvas_round(&ui->canvas, rect_centred(area, DOT_SIZE, DOT_SIZE), DOT_SIZE, colour);
}

void enlarged_picture(Ui *ui, Point corner, const Picture *picture, int zoom)
{
    Canvas *canvas = &ui->canvas;
    canvas_picture(canvas, corner, picture, zoom);
    if (zoom < SMALLEST_GRID * canvas->scale) {
        return;
    }
    Colour colour = TRANSPARENT(COLOUR_STAGE, 70);
    for (int x = 1; x < picture->width; x++) {
        canvas_fill_pixels(canvas, (Rect){corner.x + x * zoom, corner.y, 1, picture->height * zoom}, colour);
    }
    for (int y = 1; y < picture->height; y++) {
        canvas_fill_pixels(canvas, (Rect){corner.x, corner.y + y * zoom, picture->width * zoom, 1}, colour);
    }
}

void pixel_marker(Ui *ui, Rect around)
{
    int line = MAX((int)ui->canvas.scale, 1);
    canvas_frame_pixels(&ui->canvas, around, 4 * line, TRANSPARENT(0, 20));
    canvas_frame_pixels(&ui->canvas, rect_inset(around, -line, -line), 2 * line, 0xFFFFFF);
}

Rect list_begin(Ui *ui, int list, Rect area)
{
    canvas_clip(&ui->canvas, area);
    hotspot(ui, area, AREA_LIST, list);
    ui->scroll[list] = MAX(ui->scroll[list], 0);
    area.y -= ui->scroll[list];
    return area;
}

void list_end(Ui *ui, int list, Rect area, Rect rest)
{
    int length = rest.y - area.y + ui->scroll[list];
    int hidden = MAX(length - area.height, 0);
    if (ui->scroll[list] > hidden) {
        ui->scroll[list] = hidden;
        ui->needs_drawing = true;
    }
    if (hidden) {
        int thumb = MAX(area.height * area.height / length, SHORTEST_THUMB);
        int top = area.y + (int)((int64_t)(area.height - thumb) * ui->scroll[list] / hidden);
        canvas_round(&ui->canvas, (Rect){area.x + area.width - 2 * SCROLL_BAR, top, SCROLL_BAR, thumb}, SCROLL_BAR,
                     TRANSPARENT(COLOUR_FAINT, 30));
    }
    ui->canvas = canvas_on(&ui->canvas.target, ui->canvas.scale);
}

ClockText clock_text(const Ui *ui, Time time)
{
    ClockText clock;
    int64_t micros = time / TIME_US;
    if (ui->present < 10 * TIME_S) {
        snprintf(clock.text, sizeof clock.text, "%" PRId64 ".%03d ms", micros / 1000, (int)(micros % 1000));
    } else {
        snprintf(clock.text, sizeof clock.text, "%" PRId64 ".%06d s", micros / 1000000, (int)(micros % 1000000));
    }
    return clock;
}

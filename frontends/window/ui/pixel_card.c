/* The answer to "why does this pixel look like that?" */
#include "frontends/window/ui/widgets.h"

enum { LABEL_WIDTH = 64, SWATCH = 22, INVITATION_HEIGHT = 96, LOUPE_CELL = 20, LOUPE_HEIGHT = 7 * LOUPE_CELL };

static Rect in_points(const Ui *ui, Rect pixels)
{
    double scale = ui->canvas.scale;
    return (Rect){(int)(pixels.x / scale), (int)(pixels.y / scale), (int)(pixels.width / scale),
                  (int)(pixels.height / scale)};
}

/* To the right of the picture. False if the stage has no room there. */
static bool place_beside_picture(const Ui *ui, Rect stage, Rect *place)
{
    Rect picture = in_points(ui, ui->stage.placed);
    place->x = picture.x + picture.width + MARGIN;
    place->y = MAX(MIN(picture.y, stage.y + stage.height - place->height - GAP), stage.y + GAP);
    return place->x + place->width + GAP <= stage.x + stage.width;
}

/* Failing that, near the pixel on the side with more room, and never over it. */
static Rect place_card(const Ui *ui, Rect stage, int height)
{
    Rect place = {.width = PIXEL_CARD_WIDTH, .height = height};
    if (place_beside_picture(ui, stage, &place)) {
        return place;
    }
    Rect room = rect_inset(stage, GAP, GAP);
    Rect middle = rect_centred(stage, 0, 0);
    Rect pixel = rect_inset(in_points(ui, stage_chosen_pixels(ui)), -2 * MARGIN, -2 * MARGIN);
    place.x = pixel.x > middle.x ? pixel.x - place.width : pixel.x + pixel.width;
    place.x = CLAMP(place.x, room.x, room.x + room.width - place.width);
    place.y = pixel.y + (pixel.height - height) / 2;
    if (rect_overlap(place, pixel).width > MARGIN) {
        place.y = pixel.y > middle.y ? pixel.y - height : pixel.y + pixel.height;
    }
    place.y = MAX(MIN(place.y, room.y + room.height - height), room.y);
    return place;
}

/* The pixel among its neighbours, enlarged. */
static void draw_loupe(Ui *ui, Rect area)
{
    const Stage *stage = &ui->stage;
    Canvas *canvas = &ui->canvas;
    Rect chosen = stage_chosen_pixels(ui);
    int zoom = (int)(LOUPE_CELL * canvas->scale);
    Rect middle = rect_centred(canvas_pixels(canvas, area), zoom, zoom);
    Point corner = {middle.x - (chosen.x - stage->placed.x) / stage->zoom * zoom,
                    middle.y - (chosen.y - stage->placed.y) / stage->zoom * zoom};
    Rect whole = canvas_clip(canvas, area);
    canvas_fill(canvas, area, COLOUR_STAGE);
    enlarged_picture(ui, corner, &stage->picture, zoom);
    pixel_marker(ui, middle);
    canvas->clip_pixels = whole;
}

static void draw_answer(Ui *ui, Rect stage)
{
    const PixelAnswer *answer = &ui->stage.answer;
    bool was_written = answer->written_at != TIME_NEVER;
    int height = 2 * MARGIN + SWATCH + GAP + (was_written ? GAP + BUTTON_HEIGHT : 0);
    for (size_t i = 0; i < answer->fact_count; i++) {
        height +=
            paragraph_size(ui, PIXEL_CARD_WIDTH - 2 * MARGIN - LABEL_WIDTH, FONT_BODY, answer->facts[i].text).height;
    }
    Rect area = {.width = PIXEL_CARD_WIDTH, .height = height + LOUPE_HEIGHT + GAP};
    bool has_loupe = stage_chosen_pixels(ui).width && area.height + 2 * GAP <= stage.height &&
                     place_beside_picture(ui, stage, &area);
    area = has_loupe ? area : place_card(ui, stage, height);
    card(ui, area);
    hotspot(ui, area, ACTION_NONE, 0);
    area = rect_inset(area, MARGIN, MARGIN);

    Rect head = cut_top(&area, SWATCH);
    Rect swatch = cut_left(&head, SWATCH);
    canvas_round(&ui->canvas, swatch, RADIUS - 1, COLOUR_FAINT);
    canvas_round(&ui->canvas, rect_inset(swatch, 1, 1), RADIUS - 2, answer->colour);
    cut_left(&head, GAP);
    char title[48];
    Point turned = point_turned(ui->stage.pixel, ui->panel->glass.width, ui->panel->glass.height, ui->options.degrees);
    snprintf(title, sizeof title, "Pixel %d, %d", turned.x, turned.y);
    button(ui, cut_right(&head, BUTTON_HEIGHT), "×", false, ACTION_DISMISS, 0);
    text_in(ui, head, FONT_BOLD, COLOUR_TEXT, title);
    cut_top(&area, GAP);
    if (has_loupe) {
        draw_loupe(ui, cut_top(&area, LOUPE_HEIGHT));
        cut_top(&area, GAP);
    }

    Rect values = area;
    cut_left(&values, LABEL_WIDTH);
    for (size_t i = 0; i < answer->fact_count; i++) {
        text_in(ui, (Rect){area.x, values.y, LABEL_WIDTH, LINE_HEIGHT}, FONT_BODY, COLOUR_DIM, answer->facts[i].label);
        paragraph(ui, &values, FONT_BODY, COLOUR_TEXT, answer->facts[i].text);
    }
    if (was_written) {
        button(ui, cut_bottom(&area, BUTTON_HEIGHT), "Go to the write", true, ACTION_SEEK_WRITE, 0);
    }
}

void draw_pixel_card(Ui *ui, Rect stage)
{
    Rect area = {.width = PIXEL_CARD_WIDTH, .height = INVITATION_HEIGHT};
    if (ui->stage.has_pixel) {
        draw_answer(ui, stage);
    } else if (ui->is_debugging && !ui->stage.is_zoomed && place_beside_picture(ui, stage, &area)) {
        canvas_round(&ui->canvas, area, RADIUS, COLOUR_PANE);
        area = rect_inset(area, MARGIN, MARGIN);
        text_in(ui, cut_top(&area, SWATCH), FONT_BOLD, COLOUR_DIM, "Ask a pixel why");
        cut_top(&area, GAP / 2);
        paragraph(ui, &area, FONT_BODY, COLOUR_FAINT,
                  "Click one to see its value, where it comes from and what wrote it.");
    }
}

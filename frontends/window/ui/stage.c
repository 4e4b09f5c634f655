/* The panel's picture, with the scan line, the fingers and the chosen pixel on it. */
#include <stdlib.h>

#include "frontends/output/picture_file.h"
#include "frontends/window/ui/widgets.h"

enum { LARGEST_ZOOM = 96, FINGER_POINTS = 34 };

static Size upright_size(const Ui *ui)
{
    const Picture *picture = &ui->stage.picture;
    return ui->options.degrees % 180 ? (Size){picture->height, picture->width}
                                     : (Size){picture->width, picture->height};
}

/* The screen's pixels that show these two pixels of the upright picture, and all between them. */
static Rect span_on_screen(const Ui *ui, Point first, Point last)
{
    const Stage *stage = &ui->stage;
    Size size = upright_size(ui);
    Point a = point_turned(first, size.width, size.height, ui->options.degrees);
    Point b = point_turned(last, size.width, size.height, ui->options.degrees);
    return (Rect){stage->placed.x + MIN(a.x, b.x) * stage->zoom, stage->placed.y + MIN(a.y, b.y) * stage->zoom,
                  (abs(a.x - b.x) + 1) * stage->zoom, (abs(a.y - b.y) + 1) * stage->zoom};
}

bool stage_pointed_pixel(const Ui *ui, Point *upright)
{
    const Stage *stage = &ui->stage;
    Size size = upright_size(ui);
    Point turned = {CLAMP((ui->pointer.x - stage->placed.x) / stage->zoom, 0, stage->picture.width - 1),
                    CLAMP((ui->pointer.y - stage->placed.y) / stage->zoom, 0, stage->picture.height - 1)};
    *upright = point_upright(turned, size.width, size.height, ui->options.degrees);
    return rect_holds(rect_overlap(stage->placed, stage->area), ui->pointer);
}

/* In the debugger, a picture that leaves room for the pixel's card stands aside for it. */
static void place_picture(Ui *ui)
{
    Stage *stage = &ui->stage;
    int margin = (int)(MARGIN * ui->canvas.scale);
    Rect room = rect_inset(stage->area, margin / 2, margin / 2);
    if (!stage->is_zoomed) {
        stage->zoom =
            CLAMP(MIN(room.width / stage->picture.width, room.height / stage->picture.height), 1, LARGEST_ZOOM);
    }
    stage->placed = rect_centred(room, stage->picture.width * stage->zoom, stage->picture.height * stage->zoom);
    Point spare = {room.width - stage->placed.width, room.height - stage->placed.height};
    if (!stage->is_zoomed && spare.x >= 0 && spare.y >= 0) {
        int card = (int)((PIXEL_CARD_WIDTH + MARGIN) * ui->canvas.scale);
        stage->pan = (Point){ui->is_debugging && spare.x >= card + margin ? -card / 2 : 0, 0};
    }
    stage->pan.x = CLAMP(stage->pan.x, -abs(spare.x) / 2, abs(spare.x) / 2);
    stage->pan.y = CLAMP(stage->pan.y, -abs(spare.y) / 2, abs(spare.y) / 2);
    stage->placed.x += stage->pan.x;
    stage->placed.y += stage->pan.y;
}

void stage_zoom(Ui *ui, int steps, Point anchor)
{
    Stage *stage = &ui->stage;
    int zoom = stage->zoom;
    for (int i = 0; i < abs(steps); i++) {
        zoom = steps > 0 ? MIN(zoom + MAX(zoom / 3, 1), LARGEST_ZOOM) : MAX(zoom - MAX(zoom / 4, 1), 1);
    }
    Rect middle = rect_centred(stage->area, 0, 0);
    Point offset = {anchor.x - middle.x, anchor.y - middle.y};
    stage->pan.x = offset.x - (offset.x - stage->pan.x) * zoom / stage->zoom;
    stage->pan.y = offset.y - (offset.y - stage->pan.y) * zoom / stage->zoom;
    stage->zoom = zoom;
    stage->is_zoomed = true;
}

static void draw_scan_line(Ui *ui, int line)
{
    const ChipModel *model = ui->panel->model;
    int row = model->scan_row ? model->scan_row(ui->panel->chip, panel_now(ui->panel)) : -1;
    if (row >= 0 && ui->stage.view != PANELSIM_VIEW_RAM) {
        Rect band = span_on_screen(ui, (Point){0, row}, (Point){ui->panel->glass.width - 1, row});
        band = ui->options.degrees % 180 ? rect_inset(band, 0, -GAP * line) : rect_inset(band, -GAP * line, 0);
        canvas_frame_pixels(&ui->canvas, band, line, TRANSPARENT(0, 40));
        canvas_fill_pixels(&ui->canvas, band, TRANSPARENT(COLOUR_GOOD, 15));
    }
}

static void draw_fingers(Ui *ui)
{
    for (size_t i = 0; i < MAX_FINGERS; i++) {
        if (ui->hand.is_down[i]) {
            Rect at = rect_centred(span_on_screen(ui, ui->hand.at[i], ui->hand.at[i]), 0, 0);
            at = (Rect){(int)(at.x / ui->canvas.scale), (int)(at.y / ui->canvas.scale), 0, 0};
            canvas_round(&ui->canvas, rect_centred(at, FINGER_POINTS, FINGER_POINTS), FINGER_POINTS,
                         TRANSPARENT(COLOUR_ACCENT, 55));
        }
    }
}

Rect stage_chosen_pixels(const Ui *ui)
{
    const Stage *stage = &ui->stage;
    if (stage->view != PANELSIM_VIEW_RAM) {
        return span_on_screen(ui, stage->pixel, stage->pixel);
    }
    return stage->answer.has_address ? span_on_screen(ui, stage->answer.address, stage->answer.address) : (Rect){0};
}

static void ask_chosen_pixel(Ui *ui, int line)
{
    Stage *stage = &ui->stage;
    Point address = stage->pixel;
    if (stage->pixel_is_address && !pixel_showing(ui->panel, address, &stage->pixel)) {
        ui_notify(ui, "RAM column %d, row %d is not shown on the glass now", address.x, address.y);
        stage->has_pixel = false;
        return;
    }
    stage->pixel_is_address = false;
    pixel_answer(ui->panel, stage->pixel, &stage->answer);
    Rect chosen = stage_chosen_pixels(ui);
    if (chosen.width) {
        int size = MAX(chosen.width, chosen.width % 2 + GAP * line);
        pixel_marker(ui, rect_centred(chosen, size, size));
    }
}

void draw_stage(Ui *ui, Rect area)
{
    Stage *stage = &ui->stage;
    Canvas *canvas = &ui->canvas;
    canvas_fill(canvas, area, COLOUR_STAGE);
    Picture picture;
    Error error;
    if (!picture_take(ui->panel, stage->view, ui->options.degrees, &picture, &error)) {
        text_centred(ui, area, FONT_BODY, COLOUR_ERROR, error.text);
        return;
    }
    free(stage->picture.pixels);
    stage->picture = picture;
    stage->area = canvas_pixels(canvas, area);
    int line = MAX((int)canvas->scale, 1);
    place_picture(ui);

    Rect whole = canvas_clip(canvas, area);
    hotspot(ui, area, AREA_STAGE, 0);
    canvas_frame_pixels(canvas, stage->placed, line, COLOUR_RULE);
    enlarged_picture(ui, (Point){stage->placed.x, stage->placed.y}, &picture, stage->zoom);
    if (stage->shows_scan) {
        draw_scan_line(ui, line);
    }
    draw_fingers(ui);
    if (stage->has_pixel) {
        ask_chosen_pixel(ui, line);
    }
    canvas->clip_pixels = whole;
}

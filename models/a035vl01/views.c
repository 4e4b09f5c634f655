/* From the stored frame to the glass: scan direction, blanking, and the two views. */
#include <stdio.h>
#include <string.h>

#include "models/a035vl01/a035vl01.h"
#include "models/a035vl01/voltages.h"
#include "sim/panel.h"

void a035_update_showing(A035vl01 *chip, Time now)
{
    bool is_showing = chip->is_awake && chip->is_display_on;
    if (is_showing != chip->is_showing) {
        chip->is_showing = is_showing;
        chip->has_shown |= is_showing;
        chip->showing_changed_at = now;
    }
}

/* Both also map the other way. */
static int row_sent(uint8_t direction, int y)
{
    return direction & A035_MY ? A035_HEIGHT - 1 - y : y;
}

static int column_sent(uint8_t direction, int x)
{
    return direction & A035_MX ? A035_WIDTH - 1 - x : x;
}

static const uint32_t *mirror(const uint32_t *restrict pixels, uint32_t *restrict out)
{
    for (int x = 0; x < A035_WIDTH; x++) {
        out[x] = pixels[A035_WIDTH - 1 - x];
    }
    return out;
}

static void glass_row(void *context, Time now, int y, TftRow *row)
{
    (void)now;
    const A035vl01 *chip = context;
    tft_history_row(&chip->history, &chip->frames, row_sent(chip->shown_direction, y), row);
    if (!chip->is_showing) {
        row->before = row->pixels;
        row->pixels = chip->history.blank_row;
        row->since = chip->showing_changed_at;
    } else if (row->since < chip->showing_changed_at) {
        row->before = chip->history.blank_row;
        row->since = chip->showing_changed_at;
    }
    if (chip->shown_direction & A035_MX) {
        row->pixels = mirror(row->pixels, row->scratch[0]);
        row->before = mirror(row->before, row->scratch[1]);
    }
}

void a035_render(void *context, Time now, panelsim_view view, Picture *picture)
{
    A035vl01 *chip = context;
    if (view == PANELSIM_VIEW_OPTICAL) {
        A035Voltages voltages = a035_voltages_in_use(&chip->registers);
        TftDrive drive;
        a035_fill_drive(&voltages, chip->glass, &drive);
        TftScene scene = {&drive, tft_backlight_level(&chip->backlight, chip->panel, now), glass_row, chip};
        tft_render(chip->glass, now, &scene, picture);
        return;
    }
    uint32_t scratch[2][A035_WIDTH];
    for (int y = 0; y < A035_HEIGHT; y++) {
        TftRow row = {.scratch = {scratch[0], scratch[1]}};
        glass_row(chip, now, y, &row);
        memcpy(picture->pixels + (size_t)y * A035_WIDTH, row.pixels, sizeof scratch[0]);
    }
}

Time a035_settles_at(void *context, Time now)
{
    (void)now;
    const A035vl01 *chip = context;
    const FrameStore *store = &chip->frames;
    bool is_first_frame = store->frames == 0 && store->rows_in > 0;
    Time last_change = is_first_frame ? frame_store_row_time(store, store->rows_in - 1) : chip->history.last_change;
    return MAX(last_change, chip->showing_changed_at) + tft_response_time(chip->glass);
}

static const char *remark_on(const A035vl01 *chip, Time written_at)
{
    static const char *const DIRECTIONS[] = {"", "mirrored by SCANDIR MX", "flipped by SCANDIR MY",
                                             "turned round by SCANDIR MX and MY"};
    if (!chip->is_showing) {
        return chip->is_awake ? "blank: the display is off" : "blank: the panel is asleep";
    }
    return written_at == TIME_NEVER ? "blank: this line has not come yet" : DIRECTIONS[chip->shown_direction / A035_MX];
}

void a035_explain_pixel(void *context, Time now, int x, int y, PixelStory *story)
{
    (void)now;
    const A035vl01 *chip = context;
    int column = column_sent(chip->shown_direction, x), row = row_sent(chip->shown_direction, y);
    *story = (PixelStory){.stored = frame_store_pixels(&chip->frames)[row * A035_WIDTH + column],
                          .written_at = frame_store_row_time(&chip->frames, row)};
    if (story->written_at != TIME_NEVER) {
        snprintf(story->written_by, sizeof story->written_by, "video, pixel %d of line %d", column, row);
    }
    snprintf(story->remark, sizeof story->remark, "%s", remark_on(chip, story->written_at));
}

int a035_scan_row(void *context, Time now)
{
    const A035vl01 *chip = context;
    int row = video_scan_row(&chip->panel->ports[BUS_VIDEO], now);
    return chip->is_awake && row >= 0 ? row_sent(chip->incoming_direction, row) : -1;
}

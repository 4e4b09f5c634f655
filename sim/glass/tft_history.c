#include "sim/glass/tft_history.h"

#include <string.h>

#include "sim/panel.h"

bool tft_history_create(TftHistory *history, panelsim *panel, const FrameStore *store, const TftGlass *glass)
{
    size_t row_size = (size_t)store->width * sizeof(uint32_t);
    history->before = panel_alloc(panel, row_size * store->height);
    history->since = panel_alloc(panel, sizeof(Time) * store->height);
    history->blank_row = panel_alloc(panel, row_size);
    history->last_change = TIME_LONG_AGO;
    if (!history->before || !history->since || !history->blank_row) {
        return false;
    }
    for (int x = 0; x < store->width; x++) {
        history->blank_row[x] = tft_is_normally_white(glass) ? 0xFFFFFF : 0;
    }
    return true;
}

void tft_history_end_frame(TftHistory *history, FrameStore *store)
{
    size_t row_size = (size_t)store->width * sizeof(uint32_t);
    for (int y = 0; y < store->rows_in; y++) {
        size_t start = (size_t)y * store->width;
        bool is_first = store->whole.row_times[y] == TIME_NEVER;
        const uint32_t *old = is_first ? history->blank_row : store->whole.pixels + start;
        if (is_first || memcmp(old, store->incoming.pixels + start, row_size) != 0) {
            memcpy(history->before + start, old, row_size);
            history->since[y] = history->last_change = store->incoming.row_times[y];
        }
    }
    frame_store_end_frame(store);
}

void tft_history_row(const TftHistory *history, const FrameStore *store, int y, TftRow *row)
{
    size_t start = (size_t)y * store->width;
    Time came_at = frame_store_row_time(store, y);
    if (came_at == TIME_NEVER) {
        row->pixels = row->before = history->blank_row;
        row->since = TIME_LONG_AGO;
        return;
    }
    row->pixels = frame_store_pixels(store) + start;
    row->before = store->frames ? history->before + start : history->blank_row;
    row->since = store->frames ? history->since[y] : came_at;
}

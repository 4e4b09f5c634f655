#include "sim/glass/tft_history.h"

#include <string.h>

#include "sim/panel.h"

static size_t row_size(const FrameStore *store)
{
    return (size_t)store->width * sizeof(uint32_t);
}

bool tft_history_create(TftHistory *history, panelsim *panel, const FrameStore *store, const TftGlass *glass)
{
    history->before = panel_alloc(panel, row_size(store) * store->height);
    history->since = panel_alloc(panel, sizeof(Time) * store->height);
    history->blank_row = panel_alloc(panel, row_size(store));
    history->last_change = TIME_LONG_AGO;
    if (!history->before || !history->since || !history->blank_row) {
        return false;
    }
    for (int x = 0; x < store->width; x++) {
        history->blank_row[x] = tft_is_normally_white(glass) ? 0xFFFFFF : 0;
    }
    return true;
}

/* Stamps the rows that the incoming frame changes, and returns their count. */
static int note_changes(TftHistory *history, const FrameStore *store)
{
    int count = 0;
    for (int y = 0; y < store->rows_in; y++) {
        size_t start = (size_t)y * store->width;
        if (store->whole.row_times[y] == TIME_NEVER ||
            memcmp(store->whole.pixels + start, store->incoming.pixels + start, row_size(store)) != 0) {
            history->since[y] = history->last_change = store->incoming.row_times[y];
            count++;
        }
    }
    return count;
}

void tft_history_end_frame(TftHistory *history, FrameStore *store)
{
    /* When most rows change, it is cheaper to take the store's old frame whole, and mend the rows that stay. */
    bool takes_old_frame = note_changes(history, store) > store->height / 2 && store->rows_in == store->height &&
                           store->whole.row_times[store->height - 1] != TIME_NEVER;
    for (int y = 0; y < store->rows_in; y++) {
        uint32_t *old = store->whole.pixels + (size_t)y * store->width;
        uint32_t *before = history->before + (size_t)y * store->width;
        bool has_changed = history->since[y] == store->incoming.row_times[y];
        if (takes_old_frame && !has_changed) {
            memcpy(old, before, row_size(store));
        } else if (!takes_old_frame && has_changed) {
            memcpy(before, store->whole.row_times[y] == TIME_NEVER ? history->blank_row : old, row_size(store));
        }
    }
    frame_store_end_frame(store);
    if (takes_old_frame) {
        uint32_t *spare = history->before;
        history->before = store->incoming.pixels;
        store->incoming.pixels = spare;
    }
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

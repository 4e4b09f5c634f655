#include "sim/glass/frame_store.h"

#include <string.h>

#include "sim/panel.h"

enum { COLOUR_BITS = 0xFFFFFF };

typedef uint32_t FourPixels __attribute__((vector_size(16), aligned(4), may_alias));

static size_t row_size(const FrameStore *store)
{
    return (size_t)store->width * sizeof(uint32_t);
}

static uint32_t *row_of(const FrameStore *store, const StoredFrame *frame, int row)
{
    return frame->pixels + (size_t)row * store->width;
}

static bool create_frame(const FrameStore *store, StoredFrame *frame, panelsim *panel)
{
    frame->pixels = panel_alloc(panel, row_size(store) * store->height);
    frame->row_times = panel_alloc(panel, sizeof(Time) * store->height);
    return frame->pixels && frame->row_times;
}

static void forget_times(FrameStore *store)
{
    for (int row = 0; row < store->height; row++) {
        store->whole.row_times[row] = store->incoming.row_times[row] = TIME_NEVER;
    }
}

bool frame_store_create(FrameStore *store, panelsim *panel, int width, int height)
{
    *store = (FrameStore){.width = width, .height = height};
    if (!create_frame(store, &store->whole, panel) || !create_frame(store, &store->incoming, panel)) {
        return false;
    }
    forget_times(store);
    return true;
}

void frame_store_clear(FrameStore *store)
{
    /* A reset pin that keeps toggling must not cost a frame's worth of memory each time. */
    if (store->frames == 0 && store->incoming.row_times[0] == TIME_NEVER) {
        return;
    }
    memset(store->whole.pixels, 0, row_size(store) * store->height);
    memset(store->incoming.pixels, 0, row_size(store) * store->height);
    forget_times(store);
    store->rows_in = 0;
    store->frames = 0;
}

static void copy_colours(uint32_t *to, const uint32_t *from, int count)
{
    int x = 0;
    for (; x + 16 <= count; x += 16) {
        FourPixels *target = (FourPixels *)(to + x);
        const FourPixels *source = (const FourPixels *)(from + x);
        target[0] = source[0] & COLOUR_BITS;
        target[1] = source[1] & COLOUR_BITS;
        target[2] = source[2] & COLOUR_BITS;
        target[3] = source[3] & COLOUR_BITS;
    }
    for (; x < count; x++) {
        to[x] = from[x] & COLOUR_BITS;
    }
}

void frame_store_put_line(FrameStore *store, Time now, int row, const uint32_t *pixels, int count)
{
    /* A frame whose start was missed, as after a clear, is left out. */
    if (row >= store->height || (row != 0 && row != store->rows_in)) {
        return;
    }
    uint32_t *target = row_of(store, &store->incoming, row);
    count = MIN(count, store->width);
    copy_colours(target, pixels, count);
    if (count < store->width) {
        memset(target + count, 0, (size_t)(store->width - count) * sizeof *target);
    }
    store->incoming.row_times[row] = now;
    store->rows_in = row + 1;
}

void frame_store_end_frame(FrameStore *store)
{
    if (store->rows_in == 0) {
        return;
    }
    StoredFrame older = store->whole;
    StoredFrame newer = store->incoming;
    if (store->rows_in * 2 < store->height) {
        /* Copying the smaller part keeps a stream of very short frames cheap. */
        memcpy(older.pixels, newer.pixels, row_size(store) * store->rows_in);
        memcpy(older.row_times, newer.row_times, sizeof(Time) * store->rows_in);
    } else {
        int first = store->rows_in;
        size_t missing = (size_t)(store->height - first);
        memcpy(row_of(store, &newer, first), row_of(store, &older, first), row_size(store) * missing);
        memcpy(newer.row_times + first, older.row_times + first, sizeof(Time) * missing);
        store->whole = newer;
        store->incoming = older;
    }
    store->rows_in = 0;
    store->frames++;
}

static const StoredFrame *shown_frame(const FrameStore *store)
{
    return store->frames ? &store->whole : &store->incoming;
}

const uint32_t *frame_store_pixels(const FrameStore *store)
{
    return shown_frame(store)->pixels;
}

Time frame_store_row_time(const FrameStore *store, int row)
{
    return shown_frame(store)->row_times[row];
}

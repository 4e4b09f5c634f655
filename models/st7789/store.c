#include "models/st7789/store.h"

#include <string.h>

#include "models/st7789/findings.h"
#include "sim/support/units.h"

/* ---- Tearing ---- */

/* It is dated by the start of the pass, which is the same in whatever order the rows are stored. */
static void report_tear(Writer *writer)
{
    const FindingType *type = &st7789_findings[FINDING_TEARING];
    const Area *window = &writer->counter.window;
    writer->pass.is_judged = true;
    writer->torn_passes++;
    if (panel_repeat_finding(writer->panel, type, writer->pass.began, 1)) {
        return;
    }
    panel_report(writer->panel, type, writer->pass.began,
                 "the scan crossed a write of %dx%d pixels at column %d, row %d, so one frame of %s showed part old "
                 "and part new (ST7789V2 8.15)",
                 window->width, window->height, window->column, window->row, time_text(writer->scan->period).text);
    if (writer->counter.orientation.is_exchanged) {
        panel_advise(writer->panel, type,
                     "with MADCTL's MV set, writes run across the scan and tear diagonally; rotate the picture in "
                     "software, and start each write from TE");
    }
}

void watch_for_tear(Writer *writer, const MemoryRow *row, int x, int count, const Cell *cells)
{
    const Glass *glass = &writer->scan->glass;
    const int end = MIN(x + count, glass->x_offset + glass->width);
    int at = MAX(x, glass->x_offset);
    if (at >= end ||
        (end - at > UNPACK_BLOCK && !memcmp(row->cells + at, cells + (at - x), (end - at) * sizeof(Cell)))) {
        return;
    }
    while (at < end && !cells_differ(row->cells[at], cells[at - x])) {
        at++;
    }
    if (at == end) {
        return;
    }
    if (writer->pass.frame == FRAME_UNSEEN) {
        writer->pass.frame = row->gate->frame;
    } else {
        report_tear(writer);
    }
}

/* ---- Rows ---- */

/* Pixels `first`, `first + stride`... of a run, which lie side by side in one row of memory. */
typedef struct {
    size_t first, stride;
    int count;
    int x, y;      /* x is the leftmost */
    bool reversed; /* the first pixel is the rightmost */
} Span;

/* How many of the span's pixels come before its gate is driven. At least one does. */
static inline int count_before_scan(const Run *run, const Span *span, const Gate *gate)
{
    if (pixel_time(run, span->first + (size_t)(span->count - 1) * span->stride) < gate->due) {
        return span->count;
    }
    const size_t words = (size_t)((gate->due - run->first + run->period - 1) / run->period);
    return (int)((coding_pixels_in(run->coding, words) - span->first + span->stride - 1) / span->stride);
}

/* Takes the pixels that come before the row's gate is next driven off the span. */
static inline Span next_piece(Writer *writer, const Run *run, Span *span, Gate *gate)
{
    scan_catch_up(writer->scan, gate, pixel_time(run, span->first));
    Span piece = *span;
    piece.count = count_before_scan(run, span, gate);
    span->first += (size_t)piece.count * span->stride;
    span->count -= piece.count;
    if (span->reversed) {
        piece.x += span->count;
    } else {
        span->x += piece.count;
    }
    return piece;
}

/* The pixels are neighbours in the run. */
static inline void store_span(Writer *writer, const Run *run, Span span)
{
    const Unpacker *unpacker = &writer->unpacker;
    MemoryRow *row = &writer->scan->rows[span.y];
    while (span.count) {
        const Span piece = next_piece(writer, run, &span, row->gate);
        if (UNLIKELY(may_tear(writer, row->gate))) {
            Cell cells[RAM_COLUMNS];
            unpacker->row(unpacker, run->words, piece.first, (size_t)piece.count, piece.reversed, cells);
            watch_for_tear(writer, row, piece.x, piece.count, cells);
        }
        Cell *target = scan_open_row(writer->scan, row, piece.x, piece.count);
        unpacker->row(unpacker, run->words, piece.first, (size_t)piece.count, piece.reversed, target);
    }
}

/* The pixels are already in their columns of `fresh`, which is as long as a row. */
static inline void store_turned_span(Writer *writer, const Run *run, Span span, const Cell *fresh)
{
    MemoryRow *row = &writer->scan->rows[span.y];
    while (span.count) {
        const Span piece = next_piece(writer, run, &span, row->gate);
        if (UNLIKELY(may_tear(writer, row->gate))) {
            watch_for_tear(writer, row, piece.x, piece.count, fresh + piece.x);
        }
        const Cell *old = row->cells;
        Cell *target = scan_open_row(writer->scan, row, 0, RAM_COLUMNS);
        if (target == old) {
            memcpy(target + piece.x, fresh + piece.x, (size_t)piece.count * sizeof(Cell));
        } else {
            writer->unpacker.merge(old, fresh, piece.x, piece.count, target);
        }
    }
}

/* ---- Blocks ---- */

typedef struct {
    size_t first, stride;
    int width, height;
    int x, y;           /* of the first pixel */
    int x_step, y_step; /* 1 or -1 */
    Time began, ended;  /* no pixel comes before the one or after the other */
    bool is_whole_pass;
} Block;

/* The usual case for a small block: the scan passes none of its `count` rows meanwhile, and it cannot tear. */
static inline bool is_calm(Writer *writer, const Block *block, int count)
{
    Scan *scan = writer->scan;
    const MemoryRow *row = &scan->rows[block->y];
    const ptrdiff_t step = block->y_step;
    const Time began = block->began;
    const Time ended = block->ended;
    const bool is_judged = writer->pass.is_judged;
    int64_t frame = writer->pass.frame;
    for (; count > 0; count--, row += step) {
        Gate *gate = row->gate;
        if (gate->due <= ended) {
            scan_catch_up(scan, gate, began);
            if (gate->due <= ended) {
                return false;
            }
        }
        if (gate->frame != frame && gate->frame != FRAME_UNSEEN && !is_judged) {
            if (frame != FRAME_UNSEEN || !block->is_whole_pass) {
                return false;
            }
            frame = gate->frame;
        }
    }
    return true;
}

static inline void open_rows(Scan *scan, const Block *block, int count, int x, int width, Cell **targets)
{
    MemoryRow *row = &scan->rows[block->y];
    const ptrdiff_t step = block->y_step;
    for (int i = 0; i < count; i++, row += step) {
        targets[i] = scan_open_row(scan, row, x, width);
    }
}

static inline void store_upright(Writer *writer, const Run *run, const Block *block)
{
    const bool reversed = block->x_step < 0;
    const int x = reversed ? block->x - block->width + 1 : block->x;
    if (is_calm(writer, block, block->height)) {
        Cell *targets[RAM_ROWS];
        open_rows(writer->scan, block, block->height, x, block->width, targets);
        writer->unpacker.rows(&writer->unpacker, run->words, block->first, block->stride, (size_t)block->width,
                              reversed, targets, (size_t)block->height);
        return;
    }
    for (int line = 0; line < block->height; line++) {
        const size_t first = block->first + (size_t)line * block->stride;
        store_span(writer, run, (Span){first, 1, block->width, x, block->y + line * block->y_step, reversed});
    }
}

/* One line of the window, which under MV runs down the memory. */
static void store_column(Writer *writer, const Run *run, const Block *block, size_t first, int x)
{
    Cell cells[RAM_ROWS];
    const size_t count = (size_t)block->width;
    writer->unpacker.row(&writer->unpacker, run->words, first, count, false, cells);
    const Time ended = pixel_time(run, first + count - 1);
    const uint16_t *shares = writer->scan->shares;
    const MemoryRow *row = &writer->scan->rows[block->y];
    const ptrdiff_t step = block->y_step;
    for (size_t i = 0; i < count; i++, row += step) {
        /* Most cells go straight in, and a loop of their own keeps the pass in registers. */
        const bool is_judged = writer->pass.is_judged;
        const int64_t frame = writer->pass.frame;
        while (row->gate->due > ended && shares[row->buffer] == 1 && (is_judged || row->gate->frame == frame)) {
            row->cells[x] = cells[i];
            if (++i == count) {
                return;
            }
            row += step;
        }
        store_cell(writer, pixel_time(run, first + i), x, (int)(row - writer->scan->rows), cells[i]);
    }
}

/* Under MV, each column of the block is a span. The last group of them may overlap the one before. */
static void store_exchanged(Writer *writer, const Run *run, const Block *block)
{
    const Unpacker *unpacker = &writer->unpacker;
    const bool reversed = block->x_step < 0;
    const int x = reversed ? block->x - block->height + 1 : block->x;
    const bool goes_straight_in = is_calm(writer, block, block->width);
    _Alignas(32) Cell turned[UNPACK_BLOCK][RAM_COLUMNS];
    Cell *targets[RAM_ROWS];
    if (goes_straight_in) {
        open_rows(writer->scan, block, block->width, x, block->height, targets);
    } else {
        for (size_t i = 0; i < UNPACK_BLOCK; i++) {
            targets[i] = turned[i] + x;
        }
    }
    for (int next = 0; next < block->width; next += UNPACK_BLOCK) {
        const int start = MIN(next, block->width - UNPACK_BLOCK);
        unpacker->turned(unpacker, run->words, block->first + (size_t)start, block->stride, (size_t)block->height,
                         reversed, targets + (goes_straight_in ? start : 0));
        for (int column = next; !goes_straight_in && column < start + UNPACK_BLOCK; column++) {
            const int y = block->y + column * block->y_step;
            const Span span = {block->first + (size_t)column, block->stride, block->height, x, y, reversed};
            store_turned_span(writer, run, span, turned[column - start]);
        }
    }
}

void store_block(Writer *writer, const Run *run, size_t first, int width, int height)
{
    const Counter *counter = &writer->counter;
    const Orientation orientation = counter->orientation;
    Block block = {.first = first,
                   .stride = (size_t)width,
                   .width = MIN(width, orientation_columns(orientation) - counter->window.column - counter->across),
                   .height = MIN(height, orientation_rows(orientation) - counter->window.row - counter->down),
                   .x_step = orientation.mirrors_x ? -1 : 1,
                   .y_step = orientation.mirrors_y ? -1 : 1,
                   .began = pixel_time(run, first),
                   .ended = pixel_time(run, first + (size_t)width * (size_t)height - 1),
                   .is_whole_pass = width == counter->window.width && height == counter->window.height};
    if (!counter_locate(counter, &block.x, &block.y)) {
        return;
    }
    if (!orientation.is_exchanged) {
        store_upright(writer, run, &block);
    } else if (block.width >= UNPACK_BLOCK && block.height >= UNPACK_BLOCK) {
        store_exchanged(writer, run, &block);
    } else {
        for (int line = 0; line < block.height; line++) {
            store_column(writer, run, &block, first + (size_t)line * block.stride, block.x + line * block.x_step);
        }
    }
}

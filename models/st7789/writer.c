#include "models/st7789/writer.h"

#include <string.h>

#include "models/st7789/findings.h"
#include "sim/support/units.h"

/* Whole pixels on a steady clock. Each is stored when its last word is latched. */
typedef struct {
    const uint8_t *words;
    const Coding *coding;
    Time first, period; /* of the words */
} Run;

/* Pixels `first`, `first + stride`... of a run, which lie side by side in one row of memory. */
typedef struct {
    size_t first, stride;
    int count;
    int x, y;      /* x is the leftmost */
    bool reversed; /* the first pixel is the rightmost */
} Span;

static inline Time pixel_time(const Run *run, size_t index)
{
    return run->first + (Time)(coding_words_for(run->coding, index + 1) - 1) * run->period;
}

static void begin_pass(Writer *writer, Time now)
{
    writer->pass.began = now;
    writer->pass.frame = FRAME_UNSEEN;
    writer->pass.is_judged = false;
}

/* ---- Tearing ---- */

static inline bool may_tear(const Writer *writer, const Gate *gate)
{
    return !writer->pass.is_judged && gate->frame != writer->pass.frame && gate->frame != FRAME_UNSEEN;
}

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

static void watch_for_tear(Writer *writer, const MemoryRow *row, int x, int count, const Cell *cells)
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

static inline void store_cell(Writer *writer, Time time, int x, int y, Cell cell)
{
    MemoryRow *row = &writer->scan->rows[y];
    scan_catch_up(writer->scan, row->gate, time);
    if (UNLIKELY(may_tear(writer, row->gate))) {
        const Cell copy = cell;
        watch_for_tear(writer, row, x, 1, &copy);
    }
    *scan_open_row(writer->scan, row, x, 1) = cell;
}

/* How many of the span's pixels come before its gate is driven. At least one does. */
static inline int count_before_scan(const Run *run, const Span *span, const Gate *gate)
{
    if (pixel_time(run, span->first + (size_t)(span->count - 1) * span->stride) < gate->due) {
        return span->count;
    }
    const size_t words = (size_t)((gate->due - run->first + run->period - 1) / run->period);
    return (int)((coding_pixels_in(run->coding, words) - span->first + span->stride - 1) / span->stride);
}

/* `cells` holds the span in the memory's order. If it is NULL, the stride is 1 and the pixels are still in the run. */
static inline void store_span(Writer *writer, const Run *run, Span span, const Cell *cells)
{
    const Unpacker *unpacker = &writer->unpacker;
    MemoryRow *row = &writer->scan->rows[span.y];
    const int left = span.x;
    for (;;) {
        scan_catch_up(writer->scan, row->gate, pixel_time(run, span.first));
        const int count = count_before_scan(run, &span, row->gate);
        const int x = span.reversed ? span.x + span.count - count : span.x;
        const Cell *piece = cells ? cells + (x - left) : NULL;
        Cell unpacked[RAM_COLUMNS];
        if (UNLIKELY(may_tear(writer, row->gate))) {
            if (!piece) {
                unpacker->row(unpacker, run->words, span.first, (size_t)count, span.reversed, unpacked);
                piece = unpacked;
            }
            watch_for_tear(writer, row, x, count, piece);
        }
        Cell *target = scan_open_row(writer->scan, row, x, count);
        if (piece) {
            memcpy(target, piece, (size_t)count * sizeof(Cell));
        } else {
            unpacker->row(unpacker, run->words, span.first, (size_t)count, span.reversed, target);
        }
        if (count == span.count) {
            return;
        }
        span.first += (size_t)count * span.stride;
        span.count -= count;
        span.x += span.reversed ? 0 : count;
    }
}

/* ---- Blocks: `height` lines of `width` pixels from the counter on, which start at pixel `first` of the run ---- */

typedef struct {
    size_t first, stride;
    int width, height;
    int x, y;           /* of the first pixel */
    int x_step, y_step; /* 1 or -1 */
} Block;

static void store_upright(Writer *writer, const Run *run, const Block *block)
{
    const bool reversed = block->x_step < 0;
    Span span = {block->first, 1, block->width, reversed ? block->x - block->width + 1 : block->x, block->y, reversed};
    for (int line = 0; line < block->height; line++) {
        store_span(writer, run, span, NULL);
        span.first += block->stride;
        span.y += block->y_step;
    }
}

/* Too thin to be worth turning. */
static void store_thin_exchanged(Writer *writer, const Run *run, const Block *block)
{
    Cell cells[RAM_ROWS];
    for (int line = 0; line < block->height; line++) {
        const size_t first = block->first + (size_t)line * block->stride;
        const int x = block->x + line * block->x_step;
        writer->unpacker.row(&writer->unpacker, run->words, first, (size_t)block->width, false, cells);
        for (int i = 0; i < block->width; i++) {
            store_cell(writer, pixel_time(run, first + (size_t)i), x, block->y + i * block->y_step, cells[i]);
        }
    }
}

/* Under MV, each column of the block is a span. */
static void store_exchanged(Writer *writer, const Run *run, const Block *block)
{
    _Alignas(32) Cell turned[UNPACK_BLOCK][RAM_COLUMNS];
    Cell *rows[UNPACK_BLOCK];
    for (size_t i = 0; i < UNPACK_BLOCK; i++) {
        rows[i] = turned[i];
    }
    const bool reversed = block->x_step < 0;
    const int x = reversed ? block->x - block->height + 1 : block->x;
    for (int column = 0; column < block->width;) {
        const int start = MIN(column, block->width - UNPACK_BLOCK);
        writer->unpacker.turned(&writer->unpacker, run->words, block->first + (size_t)start, block->stride,
                                (size_t)block->height, reversed, rows);
        for (; column < start + UNPACK_BLOCK; column++) {
            const int y = block->y + column * block->y_step;
            const Span span = {block->first + (size_t)column, block->stride, block->height, x, y, reversed};
            store_span(writer, run, span, turned[column - start]);
        }
    }
}

static void store_block(Writer *writer, const Run *run, size_t first, int width, int height)
{
    const Counter *counter = &writer->counter;
    const Orientation orientation = counter->orientation;
    Block block = {.first = first,
                   .stride = (size_t)width,
                   .width = MIN(width, orientation_columns(orientation) - counter->window.column - counter->across),
                   .height = MIN(height, orientation_rows(orientation) - counter->window.row - counter->down),
                   .x_step = orientation.mirrors_x ? -1 : 1,
                   .y_step = orientation.mirrors_y ? -1 : 1};
    if (!counter_locate(counter, &block.x, &block.y)) {
        return;
    }
    if (!orientation.is_exchanged) {
        store_upright(writer, run, &block);
    } else if (block.width < UNPACK_BLOCK || block.height < UNPACK_BLOCK / 2) {
        store_thin_exchanged(writer, run, &block);
    } else {
        store_exchanged(writer, run, &block);
    }
}

/* ---- The address counter ---- */

/* For a pixel that comes after the window's last. False if it is dropped. */
static bool wrap(Writer *writer, Time time)
{
    if (!writer->stops_at_end) {
        begin_pass(writer, time);
    }
    return !writer->stops_at_end;
}

static inline void store_pixel(Writer *writer, Time time, Cell cell)
{
    Counter *counter = &writer->counter;
    writer->pixel_count++;
    if (UNLIKELY(counter->has_wrapped) && !wrap(writer, time)) {
        return;
    }
    int x;
    int y;
    if (counter_locate(counter, &x, &y)) {
        store_cell(writer, time, x, y, cell);
        if (UNLIKELY(writer->authors)) {
            writer->authors[y][x] =
                (Authorship){time, (uint16_t)counter->window.column, (uint16_t)counter->window.row, writer->code};
        }
    }
    counter_advance(counter, 1, 1);
}

static void store_run(Writer *writer, const Run *run, size_t count)
{
    if (writer->authors || count == 1) {
        for (size_t i = 0; i < count; i++) {
            store_pixel(writer, pixel_time(run, i), unpack_one(&writer->unpacker, run->words, i));
        }
        return;
    }
    Counter *counter = &writer->counter;
    writer->pixel_count += count;
    for (size_t done = 0; done < count;) {
        if (counter->has_wrapped && !wrap(writer, pixel_time(run, done))) {
            return;
        }
        const size_t left = count - done;
        const size_t width = MIN(left, (size_t)(counter->window.width - counter->across));
        size_t lines = counter->across == 0 ? (size_t)(counter->window.height - counter->down) : 1;
        if (left < lines * width) {
            lines = left / width;
        }
        store_block(writer, run, done, (int)width, (int)lines);
        counter_advance(counter, (int)width, (int)lines);
        done += width * lines;
    }
}

/* ---- Words ---- */

static inline void take_word(Writer *writer, Time time, const uint8_t *word)
{
    const Coding *coding = writer->unpacker.coding;
    uint8_t *place = writer->held + (size_t)writer->held_words * coding->word_bytes;
    place[0] = word[0];
    for (size_t i = 1; i < coding->word_bytes; i++) {
        place[i] = word[i];
    }
    if (++writer->held_words == coding->words) {
        writer->held_words = 0;
        store_pixel(writer, time, unpack_one(&writer->unpacker, writer->held, coding->pixels - 1U));
    } else if (coding->pixels == 2 && writer->held_words == 2) {
        store_pixel(writer, time, unpack_one(&writer->unpacker, writer->held, 0));
    }
}

static void take_words(Writer *writer, const Burst *burst)
{
    const Coding *coding = writer->unpacker.coding;
    size_t index = 0;
    for (; writer->held_words && index < burst->count; index++) {
        take_word(writer, burst_time(burst, index), burst->words + index * coding->word_bytes);
    }
    const size_t pixels = coding_pixels_in(coding, burst->count - index) & ~(size_t)(coding->pixels - 1);
    const Run run = {burst->words + index * coding->word_bytes, coding, burst_time(burst, index), burst->period};
    store_run(writer, &run, pixels);
    for (index += coding_words_for(coding, pixels); index < burst->count; index++) {
        take_word(writer, burst_time(burst, index), burst->words + index * coding->word_bytes);
    }
}

void writer_take(Writer *writer, const Burst *burst)
{
    writer->scan->last_change = burst_time(burst, burst->count - 1);
    if (burst->count == 1) {
        take_word(writer, burst->first, burst->words);
    } else {
        take_words(writer, burst);
    }
}

void writer_take_line(Writer *writer, Time now, int line, const Cell *cells, int count)
{
    Counter *counter = &writer->counter;
    if (line >= counter->window.height) {
        return;
    }
    counter_rewind(counter);
    counter->down = line;
    writer->pass.is_judged = true;
    writer->scan->last_change = now;
    for (int i = 0; i < MIN(count, counter->window.width); i++) {
        store_pixel(writer, now, cells[i]);
    }
}

void writer_begin(Writer *writer, Time now, const Area *window, Orientation orientation)
{
    writer->counter = (Counter){.window = *window, .orientation = orientation};
    begin_pass(writer, now);
}

void writer_use_coding(Writer *writer, const Coding *coding, unsigned epf)
{
    Unpacker *unpacker = &writer->unpacker;
    writer->held_words = 0;
    if (coding != unpacker->coding || epf != unpacker->epf || writer->panel->use_avx2 != unpacker->uses_avx2) {
        unpacker_init(unpacker, coding, epf, writer->panel->use_avx2);
    }
}

void writer_rewind(Writer *writer, Time now)
{
    counter_rewind(&writer->counter);
    begin_pass(writer, now);
}

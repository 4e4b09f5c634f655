/* The writer's lower half: puts pixels into rows of memory, in step with the gates that show those rows. */
#ifndef MODELS_ST7789_STORE_H
#define MODELS_ST7789_STORE_H

#include "models/st7789/writer.h"

/* Whole pixels on a steady clock. Each is stored when its last word is latched. */
typedef struct {
    const uint8_t *words;
    const Coding *coding;
    Time first, period; /* of the words */
} Run;

static inline Time pixel_time(const Run *run, size_t index)
{
    return run->first + (Time)(coding_words_for(run->coding, index + 1) - 1) * run->period;
}

static inline bool may_tear(const Writer *writer, const Gate *gate)
{
    return !writer->pass.is_judged && gate->frame != writer->pass.frame && gate->frame != FRAME_UNSEEN;
}

/* Call before `cells` replace `count` cells of the row from column `x` on, if may_tear(). */
void watch_for_tear(Writer *writer, const MemoryRow *row, int x, int count, const Cell *cells);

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

/* `height` lines of `width` pixels from the counter on, which start at pixel `first` of the run. Does not move the
 * counter. */
void store_block(Writer *writer, const Run *run, size_t first, int width, int height);

#endif

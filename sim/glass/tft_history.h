/* For a panel without RAM: what each row of a frame store held before it last changed, which is what the liquid
 * crystal is still fading from. */
#ifndef SIM_GLASS_TFT_HISTORY_H
#define SIM_GLASS_TFT_HISTORY_H

#include "sim/glass/frame_store.h"
#include "sim/glass/tft.h"

/* Belongs in the chip's state. Rows are in the order sent. */
typedef struct {
    uint32_t *before;
    Time *since;
    uint32_t *blank_row; /* how the glass looks undriven */
    Time last_change;
} TftHistory;

/* False when out of memory. */
bool tft_history_create(TftHistory *history, panelsim *panel, const FrameStore *store, const TftGlass *glass);
/* Call in place of frame_store_end_frame(). */
void tft_history_end_frame(TftHistory *history, FrameStore *store);
/* Sets the row's pixels, before and since. A row that has not come since the store was cleared is blank. */
void tft_history_row(const TftHistory *history, const FrameStore *store, int y, TftRow *row);

#endif

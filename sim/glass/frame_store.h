/* What the glass of a panel without RAM holds: the last whole frame, and the one that is coming in. */
#ifndef SIM_GLASS_FRAME_STORE_H
#define SIM_GLASS_FRAME_STORE_H

#include "sim/chip.h"

typedef struct {
    uint32_t *pixels;
    Time *row_times;
} StoredFrame;

/* Belongs in the chip's state. */
typedef struct {
    int width, height;
    StoredFrame whole, incoming;
    int rows_in;     /* of the incoming frame */
    uint64_t frames; /* whole ones since the store was last cleared */
} FrameStore;

/* Call from the chip's create(). The store starts black. False when out of memory. */
bool frame_store_create(FrameStore *store, panelsim *panel, int width, int height);
void frame_store_clear(FrameStore *store);

/* These two take what a video receiver's `line` and `frame_ends` handlers get. Row 0 begins a frame. A short line is
 * filled up with black, and the rows that a short frame lacks keep what they held. */
void frame_store_put_line(FrameStore *store, Time now, int row, const uint32_t *pixels, int count);
void frame_store_end_frame(FrameStore *store);

/* Rows of 0xRRGGBB, in the order sent: the last whole frame or, until there is one, what has come of the first. */
const uint32_t *frame_store_pixels(const FrameStore *store);
/* When that row of it came in, or TIME_NEVER. */
Time frame_store_row_time(const FrameStore *store, int row);

#endif

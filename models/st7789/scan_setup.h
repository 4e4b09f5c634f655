/* What the registers ask of the gate scan, and the geometry and timing that follow from it. */
#ifndef MODELS_ST7789_SCAN_SETUP_H
#define MODELS_ST7789_SCAN_SETUP_H

#include "models/st7789/cell.h"
#include "sim/timebase.h"

/* How a line's pixels are driven. A flat line shows no pixels: it is at V63, or at V0 if also inverted. */
enum { LOOK_INVERTED = 1 << 0, LOOK_IDLE = 1 << 1, LOOK_BGR = 1 << 2, LOOK_MIRRORED = 1 << 3, LOOK_FLAT = 1 << 4 };

/* What paces the scan: the oscillator; the oscillator, from each VSYNC; or the RGB port. */
typedef enum { PACE_OSCILLATOR, PACE_VSYNC, PACE_DOTCLK } Pace;

enum { NO_ROW = -1, NO_GATE = -1 };

/* A frame is the back porch, then `line_count` slots that each drive one gate, then the front porch. There is no
 * padding, so two setups can be compared as memory. */
typedef struct {
    Time line_time;
    Pace pace;
    int back_porch, front_porch; /* in lines */
    int line_count, first_gate;
    int scroll_top, scroll_rows, scroll_offset;
    int partial_first, partial_last;
    int tear_line;
    unsigned look, border_look;
    int is_on, is_bottom_up, bypasses_memory;
    int reverses_gates, mirrors_all_gates, splits_gates;
    int is_partial;
} ScanSetup;

/* What one slot does. */
typedef struct {
    int gate; /* or NO_GATE */
    int row;  /* of the frame memory, or NO_ROW */
    unsigned look;
} Slot;

Slot scan_setup_slot(const ScanSetup *setup, int slot);

static inline int scan_setup_lines(const ScanSetup *setup)
{
    return setup->back_porch + setup->line_count + setup->front_porch;
}

static inline Time scan_setup_period(const ScanSetup *setup)
{
    return scan_setup_lines(setup) * setup->line_time;
}

#endif

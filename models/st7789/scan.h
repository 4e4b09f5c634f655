/* The frame memory, and the gate scan that carries it to the glass.
 *
 * Nothing ticks. Each gate knows when it is next driven, and catches up by itself when its row of memory is about to
 * change or when someone looks. Driving a gate copies nothing: the gate takes a share in the row's buffer, and the row
 * moves to a fresh buffer when it is next written. */
#ifndef MODELS_ST7789_SCAN_H
#define MODELS_ST7789_SCAN_H

#include "models/st7789/scan_setup.h"
#include "sim/panel.h"

/* One for each row, two for each gate, one being filled, and buffer 0, which stands for none. */
enum { SCAN_BUFFERS = 3 * RAM_ROWS + 2 };

enum { FRAME_UNSEEN = -1 };

typedef struct {
    uint16_t buffer;
    uint16_t look;
} Content;

typedef struct {
    Time due;      /* when it is next driven */
    int64_t frame; /* the number of that frame, or FRAME_UNSEEN */
    int16_t row;   /* what it is then given */
    uint16_t look;
    Content shown, before;
    int16_t shown_row;
    Time since; /* when `shown` replaced `before` */
} Gate;

typedef struct {
    Gate *gate; /* that shows it; `Scan.nowhere` if none on the glass does */
    Cell *cells;
    uint16_t buffer;
} MemoryRow;

typedef struct {
    Glass glass;
    bool is_running;
    ScanSetup setup;  /* of this frame */
    ScanSetup wanted; /* from the next frame on */
    Timer *change_timer;
    Time origin;          /* the start of a frame, at or before now */
    int64_t origin_frame; /* its number */
    Time period;
    Time last_change; /* of the setup or the memory */

    /* While the RGB port paces the scan. */
    int next_slot;

    MemoryRow rows[RAM_ROWS];
    Gate gates[RAM_ROWS];
    Gate nowhere;
    Cell (*buffers)[RAM_COLUMNS];
    uint16_t shares[SCAN_BUFFERS];
    uint16_t spares[SCAN_BUFFERS];
    size_t spare_count;
} Scan;

/* False when out of memory. */
bool scan_create(Scan *scan, panelsim *panel);

/* The setup takes effect with the next frame. */
void scan_request(Scan *scan, Time now, const ScanSetup *setup);
/* Begins a frame now, with the setup last requested, cutting short any that is under way. */
void scan_begin_frame(Scan *scan, Time now);
/* As if the scan had been running for a long time. */
void scan_assume_steady(Scan *scan);
/* The glass loses its picture. */
void scan_stop(Scan *scan, Time now);

/* For the RGB port: drives the next slot, from memory or from these RAM_COLUMNS cells if memory is bypassed. */
void scan_drive_slot(Scan *scan, Time now, const Cell *bypass);

/* The frames begun so far. */
int64_t scan_frame_count(const Scan *scan, Time now);
/* The time since this frame began. */
Time scan_phase(const Scan *scan, Time now);
/* The line being scanned, where 0 is the first of the back porch. */
int scan_line(const Scan *scan, Time now);
/* When the last gate has taken up the last change. */
Time scan_settles_at(const Scan *scan);

/* ---- Rows and gates ---- */

void scan_drive_due_gate(Scan *scan, Gate *gate, Time now);
void scan_move_row(Scan *scan, MemoryRow *row, int x, int count);

/* A gate that is due at the very time of a write shows what was there before it. */
static inline void scan_catch_up(Scan *scan, Gate *gate, Time now)
{
    if (now >= gate->due) {
        scan_drive_due_gate(scan, gate, now);
    }
}

/* Where to write `count` cells from column `x` on. The row's gate must have caught up. */
static inline Cell *scan_open_row(Scan *scan, MemoryRow *row, int x, int count)
{
    if (scan->shares[row->buffer] > 1) {
        scan_move_row(scan, row, x, count);
    }
    return row->cells + x;
}

#endif

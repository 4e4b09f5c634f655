/* The address window and its counter (8.12). Columns and rows are the host's addresses; x and y are the memory's. */
#ifndef MODELS_ST7789_WINDOW_H
#define MODELS_ST7789_WINDOW_H

#include "models/st7789/cell.h"

/* MADCTL's MV, MX and MY, after LCMCTRL. The exchange comes first, so MX always mirrors the 240 side. */
typedef struct {
    bool is_exchanged, mirrors_x, mirrors_y;
} Orientation;

typedef struct {
    int column, row, width, height;
} Area;

typedef struct {
    Area window;
    Orientation orientation;
    int across, down; /* from the window's start */
    bool has_wrapped; /* the last pixel was the window's last */
} Counter;

static inline int orientation_columns(Orientation orientation)
{
    return orientation.is_exchanged ? RAM_ROWS : RAM_COLUMNS;
}

static inline int orientation_rows(Orientation orientation)
{
    return orientation.is_exchanged ? RAM_COLUMNS : RAM_ROWS;
}

/* False if the address lies outside the memory. */
static inline bool orientation_locate(Orientation orientation, int column, int row, int *x, int *y)
{
    const int across = orientation.is_exchanged ? row : column;
    const int down = orientation.is_exchanged ? column : row;
    *x = orientation.mirrors_x ? RAM_COLUMNS - 1 - across : across;
    *y = orientation.mirrors_y ? RAM_ROWS - 1 - down : down;
    return across < RAM_COLUMNS && down < RAM_ROWS;
}

/* The host's addresses for a part of the memory. */
static inline Area orientation_address(Orientation orientation, int x, int y, int width, int height)
{
    const int across = orientation.mirrors_x ? RAM_COLUMNS - x - width : x;
    const int down = orientation.mirrors_y ? RAM_ROWS - y - height : y;
    return orientation.is_exchanged ? (Area){down, across, height, width} : (Area){across, down, width, height};
}

static inline bool orientations_equal(Orientation a, Orientation b)
{
    return a.is_exchanged == b.is_exchanged && a.mirrors_x == b.mirrors_x && a.mirrors_y == b.mirrors_y;
}

static inline bool area_holds(const Area *outer, const Area *inner)
{
    return inner->column >= outer->column && inner->column + inner->width <= outer->column + outer->width &&
           inner->row >= outer->row && inner->row + inner->height <= outer->row + outer->height;
}

static inline bool area_is_empty(const Area *area)
{
    return area->width <= 0 || area->height <= 0;
}

static inline bool counter_serves(const Counter *counter, const Area *window, Orientation orientation)
{
    return area_holds(window, &counter->window) && area_holds(&counter->window, window) &&
           orientations_equal(counter->orientation, orientation);
}

static inline bool counter_locate(const Counter *counter, int *x, int *y)
{
    return orientation_locate(counter->orientation, counter->window.column + counter->across,
                              counter->window.row + counter->down, x, y);
}

/* Moves over `lines` lines of `count` pixels: part of one line, or whole lines, up to the window's end at most. */
static inline void counter_advance(Counter *counter, int count, int lines)
{
    counter->has_wrapped = false;
    counter->across += count;
    if (counter->across < counter->window.width) {
        return;
    }
    counter->across = 0;
    counter->down += lines;
    if (counter->down == counter->window.height) {
        counter->down = 0;
        counter->has_wrapped = true;
    }
}

static inline void counter_rewind(Counter *counter)
{
    counter->across = 0;
    counter->down = 0;
    counter->has_wrapped = false;
}

#endif

/* One pixel of the frame memory. The chip widens a pixel to 18 bits as it stores it. A cell instead keeps the pixel as
 * it was sent, with a tag that says how to widen it, and so that work is done only when someone looks. */
#ifndef MODELS_ST7789_CELL_H
#define MODELS_ST7789_CELL_H

#include <stdbool.h>
#include <stdint.h>

enum { RAM_COLUMNS = 240, RAM_ROWS = 320 };

typedef uint32_t Cell;

enum {
    CELL_COLOUR_BITS = 0xFCFCFC, /* an 18-bit pixel: each channel in the top of a byte */
    CELL_EPF_SHIFT = 24,         /* RAMCTRL's EPF when a narrower pixel was written */
    CELL_RGB565 = 1 << 26,
    CELL_RGB444 = 1 << 27,
    CELL_RGB666 = 1 << 28, /* 18 bits in a row */
    CELL_UNWRITTEN = 1 << 29
};

/* Where the low bits that a 12- or 16-bit pixel lacks come from (9.2.1). */
enum { EPF_ZERO, EPF_ONE, EPF_OWN_TOP, EPF_GREEN_LOW };

static inline uint32_t cell_widen_565(Cell cell)
{
    const uint32_t colour = (cell & 0xF800) << 8 | (cell & 0x07E0) << 5 | (cell & 0x001F) << 3;
    const uint32_t low_bits = 0x040004;
    switch (cell >> CELL_EPF_SHIFT & 3) {
    case EPF_ZERO:
        return colour;
    case EPF_ONE:
        return colour | low_bits;
    case EPF_OWN_TOP:
        return colour | (colour >> 5 & low_bits);
    default:
        return colour | (cell >> 5 & 1) * low_bits;
    }
}

static inline uint32_t cell_widen_444(Cell cell)
{
    const uint32_t colour = (cell & 0xF00) << 12 | (cell & 0x0F0) << 8 | (cell & 0x00F) << 4;
    const uint32_t low_bits = 0x0C0C0C;
    switch (cell >> CELL_EPF_SHIFT & 3) {
    case EPF_ZERO:
        return colour;
    case EPF_ONE:
        return colour | low_bits;
    default:
        return colour | (colour >> 4 & low_bits);
    }
}

/* Between the layout of CELL_COLOUR_BITS and 18 bits in a row. */
static inline uint32_t colour_from_18_bits(uint32_t bits)
{
    return (bits & 0x3F000) << 6 | (bits & 0x00FC0) << 4 | (bits & 0x0003F) << 2;
}

static inline uint32_t colour_to_18_bits(uint32_t colour)
{
    return (colour >> 6 & 0x3F000) | (colour >> 4 & 0x00FC0) | (colour >> 2 & 0x0003F);
}

/* The 18 bits that the chip holds, as CELL_COLOUR_BITS lays them out. */
static inline uint32_t cell_colour(Cell cell)
{
    if (cell & CELL_RGB565) {
        return cell_widen_565(cell);
    }
    if (cell & CELL_RGB666) {
        return colour_from_18_bits(cell);
    }
    return cell & CELL_RGB444 ? cell_widen_444(cell) : cell & CELL_COLOUR_BITS;
}

static inline bool cells_differ(Cell a, Cell b)
{
    return a != b && cell_colour(a) != cell_colour(b);
}

static inline uint32_t colour_to_16_bits(uint32_t colour)
{
    return (colour >> 8 & 0xF800) | (colour >> 5 & 0x07E0) | (colour >> 3 & 0x001F);
}

/* 0xRRGGBB, by repeating each channel's top bits. */
static inline uint32_t colour_to_24_bits(uint32_t colour)
{
    return colour | (colour >> 6 & 0x030303);
}

#endif

/* The bulk pixel kernels: bus words to cells, in each direction that MADCTL can ask for. */
#ifndef MODELS_ST7789_UNPACK_H
#define MODELS_ST7789_UNPACK_H

#include "models/st7789/cell.h"
#include "models/st7789/coding.h"

enum { UNPACK_BLOCK = 8 };

typedef struct Unpacker Unpacker;

struct Unpacker {
    const Coding *coding;
    unsigned epf;
    bool uses_avx2;
    Cell tag, mask;
    /* `count` pixels (at most RAM_ROWS) from `first` on, side by side; `reversed` puts the first one last. */
    void (*row)(const Unpacker *unpacker, const uint8_t *words, size_t first, size_t count, bool reversed, Cell *cells);
    /* The same for `row_count` lines that lie `stride` pixels apart. */
    void (*rows)(const Unpacker *unpacker, const uint8_t *words, size_t first, size_t stride, size_t count,
                 bool reversed, Cell *const *rows, size_t row_count);
    /* UNPACK_BLOCK neighbouring pixels from each of `count` lines (as many or more) that lie `stride` pixels apart,
     * turned so that pixel i of every line lands in rows[i]. `reversed` puts the first line last. */
    void (*turned)(const Unpacker *unpacker, const uint8_t *words, size_t first, size_t stride, size_t count,
                   bool reversed, Cell *const rows[UNPACK_BLOCK]);
    /* Makes a row of memory from `count` cells of `fresh` from column `x` on, and `old` elsewhere. All three are whole
     * rows, aligned to 32 bytes. */
    void (*merge)(const Cell *old, const Cell *fresh, int x, int count, Cell *target);
    uint8_t shuffles[2][32]; /* for the vector kernels: forwards and reversed */
};

void unpacker_init(Unpacker *unpacker, const Coding *coding, unsigned epf, bool use_avx2);

static inline Cell unpack_bytes(const Unpacker *unpacker, const uint8_t *pixel)
{
    const uint8_t *order = unpacker->coding->byte_order;
    /* The mask drops the third byte of a coding that has none. */
    const Cell bytes = pixel[order[0]] | (Cell)pixel[order[1]] << 8 | (Cell)pixel[order[2] & 3] << 16;
    return (bytes & unpacker->mask) | unpacker->tag;
}

static inline Cell unpack_bits(const Unpacker *unpacker, uint32_t bits)
{
    return unpacker->tag ? bits | unpacker->tag : colour_from_18_bits(bits);
}

static inline Cell unpack_one(const Unpacker *unpacker, const uint8_t *words, size_t index)
{
    const Coding *coding = unpacker->coding;
    if (coding->pixel_bytes) {
        return unpack_bytes(unpacker, words + index * coding->pixel_bytes);
    }
    uint32_t bits;
    coding->decode(words, index, 1, &bits);
    return unpack_bits(unpacker, bits);
}

#endif

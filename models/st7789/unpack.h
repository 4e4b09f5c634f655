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
    /* `count` pixels from `first` on, side by side; `reversed` puts the first one last. */
    void (*row)(const Unpacker *unpacker, const uint8_t *words, size_t first, size_t count, bool reversed, Cell *cells);
    /* UNPACK_BLOCK neighbouring pixels from each of `count` lines that lie `stride` pixels apart, turned so that
     * pixel i of every line lands in rows[i]. `reversed` puts the first line last. */
    void (*turned)(const Unpacker *unpacker, const uint8_t *words, size_t first, size_t stride, size_t count,
                   bool reversed, Cell *const rows[UNPACK_BLOCK]);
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

static inline Cell unpack_one(const Unpacker *unpacker, const uint8_t *words, size_t index)
{
    const Coding *coding = unpacker->coding;
    if (coding->pixel_bytes) {
        return unpack_bytes(unpacker, words + index * coding->pixel_bytes);
    }
    const uint32_t bits = coding_pixel(coding, words, index);
    return coding->depth == 18 ? colour_from_18_bits(bits) : bits | unpacker->tag;
}

#endif

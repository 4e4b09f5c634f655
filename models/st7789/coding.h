/* The colour codings of datasheet 8.8: how pixels lie in the words of each bus. */
#ifndef MODELS_ST7789_CODING_H
#define MODELS_ST7789_CODING_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* What carries the pixels. The serial buses carry bytes, as the 8-bit one does. The 9-bit 8080-II bus has its bytes
 * on the upper eight lines. */
typedef enum { LANES_8, LANES_9, LANES_9_HIGH, LANES_16, LANES_18, LANES_TWO_SERIAL, LANES_COUNT } Lanes;

enum { CODING_MAX_GROUP_BYTES = 6, CODING_NO_BYTE = 0x80 };
/* Pixels to convert at a time: a whole number of groups in every coding. */
enum { CODING_BATCH = 256 };

/* A group is the fewest words that hold whole pixels. Read as one big-endian number, it has each pixel in up to three
 * parts, most significant first. */
typedef struct {
    /* Pixels, as `depth` bits in a row, from a stream of words. Reads no word after the last pixel's last. */
    void (*decode)(const uint8_t *words, size_t first, size_t count, uint32_t *pixels);
    /* The reverse. Pads the last group, and writes it whole. */
    void (*encode)(const uint32_t *pixels, size_t count, uint8_t *words);
    uint8_t depth; /* 12, 16 or 18 */
    uint8_t word_bytes, words, pixels;
    struct {
        uint8_t shift, width;
    } parts[2][3];
    /* Where a cell is only the pixel's bytes in another order: their count, and the source of the cell's three low
     * bytes. These codings have the vector kernels. */
    uint8_t pixel_bytes, byte_order[3];
    bool has_channel_bytes; /* each of those holds a channel in its top six bits */
} Coding;

/* `packing` is RAMCTRL's MDT, and `low_byte_first` its ENDIAN; each counts only where the datasheet gives it a use. */
const Coding *coding_for(Lanes lanes, unsigned depth, unsigned packing, unsigned low_byte_first);

static inline size_t coding_group_bytes(const Coding *coding)
{
    return (size_t)coding->word_bytes * coding->words;
}

/* How many words carry this many pixels, and how many pixels are whole after this many words. */
static inline size_t coding_words_for(const Coding *coding, size_t pixels)
{
    return (pixels * coding->words + coding->pixels - 1) >> (coding->pixels - 1);
}

static inline size_t coding_pixels_in(const Coding *coding, size_t words)
{
    const size_t halves = words * coding->pixels;
    return coding->words == 3 ? halves / 3 : halves >> (coding->words - 1);
}

/* Whether the two differ only in how their bytes are grouped into words. */
bool codings_share_bytes(const Coding *a, const Coding *b);

/* Rewrites `count` pixels in another coding of the same depth, padding the last group. Returns the count of words. */
size_t coding_convert(const Coding *from, const uint8_t *source, size_t count, const Coding *to, uint8_t *target,
                      bool use_avx2);

#endif

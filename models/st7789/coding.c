#include "models/st7789/coding.h"

#include "sim/support/macros.h"

#define NONE CODING_NO_BYTE
#define SPECIALISED static inline __attribute__((always_inline))

SPECIALISED uint32_t decode_pixel(const Coding *coding, const uint8_t *bytes, size_t place)
{
    const size_t needed = coding_words_for(coding, place + 1) * coding->word_bytes;
    uint64_t group = 0;
#pragma GCC unroll 6
    for (size_t i = 0; i < needed; i++) {
        group = group << 8 | bytes[i];
    }
    group <<= 8 * (coding_group_bytes(coding) - needed);

    uint32_t pixel = 0;
#pragma GCC unroll 3
    for (size_t i = 0; i < 3; i++) {
        const unsigned width = coding->parts[place][i].width;
        pixel = pixel << width | ((uint32_t)(group >> coding->parts[place][i].shift) & ((1U << width) - 1));
    }
    return pixel;
}

SPECIALISED void decode(const Coding *coding, const uint8_t *words, size_t first, size_t count, uint32_t *pixels)
{
    for (size_t index = first; index < first + count; index++) {
        const uint8_t *bytes = words + index / coding->pixels * coding_group_bytes(coding);
        *pixels++ = index % coding->pixels ? decode_pixel(coding, bytes, 1) : decode_pixel(coding, bytes, 0);
    }
}

SPECIALISED uint64_t encode_pixel(const Coding *coding, uint32_t pixel, size_t place)
{
    uint64_t group = 0;
#pragma GCC unroll 3
    for (int i = 2; i >= 0; i--) {
        const unsigned width = coding->parts[place][i].width;
        group |= (uint64_t)(pixel & ((1U << width) - 1)) << coding->parts[place][i].shift;
        pixel >>= width;
    }
    return group;
}

SPECIALISED void encode(const Coding *coding, const uint32_t *pixels, size_t count, uint8_t *words)
{
    const size_t size = coding_group_bytes(coding);
    for (size_t index = 0; index < count; index += coding->pixels, words += size) {
        const bool has_second = coding->pixels == 2 && index + 1 < count;
        const uint64_t group =
            encode_pixel(coding, pixels[index], 0) | (has_second ? encode_pixel(coding, pixels[index + 1], 1) : 0);
#pragma GCC unroll 6
        for (size_t i = 0; i < size; i++) {
            words[i] = (uint8_t)(group >> 8 * (size - 1 - i));
        }
    }
}

/* Each coding gets its own copy of the two loops, in which the compiler folds the layout into constants. */
#define CODING(name, ...)                                                                         \
    static const Coding name;                                                                     \
    static void decode_##name(const uint8_t *words, size_t first, size_t count, uint32_t *pixels) \
    {                                                                                             \
        decode(&(name), words, first, count, pixels);                                             \
    }                                                                                             \
    static void encode_##name(const uint32_t *pixels, size_t count, uint8_t *words)               \
    {                                                                                             \
        encode(&(name), pixels, count, words);                                                    \
    }                                                                                             \
    static const Coding name = {decode_##name, encode_##name, __VA_ARGS__}

/* Each is: depth, bytes a word, words and pixels a group, the parts; then the byte order, if it has one. */
CODING(bytes_444, 12, 1, 3, 2, {{{12, 12}}, {{0, 12}}});
CODING(bytes_565, 16, 1, 2, 1, {{{0, 16}}}, 2, {1, 0, NONE});
CODING(bytes_565_low_first, 16, 1, 2, 1, {{{0, 8}, {8, 8}}}, 2, {0, 1, NONE});
CODING(bytes_666, 18, 1, 3, 1, {{{18, 6}, {10, 6}, {2, 6}}}, 3, {2, 1, 0});

CODING(nine_444, 12, 2, 3, 2, {{{32, 8}, {20, 4}}, {{16, 4}, {0, 8}}});
CODING(nine_565, 16, 2, 2, 1, {{{16, 8}, {0, 8}}});
CODING(nine_565_low_first, 16, 2, 2, 1, {{{0, 8}, {16, 8}}});
CODING(nine_666_halves, 18, 2, 2, 1, {{{16, 9}, {0, 9}}});
CODING(nine_666_channels, 18, 2, 3, 1, {{{34, 6}, {18, 6}, {2, 6}}});

CODING(high_444, 12, 2, 3, 2, {{{33, 8}, {21, 4}}, {{17, 4}, {1, 8}}});
CODING(high_565, 16, 2, 2, 1, {{{17, 8}, {1, 8}}});
CODING(high_565_low_first, 16, 2, 2, 1, {{{1, 8}, {17, 8}}});
CODING(high_666_channels, 18, 2, 3, 1, {{{35, 6}, {19, 6}, {3, 6}}});

CODING(sixteen_444, 12, 2, 1, 1, {{{0, 12}}});
CODING(sixteen_565, 16, 2, 1, 1, {{{0, 16}}}, 2, {1, 0, NONE});
CODING(sixteen_666_packed, 18, 2, 3, 2, {{{42, 6}, {34, 6}, {26, 6}}, {{18, 6}, {10, 6}, {2, 6}}}, 3, {2, 1, 0});
CODING(sixteen_666_channels, 18, 2, 2, 1, {{{26, 6}, {18, 6}, {10, 6}}});
CODING(sixteen_666_high, 18, 2, 2, 1, {{{14, 18}}});
CODING(sixteen_666_low, 18, 2, 2, 1, {{{0, 18}}});

CODING(eighteen_444, 12, 3, 1, 1, {{{0, 12}}});
CODING(eighteen_565, 16, 3, 1, 1, {{{0, 16}}}, 3, {2, 1, NONE});
CODING(eighteen_666, 18, 3, 1, 1, {{{0, 18}}});

const Coding *coding_for(Lanes lanes, unsigned depth, unsigned packing, unsigned low_byte_first)
{
    static const Coding *const by_12[LANES_COUNT] = {&bytes_444,   &nine_444,     &high_444,
                                                     &sixteen_444, &eighteen_444, &sixteen_444};
    static const Coding *const by_16[2][LANES_COUNT] = {
        {&bytes_565, &nine_565, &high_565, &sixteen_565, &eighteen_565, &sixteen_565},
        {&bytes_565_low_first, &nine_565_low_first, &high_565_low_first, &sixteen_565, &eighteen_565, &sixteen_565}};
    static const Coding *const by_packing[] = {&sixteen_666_packed, &sixteen_666_channels, &sixteen_666_high,
                                               &sixteen_666_low};
    if (depth == 16) {
        return by_16[low_byte_first != 0][lanes];
    }
    if (depth == 12) {
        return by_12[lanes];
    }
    switch (lanes) {
    case LANES_8:
        return &bytes_666;
    case LANES_9:
        return packing & 1 ? &nine_666_channels : &nine_666_halves;
    case LANES_9_HIGH:
        return packing & 1 ? &high_666_channels : &nine_666_halves;
    case LANES_16:
        return by_packing[packing & 3];
    default:
        return &eighteen_666;
    }
}

size_t coding_convert(const Coding *from, const uint8_t *source, size_t count, const Coding *to, uint8_t *target)
{
    uint32_t pixels[CODING_BATCH];
    for (size_t done = 0; done < count; done += CODING_BATCH) {
        const size_t batch = MIN(count - done, CODING_BATCH);
        from->decode(source, done, batch, pixels);
        to->encode(pixels, batch, target + coding_words_for(to, done) * to->word_bytes);
    }
    return coding_words_for(to, count);
}

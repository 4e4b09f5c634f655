#include "models/st7789/coding.h"

#define NONE CODING_NO_BYTE

/* Each is: depth, bytes a word, words and pixels a group, the parts; then the byte order, if it has one. */
static const Coding bytes_444 = {12, 1, 3, 2, {{{12, 12}}, {{0, 12}}}};
static const Coding bytes_565 = {16, 1, 2, 1, {{{0, 16}}}, 2, {1, 0, NONE}};
static const Coding bytes_565_low_first = {16, 1, 2, 1, {{{0, 8}, {8, 8}}}, 2, {0, 1, NONE}};
static const Coding bytes_666 = {18, 1, 3, 1, {{{18, 6}, {10, 6}, {2, 6}}}, 3, {2, 1, 0}};

static const Coding nine_444 = {12, 2, 3, 2, {{{32, 8}, {20, 4}}, {{16, 4}, {0, 8}}}};
static const Coding nine_565 = {16, 2, 2, 1, {{{16, 8}, {0, 8}}}};
static const Coding nine_565_low_first = {16, 2, 2, 1, {{{0, 8}, {16, 8}}}};
static const Coding nine_666_halves = {18, 2, 2, 1, {{{16, 9}, {0, 9}}}};
static const Coding nine_666_channels = {18, 2, 3, 1, {{{34, 6}, {18, 6}, {2, 6}}}};

static const Coding high_444 = {12, 2, 3, 2, {{{33, 8}, {21, 4}}, {{17, 4}, {1, 8}}}};
static const Coding high_565 = {16, 2, 2, 1, {{{17, 8}, {1, 8}}}};
static const Coding high_565_low_first = {16, 2, 2, 1, {{{1, 8}, {17, 8}}}};
static const Coding high_666_channels = {18, 2, 3, 1, {{{35, 6}, {19, 6}, {3, 6}}}};

static const Coding sixteen_444 = {12, 2, 1, 1, {{{0, 12}}}};
static const Coding sixteen_565 = {16, 2, 1, 1, {{{0, 16}}}, 2, {1, 0, NONE}};
static const Coding sixteen_666[] = {
    {18, 2, 3, 2, {{{42, 6}, {34, 6}, {26, 6}}, {{18, 6}, {10, 6}, {2, 6}}}, 3, {2, 1, 0}},
    {18, 2, 2, 1, {{{26, 6}, {18, 6}, {10, 6}}}},
    {18, 2, 2, 1, {{{14, 18}}}},
    {18, 2, 2, 1, {{{0, 18}}}},
};

static const Coding eighteen_444 = {12, 3, 1, 1, {{{0, 12}}}};
static const Coding eighteen_565 = {16, 3, 1, 1, {{{0, 16}}}, 3, {2, 1, NONE}};
static const Coding eighteen_666 = {18, 3, 1, 1, {{{0, 18}}}};

const Coding *coding_for(Lanes lanes, unsigned depth, unsigned packing, unsigned low_byte_first)
{
    static const Coding *const by_12[LANES_COUNT] = {&bytes_444,   &nine_444,     &high_444,
                                                     &sixteen_444, &eighteen_444, &sixteen_444};
    static const Coding *const by_16[2][LANES_COUNT] = {
        {&bytes_565, &nine_565, &high_565, &sixteen_565, &eighteen_565, &sixteen_565},
        {&bytes_565_low_first, &nine_565_low_first, &high_565_low_first, &sixteen_565, &eighteen_565, &sixteen_565}};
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
        return &sixteen_666[packing & 3];
    default:
        return &eighteen_666;
    }
}

uint32_t coding_pixel(const Coding *coding, const uint8_t *words, size_t index)
{
    const size_t pair = coding->pixels - 1U;
    const size_t place = index & pair;
    const size_t size = coding_group_bytes(coding);
    const size_t needed = coding_words_for(coding, place + 1) * coding->word_bytes;
    const uint8_t *bytes = words + (index >> pair) * size;
    uint64_t group = 0;
    for (size_t i = 0; i < needed; i++) {
        group = group << 8 | bytes[i];
    }
    group <<= 8 * (size - needed);

    uint32_t pixel = 0;
    for (size_t i = 0; i < 3; i++) {
        const unsigned width = coding->parts[place][i].width;
        pixel = pixel << width | ((uint32_t)(group >> coding->parts[place][i].shift) & ((1U << width) - 1));
    }
    return pixel;
}

void coding_encode(const Coding *coding, const uint32_t *pixels, uint8_t *words)
{
    uint64_t group = 0;
    for (size_t place = 0; place < coding->pixels; place++) {
        uint32_t rest = pixels[place];
        for (size_t i = 3; i-- > 0;) {
            const unsigned width = coding->parts[place][i].width;
            group |= (uint64_t)(rest & ((1U << width) - 1)) << coding->parts[place][i].shift;
            rest >>= width;
        }
    }
    for (size_t i = coding_group_bytes(coding); i-- > 0; group >>= 8) {
        words[i] = (uint8_t)group;
    }
}

size_t coding_convert(const Coding *from, const uint8_t *source, size_t count, const Coding *to, uint8_t *target)
{
    for (size_t index = 0; index < count; index += to->pixels) {
        uint32_t pixels[2] = {coding_pixel(from, source, index), 0};
        if (to->pixels == 2 && index + 1 < count) {
            pixels[1] = coding_pixel(from, source, index + 1);
        }
        coding_encode(to, pixels, target);
        target += coding_group_bytes(to);
    }
    return coding_words_for(to, count);
}

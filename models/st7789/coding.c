#include "models/st7789/coding.h"

#include <string.h>

#include "sim/support/cpu.h"
#include "sim/support/macros.h"

#if HAVE_AVX2_KERNELS
#include <immintrin.h>
#endif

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
CODING(bytes_666, 18, 1, 3, 1, {{{18, 6}, {10, 6}, {2, 6}}}, 3, {2, 1, 0}, true);

CODING(nine_444, 12, 2, 3, 2, {{{32, 8}, {20, 4}}, {{16, 4}, {0, 8}}});
CODING(nine_565, 16, 2, 2, 1, {{{16, 8}, {0, 8}}}, 4, {3, 1, NONE});
CODING(nine_565_low_first, 16, 2, 2, 1, {{{0, 8}, {16, 8}}}, 4, {1, 3, NONE});
CODING(nine_666_halves, 18, 2, 2, 1, {{{16, 9}, {0, 9}}});
CODING(nine_666_channels, 18, 2, 3, 1, {{{34, 6}, {18, 6}, {2, 6}}});

CODING(high_444, 12, 2, 3, 2, {{{33, 8}, {21, 4}}, {{17, 4}, {1, 8}}});
CODING(high_565, 16, 2, 2, 1, {{{17, 8}, {1, 8}}});
CODING(high_565_low_first, 16, 2, 2, 1, {{{1, 8}, {17, 8}}});
CODING(high_666_channels, 18, 2, 3, 1, {{{35, 6}, {19, 6}, {3, 6}}});

CODING(sixteen_444, 12, 2, 1, 1, {{{0, 12}}}, 2, {1, 0, NONE});
CODING(sixteen_565, 16, 2, 1, 1, {{{0, 16}}}, 2, {1, 0, NONE});
CODING(sixteen_666_packed, 18, 2, 3, 2, {{{42, 6}, {34, 6}, {26, 6}}, {{18, 6}, {10, 6}, {2, 6}}}, 3, {2, 1, 0}, true);
CODING(sixteen_666_channels, 18, 2, 2, 1, {{{26, 6}, {18, 6}, {10, 6}}}, 4, {2, 1, 0}, true);
CODING(sixteen_666_high, 18, 2, 2, 1, {{{14, 18}}});
CODING(sixteen_666_low, 18, 2, 2, 1, {{{0, 18}}}, 4, {3, 2, 1});

CODING(eighteen_444, 12, 3, 1, 1, {{{0, 12}}}, 3, {2, 1, NONE});
CODING(eighteen_565, 16, 3, 1, 1, {{{0, 16}}}, 3, {2, 1, NONE});
CODING(eighteen_666, 18, 3, 1, 1, {{{0, 18}}}, 3, {2, 1, 0});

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

bool codings_share_bytes(const Coding *a, const Coding *b)
{
    return a->pixel_bytes && a->pixel_bytes == b->pixel_bytes && a->has_channel_bytes == b->has_channel_bytes &&
           memcmp(a->byte_order, b->byte_order, sizeof a->byte_order) == 0;
}

#if HAVE_AVX2_KERNELS
/* From bytes_666 to eighteen_666, eight pixels at a time. Each half of a register takes 16 bytes to use 12, so the
 * last pixels are left over. Returns how many are done. */
AVX2_KERNEL static size_t join_channels_avx2(const uint8_t *source, size_t count, uint8_t *target)
{
    enum { BLOCK = 8, SPARE = 2, HALF_BYTES = 12 };
    const __m256i to_lanes =
        _mm256_broadcastsi128_si256(_mm_setr_epi8(2, 1, 0, -1, 5, 4, 3, -1, 8, 7, 6, -1, 11, 10, 9, -1));
    const __m256i to_words =
        _mm256_broadcastsi128_si256(_mm_setr_epi8(2, 1, 0, 6, 5, 4, 10, 9, 8, 14, 13, 12, -1, -1, -1, -1));
    size_t done = 0;
    for (; done + BLOCK + SPARE <= count; done += BLOCK, source += 2 * HALF_BYTES, target += 2 * HALF_BYTES) {
        const __m256i bytes = _mm256_loadu2_m128i((const void *)(source + HALF_BYTES), (const void *)source);
        const __m256i channels =
            _mm256_and_si256(_mm256_srli_epi32(_mm256_shuffle_epi8(bytes, to_lanes), 2), _mm256_set1_epi8(0x3F));
        /* Blue + 64 x green, and then 4096 x red. */
        const __m256i halves = _mm256_maddubs_epi16(channels, _mm256_set1_epi32(0x00014001));
        const __m256i words = _mm256_shuffle_epi8(_mm256_madd_epi16(halves, _mm256_set1_epi32(0x10000001)), to_words);
        _mm_storeu_si128((void *)target, _mm256_castsi256_si128(words));
        _mm_storeu_si128((void *)(target + HALF_BYTES), _mm256_extracti128_si256(words, 1));
    }
    return done;
}
#endif

size_t coding_convert(const Coding *from, const uint8_t *source, size_t count, const Coding *to, uint8_t *target,
                      bool use_avx2)
{
    size_t done = 0;
#if HAVE_AVX2_KERNELS
    if (use_avx2 && from == &bytes_666 && to == &eighteen_666) {
        done = join_channels_avx2(source, count, target);
    }
#else
    (void)use_avx2;
#endif
    uint32_t pixels[CODING_BATCH];
    for (; done < count; done += CODING_BATCH) {
        const size_t batch = MIN(count - done, CODING_BATCH);
        from->decode(source, done, batch, pixels);
        to->encode(pixels, batch, target + coding_words_for(to, done) * to->word_bytes);
    }
    return coding_words_for(to, count);
}

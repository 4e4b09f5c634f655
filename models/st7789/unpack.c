#include "models/st7789/unpack.h"

#include <string.h>

#include "sim/support/cpu.h"
#include "sim/support/macros.h"

#if HAVE_AVX2_KERNELS
#include <immintrin.h>
#endif

static void row_scalar(const Unpacker *unpacker, const uint8_t *words, size_t first, size_t count, bool reversed,
                       Cell *restrict cells)
{
    const ptrdiff_t step = reversed ? -1 : 1;
    ptrdiff_t at = reversed ? (ptrdiff_t)count - 1 : 0;
    uint32_t bits[RAM_ROWS];
    unpacker->coding->decode(words, first, count, bits);
    for (size_t i = 0; i < count; i++, at += step) {
        cells[at] = unpack_bits(unpacker, bits[i]);
    }
}

static void rows_one_by_one(const Unpacker *unpacker, const uint8_t *words, size_t first, size_t stride, size_t count,
                            bool reversed, Cell *const *rows, size_t row_count)
{
    for (size_t i = 0; i < row_count; i++) {
        unpacker->row(unpacker, words, first + i * stride, count, reversed, rows[i]);
    }
}

static void turned_one_by_one(const Unpacker *unpacker, const uint8_t *words, size_t first, size_t stride, size_t count,
                              bool reversed, Cell *const rows[UNPACK_BLOCK])
{
    for (size_t line = 0; line < count; line++) {
        Cell block[UNPACK_BLOCK];
        unpacker->row(unpacker, words, first + line * stride, UNPACK_BLOCK, false, block);
        for (size_t i = 0; i < UNPACK_BLOCK; i++) {
            rows[i][reversed ? count - 1 - line : line] = block[i];
        }
    }
}

static void merge_scalar(const Cell *old, const Cell *fresh, int x, int count, Cell *target)
{
    memcpy(target, old, RAM_COLUMNS * sizeof(Cell));
    memcpy(target + x, fresh + x, (size_t)count * sizeof(Cell));
}

#if HAVE_AVX2_KERNELS

/* The scan cuts each row at another column, so this goes over the whole row and has no branch to mispredict. */
AVX2_KERNEL static void merge_avx2(const Cell *old, const Cell *fresh, int x, int count, Cell *target)
{
    /* With the sign bit added, one signed comparison tests both ends of the range. */
    const __m256i limit = _mm256_set1_epi32(INT32_MIN + count);
    __m256i places =
        _mm256_add_epi32(_mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7), _mm256_set1_epi32((int)(0x80000000U - x)));
#pragma GCC unroll 6
    for (size_t at = 0; at < RAM_COLUMNS; at += UNPACK_BLOCK) {
        const __m256 is_fresh = _mm256_castsi256_ps(_mm256_cmpgt_epi32(limit, places));
        _mm256_store_ps((void *)(target + at), _mm256_blendv_ps(_mm256_load_ps((const void *)(old + at)),
                                                                _mm256_load_ps((const void *)(fresh + at)), is_fresh));
        places = _mm256_add_epi32(places, _mm256_set1_epi32(UNPACK_BLOCK));
    }
}

/* Eight pixels are 16 or 24 bytes. One half of a register is loaded from their start and the other up to their end, so
 * that nothing beyond them is read. */
typedef struct {
    __m256i shuffle, mask, tag;
    size_t low_offset, high_offset;
} Recipe;

static size_t tail_offset(const Coding *coding)
{
    return UNPACK_BLOCK * (size_t)coding->pixel_bytes - sizeof(__m128i);
}

static void prepare_shuffles(Unpacker *unpacker)
{
    const Coding *coding = unpacker->coding;
    memset(unpacker->shuffles, CODING_NO_BYTE, sizeof unpacker->shuffles);
    for (size_t pixel = 0; pixel < UNPACK_BLOCK; pixel++) {
        const size_t start = pixel * coding->pixel_bytes - (pixel < UNPACK_BLOCK / 2 ? 0 : tail_offset(coding));
        for (size_t byte = 0; byte < 3; byte++) {
            const uint8_t source = (uint8_t)(start + coding->byte_order[byte]);
            unpacker->shuffles[0][pixel * sizeof(Cell) + byte] = source;
            unpacker->shuffles[1][(UNPACK_BLOCK - 1 - pixel) * sizeof(Cell) + byte] = source;
        }
    }
}

AVX2_KERNEL static inline Recipe recipe_for(const Unpacker *unpacker, bool reversed)
{
    const size_t tail = tail_offset(unpacker->coding);
    return (Recipe){_mm256_loadu_si256((const void *)unpacker->shuffles[reversed]),
                    _mm256_set1_epi32((int)unpacker->mask), _mm256_set1_epi32((int)unpacker->tag), reversed ? tail : 0,
                    reversed ? 0 : tail};
}

AVX2_KERNEL static inline __m256i load_block(const Recipe *recipe, const uint8_t *pixels)
{
    const __m256i bytes =
        _mm256_loadu2_m128i((const void *)(pixels + recipe->high_offset), (const void *)(pixels + recipe->low_offset));
    return _mm256_or_si256(_mm256_and_si256(_mm256_shuffle_epi8(bytes, recipe->shuffle), recipe->mask), recipe->tag);
}

AVX2_KERNEL static inline void convert_row(const Recipe *recipe, const uint8_t *pixels, size_t size, size_t count,
                                           bool reversed, Cell *cells)
{
    const size_t last = count - UNPACK_BLOCK;
    const uint8_t *const last_pixels = pixels + last * size;
    const ptrdiff_t step = reversed ? -UNPACK_BLOCK : UNPACK_BLOCK;
    for (ptrdiff_t at = reversed ? (ptrdiff_t)last : 0; pixels < last_pixels; at += step) {
        _mm256_storeu_si256((void *)(cells + at), load_block(recipe, pixels));
        pixels += UNPACK_BLOCK * size;
    }
    /* The last block may overlap the one before. */
    _mm256_storeu_si256((void *)(cells + (reversed ? 0 : last)), load_block(recipe, last_pixels));
}

AVX2_KERNEL static void row_avx2(const Unpacker *unpacker, const uint8_t *words, size_t first, size_t count,
                                 bool reversed, Cell *cells)
{
    if (count < UNPACK_BLOCK) {
        row_scalar(unpacker, words, first, count, reversed, cells);
        return;
    }
    const Recipe recipe = recipe_for(unpacker, reversed);
    const size_t size = unpacker->coding->pixel_bytes;
    convert_row(&recipe, words + first * size, size, count, reversed, cells);
}

AVX2_KERNEL static void rows_avx2(const Unpacker *unpacker, const uint8_t *words, size_t first, size_t stride,
                                  size_t count, bool reversed, Cell *const *rows, size_t row_count)
{
    if (count < UNPACK_BLOCK) {
        rows_one_by_one(unpacker, words, first, stride, count, reversed, rows, row_count);
        return;
    }
    const Recipe recipe = recipe_for(unpacker, reversed);
    const size_t size = unpacker->coding->pixel_bytes;
    for (size_t i = 0; i < row_count; i++) {
        convert_row(&recipe, words + (first + i * stride) * size, size, count, reversed, rows[i]);
    }
}

/* For 12-bit pixels in bytes, where eight pixels from an even one on are 12 bytes. */
AVX2_KERNEL static void row_of_nibbles_avx2(const Unpacker *unpacker, const uint8_t *words, size_t first, size_t count,
                                            bool reversed, Cell *cells)
{
    const size_t odd = first % 2;
    if (count < UNPACK_BLOCK + odd) {
        row_scalar(unpacker, words, first, count, reversed, cells);
        return;
    }
    const __m256i byte_pairs = _mm256_setr_epi32(0x0001, 0x0102, 0x0304, 0x0405, 0x0607, 0x0708, 0x090A, 0x0A0B);
    const __m256i shifts = _mm256_setr_epi32(4, 0, 4, 0, 4, 0, 4, 0);
    const __m256i order = _mm256_xor_si256(_mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7), _mm256_set1_epi32(reversed * 7));
    const __m256i shuffle =
        _mm256_or_si256(_mm256_permutevar8x32_epi32(byte_pairs, order), _mm256_set1_epi32((int)0x80800000));
    const __m256i shift = _mm256_permutevar8x32_epi32(shifts, order);
    const __m256i mask = _mm256_set1_epi32((int)unpacker->mask);
    const __m256i tag = _mm256_set1_epi32((int)unpacker->tag);
    const size_t end = count - (count - odd) % 2;
    for (size_t next = odd; next < end; next += UNPACK_BLOCK) {
        const size_t at = MIN(next, end - UNPACK_BLOCK);
        const uint8_t *source = words + (first + at) / 2 * 3;
        const __m256i bytes =
            _mm256_blend_epi32(_mm256_broadcastq_epi64(_mm_loadu_si64(source)),
                               _mm256_broadcastd_epi32(_mm_loadu_si32(source + sizeof(uint64_t))), 0x44);
        const __m256i pixels = _mm256_srlv_epi32(_mm256_shuffle_epi8(bytes, shuffle), shift);
        _mm256_storeu_si256((void *)(cells + (reversed ? count - UNPACK_BLOCK - at : at)),
                            _mm256_or_si256(_mm256_and_si256(pixels, mask), tag));
    }
    if (odd) {
        cells[reversed ? count - 1 : 0] = unpack_one(unpacker, words, first);
    }
    if (end < count) {
        cells[reversed ? 0 : end] = unpack_one(unpacker, words, first + end);
    }
}

/* Four lines at a time, within each half of the registers. */
AVX2_KERNEL static inline void turn_halves(const Recipe *recipe, const uint8_t *pixels, ptrdiff_t step, __m256i out[4])
{
    const __m256i a = load_block(recipe, pixels);
    const __m256i b = load_block(recipe, pixels + step);
    const __m256i c = load_block(recipe, pixels + 2 * step);
    const __m256i d = load_block(recipe, pixels + 3 * step);
    const __m256i ab_low = _mm256_unpacklo_epi32(a, b);
    const __m256i ab_high = _mm256_unpackhi_epi32(a, b);
    const __m256i cd_low = _mm256_unpacklo_epi32(c, d);
    const __m256i cd_high = _mm256_unpackhi_epi32(c, d);
    out[0] = _mm256_unpacklo_epi64(ab_low, cd_low);
    out[1] = _mm256_unpackhi_epi64(ab_low, cd_low);
    out[2] = _mm256_unpacklo_epi64(ab_high, cd_high);
    out[3] = _mm256_unpackhi_epi64(ab_high, cd_high);
}

AVX2_KERNEL static void turned_avx2(const Unpacker *unpacker, const uint8_t *words, size_t first, size_t stride,
                                    size_t count, bool reversed, Cell *const rows[UNPACK_BLOCK])
{
    const Recipe recipe = recipe_for(unpacker, false);
    const size_t size = unpacker->coding->pixel_bytes;
    const ptrdiff_t step = (ptrdiff_t)(stride * size) * (reversed ? -1 : 1);
    const uint8_t *leftmost = words + (first + (reversed ? (count - 1) * stride : 0)) * size;
    for (size_t next = 0; next < count; next += UNPACK_BLOCK) {
        const ptrdiff_t at = (ptrdiff_t)MIN(next, count - UNPACK_BLOCK);
        __m256i left[4];
        __m256i right[4];
        turn_halves(&recipe, leftmost + at * step, step, left);
        turn_halves(&recipe, leftmost + (at + 4) * step, step, right);
#pragma GCC unroll 4
        for (size_t i = 0; i < 4; i++) {
            _mm256_storeu_si256((void *)(rows[i] + at), _mm256_permute2x128_si256(left[i], right[i], 0x20));
            _mm256_storeu_si256((void *)(rows[i + 4] + at), _mm256_permute2x128_si256(left[i], right[i], 0x31));
        }
    }
}

#endif

static Cell tag_for(const Coding *coding, unsigned epf)
{
    if (coding->depth == 18) {
        return coding->has_channel_bytes ? 0 : CELL_RGB666;
    }
    return (coding->depth == 16 ? CELL_RGB565 : CELL_RGB444) | epf << CELL_EPF_SHIFT;
}

void unpacker_init(Unpacker *unpacker, const Coding *coding, unsigned epf, bool use_avx2)
{
    *unpacker = (Unpacker){.coding = coding,
                           .epf = epf,
                           .uses_avx2 = use_avx2,
                           .tag = tag_for(coding, epf),
                           .mask = coding->has_channel_bytes ? CELL_COLOUR_BITS : (1U << coding->depth) - 1,
                           .row = row_scalar,
                           .rows = rows_one_by_one,
                           .turned = turned_one_by_one,
                           .merge = merge_scalar};
#if HAVE_AVX2_KERNELS
    if (use_avx2 && coding->pixel_bytes) {
        prepare_shuffles(unpacker);
        unpacker->row = row_avx2;
        unpacker->rows = rows_avx2;
        unpacker->turned = turned_avx2;
    } else if (use_avx2 && coding == coding_for(LANES_8, 12, 0, 0)) {
        unpacker->row = row_of_nibbles_avx2;
    }
    if (use_avx2) {
        unpacker->merge = merge_avx2;
    }
#else
    (void)use_avx2;
#endif
}

#include "sim/glass/tft_kernels.h"

#include "sim/support/cpu.h"

#if HAVE_AVX2_KERNELS
#include <immintrin.h>
#endif

enum { RED_SHIFT = 16, GREEN_SHIFT = 8, BLUE_SHIFT = 0, HALF = TFT_ONE / 2 };

static inline int32_t cell_light(const int32_t *light, const TftFade *fade, int x, int shift)
{
    int32_t goal = light[fade->pixels[x] >> shift & 0xFF];
    if (!fade->before) {
        return goal;
    }
    int32_t way = light[fade->before[x] >> shift & 0xFF] - goal;
    return goal + ((way * (way < 0 ? fade->left_to_white : fade->left_to_black) + HALF) >> TFT_FRACTION_BITS);
}

static inline uint32_t encode(const TftTables *tables, int channel, int32_t red, int32_t green, int32_t blue)
{
    const int32_t *mix = tables->mix[channel];
    int32_t linear = (mix[0] * red + mix[1] * green + mix[2] * blue + HALF) >> TFT_FRACTION_BITS;
    return tables->srgb[CLAMP(linear, 0, TFT_ONE)];
}

static void shade_scalar(const TftTables *tables, TftFade fade, uint32_t *restrict out, int x, int width)
{
    for (; x < width; x++) {
        int32_t red = cell_light(tables->light[0], &fade, x, RED_SHIFT);
        int32_t green = cell_light(tables->light[1], &fade, x, GREEN_SHIFT);
        int32_t blue = cell_light(tables->light[2], &fade, x, BLUE_SHIFT);
        out[x] = encode(tables, 0, red, green, blue) << RED_SHIFT | encode(tables, 1, red, green, blue) << GREEN_SHIFT |
                 encode(tables, 2, red, green, blue);
    }
}

#if HAVE_AVX2_KERNELS

enum { LANES = 8 };

AVX2_KERNEL static inline __m256i low_bytes(__m256i values)
{
    return _mm256_and_si256(values, _mm256_set1_epi32(0xFF));
}

AVX2_KERNEL static inline __m256i round_fractions(__m256i products)
{
    return _mm256_srai_epi32(_mm256_add_epi32(products, _mm256_set1_epi32(HALF)), TFT_FRACTION_BITS);
}

AVX2_KERNEL static inline __m256i look_up_light(const int32_t *light, __m256i pixels, int shift)
{
    return _mm256_i32gather_epi32(light, low_bytes(_mm256_srli_epi32(pixels, shift)), 4);
}

AVX2_KERNEL static inline __m256i fade_cells(const TftFade *fade, __m256i goal, __m256i start)
{
    __m256i left = _mm256_blendv_epi8(_mm256_set1_epi32(fade->left_to_black), _mm256_set1_epi32(fade->left_to_white),
                                      _mm256_cmpgt_epi32(goal, start));
    return _mm256_add_epi32(goal, round_fractions(_mm256_mullo_epi32(_mm256_sub_epi32(start, goal), left)));
}

AVX2_KERNEL static inline __m256i encode_cells(const TftTables *tables, int channel, __m256i red, __m256i green,
                                               __m256i blue)
{
    const int32_t *mix = tables->mix[channel];
    __m256i sum = _mm256_mullo_epi32(red, _mm256_set1_epi32(mix[0]));
    sum = _mm256_add_epi32(sum, _mm256_mullo_epi32(green, _mm256_set1_epi32(mix[1])));
    sum = _mm256_add_epi32(sum, _mm256_mullo_epi32(blue, _mm256_set1_epi32(mix[2])));
    __m256i linear = _mm256_max_epi32(round_fractions(sum), _mm256_setzero_si256());
    linear = _mm256_min_epi32(linear, _mm256_set1_epi32(TFT_ONE));
    return low_bytes(_mm256_i32gather_epi32((const int *)(const void *)tables->srgb, linear, 1));
}

/* Returns how many pixels it did. */
AVX2_KERNEL static int shade_avx2(const TftTables *tables, TftFade fade, uint32_t *restrict out, int width)
{
    int x = 0;
    for (; x + LANES <= width; x += LANES) {
        __m256i pixels = _mm256_loadu_si256((const __m256i *)(fade.pixels + x));
        __m256i red = look_up_light(tables->light[0], pixels, RED_SHIFT);
        __m256i green = look_up_light(tables->light[1], pixels, GREEN_SHIFT);
        __m256i blue = look_up_light(tables->light[2], pixels, BLUE_SHIFT);
        __m256i before = fade.before ? _mm256_loadu_si256((const __m256i *)(fade.before + x)) : pixels;
        __m256i changes = _mm256_xor_si256(pixels, before);
        if (!_mm256_testz_si256(changes, changes)) {
            red = fade_cells(&fade, red, look_up_light(tables->light[0], before, RED_SHIFT));
            green = fade_cells(&fade, green, look_up_light(tables->light[1], before, GREEN_SHIFT));
            blue = fade_cells(&fade, blue, look_up_light(tables->light[2], before, BLUE_SHIFT));
        }
        __m256i shaded = _mm256_slli_epi32(encode_cells(tables, 0, red, green, blue), RED_SHIFT);
        shaded = _mm256_or_si256(shaded, _mm256_slli_epi32(encode_cells(tables, 1, red, green, blue), GREEN_SHIFT));
        shaded = _mm256_or_si256(shaded, encode_cells(tables, 2, red, green, blue));
        _mm256_storeu_si256((__m256i *)(out + x), shaded);
    }
    return x;
}

#endif

void tft_shade_row(const TftTables *tables, const TftFade *fade, uint32_t *out, int width, bool use_avx2)
{
    int done = 0;
#if HAVE_AVX2_KERNELS
    if (use_avx2) {
        done = shade_avx2(tables, *fade, out, width);
    }
#else
    (void)use_avx2;
#endif
    shade_scalar(tables, *fade, out, done, width);
}

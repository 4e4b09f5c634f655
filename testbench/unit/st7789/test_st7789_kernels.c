/* The vector kernels against the plain decoding of each coding, in buffers that have no byte to spare. */
#include <stdlib.h>

#include "models/st7789/unpack.h"
#include "sim/support/cpu.h"
#include "sim/support/random.h"
#include "testbench/support/fixtures.h"

enum { MOST_PIXELS = 27, FORMATS = 7 };

static uint8_t *random_bytes(Random *random, size_t count)
{
    uint8_t *bytes = malloc(count);
    ck_assert_ptr_nonnull(bytes);
    for (size_t i = 0; i < count; i++) {
        bytes[i] = (uint8_t)random_next(random);
    }
    return bytes;
}

static bool unpacks_like_decoding(const Unpacker *unpacker, Random *random, size_t first, size_t count, bool reversed)
{
    const Coding *coding = unpacker->coding;
    uint8_t *words = random_bytes(random, coding_words_for(coding, first + count) * coding->word_bytes);
    uint32_t bits[MOST_PIXELS];
    Cell cells[MOST_PIXELS];
    coding->decode(words, first, count, bits);
    unpacker->row(unpacker, words, first, count, reversed, cells);
    bool agrees = true;
    for (size_t i = 0; i < count; i++) {
        const Cell expected = unpack_bits(unpacker, bits[i]);
        agrees &= cells[reversed ? count - 1 - i : i] == expected && unpack_one(unpacker, words, first + i) == expected;
    }
    free(words);
    return agrees;
}

TEST(every_coding_unpacks_from_any_pixel_in_both_directions)
{
    static const unsigned depths[FORMATS] = {18, 18, 18, 18, 16, 16, 12};
    Random random = {1};
    for (unsigned i = 0; i < LANES_COUNT * FORMATS; i++) {
        const unsigned format = i % FORMATS;
        Unpacker unpacker;
        unpacker_init(&unpacker, coding_for(i / FORMATS, depths[format], format, format % 2), EPF_ONE, cpu_has_avx2());
        bool agrees = true;
        for (size_t variant = 0; variant < 4 * (size_t)MOST_PIXELS; variant++) {
            agrees &= unpacks_like_decoding(&unpacker, &random, variant & 1, 1 + variant / 4, variant & 2);
        }
        ck_assert_msg(agrees, "lanes %u, format %u", i / FORMATS, format);
    }
}
END_TEST

TEST(three_bytes_become_one_18_bit_word)
{
    Random random = {2};
    for (size_t count = 1; count <= MOST_PIXELS; count++) {
        uint8_t *bytes = random_bytes(&random, 3 * count);
        uint8_t *words = random_bytes(&random, 3 * count);
        coding_convert(coding_for(LANES_8, 18, 0, 0), bytes, count, coding_for(LANES_18, 18, 0, 0), words,
                       cpu_has_avx2());
        for (size_t at = 0; at < 3 * count; at += 3) {
            ck_assert_int_eq(words[at] << 16 | words[at + 1] << 8 | words[at + 2],
                             (bytes[at] >> 2) << 12 | (bytes[at + 1] >> 2) << 6 | bytes[at + 2] >> 2);
        }
        free(bytes);
        free(words);
    }
}
END_TEST

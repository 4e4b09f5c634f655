/* GIF, for the places that take nothing else. A frame with more than 256 colours is dithered. */
#include <stdlib.h>
#include <string.h>

#include "frontends/output/movie_format.h"

enum {
    PALETTE_SIZE = 256,
    REDS = 6,
    GREENS = 7,
    BLUES = 6,
    INDEX_BITS = 8,
    CLEAR_CODE = 1 << INDEX_BITS,
    END_CODE,
    FIRST_FREE_CODE,
    CODE_LIMIT = 1 << 12,
    TABLE_BITS = 14,
    BLOCK_SIZE = 255
};

/* From 24-bit keys to small numbers: colours to their indices, and later strings to their codes. */
typedef struct {
    uint32_t keys[1 << TABLE_BITS]; /* the key plus one; 0 where free */
    uint16_t values[1 << TABLE_BITS];
} Table;

typedef struct {
    FILE *out;
    Table table;
    uint8_t palette[PALETTE_SIZE][3];
    uint32_t bits;
    unsigned bit_count, block_used;
    uint8_t block[BLOCK_SIZE];
    uint8_t indices[];
} Encoder;

static size_t slot_of(const Table *table, uint32_t key)
{
    size_t slot = key * 0x9E3779B1U >> (32 - TABLE_BITS);
    while (table->keys[slot] && table->keys[slot] != key + 1) {
        slot = (slot + 1) % COUNT_OF(table->keys);
    }
    return slot;
}

static bool index_exactly(Encoder *encoder, const MovieFrame *frame)
{
    Table *table = &encoder->table;
    uint16_t count = 0;
    for (int i = 0; i < frame->width * frame->height; i++) {
        uint32_t colour = frame->pixels[i / frame->width * frame->stride + i % frame->width] & 0xFFFFFF;
        size_t slot = slot_of(table, colour);
        if (!table->keys[slot]) {
            if (count == PALETTE_SIZE) {
                return false;
            }
            memcpy(encoder->palette[count], BYTES((uint8_t)(colour >> 16), (uint8_t)(colour >> 8), (uint8_t)colour), 3);
            table->keys[slot] = colour + 1;
            table->values[slot] = count++;
        }
        encoder->indices[i] = (uint8_t)table->values[slot];
    }
    return true;
}

/* The pattern is fixed to the picture, so that still parts do not shimmer. */
static void index_dithered(Encoder *encoder, const MovieFrame *frame)
{
    static const uint8_t bayer[4][4] = {{0, 8, 2, 10}, {12, 4, 14, 6}, {3, 11, 1, 9}, {15, 7, 13, 5}};
    for (int i = 0; i < REDS * GREENS * BLUES; i++) {
        encoder->palette[i][0] = (uint8_t)(i / (GREENS * BLUES) * 255 / (REDS - 1));
        encoder->palette[i][1] = (uint8_t)(i / BLUES % GREENS * 255 / (GREENS - 1));
        encoder->palette[i][2] = (uint8_t)(i % BLUES * 255 / (BLUES - 1));
    }
    uint8_t *index = encoder->indices;
    for (int y = 0; y < frame->height; y++) {
        for (int x = 0; x < frame->width; x++) {
            uint32_t colour = frame->pixels[y * frame->stride + x];
            unsigned threshold = bayer[(frame->y + y) % 4][(frame->x + x) % 4] * 16U + 8;
            unsigned red = ((colour >> 16 & 0xFF) * (REDS - 1) + threshold) / 255;
            unsigned green = ((colour >> 8 & 0xFF) * (GREENS - 1) + threshold) / 255;
            unsigned blue = ((colour & 0xFF) * (BLUES - 1) + threshold) / 255;
            *index++ = (uint8_t)((red * GREENS + green) * BLUES + blue);
        }
    }
}

static void write_block(Encoder *encoder)
{
    fputc((int)encoder->block_used, encoder->out);
    fwrite(encoder->block, 1, encoder->block_used, encoder->out);
    encoder->block_used = 0;
}

static void put_bits(Encoder *encoder, unsigned value, unsigned width)
{
    encoder->bits |= value << encoder->bit_count;
    for (encoder->bit_count += width; encoder->bit_count >= 8; encoder->bit_count -= 8, encoder->bits >>= 8) {
        if (encoder->block_used == BLOCK_SIZE) {
            write_block(encoder);
        }
        encoder->block[encoder->block_used++] = (uint8_t)encoder->bits;
    }
}

/* A code is as wide as the highest one given out so far. */
static void put_code(Encoder *encoder, unsigned code, unsigned next_free)
{
    put_bits(encoder, code, 32 - (unsigned)__builtin_clz(next_free - 1));
}

static void compress_indices(Encoder *encoder, size_t count)
{
    Table *table = &encoder->table;
    unsigned next_free = FIRST_FREE_CODE;
    unsigned string = encoder->indices[0];
    memset(table->keys, 0, sizeof table->keys);
    put_code(encoder, CLEAR_CODE, next_free);
    for (size_t i = 1; i < count; i++) {
        uint32_t longer = string << INDEX_BITS | encoder->indices[i];
        size_t slot = slot_of(table, longer);
        if (table->keys[slot]) {
            string = table->values[slot];
            continue;
        }
        put_code(encoder, string, next_free);
        table->keys[slot] = longer + 1;
        table->values[slot] = (uint16_t)next_free++;
        string = encoder->indices[i];
        if (next_free == CODE_LIMIT) {
            put_code(encoder, CLEAR_CODE, next_free);
            memset(table->keys, 0, sizeof table->keys);
            next_free = FIRST_FREE_CODE;
        }
    }
    put_code(encoder, string, next_free);
    put_code(encoder, END_CODE, next_free + 1);
    put_bits(encoder, 0, 7);
    write_block(encoder);
    fputc(0, encoder->out);
}

#define LITTLE_ENDIAN_16(value) (uint8_t)(value), (uint8_t)((value) >> 8)

static void write_head(FILE *out, int width, int height, uint32_t frame_count)
{
    (void)frame_count;
    static const char loop_for_ever[] = "\x21\xFF\x0BNETSCAPE2.0\x03\x01\0\0";
    const uint8_t screen[] = {LITTLE_ENDIAN_16(width), LITTLE_ENDIAN_16(height), 0x70, 0, 0};
    fputs("GIF89a", out);
    fwrite(screen, 1, sizeof screen, out);
    fwrite(loop_for_ever, 1, sizeof loop_for_ever, out);
}

static bool write_frame(FILE *out, const MovieFrame *frame)
{
    enum { DRAW_OVER_THE_LAST = 0x04, OWN_PALETTE_OF_256 = 0x87 };
    size_t count = (size_t)frame->width * (size_t)frame->height;
    Encoder *encoder = calloc(1, sizeof *encoder + count);
    if (!encoder) {
        return false;
    }
    encoder->out = out;
    if (!index_exactly(encoder, frame)) {
        index_dithered(encoder, frame);
    }
    Time hundredths = MIN(frame->duration / (10 * TIME_MS), UINT16_MAX);
    const uint8_t control[] = {0x21, 0xF9, 4, DRAW_OVER_THE_LAST, LITTLE_ENDIAN_16(hundredths), 0, 0};
    const uint8_t corner[] = {0x2C, LITTLE_ENDIAN_16(frame->x), LITTLE_ENDIAN_16(frame->y)};
    const uint8_t size[] = {LITTLE_ENDIAN_16(frame->width), LITTLE_ENDIAN_16(frame->height), OWN_PALETTE_OF_256};
    fwrite(control, 1, sizeof control, out);
    fwrite(corner, 1, sizeof corner, out);
    fwrite(size, 1, sizeof size, out);
    fwrite(encoder->palette, 1, sizeof encoder->palette, out);
    fputc(INDEX_BITS, out);
    compress_indices(encoder, count);
    free(encoder);
    return true;
}

static void write_tail(FILE *out)
{
    fputc(';', out);
}

const MovieFormat gif_format = {write_head, write_frame, write_tail};

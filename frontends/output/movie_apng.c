/* Animated PNG, which libpng does not write. It keeps every colour exact. */
#include <stdlib.h>
#include <zlib.h>

#include "frontends/output/movie_format.h"

enum { CHANNELS = 3, FILTER_SUB = 1, TRUE_COLOUR = 2, SEQUENCE_BYTES = 4, COMPRESSION_LEVEL = 3 };

static uint8_t *put_big_endian(uint8_t *out, uint32_t value, int size)
{
    while (size--) {
        *out++ = (uint8_t)(value >> 8 * size);
    }
    return out;
}

static void write_chunk(FILE *out, const char *type, const uint8_t *body, size_t size)
{
    uint8_t number[4];
    put_big_endian(number, (uint32_t)size, 4);
    fwrite(number, 1, sizeof number, out);
    fwrite(type, 1, 4, out);
    fwrite(body, 1, size, out);
    put_big_endian(number, (uint32_t)crc32(crc32(0, (const Bytef *)type, 4), body, (uInt)size), 4);
    fwrite(number, 1, sizeof number, out);
}

static void write_head(FILE *out, int width, int height, uint32_t frame_count)
{
    uint8_t header[13] = {[8] = 8, [9] = TRUE_COLOUR};
    uint8_t animation[8] = {0};
    put_big_endian(put_big_endian(header, width, 4), height, 4);
    put_big_endian(animation, frame_count, 4);
    fputs("\x89PNG\r\n\x1A\n", out);
    write_chunk(out, "IHDR", header, sizeof header);
    write_chunk(out, "acTL", animation, sizeof animation);
}

static void write_frame_control(FILE *out, const MovieFrame *frame)
{
    Time unit = frame->duration / TIME_MS <= UINT16_MAX ? TIME_MS : TIME_S;
    uint8_t body[26] = {0};
    uint8_t *at = put_big_endian(body, frame->index ? 2 * frame->index - 1 : 0, SEQUENCE_BYTES);
    at = put_big_endian(put_big_endian(at, frame->width, 4), frame->height, 4);
    at = put_big_endian(put_big_endian(at, frame->x, 4), frame->y, 4);
    at = put_big_endian(at, (uint32_t)MIN(frame->duration / unit, UINT16_MAX), 2);
    put_big_endian(at, (uint32_t)(TIME_S / unit), 2);
    write_chunk(out, "fcTL", body, sizeof body);
}

static void filter_rows(const MovieFrame *frame, uint8_t *out)
{
    for (int y = 0; y < frame->height; y++) {
        const uint32_t *row = frame->pixels + y * frame->stride;
        uint32_t left = 0;
        *out++ = FILTER_SUB;
        for (int x = 0; x < frame->width; left = row[x++]) {
            *out++ = (uint8_t)((row[x] >> 16) - (left >> 16));
            *out++ = (uint8_t)((row[x] >> 8) - (left >> 8));
            *out++ = (uint8_t)(row[x] - left);
        }
    }
}

static bool write_frame(FILE *out, const MovieFrame *frame)
{
    size_t raw_size = (size_t)frame->height * (1 + (size_t)frame->width * CHANNELS);
    uLongf packed_size = compressBound(raw_size);
    uint8_t *raw = malloc(raw_size + SEQUENCE_BYTES + packed_size);
    if (!raw) {
        return false;
    }
    filter_rows(frame, raw);
    uint8_t *packed = put_big_endian(raw + raw_size, 2 * frame->index, SEQUENCE_BYTES);
    bool is_packed = compress2(packed, &packed_size, raw, raw_size, COMPRESSION_LEVEL) == Z_OK;
    if (is_packed) {
        write_frame_control(out, frame);
        if (frame->index == 0) {
            write_chunk(out, "IDAT", packed, packed_size);
        } else {
            write_chunk(out, "fdAT", packed - SEQUENCE_BYTES, SEQUENCE_BYTES + packed_size);
        }
    }
    free(raw);
    return is_packed;
}

static void write_tail(FILE *out)
{
    write_chunk(out, "IEND", (const uint8_t *)"", 0);
}

const MovieFormat apng_format = {write_head, write_frame, write_tail};

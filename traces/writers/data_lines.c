#include "traces/writers/data_lines.h"

#include "sim/support/macros.h"

enum { BYTES_PER_LINE = 24, WORDS_PER_LINE = 16, SHORTEST_RUN = 2 * BYTES_PER_LINE, LONGEST_PIXEL = 3 };

static void write_hex_words(FILE *stream, const uint8_t *bytes, size_t count, unsigned word_bytes)
{
    static const char digits[] = "0123456789ABCDEF";
    for (size_t i = 0; i < count; i++) {
        putc_unlocked(' ', stream);
        for (unsigned part = 0; part < word_bytes; part++, bytes++) {
            putc_unlocked(digits[*bytes >> 4], stream);
            putc_unlocked(digits[*bytes & 0xF], stream);
        }
    }
}

void write_hex_bytes(FILE *stream, const uint8_t *bytes, size_t count)
{
    write_hex_words(stream, bytes, count, 1);
}

static void write_plainly(FILE *stream, const uint8_t *bytes, size_t count, unsigned word_bytes)
{
    size_t per_line = word_bytes == 1 ? BYTES_PER_LINE : WORDS_PER_LINE;
    for (size_t at = 0; at < count; at += per_line) {
        fputs(word_bytes == 1 ? "data" : "words", stream);
        write_hex_words(stream, bytes + at * word_bytes, MIN(per_line, count - at), word_bytes);
        fputc('\n', stream);
    }
}

/* How many times the first `period` bytes come in a row. */
static size_t count_repeats(const uint8_t *bytes, size_t count, size_t period)
{
    size_t end = period;
    while (end < count && bytes[end] == bytes[end - period]) {
        end++;
    }
    return MIN(end, count) / period;
}

void write_data_lines(FILE *stream, const uint8_t *bytes, size_t count, unsigned word_bytes)
{
    size_t written = 0;
    for (size_t at = 0; word_bytes == 1 && at < count; at = MAX(at + 1, written)) {
        for (size_t period = 1; period <= LONGEST_PIXEL && written <= at; period++) {
            size_t repeats = count_repeats(bytes + at, count - at, period);
            if (repeats * period >= SHORTEST_RUN) {
                write_plainly(stream, bytes + written, at - written, 1);
                fprintf(stream, "repeat %zu", repeats);
                write_hex_bytes(stream, bytes + at, period);
                fputc('\n', stream);
                written = at + repeats * period;
            }
        }
    }
    write_plainly(stream, bytes + written * word_bytes, count - written, word_bytes);
}

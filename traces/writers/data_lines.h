/* Writes a command's data as the lines of a script: `data` or `words`, and `repeat` for runs of one colour. */
#ifndef TRACES_WRITERS_DATA_LINES_H
#define TRACES_WRITERS_DATA_LINES_H

#include <stdint.h>
#include <stdio.h>

/* Each as " 2A". */
void write_hex_bytes(FILE *stream, const uint8_t *bytes, size_t count);
/* `count` words of `word_bytes` each, most significant byte first. */
void write_data_lines(FILE *stream, const uint8_t *bytes, size_t count, unsigned word_bytes);

#endif

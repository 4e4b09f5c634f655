/* Turns text as people save it (byte-order marks, UTF-16) into UTF-8. */
#ifndef SIM_SUPPORT_TEXT_H
#define SIM_SUPPORT_TEXT_H

#include <stddef.h>
#include <stdint.h>

#include "sim/support/error.h"

typedef enum { ENCODING_UTF8, ENCODING_UTF16_LE, ENCODING_UTF16_BE } Encoding;

/* Judges by the first bytes; UTF-16 needs no mark. `mark_size` is the length of the mark to skip. */
Encoding text_detect_encoding(const uint8_t *start, size_t size, size_t *mark_size);

/* Converts whole characters only, and sets `consumed`. `utf8` needs room for size * 3 / 2 bytes. Returns their count.
 */
size_t text_from_utf16(Encoding encoding, const uint8_t *utf16, size_t size, char *utf8, size_t *consumed);

/* The length of the valid UTF-8 character that starts a NUL-terminated text, or 0 if there is none. */
size_t text_character_length(const char *text);

/* A whole file of at most `limit` bytes: as it is, or as UTF-8 with a final NUL. The caller frees it. */
uint8_t *read_whole_file(const char *path, size_t limit, size_t *size, Error *error);
char *text_read_file(const char *path, size_t limit, Error *error);

/* Removes white space from both ends, in place. */
char *text_trim(char *text);

/* Copies the next item of a separated list, trimmed, and moves `cursor` past it. False at the end. */
bool text_next_item(const char **cursor, char separator, char *item, size_t item_size);

#endif

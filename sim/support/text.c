#include "sim/support/text.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

Encoding text_detect_encoding(const uint8_t *start, size_t size, size_t *mark_size)
{
    *mark_size = 0;
    if (size >= 3 && memcmp(start, "\xEF\xBB\xBF", 3) == 0) {
        *mark_size = 3;
        return ENCODING_UTF8;
    }
    if (size >= 2 && (memcmp(start, "\xFF\xFE", 2) == 0 || memcmp(start, "\xFE\xFF", 2) == 0)) {
        *mark_size = 2;
        return start[0] == 0xFF ? ENCODING_UTF16_LE : ENCODING_UTF16_BE;
    }
    /* Without a mark, it shows as ASCII characters that alternate with zeros. */
    bool little = size >= 4;
    bool big = little;
    for (size_t i = 0; i + 1 < MIN(size, 8); i += 2) {
        little = little && start[i + 1] == 0 && (isprint(start[i]) || isspace(start[i]));
        big = big && start[i] == 0 && (isprint(start[i + 1]) || isspace(start[i + 1]));
    }
    return little ? ENCODING_UTF16_LE : big ? ENCODING_UTF16_BE : ENCODING_UTF8;
}

static size_t put_utf8(uint32_t character, char *utf8)
{
    static const uint8_t lead[] = {0, 0x00, 0xC0, 0xE0, 0xF0};
    size_t length = character < 0x80 ? 1 : character < 0x800 ? 2 : character < 0x10000 ? 3 : 4;
    for (size_t i = length - 1; i > 0; i--, character >>= 6) {
        utf8[i] = (char)(0x80 | (character & 0x3F));
    }
    utf8[0] = (char)(lead[length] | character);
    return length;
}

static uint32_t unit_at(Encoding encoding, const uint8_t *bytes)
{
    return (uint32_t)(encoding == ENCODING_UTF16_LE ? bytes[1] << 8 | bytes[0] : bytes[0] << 8 | bytes[1]);
}

size_t text_from_utf16(Encoding encoding, const uint8_t *utf16, size_t size, char *utf8, size_t *consumed)
{
    size_t in = 0;
    size_t out = 0;
    for (; in + 2 <= size; in += 2) {
        uint32_t character = unit_at(encoding, utf16 + in);
        if ((character & 0xFC00) == 0xD800) {
            if (in + 4 > size) {
                break;
            }
            uint32_t low = unit_at(encoding, utf16 + in + 2);
            if ((low & 0xFC00) == 0xDC00) {
                character = 0x10000 + ((character & 0x3FF) << 10 | (low & 0x3FF));
                in += 2;
            }
        }
        bool is_lone_surrogate = character >= 0xD800 && character < 0xE000;
        out += put_utf8(is_lone_surrogate ? 0xFFFD : character, utf8 + out);
    }
    *consumed = in;
    return out;
}

size_t text_character_length(const char *text)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    uint8_t lead = (uint8_t)text[0];
    if (lead < 0x80) {
        return lead != 0;
    }
    if (lead < 0xC0 || lead >= 0xF8) {
        return 0;
    }
    size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    uint32_t character = lead & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((text[i] & 0xC0) != 0x80) {
            return 0;
        }
        character = character << 6 | (text[i] & 0x3F);
    }
    bool is_surrogate = character >= 0xD800 && character < 0xE000;
    return character >= least[length] && character <= 0x10FFFF && !is_surrogate ? length : 0;
}

/* Memory follows the file's size, not the limit. NULL if it runs out. */
static uint8_t *read_at_most(FILE *file, size_t most, size_t *size)
{
    uint8_t *bytes = NULL;
    for (size_t room = 0; *size == room && room < most;) {
        room = MIN(2 * room + BUFSIZ, most);
        uint8_t *larger = realloc(bytes, room);
        if (!larger) {
            free(bytes);
            return NULL;
        }
        bytes = larger;
        *size += fread(bytes + *size, 1, room - *size, file);
    }
    return bytes;
}

uint8_t *read_whole_file(const char *path, size_t limit, size_t *size, Error *error)
{
    FILE *file = fopen(path, "rbe");
    *size = 0;
    uint8_t *bytes = file ? read_at_most(file, limit + 1, size) : NULL;
    bool is_read = bytes && !ferror(file);
    if (!is_read) {
        error_set(error, "cannot read %s: %s", path, strerror(errno));
    } else if (*size > limit) {
        is_read = FAIL(error, "%s is over the limit of %zu bytes", path, limit);
    }
    if (file) {
        fclose(file);
    }
    if (!is_read) {
        free(bytes);
        return NULL;
    }
    return bytes;
}

char *text_read_file(const char *path, size_t limit, Error *error)
{
    size_t size = 0;
    uint8_t *bytes = read_whole_file(path, limit, &size, error);
    if (!bytes) {
        return NULL;
    }
    size_t mark = 0;
    Encoding encoding = text_detect_encoding(bytes, size, &mark);
    char *text = malloc(size * 3 / 2 + 1);
    if (text) {
        size_t length = size - mark;
        if (encoding == ENCODING_UTF8) {
            memcpy(text, bytes + mark, length);
        } else {
            size_t consumed = 0;
            length = text_from_utf16(encoding, bytes + mark, length, text, &consumed);
        }
        text[length] = '\0';
    } else {
        error_set(error, "out of memory while reading %s", path);
    }
    free(bytes);
    return text;
}

char *text_trim(char *text)
{
    while (isspace((unsigned char)*text)) {
        text++;
    }
    size_t length = strlen(text);
    while (length && isspace((unsigned char)text[length - 1])) {
        text[--length] = '\0';
    }
    return text;
}

bool text_next_item(const char **cursor, char separator, char *item, size_t item_size)
{
    const char *start = *cursor;
    if (!start || !*start) {
        return false;
    }
    const char *end = strchr(start, separator);
    size_t length = end ? (size_t)(end - start) : strlen(start);
    *cursor = start + length + (end != NULL);
    snprintf(item, item_size, "%.*s", (int)MIN(length, item_size), start);
    const char *trimmed = text_trim(item);
    memmove(item, trimmed, strlen(trimmed) + 1);
    return true;
}

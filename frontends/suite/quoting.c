#include "frontends/suite/quoting.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "sim/support/text.h"

/* The length of the first character if XML and terminals can take it, or 0. */
static size_t printable_length(const char *text)
{
    const unsigned char *bytes = (const unsigned char *)text;
    size_t length = text_character_length(text);
    bool is_control = (length == 1 && iscntrl(bytes[0]) && *text != '\n' && *text != '\t') ||
                      (length == 2 && bytes[0] == 0xC2 && bytes[1] < 0xA0);
    bool is_no_character = length == 3 && bytes[0] == 0xEF && bytes[1] == 0xBF && bytes[2] >= 0xBE;
    return is_control || is_no_character ? 0 : length;
}

static size_t print_character(FILE *out, const char *text)
{
    size_t length = printable_length(text);
    if (length) {
        fwrite(text, 1, length, out);
    } else if (*text != '\r') {
        fputc('?', out);
    }
    return MAX(length, 1);
}

static void print_escaped(FILE *out, const char *text)
{
    while (*text) {
        const char *entity = *text == '<'   ? "&lt;"
                             : *text == '>' ? "&gt;"
                             : *text == '&' ? "&amp;"
                             : *text == '"' ? "&quot;"
                                            : NULL;
        if (entity) {
            fputs(entity, out);
        }
        text += entity ? 1 : print_character(out, text);
    }
}

void markup_print(FILE *out, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    for (; *format; format++) {
        if (*format != '%') {
            fputc(*format, out);
        } else if (*++format == 's') {
            print_escaped(out, va_arg(arguments, const char *));
        } else {
            fprintf(out, "%d", va_arg(arguments, int));
        }
    }
    va_end(arguments);
}

void terminal_print(FILE *out, const char *text, size_t length)
{
    for (size_t i = 0; i < length;) {
        i += print_character(out, text + i);
    }
}

void shell_print(FILE *out, const char *word)
{
    const char *at = word;
    while (isalnum((unsigned char)*at) || (*at && strchr("/._-+,:=@", *at))) {
        at++;
    }
    if (!*at && *word) {
        fputs(word, out);
        return;
    }
    fputc('\'', out);
    for (; *word; word++) {
        fprintf(out, *word == '\'' ? "'\\'%c" : "%c", *word);
    }
    fputc('\'', out);
}

char *base64_encode(const void *bytes, size_t size)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    char *text = calloc((size + 2) / 3 * 4 + 1, 1);
    for (size_t i = 0; text && i < size; i += 3) {
        uint8_t group[3] = {0};
        size_t count = MIN(size - i, 3);
        memcpy(group, (const uint8_t *)bytes + i, count);
        uint32_t bits = (uint32_t)(group[0] << 16 | group[1] << 8 | group[2]);
        for (size_t j = 0; j < 4; j++) {
            text[i / 3 * 4 + j] = j <= count ? digits[bits >> (18 - 6 * j) & 0x3F] : '=';
        }
    }
    return text;
}

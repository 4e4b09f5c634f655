/* LUT bytes as people paste them. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "frontends/lut/lut.h"
#include "models/il3829/otp.h"

/* A shorter list is an index or a size, and no attempt at a LUT. */
enum { SHORTEST_ARRAY = 8, IL3895_LUT_BYTES = 29 };

static const char separators[] = " \t\r\n,;:-_'\"{}[]()";

typedef struct {
    const char *start, *end;
} Span;

typedef struct {
    uint8_t bytes[OTP_WAVEFORM_BYTES];
    size_t count; /* also those that did not fit */
} Bytes;

NamedLut *lut_list_add(LutList *list, const WaveformSetup *setup)
{
    if (list->count == LUT_LIST_MAX) {
        list->has_more = true;
        return NULL;
    }
    list->luts[list->count] = (NamedLut){.setup = *setup};
    return &list->luts[list->count++];
}

static void blank_comments(char *text)
{
    for (char *at = text; *at; at++) {
        size_t length = 0;
        if (*at == '#' || strncmp(at, "//", 2) == 0) {
            length = strcspn(at, "\r\n");
        } else if (strncmp(at, "/*", 2) == 0) {
            const char *close = strstr(at + 2, "*/");
            length = close ? (size_t)(close + 2 - at) : strlen(at);
        } else if (strncmp(at, "\xC2\xA0", 2) == 0) {
            length = 2; /* a no-break space, as web pages have */
        }
        for (size_t i = 0; i < length; i++) {
            at[i] = at[i] == '\n' ? '\n' : ' ';
        }
    }
}

/* Moves `word` on to the next one in the span. Python's \x escapes are words of their own, and its b prefix is none. */
static bool next_word(Span span, Span *word)
{
    const char *at = word->end ? word->end : span.start;
    while (at < span.end && (strchr(separators, *at) || (at[0] == 'b' && (at[1] == '\'' || at[1] == '"')) ||
                             (at[0] == '\\' && at[1] != 'x'))) {
        at++;
    }
    word->start = at;
    while (at < span.end && !strchr(separators, *at) && (*at != '\\' || at == word->start)) {
        at++;
    }
    word->end = at;
    return at > word->start;
}

/* Narrows a word to its digits. Returns the base that its prefix or suffix gives, or 0. */
static int strip_base(Span *word)
{
    ptrdiff_t length = word->end - word->start;
    int second = length > 2 ? tolower((unsigned char)word->start[1]) : 0;
    if (second == 'x' && (word->start[0] == '0' || word->start[0] == '\\')) {
        word->start += 2;
        word->end -= tolower((unsigned char)word->end[-1]) == 'u';
        return 16;
    }
    if (second == 'b' && word->start[0] == '0' && length == 10) {
        word->start += 2;
        return 2;
    }
    if (length > 1 && word->start[0] == '$') {
        word->start++;
        return 16;
    }
    if (length > 1 && tolower((unsigned char)word->end[-1]) == 'h') {
        word->end--;
        return 16;
    }
    return 0;
}

/* Bare numbers are decimal in source code, and hex in a dump, unless one of them can only be the other. */
static int base_of_bare_numbers(Span span, bool is_source)
{
    for (Span word = {0}; next_word(span, &word);) {
        Span digits = word;
        size_t length = (size_t)(word.end - word.start);
        bool is_bare = strip_base(&digits) == 0;
        if (is_bare &&
            (strspn(word.start, "0123456789") < length || (length > 1 && word.start[0] == '0') || length > 3)) {
            return 16;
        }
        is_source |= !is_bare || length == 3;
    }
    return is_source ? 10 : 16;
}

/* A long run of hex digits is many bytes. */
static bool add_word(Bytes *bytes, Span word, int bare_base)
{
    int base = strip_base(&word);
    base = base ? base : bare_base;
    size_t length = (size_t)(word.end - word.start);
    size_t step = base == 16 && length % 2 == 0 ? 2 : length;
    for (const char *at = word.start; at < word.end; at += step) {
        char digits[12] = "";
        char *end = NULL;
        memcpy(digits, at, MIN(step, sizeof digits - 1));
        unsigned long value = strtoul(digits, &end, base);
        if ((size_t)(end - digits) != step || value > UINT8_MAX) {
            return false;
        }
        if (bytes->count++ < sizeof bytes->bytes) {
            bytes->bytes[bytes->count - 1] = (uint8_t)value;
        }
    }
    return length > 0;
}

/* Stops at the first word that is no byte, and leaves that in `word`. */
static bool read_bytes(Span span, bool is_source, Bytes *bytes, Span *word)
{
    int bare_base = base_of_bare_numbers(span, is_source);
    bytes->count = 0;
    for (*word = (Span){0}; next_word(span, word);) {
        if (!add_word(bytes, *word, bare_base)) {
            return false;
        }
    }
    return true;
}

static int line_of(const char *text, const char *place)
{
    int line = 1;
    for (const char *at = text; at < place; at++) {
        line += *at == '\n';
    }
    return line;
}

/* Rust and Python put the type after a lone colon, and C++ joins names with two. */
static bool ends_name(const char *line, const char *at)
{
    bool is_lone_colon = at[0] == ':' && at[1] != ':' && (at == line || at[-1] != ':');
    return is_lone_colon || strchr("=[{", *at);
}

/* The last name before the "=", the type or the first bracket of the declaration that holds `array`. */
static void name_array(const char *text, const char *array, char *name, size_t size)
{
    const char *end = array;
    while (end > text && *end != '=') {
        end--;
    }
    const char *line = end;
    while (line > text && line[-1] != '\n') {
        line--;
    }
    end = line;
    while (end < array && !ends_name(line, end)) {
        end++;
    }
    while (end > line && strchr(" \t(", end[-1])) {
        end--;
    }
    const char *start = end;
    while (start > line && (isalnum((unsigned char)start[-1]) || start[-1] == '_')) {
        start--;
    }
    snprintf(name, size, "%.*s", (int)(end - start), start);
}

/* Some drivers put the command first; a waveform for OTP has the source voltage after the LUT. */
static NamedLut *add_lut(LutList *list, const WaveformSetup *setup, const Bytes *bytes)
{
    NamedLut *lut = lut_list_add(list, setup);
    if (lut) {
        bool has_command = bytes->count == LUT_BYTES + 1 && bytes->bytes[0] == EPD_WRITE_LUT;
        memcpy(lut->setup.lut, bytes->bytes + has_command, LUT_BYTES);
        if (bytes->count > LUT_BYTES && !has_command) {
            lut->setup.conditions.source_volts = source_volts_of(bytes->bytes[LUT_BYTES]);
        }
    }
    return lut;
}

static bool has_lut_length(const Bytes *bytes)
{
    return bytes->count >= LUT_BYTES && bytes->count <= OTP_WAVEFORM_BYTES;
}

static bool explain_failure(const char *text, Span span, bool is_source, Error *error)
{
    Bytes bytes;
    Span word;
    if (!read_bytes(span, is_source, &bytes, &word)) {
        return FAIL(error, "line %d: '%.*s' is not a byte; write bytes as 0x5A or 5A", line_of(text, word.start),
                    (int)MIN(word.end - word.start, 40), word.start);
    }
    error_set(error, "found %zu bytes; an IL3829 LUT has 30: 20 of levels, then 10 of lengths", bytes.count);
    if (bytes.count == IL3895_LUT_BYTES || bytes.count > 2 * (size_t)LUT_BYTES) {
        error_append(error, ". This may be for another controller");
    }
    return false;
}

bool lut_parse_text(char *text, const WaveformSetup *setup, LutList *list, Error *error)
{
    blank_comments(text);
    Bytes bytes;
    Span word;
    Span longest = {0};
    size_t longest_count = 0;
    for (const char *open = strpbrk(text, "{[("); open; open = strpbrk(open + 1, "{[(")) {
        Span array = {open + 1, open + 1 + strcspn(open + 1, "{[()]}")};
        if (read_bytes(array, true, &bytes, &word) && has_lut_length(&bytes)) {
            NamedLut *lut = add_lut(list, setup, &bytes);
            if (lut) {
                name_array(text, open, lut->name, sizeof lut->name);
            }
        }
        size_t count = 0;
        for (word = (Span){0}; next_word(array, &word);) {
            count += isdigit((unsigned char)*word.start) != 0;
        }
        if (count >= SHORTEST_ARRAY && count > longest_count) {
            longest = array;
            longest_count = count;
        }
    }
    if (list->count > 0) {
        return true;
    }
    if (longest.start) {
        return explain_failure(text, longest, true, error);
    }
    const char *equals = strrchr(text, '=');
    Span all = {equals ? equals + 1 : text, text + strlen(text)};
    if (read_bytes(all, false, &bytes, &word) && has_lut_length(&bytes)) {
        return add_lut(list, setup, &bytes) != NULL;
    }
    return explain_failure(text, all, false, error);
}

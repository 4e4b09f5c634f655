/* The declarations of a VCD file. */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "traces/readers/vcd.h"

enum { NESTING_MAX = 128, SCOPE_PATH_MAX = 8192, PROBE_LIMIT = 4096, WIDTH_MAX = 1 << 20 };

typedef struct {
    Reader *reader;
    Vcd *vcd;
    char keyword[32];
    char text[2 * SIGNAL_NAME_MAX]; /* the words of a section, with single spaces; longer comments lose their end */
    char scope[SCOPE_PATH_MAX];
    size_t scope_lengths[NESTING_MAX], depth;
    double analyser_rate;
} Header;

bool vcd_probe(Input *input)
{
    const uint8_t *bytes = NULL;
    /* sigrok-cli may print a line about the rate ahead of the file. */
    bool is_in_preamble = input_starts_with(input, "META ", 5);
    for (size_t at = 0; at < PROBE_LIMIT && input_peek(input, at + 1, &bytes) > at; at++) {
        is_in_preamble &= bytes[at] != '\n';
        if (!is_in_preamble && !isspace(bytes[at])) {
            return bytes[at] == '$';
        }
    }
    return false;
}

/* Appends as much of the next word as fits. False at the end of the input. */
static bool append_word(Header *header, char *text, size_t size)
{
    Input *input = header->reader->input;
    const uint8_t *bytes = NULL;
    size_t used = strlen(text), length = 0;
    while (input_peek(input, 1, &bytes) > 0 && vcd_is_space(*bytes)) {
        header->vcd->line += *bytes == '\n';
        input_skip(input, 1);
    }
    while (length < INPUT_LINE_LIMIT && input_peek(input, length + 1, &bytes) > length &&
           !vcd_is_space(bytes[length])) {
        length++;
    }
    snprintf(text + used, size - used, "%s%.*s", used ? " " : "", (int)length, (const char *)bytes);
    input_skip(input, length);
    return length > 0;
}

static bool read_section(Header *header, Error *error)
{
    size_t total = 0;
    *header->keyword = *header->text = 0;
    while (*header->keyword != '$' && total++ < PROBE_LIMIT) {
        *header->keyword = 0;
        append_word(header, header->keyword, sizeof header->keyword);
    }
    uint64_t line = header->vcd->line;
    char word[sizeof header->text] = "";
    while (*header->keyword == '$' && total < INPUT_LINE_LIMIT && append_word(header, word, sizeof word)) {
        if (strcasecmp(word, "$end") == 0) {
            return true;
        }
        size_t used = strlen(header->text);
        snprintf(header->text + used, sizeof header->text - used, "%s%s", used ? " " : "", word);
        total += strlen(word) + 1;
        *word = 0;
    }
    if (total >= INPUT_LINE_LIMIT) {
        return READER_FAIL(header->reader, line, error, "%s has no $end within the limit of %d MB", header->keyword,
                           INPUT_LINE_LIMIT >> 20);
    }
    return READER_FAIL(header->reader, line, error, "the VCD declarations stop before $enddefinitions");
}

static bool take_timescale(Header *header, Error *error)
{
    static const char *const units[] = {"fs", "ps", "ns", "us", "ms", "s"};
    char *unit = NULL;
    unsigned long long count = strtoull(header->text, &unit, 10);
    unit += *unit == '.' ? 1 + strspn(unit + 1, "0") : 0;
    unit += *unit == ' ';
    uint64_t femtoseconds = 1;
    for (size_t i = 0; i < COUNT_OF(units); i++, femtoseconds *= 1000) {
        if (strcasecmp(unit, units[i]) == 0 && count > 0 && count <= 1000 * (1000 * TIME_S / femtoseconds)) {
            header->vcd->ticks = ticks_of(count * femtoseconds, 1000);
            return true;
        }
    }
    return READER_FAIL(header->reader, header->vcd->line, error, "the timescale '%.40s' is not such as '1 ns'",
                       header->text);
}

static bool enter_scope(Header *header, Error *error)
{
    const char *space = strchr(header->text, ' '), *name = space ? space + 1 : "";
    size_t used = strlen(header->scope);
    if (header->depth == NESTING_MAX || used + strlen(name) + 2 > sizeof header->scope) {
        return READER_FAIL(header->reader, header->vcd->line, error,
                           "scopes are nested beyond the limit of %d levels or %d bytes", NESTING_MAX, SCOPE_PATH_MAX);
    }
    header->scope_lengths[header->depth++] = used;
    snprintf(header->scope + used, sizeof header->scope - used, "%s%s", used && *name ? "." : "", name);
    return true;
}

static bool take_variable(Header *header, Error *error)
{
    char *name = header->text, *end = NULL;
    const char *type = strsep(&name, " "), *size = strsep(&name, " "), *identifier = strsep(&name, " ");
    unsigned long width = name ? strtoul(size, &end, 10) : 0;
    if (!name || *end || width > WIDTH_MAX) {
        return READER_FAIL(header->reader, header->vcd->line, error,
                           "$var needs a type, a width of at most %d, an identifier and a name", WIDTH_MAX);
    }
    if (width == 0 || strcasestr(type, "real") || strcasecmp(type, "string") == 0 || strcasecmp(type, "event") == 0 ||
        strcasecmp(type, "parameter") == 0) {
        return true;
    }
    char *range = strstr(name, " [");
    if (range) {
        memmove(range, range + 1, strlen(range));
    }
    uint64_t channel = vcd_channel((const uint8_t *)identifier, strlen(identifier));
    return reader_add_signal(header->reader, header->scope, name + (*name == '\\'), (unsigned)width, channel, error);
}

static bool take_section(Header *header, Error *error)
{
    const char *keyword = header->keyword + 1;
    if (strcasecmp(keyword, "var") == 0) {
        return take_variable(header, error);
    }
    if (strcasecmp(keyword, "scope") == 0) {
        return enter_scope(header, error);
    }
    if (strcasecmp(keyword, "timescale") == 0) {
        return take_timescale(header, error);
    }
    if (strcasecmp(keyword, "upscope") == 0 && header->depth > 0) {
        header->scope[header->scope_lengths[--header->depth]] = 0;
    }
    /* sigrok and DSView: "Acquisition with 4/8 channels at 24 MHz". */
    const char *rate = strcasestr(header->text, "channels at ");
    if (rate) {
        header->analyser_rate = reader_parse_rate(rate + strlen("channels at "));
    }
    return true;
}

bool vcd_read_header(Reader *reader, Error *error)
{
    Vcd *vcd = reader->state;
    *vcd = (Vcd){.ticks = ticks_of(TIME_NS, 1), .line = 1};
    Header header = {.reader = reader, .vcd = vcd};
    do {
        if (!read_section(&header, error) || !take_section(&header, error)) {
            return false;
        }
    } while (strcasecmp(header.keyword, "$enddefinitions") != 0);

    if (header.analyser_rate > 0) {
        reader_set_rate(reader, header.analyser_rate);
    } else if (reader->given_rate) {
        vcd->ticks = reader_set_rate(reader, 0);
        reader->facts.is_sampled = false;
    }
    reader->facts.resolution = MAX(reader->facts.resolution, MAX((Time)vcd->ticks.whole, 1));
    return true;
}

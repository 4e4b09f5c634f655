/* The value changes of a VCD file: a stream of words, of which lines mean nothing. */
#include "traces/readers/vcd.h"

#include <ctype.h>

#include "traces/readers/little_endian.h"

enum { ROUTE_SLOTS = 256, SHOWN_MAX = 40 };

typedef enum { EXPECT_CHANGE, EXPECT_VECTOR_NAME, EXPECT_OTHER_NAME, EXPECT_COMMENT_END } Expectation;

typedef struct {
    Reader *reader;
    Vcd *vcd;
    Sink *sink;
    Error *error;

    const Route *slots[ROUTE_SLOTS]; /* a hash table */
    /* For identifiers of one character: the pins that stay, and the levels of the others for a 0 and a 1. */
    struct {
        Pins kept, levels[2];
    } short_names[256];

    Expectation expectation;
    uint64_t value, unknown; /* of the vector that waits for its name */
    uint64_t tick;
    Time beyond_tick; /* from a time with a fraction, such as #3.2 */
    Pins levels;
    bool has_moment; /* there are levels to put before time moves on */
} Changes;

static size_t slot_of(const Changes *changes, uint64_t channel)
{
    size_t slot = (size_t)(channel * UINT64_C(0x9E3779B97F4A7C15) >> 56);
    while (changes->slots[slot] && changes->slots[slot]->channel != channel) {
        slot = (slot + 1) % ROUTE_SLOTS;
    }
    return slot;
}

static void index_routes(Changes *changes)
{
    const Sink *sink = changes->sink;
    for (size_t i = 0; i < COUNT_OF(changes->short_names); i++) {
        changes->short_names[i].kept = UINT64_MAX;
    }
    for (const Route *route = sink->routes; route < sink->routes + sink->route_count; route++) {
        changes->slots[slot_of(changes, route->channel)] = route;
        if (route->channel < COUNT_OF(changes->short_names)) {
            changes->short_names[route->channel].kept = ~route->pins;
            changes->short_names[route->channel].levels[0] = route_apply(route, 0, 0, 0);
            changes->short_names[route->channel].levels[1] = route_apply(route, 0, 1, 0);
        }
    }
}

static void assign(Changes *changes, const uint8_t *name, size_t length)
{
    const Route *route = changes->slots[slot_of(changes, vcd_channel(name, length))];
    if (route) {
        changes->levels = route_apply(route, changes->levels, changes->value, changes->unknown);
    }
}

/* Keeps the low 64 bits. A leading x or z extends to the left. False if a digit is no level. */
static bool parse_digits(Changes *changes, const uint8_t *digits, size_t count)
{
    uint64_t value = 0, unknown = 0;
    size_t at = 0;
    for (uint64_t word = 0; at + 8 <= count && ((word = load_le(digits + at, 8)) & ~EACH_BYTE(1)) == EACH_BYTE('0');) {
        value = value << 8 | (word & EACH_BYTE(1)) * UINT64_C(0x8040201008040201) >> 56;
        at += 8;
    }
    for (; at < count; at++) {
        int digit = digits[at] | ('a' ^ 'A');
        value = value << 1 | (digit == '1' || digit == 'h');
        unknown <<= 1;
        if (digit != '0' && digit != '1' && digit != 'h' && digit != 'l') {
            if (!strchr("xzuw-", digit)) {
                return false;
            }
            unknown |= at == 0 ? UINT64_MAX : 1;
        }
    }
    changes->value = value;
    changes->unknown = unknown;
    return true;
}

static bool refuse(const Changes *changes, const uint8_t *word, size_t length, const char *reason)
{
    return READER_FAIL(changes->reader, changes->vcd->line, changes->error, "'%.*s' %s", (int)MIN(length, SHOWN_MAX),
                       (const char *)word, reason);
}

static Time time_of(const Changes *changes)
{
    return ticks_time(changes->vcd->ticks, changes->tick) + changes->beyond_tick;
}

/* From the digits after the point. */
static Time part_of_tick(Ticks ticks, const uint8_t *digits, const uint8_t *end)
{
    Time part = 0;
    for (Time unit = (Time)ticks.whole / 10; digits < end && isdigit(*digits); unit /= 10) {
        part += unit * (*digits++ - '0');
    }
    return part;
}

static bool take_time(Changes *changes, const uint8_t *word, size_t length)
{
    uint64_t tick = 0;
    size_t at = 1;
    for (; at < length && isdigit(word[at]); at++) {
        if (tick > changes->vcd->ticks.limit / 10) {
            tick = UINT64_MAX;
        } else {
            tick = 10 * tick + (word[at] - '0');
        }
    }
    if (at == 1 || (at < length && word[at] != '.')) {
        return refuse(changes, word, length, "is not a time");
    }
    if (tick > changes->vcd->ticks.limit) {
        return refuse(changes, word, length,
                      "is beyond the limit of 30 days; if the timescale is wrong, give "
                      "--sample-rate with the number of time steps in a second");
    }
    Time beyond_tick = at < length ? part_of_tick(changes->vcd->ticks, word + at + 1, word + length) : 0;
    if (tick < changes->tick || (tick == changes->tick && beyond_tick < changes->beyond_tick)) {
        return refuse(changes, word, length, "is earlier than the time before it");
    }
    bool is_later = tick > changes->tick || beyond_tick > changes->beyond_tick;
    if (is_later && (changes->has_moment || changes->levels != changes->sink->initial)) {
        sink_put(changes->sink, time_of(changes), changes->levels);
    }
    changes->tick = tick;
    changes->beyond_tick = beyond_tick;
    changes->has_moment = true;
    return true;
}

static bool is_keyword(const uint8_t *word, size_t length, const char *keyword)
{
    return length == strlen(keyword) && strncasecmp((const char *)word, keyword, length) == 0;
}

static bool take_word(Changes *changes, const uint8_t *word, size_t length)
{
    Expectation expectation = changes->expectation;
    if (expectation != EXPECT_CHANGE) {
        if (expectation == EXPECT_VECTOR_NAME) {
            assign(changes, word, length);
        }
        if (expectation != EXPECT_COMMENT_END || is_keyword(word, length, "$end")) {
            changes->expectation = EXPECT_CHANGE;
        }
        return true;
    }
    switch (*word | ('a' ^ 'A')) {
    case '#':
        return take_time(changes, word, length);
    case '$':
        if (strncasecmp((const char *)word, "$dump", 5) == 0) {
            changes->has_moment = true;
        } else if (!is_keyword(word, length, "$end")) {
            changes->expectation = EXPECT_COMMENT_END;
        }
        return true;
    case 'b':
        changes->expectation = EXPECT_VECTOR_NAME;
        return parse_digits(changes, word + 1, length - 1) || refuse(changes, word, length, "is not a binary value");
    case 'r':
    case 's':
        changes->expectation = EXPECT_OTHER_NAME;
        return true;
    default:
        if (!parse_digits(changes, word, 1)) {
            return refuse(changes, word, length, "is not a time or a value change");
        }
        if (length == 1) {
            changes->expectation = EXPECT_VECTOR_NAME; /* some tools put a space before the name */
        } else {
            assign(changes, word + 1, length - 1);
        }
        return true;
    }
}

/* How many of these eight characters, from the first on, are digits. */
static unsigned count_digits(uint64_t text)
{
    uint64_t others = (((text ^ EACH_BYTE('0')) + EACH_BYTE(0x80 - 10)) | text) & EACH_BYTE(0x80);
    return others ? (unsigned)__builtin_ctzll(others) / 8 : 8;
}

static uint64_t value_of_eight_digits(uint64_t text)
{
    text = (text & EACH_BYTE(0x0F)) * (10 << 8 | 1) >> 8;
    text = (text & UINT64_C(0x00FF00FF00FF00FF)) * (100 << 16 | 1) >> 16;
    return (text & UINT64_C(0x0000FFFF0000FFFF)) * (UINT64_C(10000) << 32 | 1) >> 32;
}

/* Reads up to 16 digits, eight at a time, and returns their count. */
static unsigned parse_tick(const uint8_t *digits, uint64_t *tick)
{
    uint64_t head = load_le(digits, 8);
    unsigned count = count_digits(head);
    if (count < 8) {
        *tick = count ? value_of_eight_digits(head << 8 * (8 - count)) : 0;
        return count;
    }
    unsigned more = count_digits(load_le(digits + 8, 8));
    uint64_t high = more ? value_of_eight_digits(head << 8 * (8 - more)) : 0;
    *tick = high * 100000000 + value_of_eight_digits(load_le(digits + more, 8));
    return 8 + more;
}

/* Times and changes of single bits with short names make up most files. Returns at the first word of another kind. */
static const uint8_t *take_common_words(Changes *changes, const uint8_t *at, const uint8_t *end)
{
    const Ticks ticks = changes->vcd->ticks;
    uint64_t tick = changes->tick, lines = 0;
    Pins levels = changes->levels;
    while (at < end) {
        if ((*at | 1) == '1' && !vcd_is_space(at[1]) && vcd_is_space(at[2])) {
            levels = (levels & changes->short_names[at[1]].kept) | changes->short_names[at[1]].levels[*at & 1];
            at += 2;
        } else if (*at == '#') {
            uint64_t next = 0;
            unsigned count = parse_tick(at + 1, &next);
            if (!vcd_is_space(at[1 + count]) || next <= tick || next > ticks.limit) {
                break;
            }
            sink_put(changes->sink, ticks_time(ticks, tick), levels);
            tick = next;
            at += 1 + count;
        } else if (!vcd_is_space(*at)) {
            break;
        }
        lines += *at++ == '\n';
    }
    changes->tick = tick;
    changes->levels = levels;
    changes->vcd->line += lines;
    return at;
}

/* The text ends with white space. */
static bool take_words(Changes *changes, const uint8_t *at, const uint8_t *end)
{
    while (at < end) {
        if (changes->expectation == EXPECT_CHANGE && changes->has_moment && !changes->beyond_tick) {
            at = take_common_words(changes, at, end);
            if (at == end) {
                break;
            }
        }
        size_t length = 0;
        while (!vcd_is_space(at[length])) {
            length++;
        }
        if (length > 0 && !take_word(changes, at, length)) {
            return false;
        }
        changes->vcd->line += at[length] == '\n';
        at += length + 1;
    }
    return true;
}

/* A last word with nothing after it may have lost its end. */
static void take_last_word(Changes *changes, const uint8_t *word, size_t length)
{
    Reader *reader = changes->reader;
    if (input_was_cancelled(reader->input)) {
        return;
    }
    if (length > 0 && (input_was_cut(reader->input) || !take_word(changes, word, length))) {
        reader->was_cut = true;
    }
    reader->was_cut |= changes->expectation != EXPECT_CHANGE;
}

static bool vcd_read(Reader *reader, Sink *sink, Error *error)
{
    Changes changes = {reader, reader->state, sink, error, .levels = sink->initial};
    index_routes(&changes);
    for (size_t unfinished = 0; !sink->is_stopped;) {
        const uint8_t *bytes = NULL;
        size_t size = input_peek(reader->input, unfinished + 1, &bytes), whole = size;
        if (size == unfinished) {
            take_last_word(&changes, bytes, size);
            break;
        }
        while (whole > unfinished && !vcd_is_space(bytes[whole - 1])) {
            whole--;
        }
        whole = whole > unfinished ? whole : 0;
        if (!take_words(&changes, bytes, bytes + whole)) {
            return false;
        }
        input_skip(reader->input, whole);
        unfinished = size - whole;
        if (unfinished > INPUT_LINE_LIMIT) {
            return READER_FAIL(reader, changes.vcd->line, error, "a word is longer than the limit of %d MB",
                               INPUT_LINE_LIMIT >> 20);
        }
        sink->reached = time_of(&changes);
    }
    sink->reached = time_of(&changes);
    sink_put(sink, sink->reached, changes.levels);
    return true;
}

const Format vcd_format = {
    "VCD",           .probe = vcd_probe, .is_streamed = true, .state_size = sizeof(Vcd), .open = vcd_read_header,
    .read = vcd_read};

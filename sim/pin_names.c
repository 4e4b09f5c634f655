/* Finds a pin by any of the names that datasheets, breakout boards, analysers and RTL give it. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "sim/pinout.h"
#include "sim/support/nearest.h"

enum { NAME_SIZE = 64, MAX_WORDS = 8 };

/* Where a name stands twice, the likelier pin is that of the bus which usually carries the picture, then the first. */
static const PinAlias common_aliases[] = {
    {"pclk", "dotclk dclk pixclk pixelclk pixelclock pxclk pck clk clock"},
    {"d", "db data dat dq"},
    {"cs", "csx csn ncs csb ss ssn nss ssel ce ce0 cs0 chipselect select enable"},
    {"dc", "dcx dcn dnc cd rs a0 commanddata datacommand cmd"},
    {"sck", "sclk scl clk clock scki spiclk spiclock"},
    {"mosi", "sda sdi sdin din si data spidata copi pico sdio"},
    {"miso", "sdo dout so cipo poci"},
    {"wr", "wrx wrn nwr wrb write we"},
    {"rd", "rdx rdn nrd rdb read"},
    {"e", "en enable"},
    {"rw", "rnw rwn"},
    {"scl", "sck sclk"},
    {"hsync", "hs hsd hsyncn"},
    {"vsync", "vs vsd vsyncn"},
    {"de", "den dataenable"},
    {"r", "red dr"},
    {"g", "green dg"},
    {"b", "blue db"},
    {"rst", "reset res resx resn rstn resetn nrst nreset nres rstb grb"},
    {"bl", "blk backlight led leda lite blen bkl"},
    {"te", "fmark tear"},
    {"busy", "bsy"},
    {NULL},
};

/* Words that say whose pin it is or which way it points, as in "o_lcd_cs_n". */
static const char leading_words[] = "lcd tft oled epd eink spi i2c rgb vga lvds disp display panel pin o i io out in n";
static const char trailing_words[] = "n b l o i io out in pin";

typedef struct {
    PinMatch *matches;
    size_t count;
} Matches;

static bool list_has(const char *list, const char *word, size_t length)
{
    while (*list) {
        size_t item_length = strcspn(list, " ");
        if (item_length == length && memcmp(list, word, length) == 0) {
            return true;
        }
        list += item_length + (list[item_length] == ' ');
    }
    return false;
}

/* A name as lower-case letters and digits, and where its punctuation divided it. */
typedef struct {
    char letters[NAME_SIZE];
    size_t starts[MAX_WORDS + 1];
    size_t word_count;
} Words;

static Words split_name(const char *name)
{
    Words words = {0};
    size_t length = 0;
    for (bool in_word = false; *name && length + 1 < NAME_SIZE; name++) {
        bool is_letter = isalnum((unsigned char)*name);
        if (is_letter && !in_word && words.word_count < MAX_WORDS) {
            words.starts[words.word_count++] = length;
        }
        if (is_letter) {
            words.letters[length++] = (char)tolower((unsigned char)*name);
        }
        in_word = is_letter;
    }
    words.starts[words.word_count] = length;
    return words;
}

static void add_match(Matches *found, const PinSpec *pin, int line)
{
    int lines = (int)pins_count(pin->mask);
    if (line >= 0 && (lines == 1 || line >= lines)) {
        return;
    }
    PinMatch match = {pin, line < 0 ? pin->mask : pins_scatter(1U << line, pin->mask), line};
    for (size_t i = 0; i < found->count; i++) {
        if (found->matches[i].mask == match.mask) {
            return;
        }
    }
    if (found->count < PINOUT_MAX_MATCHES) {
        found->matches[found->count++] = match;
    }
}

static void match_aliases(const Pinout *pinout, const PinAlias *aliases, Pins among, const char *name, size_t length,
                          int line, Matches *found)
{
    for (; aliases->pin; aliases++) {
        for (size_t i = 0; i < pinout->count; i++) {
            if (pinout->pins[i].mask & among && strcmp(pinout->pins[i].name, aliases->pin) == 0 &&
                list_has(aliases->names, name, length)) {
                add_match(found, &pinout->pins[i], line);
            }
        }
    }
}

static void match_base(const Pinout *pinout, const char *name, size_t length, int line, Matches *found)
{
    for (size_t i = 0; i < pinout->count; i++) {
        if (list_has(split_name(pinout->pins[i].name).letters, name, length)) {
            add_match(found, &pinout->pins[i], line);
        }
    }
    match_aliases(pinout, common_aliases, pinout->picture_pins, name, length, line, found);
    match_aliases(pinout, common_aliases, ~pinout->picture_pins, name, length, line, found);
    for (size_t i = 0; i < pinout->alias_count; i++) {
        match_aliases(pinout, pinout->aliases[i], ~(Pins)0, name, length, line, found);
    }
}

static void match_letters(const Pinout *pinout, const char *name, size_t length, Matches *found)
{
    match_base(pinout, name, length, -1, found);
    size_t base = length;
    int line = 0;
    for (int weight = 1; base > 1 && weight <= 10 && isdigit((unsigned char)name[base - 1]); weight *= 10) {
        line += (name[--base] - '0') * weight;
    }
    if (base < length) {
        match_base(pinout, name, base, line, found);
    }
}

static bool word_is_among(const Words *words, size_t index, const char *list)
{
    return list_has(list, words->letters + words->starts[index], words->starts[index + 1] - words->starts[index]);
}

size_t pinout_match_all(const Pinout *pinout, const char *name, PinMatch matches[PINOUT_MAX_MATCHES])
{
    Words words = split_name(name);
    Matches found = {matches, 0};
    for (size_t end = words.word_count; end > 0 && !found.count; end--) {
        for (size_t first = 0; first < end && !found.count; first++) {
            match_letters(pinout, words.letters + words.starts[first], words.starts[end] - words.starts[first], &found);
            if (!word_is_among(&words, first, leading_words)) {
                break;
            }
        }
        if (!word_is_among(&words, end - 1, trailing_words)) {
            break;
        }
    }
    return found.count;
}

bool pinout_match(const Pinout *pinout, const char *name, PinMatch *match, Error *error)
{
    PinMatch matches[PINOUT_MAX_MATCHES];
    if (pinout_match_all(pinout, name, matches)) {
        *match = matches[0];
        return true;
    }
    if (error) {
        Nearest nearest = {.wanted = name};
        for (size_t i = 0; i < pinout->count; i++) {
            nearest_offer(&nearest, pinout->pins[i].name);
        }
        nearest_error(&nearest, "pin", error);
        error_append(error, " On this bus the panel has:");
        for (size_t i = 0; i < pinout->count; i++) {
            error_append(error, " %s", pinout->pins[i].name);
        }
    }
    return false;
}

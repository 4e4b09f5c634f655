/* The SOURCE of --map PIN=SOURCE, read and written. */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sim/support/nearest.h"
#include "traces/wiring/wiring.h"

enum { LISTED_SIGNALS_MAX = 24, SOURCE_MAX = 256 };

typedef struct {
    const Signal *signal, *rival;
} Found;

static bool is_separator(char letter)
{
    return letter == '.' || letter == '/' || letter == '|';
}

/* Each tool has its own mark between scopes. */
static bool is_same_path(const char *a, const char *b)
{
    while (*a && (tolower((unsigned char)*a) == tolower((unsigned char)*b) || (is_separator(*a) && is_separator(*b)))) {
        a++;
        b++;
    }
    return !*a && !*b;
}

/* 0 if `wanted` does not name the signal; more, the more exactly it does. */
static int fit(const Signal *signal, const char *wanted)
{
    size_t length = strlen(signal->path), wanted_length = strlen(wanted);
    const char *tail = signal->path + length - MIN(length, wanted_length);
    bool is_whole = tail == signal->path;
    if (!is_same_path(tail, wanted) || !(is_whole || is_separator(tail[-1]))) {
        return 0;
    }
    return 1 + (strcmp(tail, wanted) == 0) + 2 * is_whole;
}

static Found find_by_name(const Reader *reader, const char *wanted)
{
    Found found = {0};
    int best = 1;
    for (const Signal *signal = reader->signals; signal < reader->signals + reader->signal_count; signal++) {
        int score = fit(signal, wanted);
        if (score > best || (score == best && !found.signal)) {
            found = (Found){signal};
            best = score;
        } else if (score == best && signal->channel != found.signal->channel) {
            found.rival = signal;
        }
    }
    return found;
}

/* A name; "@3", the third signal; or "3" for "Channel 3" or "D3". */
static Found find_signal(const Reader *reader, const char *wanted)
{
    Found found = find_by_name(reader, wanted);
    const char *digits = wanted + (*wanted == '@');
    if (found.signal || !*digits || digits[strspn(digits, "0123456789")]) {
        return found;
    }
    unsigned long number = strtoul(digits, NULL, 10);
    for (const Signal *signal = reader->signals; signal < reader->signals + reader->signal_count; signal++) {
        const char *name = signal->name;
        bool is_it = *wanted == '@'
                         ? (size_t)(signal - reader->signals) + 1 == number
                         : is_numbered_name(name) && strtoul(name + strcspn(name, "0123456789"), NULL, 10) == number;
        if (is_it) {
            return (Found){signal};
        }
    }
    return found;
}

static bool require_signal(const Reader *reader, const char *wanted, const Signal **signal, Error *error)
{
    Found found = find_signal(reader, wanted);
    *signal = found.signal;
    if (found.rival) {
        return READER_FAIL(reader, 0, error, "--map: '%s' is ambiguous; say '%s' or '%s'", wanted,
                           source_label(reader, (Source){found.signal, WHOLE_SIGNAL}).text,
                           source_label(reader, (Source){found.rival, WHOLE_SIGNAL}).text);
    }
    if (!found.signal) {
        Nearest nearest = {.wanted = wanted};
        for (size_t i = 0; i < reader->signal_count; i++) {
            nearest_offer(&nearest, strchr(wanted, '.') ? reader->signals[i].path : reader->signals[i].name);
        }
        nearest_error(&nearest, "signal", error);
        error_prefix(error, "%s: --map: ", input_name(reader->input));
        error_append(error, " ");
        list_signals(reader, error);
        return false;
    }
    return true;
}

/* The bits that a SOURCE stands for, the lowest first. */
typedef struct {
    Source bits[PIN_BITS];
    unsigned count;
    const Signal *whole; /* instead, if it is all of one signal */
} Selection;

/* "bus[3]" or "bus[7:4]", in the numbers that the bus was declared with. */
static bool select_bits(const Reader *reader, char *text, char *bracket, Selection *selection, Error *error)
{
    char *end = NULL;
    long left = strtol(bracket + 1, &end, 10), right = *end == ':' ? strtol(end + 1, &end, 10) : left;
    const Signal *signal = NULL;
    *bracket = 0;
    if (!require_signal(reader, text, &signal, error)) {
        return false;
    }
    if (end == bracket + 1 || strcmp(end, "]") != 0 || MIN(left, right) < MIN(signal->left, signal->right) ||
        MAX(left, right) > MAX(signal->left, signal->right)) {
        return READER_FAIL(reader, 0, error, "--map: '%s[%s' is not among the bits of %s[%d:%d]", text, bracket + 1,
                           text, signal->left, signal->right);
    }
    for (long i = 0; i <= labs(left - right); i++) {
        unsigned bit = (unsigned)labs((left > right ? right + i : right - i) - signal->right);
        if (bit >= PIN_BITS) {
            return READER_FAIL(reader, 0, error, "--map: only the lowest %d bits of '%s' can be used", PIN_BITS, text);
        }
        selection->bits[selection->count++] = (Source){signal, bit};
    }
    return true;
}

/* "D0..D7": the signals from one to the other, in the file's order. */
static bool select_run(const Reader *reader, char *text, char *dots, Selection *selection, Error *error)
{
    const Signal *first = NULL, *last = NULL;
    *dots = 0;
    if (!require_signal(reader, text, &first, error) || !require_signal(reader, dots + 2, &last, error)) {
        return false;
    }
    for (long i = 0; i <= labs(last - first) && i < PIN_BITS; i++) {
        selection->bits[selection->count++] = (Source){last > first ? first + i : first - i};
    }
    return true;
}

static bool select_source(const Reader *reader, const char *source, Selection *selection, Error *error)
{
    char text[SOURCE_MAX];
    snprintf(text, sizeof text, "%s", source);
    char *bracket = strrchr(text, '['), *dots = strstr(text, "..");
    if ((!bracket && !dots) || find_signal(reader, text).signal) {
        return require_signal(reader, text, &selection->whole, error);
    }
    return dots && (!bracket || dots < bracket) ? select_run(reader, text, dots, selection, error)
                                                : select_bits(reader, text, bracket, selection, error);
}

bool wire_from_map(Wirer *wirer, const Wire *wire, Error *error)
{
    const Reader *reader = wirer->reader;
    const PinMatch *pin = &wire->pin;
    if (strcasecmp(wire->source, "none") == 0 && !find_signal(reader, wire->source).signal) {
        return true;
    }
    bool is_inverted = (*wire->source == '!' || *wire->source == '~') && !find_signal(reader, wire->source).signal;
    Selection selection = {0};
    if (!select_source(reader, wire->source + is_inverted, &selection, error)) {
        return false;
    }
    unsigned width = selection.whole ? selection.whole->width : selection.count;
    wirer->settled &= ~pin->mask;
    if (pins_count(pin->mask) == 1) {
        wirer_connect(
            wirer, pin->mask,
            (Source){selection.whole ? selection.whole : selection.bits[0].signal, selection.bits[0].bit, is_inverted});
        return width == 1 || READER_FAIL(reader, 0, error,
                                         "--map: '%s' is %u bits wide, and %s is one pin; pick a bit, "
                                         "as in NAME[0]",
                                         wire->source, width, pin->pin->name);
    }
    if (selection.whole) {
        wirer_connect_whole(wirer, pin->pin, selection.whole, is_inverted);
    }
    for (unsigned i = 0; i < selection.count; i++) {
        selection.bits[i].is_inverted = is_inverted;
        wirer_connect(wirer, pinout_line_for(&wirer->panel->pinout, pin->pin, width, i), selection.bits[i]);
    }
    return true;
}

Label pin_label(const Pinout *pinout, Pins pin)
{
    Label label = {""};
    for (const PinSpec *spec = pinout->pins; spec < pinout->pins + pinout->count && !*label.text; spec++) {
        if (spec->mask & pin) {
            snprintf(label.text, sizeof label.text, spec->mask == pin ? "%s" : "%s%u", spec->name,
                     pins_count(spec->mask & (pin - 1)));
        }
    }
    return label;
}

static bool names_it(const Reader *reader, const char *name, const Signal *signal)
{
    Found found = find_signal(reader, name);
    bool survives_parsing = !strpbrk(name, ",'") && *name != ' ' && strlen(name) < sizeof(Label) - 16;
    return survives_parsing && found.signal && !found.rival && found.signal->channel == signal->channel;
}

Label source_label(const Reader *reader, Source source)
{
    const Signal *signal = source.signal;
    char number[32];
    snprintf(number, sizeof number, "@%td", signal - reader->signals + 1);
    const char *name = names_it(reader, signal->name, signal)   ? signal->name
                       : names_it(reader, signal->path, signal) ? signal->path
                                                                : number;
    Label label;
    int index = signal->right + (signal->left < signal->right ? -1 : 1) * (int)source.bit;
    snprintf(label.text, sizeof label.text, signal->width == 1 || source.bit == WHOLE_SIGNAL ? "%s%s" : "%s%s[%d]",
             source.is_inverted ? "!" : "", name, index);
    return label;
}

/* Whether the bus that `pins` starts with is driven by all of one signal, in order. */
static Pins whole_bus_at(const Capture *capture, Pins pins, const PinSpec **bus)
{
    const Pinout *pinout = &capture->panel->pinout;
    const Source *sources = capture->harness.sources, *first = &sources[__builtin_ctzll(pins)];
    for (*bus = pinout->pins; *bus < pinout->pins + pinout->count; ++*bus) {
        Pins lines = (*bus)->mask & pins;
        bool is_whole = lines & pins & -pins && first->signal->width > 1 && pins_count(lines) == first->signal->width;
        for (unsigned bit = 0; is_whole && bit < first->signal->width; bit++) {
            Pins line = pinout_line_for(pinout, *bus, first->signal->width, bit) & lines;
            is_whole = line && sources[__builtin_ctzll(line)].signal == first->signal &&
                       sources[__builtin_ctzll(line)].bit == bit;
        }
        if (is_whole) {
            return lines;
        }
    }
    return 0;
}

void write_map(const Capture *capture, Pins pins, char *text, size_t size)
{
    size_t used = 0;
    while (pins && used < size) {
        const PinSpec *bus = NULL;
        Pins whole = whole_bus_at(capture, pins, &bus), pin = pins & -pins;
        Source source = capture->harness.sources[__builtin_ctzll(pins)];
        source.bit = whole ? WHOLE_SIGNAL : source.bit;
        Label name = pin_label(&capture->panel->pinout, pin);
        pins &= ~(whole | pin);
        used += (size_t)snprintf(text + used, size - used, "%s%s=%s%s", used ? "," : "'", whole ? bus->name : name.text,
                                 source_label(capture->header, source).text, pins ? "" : "'");
    }
}

void list_signals(const Reader *reader, Error *error)
{
    error_append(error, "The capture has: ");
    for (size_t i = 0; i < MIN(reader->signal_count, LISTED_SIGNALS_MAX); i++) {
        error_append(error, "%s%.30s", i ? ", " : "",
                     source_label(reader, (Source){&reader->signals[i], WHOLE_SIGNAL}).text);
    }
    if (reader->signal_count > LISTED_SIGNALS_MAX) {
        error_append(error, " and %zu more, which 'panelsim info' lists", reader->signal_count - LISTED_SIGNALS_MAX);
    }
}

/* Pins by name. A simulator's dump has many a "clk" and "data", so the names are weighed against each other. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "traces/wiring/wiring.h"

typedef enum { NAME_VAGUE, NAME_PLAIN, NAME_OF_DISPLAY } NameQuality;

/* A signal that could be a pin. The weights are in the order in which they count. */
typedef struct {
    const Signal *signal;
    PinMatch match;
    int scope_support; /* pins that have a clear name in its scope */
    int quality;
    int port_support; /* pins of the same bus that have a name of only one meaning */
    int likelihood;   /* among the meanings of the name */
    int shallowness;
} Candidate;

typedef struct {
    Candidate *all;
    size_t count;
    Pins sure;
} Candidates;

static bool is_among(const char *name, size_t length, const char *const *words)
{
    while (*words && (strlen(*words) != length || strncasecmp(name, *words, length) != 0)) {
        words++;
    }
    return *words;
}

bool is_numbered_name(const char *name)
{
    static const char *const prefixes[] = {"",   "d",  "ch", "chan", "channel", "dio",   "din",     "gp", "gpio",
                                           "io", "in", "p",  "pin",  "probe",   "logic", "digital", NULL};
    size_t length = strcspn(name, " _-0123456789");
    const char *digits = name + length + strspn(name + length, " _-");
    return is_among(name, length, prefixes) && *digits && !digits[strspn(digits, "0123456789")];
}

static NameQuality quality_of(const char *name)
{
    static const char *const vague[] = {"clk", "clock",  "data",  "dat",    "din", "dout", "d",
                                        "en",  "enable", "e",     "select", "cmd", "read", "write",
                                        "we",  "led",    "reset", "rst",    "a0",  "ce",   NULL};
    static const char *const plain[] = {"i", "o", "n", "in", "out", "io", NULL};
    static const char *const of_display[] = {"lcd", "tft",     "oled",  "epd", "eink", "disp",
                                             "vga", "display", "panel", "spi", "rgb",  NULL};
    NameQuality quality = NAME_VAGUE;
    for (size_t length = 0; *name; name += MAX(length, 1)) {
        for (length = 0; isalnum((unsigned char)name[length]);) {
            length++;
        }
        if (is_among(name, length, of_display)) {
            return NAME_OF_DISPLAY;
        }
        if (length > 0 && !is_among(name, length, vague) && !is_among(name, length, plain)) {
            quality = NAME_PLAIN;
        }
    }
    return quality;
}

/* FPGA tools put the path into the name. */
static const char *match_name(const Pinout *pinout, const char *name, PinMatch *matches, size_t *count)
{
    *count = pinout_match_all(pinout, name, matches);
    const char *last = name + strlen(name);
    while (last > name && !strchr("/|.", last[-1])) {
        last--;
    }
    if (*count > 0 || last == name) {
        return name;
    }
    *count = pinout_match_all(pinout, last, matches);
    return last;
}

static bool can_be(const Signal *signal, const PinMatch *match)
{
    if (is_numbered_name(signal->name) && match->line < 0) {
        return false; /* an analyser's D0 is not the D0 that some modules call their clock */
    }
    return (signal->width == 1) == (pins_count(match->mask) == 1) && signal->width <= 32;
}

static bool add_candidates(Candidates *candidates, const Pinout *pinout, const Signal *signal)
{
    PinMatch matches[PINOUT_MAX_MATCHES];
    size_t count = 0, first = candidates->count;
    const char *name = match_name(pinout, signal->name, matches, &count);
    for (size_t i = 0; i < count; i++) {
        if (!can_be(signal, &matches[i])) {
            continue;
        }
        if ((candidates->count & (candidates->count - 1)) == 0) {
            Candidate *larger = realloc(candidates->all, MAX(2 * candidates->count, 1) * sizeof *larger);
            if (!larger) {
                return false;
            }
            candidates->all = larger;
        }
        Candidate candidate = {signal, matches[i], .quality = (int)quality_of(name), .likelihood = -(int)i};
        for (const char *at = signal->path; at < signal->name; at++) {
            candidate.shallowness -= *at == '.';
        }
        candidates->all[candidates->count++] = candidate;
    }
    if (candidates->count == first + 1 && !is_numbered_name(name)) {
        Pins pin = candidates->all[first].match.pin->mask;
        candidates->sure |= pin & -pin;
    }
    return true;
}

static int compare_scopes(const void *left, const void *right)
{
    const Signal *a = ((const Candidate *)left)->signal, *b = ((const Candidate *)right)->signal;
    ptrdiff_t length = a->name - a->path, difference = length - (b->name - b->path);
    return difference ? (int)difference : memcmp(a->path, b->path, (size_t)length);
}

static void weigh(Candidates *candidates, const panelsim *panel)
{
    qsort(candidates->all, candidates->count, sizeof(Candidate), compare_scopes);
    Candidate *end = candidates->all + candidates->count;
    for (Candidate *first = candidates->all, *next = first; first < end; first = next) {
        Pins clear = 0;
        for (; next < end && compare_scopes(first, next) == 0; next++) {
            Pins pin = next->match.pin->mask;
            clear |= next->quality > NAME_VAGUE && next->likelihood == 0 ? pin & -pin : 0;
        }
        for (Candidate *candidate = first; candidate < next; candidate++) {
            candidate->scope_support = (int)pins_count(clear);
            for (const Port *port = panel->ports; port < panel->ports + BUS_ROLE_COUNT; port++) {
                if (port->spec && port->spec->pins & candidate->match.mask) {
                    int support = (int)pins_count(port->spec->pins & candidates->sure);
                    candidate->port_support = MAX(candidate->port_support, support);
                }
            }
        }
    }
}

static int compare_weights(const Candidate *a, const Candidate *b)
{
    const int differences[] = {b->scope_support - a->scope_support, b->quality - a->quality,
                               b->port_support - a->port_support, b->likelihood - a->likelihood,
                               b->shallowness - a->shallowness};
    for (size_t i = 0; i < COUNT_OF(differences); i++) {
        if (differences[i]) {
            return differences[i];
        }
    }
    return 0;
}

static int compare_candidates(const void *left, const void *right)
{
    const Candidate *a = left, *b = right;
    int order = compare_weights(a, b);
    return order ? order : (int)(a->signal - b->signal);
}

/* Two buses may share lines, as d and r do on the ST7789V2. */
static bool is_a_line_of(const Pinout *pinout, const Signal *signal, const PinSpec *pin)
{
    PinMatch matches[PINOUT_MAX_MATCHES];
    size_t count = 0;
    match_name(pinout, signal->name, matches, &count);
    return signal->width == 1 && count > 0 && matches[0].pin == pin;
}

/* Lines that come one by one and start at 0, as in r0 to r5, are placed as a vector of that width would be. */
static void place_split_buses(Wirer *wirer)
{
    const Pinout *pinout = &wirer->panel->pinout;
    Harness *harness = wirer->harness;
    for (const PinSpec *pin = pinout->pins; pin < pinout->pins + pinout->count; pin++) {
        Pins wired = harness->wired & pin->mask;
        unsigned first = (unsigned)__builtin_ctzll(pin->mask), width = pins_count(wired);
        if (width > 1 && wired == PIN_RANGE(first, width) && !(pin->mask & wirer->settled) &&
            is_a_line_of(pinout, harness->sources[first].signal, pin)) {
            Harness before = *harness;
            harness->wired &= ~wired;
            for (unsigned bit = 0; bit < width; bit++) {
                wirer_connect(wirer, pinout_line_for(pinout, pin, width, bit), before.sources[first + bit]);
            }
        }
    }
}

static void note_rival(Wirer *wirer, const Candidate *chosen, const Candidate *end)
{
    for (const Candidate *rival = chosen + 1; rival < end && compare_weights(chosen, rival) == 0; rival++) {
        if (rival->match.mask == chosen->match.mask && !wirer_uses(wirer, rival->signal)) {
            wirer_note(wirer, "%s is ambiguous: '%s' is used, but '%s' has as good a name; --map can choose",
                       chosen->match.pin->name,
                       source_label(wirer->reader, (Source){chosen->signal, WHOLE_SIGNAL}).text,
                       source_label(wirer->reader, (Source){rival->signal, WHOLE_SIGNAL}).text);
            return;
        }
    }
}

static void assign(Wirer *wirer, const Candidates *candidates)
{
    const Candidate *end = candidates->all + candidates->count;
    for (const Candidate *candidate = candidates->all; candidate < end; candidate++) {
        const PinMatch *match = &candidate->match;
        bool is_stray = candidate->quality == NAME_VAGUE && candidate->scope_support < candidates->all->scope_support;
        if (is_stray || match->mask & (wirer->harness->wired | wirer->settled) ||
            wirer_uses(wirer, candidate->signal)) {
            continue;
        }
        if (candidate->signal->width == 1) {
            wirer_connect(wirer, match->mask, (Source){candidate->signal});
        } else {
            wirer_connect_whole(wirer, match->pin, candidate->signal, false);
        }
        note_rival(wirer, candidate, end);
    }
}

bool wire_by_name(Wirer *wirer, Error *error)
{
    const Reader *reader = wirer->reader;
    Candidates candidates = {0};
    bool has_memory = true;
    for (size_t i = 0; i < reader->signal_count && has_memory; i++) {
        has_memory = add_candidates(&candidates, &wirer->panel->pinout, &reader->signals[i]);
    }
    if (has_memory && candidates.all) {
        weigh(&candidates, wirer->panel);
        qsort(candidates.all, candidates.count, sizeof(Candidate), compare_candidates);
        assign(wirer, &candidates);
        place_split_buses(wirer);
    }
    free(candidates.all);
    return has_memory || READER_FAIL(reader, 0, error, "out of memory");
}

/* The pins that one panel has with its chosen buses, and their names. */
#ifndef SIM_PINOUT_H
#define SIM_PINOUT_H

#include "sim/pins.h"
#include "sim/support/error.h"

enum { PINOUT_MAX_PINS = 48, PINOUT_MAX_ALIAS_TABLES = 6, PINOUT_MAX_MATCHES = 4 };

typedef struct {
    PinSpec pins[PINOUT_MAX_PINS];
    size_t count;
    Pins in_use;       /* a bus such as "d" may have more lines than the chosen interface uses */
    Pins picture_pins; /* of the bus that usually carries the picture */
    const PinAlias *aliases[PINOUT_MAX_ALIAS_TABLES];
    size_t alias_count;
} Pinout;

/* What a name stands for: a whole pin or bus, or one line of a bus ("d7", "R[3]"). */
typedef struct {
    const PinSpec *pin;
    Pins mask;
    int line; /* -1 for the whole */
} PinMatch;

/* Adds the pins of `specs` and `aliases` (either may be NULL), and the standard pins among `standard`. */
void pinout_add(Pinout *pinout, const PinSpec *specs, Pins standard, const PinAlias *aliases);
Pins pinout_resting_levels(const Pinout *pinout);

/* Letter case and punctuation do not count, so "/CS", "CS#" and "cs_n" are all cs. Some names can mean several pins
 * ("DCX"); the likeliest comes first. */
size_t pinout_match_all(const Pinout *pinout, const char *name, PinMatch matches[PINOUT_MAX_MATCHES]);
/* The likeliest match. The error names the nearest pin; `error` may be NULL. */
bool pinout_match(const Pinout *pinout, const char *name, PinMatch *match, Error *error);

/* The line that bit `bit` of a source `width` bits wide drives, or 0 if none. A source as wide as the lines in use
 * lands on those; a narrower colour on the high lines; anything else from line 0 up. */
Pins pinout_line_for(const Pinout *pinout, const PinSpec *pin, unsigned width, unsigned bit);

#endif

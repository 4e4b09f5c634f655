/* Times, frequencies and numbers as people write and read them. Independent of the locale. */
#ifndef SIM_SUPPORT_UNITS_H
#define SIM_SUPPORT_UNITS_H

#include "sim/support/error.h"
#include "sim/timebase.h"

/* "120ms", "1.5 s", "2,5us", "0". At most TIME_LIMIT. */
bool parse_time(const char *text, Time *time, Error *error);
/* "40MHz", "2.4 mhz", "400k", "1000000". From 1 Hz to 1 THz. */
bool parse_frequency(const char *text, int64_t *hertz, Error *error);
/* Decimal, with nothing after it. */
bool parse_integer(const char *text, int64_t low, int64_t high, int64_t *value, Error *error);
/* "2A", "0x2a", "2Ah". */
bool parse_hex(const char *text, uint32_t highest, uint32_t *value, Error *error);
bool parse_real(const char *text, double low, double high, double *value, Error *error);

/* Returned by value, so that `time_text(t).text` can stand in an argument list. */
typedef struct {
    char text[32];
} UnitText;

/* Four significant digits in the unit that suits: "10.02 ms", "62.5 MHz". */
UnitText time_text(Time time);
UnitText frequency_text(double hertz);

#endif

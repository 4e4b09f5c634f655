#include "sim/support/units.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* digits * 10^exponent */
typedef struct {
    int64_t digits;
    int exponent;
    bool is_negative;
} Decimal;

typedef struct {
    const char *name;
    int exponent;
    int factor;
} Unit;

static const Unit time_units[] = {
    {"ps", 0, 1}, {"ns", 3, 1}, {"us", 6, 1},    {"\xC2\xB5s", 6, 1}, {"\xCE\xBCs", 6, 1},
    {"ms", 9, 1}, {"s", 12, 1}, {"min", 12, 60}, {"h", 12, 3600},     {NULL},
};

static const Unit frequency_units[] = {
    {"", 0, 1},    {"hz", 0, 1}, {"k", 3, 1},   {"khz", 3, 1}, {"m", 6, 1},
    {"mhz", 6, 1}, {"g", 9, 1},  {"ghz", 9, 1}, {NULL},
};

static const char *skip_blanks(const char *text)
{
    return text + strspn(text, " \t");
}

static const char *scan_exponent(const char *text, Decimal *number)
{
    if (*text != 'e' && *text != 'E') {
        return text;
    }
    if (!isdigit((unsigned char)text[text[1] == '-' || text[1] == '+' ? 2 : 1])) {
        return text;
    }
    char *end = NULL;
    long exponent = strtol(text + 1, &end, 10);
    number->exponent += (int)CLAMP(exponent, -400, 400);
    return end;
}

/* Returns what follows the number, or NULL if there is none. */
static const char *scan_decimal(const char *text, Decimal *number)
{
    const int64_t most_digits = INT64_C(100000000000000);
    text = skip_blanks(text);
    *number = (Decimal){.is_negative = *text == '-'};
    text += *text == '-' || *text == '+';
    bool in_fraction = false;
    bool has_digit = false;
    for (;; text++) {
        if (!in_fraction && (*text == '.' || *text == ',')) {
            in_fraction = true;
        } else if (!isdigit((unsigned char)*text)) {
            break;
        } else if (number->digits < most_digits) {
            number->digits = number->digits * 10 + (*text - '0');
            number->exponent -= in_fraction && number->exponent > -400;
            has_digit = true;
        } else {
            number->exponent += !in_fraction && number->exponent < 400;
        }
    }
    return has_digit ? skip_blanks(scan_exponent(text, number)) : NULL;
}

static const Unit *find_unit(const Unit *units, const char *text)
{
    size_t length = strcspn(text, " \t");
    for (; units->name && !*skip_blanks(text + length); units++) {
        if (strlen(units->name) == length && strncasecmp(units->name, text, length) == 0) {
            return units;
        }
    }
    return NULL;
}

/* Rounded to the nearest; false if it is over `limit`. */
static bool scale(const Decimal *number, const Unit *unit, int64_t limit, int64_t *value)
{
    int64_t scaled = number->digits * unit->factor;
    int exponent = number->exponent + unit->exponent;
    for (; exponent > 0; exponent--) {
        if (scaled > limit / 10) {
            return false;
        }
        scaled *= 10;
    }
    for (; exponent < 0; exponent++) {
        scaled = (scaled + (exponent == -1 ? 5 : 0)) / 10;
    }
    *value = scaled;
    return scaled <= limit;
}

bool parse_time(const char *text, Time *time, Error *error)
{
    Decimal number;
    const char *rest = scan_decimal(text, &number);
    if (rest && !*rest && number.digits == 0) {
        *time = 0;
        return true;
    }
    const Unit *unit = rest ? find_unit(time_units, rest) : NULL;
    if (!unit || number.is_negative) {
        return FAIL(error, "'%.60s' is not a time; write a number and a unit (ns, us, ms or s), such as 120ms", text);
    }
    return scale(&number, unit, TIME_LIMIT, time) || FAIL(error, "'%.60s' is over the limit of 30 days", text);
}

bool parse_frequency(const char *text, int64_t *hertz, Error *error)
{
    Decimal number;
    const char *rest = scan_decimal(text, &number);
    const Unit *unit = rest ? find_unit(frequency_units, rest) : NULL;
    if (!unit || number.is_negative) {
        return FAIL(error, "'%.60s' is not a frequency; write one such as 40MHz or 400kHz", text);
    }
    if (!scale(&number, unit, TIME_S, hertz) || *hertz < 1) {
        return FAIL(error, "the frequency '%.60s' is outside 1 Hz to 1 THz", text);
    }
    return true;
}

bool parse_integer(const char *text, int64_t low, int64_t high, int64_t *value, Error *error)
{
    char *end = NULL;
    errno = 0;
    long long parsed = strtoll(text, &end, 10);
    if (end == text || *skip_blanks(end) || errno || parsed < low || parsed > high) {
        return FAIL(error, "'%.60s' is not a whole number from %" PRId64 " to %" PRId64, text, low, high);
    }
    *value = parsed;
    return true;
}

bool parse_hex(const char *text, uint32_t highest, uint32_t *value, Error *error)
{
    const char *digits = text + (text[0] == '0' && (text[1] | 0x20) == 'x' ? 2 : 0);
    const char *end = digits;
    uint64_t parsed = 0;
    for (; isxdigit((unsigned char)*end) && parsed <= highest; end++) {
        parsed = parsed << 4 | (unsigned)(*end <= '9' ? *end - '0' : (*end | 0x20) - 'a' + 10);
    }
    if (end == digits || parsed > highest || end[(*end | 0x20) == 'h']) {
        return FAIL(error, "'%.60s' is not a hex number from 00 to %X", text, highest);
    }
    *value = (uint32_t)parsed;
    return true;
}

static double decimal_value(const Decimal *number)
{
    double power = 1;
    for (int i = abs(number->exponent); i > 0; i--) {
        power *= 10;
    }
    double magnitude = number->exponent < 0 ? (double)number->digits / power : (double)number->digits * power;
    return number->is_negative ? -magnitude : magnitude;
}

bool parse_real(const char *text, double low, double high, double *value, Error *error)
{
    Decimal number;
    const char *rest = scan_decimal(text, &number);
    double parsed = decimal_value(&number);
    if (!rest || *rest || !(parsed >= low && parsed <= high)) {
        return FAIL(error, "'%.60s' is not a number from %g to %g", text, low, high);
    }
    *value = parsed;
    return true;
}

/* Each of `units` is a thousand times the one before. */
static UnitText with_unit(double value, const char *const *units, size_t unit_count)
{
    const char *sign = value < 0 ? "-" : "";
    value = value < 0 ? -value : value;
    size_t unit = 0;
    for (; value >= 999.95 && unit + 1 < unit_count; unit++) {
        value /= 1000;
    }
    int decimals = 3;
    long long divisor = 1000;
    for (; decimals > 0 && value * (double)divisor >= 9999.5; decimals--) {
        divisor /= 10;
    }
    long long digits = value < 1e15 ? (long long)(value * (double)divisor + 0.5) : 999999999999999;
    for (; decimals > 0 && digits % 10 == 0; decimals--) {
        digits /= 10;
        divisor /= 10;
    }
    UnitText out;
    snprintf(out.text, sizeof out.text, "%s%lld%s%.*lld %s", sign, digits / divisor, decimals ? "." : "", decimals,
             digits % divisor, units[unit]);
    return out;
}

UnitText time_text(Time time)
{
    static const char *const units[] = {"ps", "ns", "us", "ms", "s"};
    return time ? with_unit((double)time, units, COUNT_OF(units)) : (UnitText){"0 ns"};
}

UnitText frequency_text(double hertz)
{
    static const char *const units[] = {"Hz", "kHz", "MHz", "GHz"};
    return with_unit(hertz, units, COUNT_OF(units));
}

#include <stdlib.h>

#include "sim/support/nearest.h"
#include "sim/support/text.h"
#include "sim/support/units.h"
#include "testbench/support/fixtures.h"

static const struct {
    const char *text;
    Time time; /* -1 if it is refused */
} times[] = {
    {"120ms", 120 * TIME_MS},
    {"1.5 S", 1500 * TIME_MS},
    {"2,5us", 2500 * TIME_NS},
    {"3\xC2\xB5s", 3 * TIME_US},
    {"1e-3s", TIME_MS},
    {"0.0005ns", 1},
    {"0", 0},
    {"720h", TIME_LIMIT},
    {"721h", -1},
    {"120", -1},
    {"-1ms", -1},
    {"1ms 2", -1},
    {"99999999999999999999999999s", -1},
    {"1e999999999999s", -1},
    {"", -1},
};

TEST_EACH(times_are_read_as_people_write_them, COUNT_OF(times))
{
    Time time = -1;
    Error error;
    ck_assert_int_eq(parse_time(times[_i].text, &time, &error) ? time : -1, times[_i].time);
}
END_TEST

TEST(frequencies_and_hex)
{
    Error error;
    int64_t hertz = 0;
    uint32_t value = 0;
    ck_assert(parse_frequency("62.5 mhz", &hertz, &error) && hertz == 62500000);
    ck_assert(parse_frequency("400k", &hertz, &error) && hertz == 400000);
    ck_assert(!parse_frequency("0Hz", &hertz, &error) && !parse_frequency("5ms", &hertz, &error));
    ck_assert(parse_hex("0X2a", 0xFF, &value, &error) && value == 42);
    ck_assert(parse_hex("FFh", 0xFF, &value, &error) && value == 255);
    ck_assert(!parse_hex("100", 0xFF, &value, &error) && !parse_hex("0x", 0xFF, &value, &error));
    ck_assert(!parse_hex("5G", 0xFF, &value, &error));
    assert_contains(error.text, "5G");
}
END_TEST

TEST(times_are_printed_with_four_digits)
{
    ck_assert_str_eq(time_text(10020 * TIME_US).text, "10.02 ms");
    ck_assert_str_eq(time_text(120 * TIME_MS).text, "120 ms");
    ck_assert_str_eq(time_text(999999 * TIME_NS).text, "1 ms");
    ck_assert_str_eq(time_text(-1005).text, "-1.005 ns");
    ck_assert_str_eq(frequency_text(62.5e6).text, "62.5 MHz");
}
END_TEST

TEST(a_missing_letter_is_the_likelier_slip)
{
    Nearest nearest = {.wanted = "ST7789-240x24"};
    nearest_offer(&nearest, "st7789-240x280");
    nearest_offer(&nearest, "st7789-240x240");
    nearest_offer(&nearest, "st7789-240x320");
    ck_assert_str_eq(nearest.best, "st7789-240x240");
}
END_TEST

TEST(utf16_becomes_utf8)
{
    /* "a", U+00F6, U+1F600 as a surrogate pair, and a lone surrogate. */
    static const uint8_t big_endian[] = {0xFE, 0xFF, 0, 'a', 0, 0xF6, 0xD8, 0x3D, 0xDE, 0x00, 0xDC, 0x00};
    Error error;
    char *text = text_read_file(scratch_file("text", big_endian, sizeof big_endian), 100, &error);
    ck_assert_str_eq(text, "a\xC3\xB6\xF0\x9F\x98\x80\xEF\xBF\xBD");
    free(text);
    ck_assert_ptr_null(text_read_file(scratch_file("long", big_endian, sizeof big_endian), 11, &error));
    assert_contains(error.text, "limit");
    ck_assert_uint_eq(text_character_length("\xC0\x80"), 0);
    ck_assert_uint_eq(text_character_length("\xE2\x82\xAC"), 3);
}
END_TEST

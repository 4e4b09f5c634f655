/* The arithmetic and the byte stream under the capture readers. The formats are tested through the program. */
#include <stdio.h>

#include "testbench/support/fixtures.h"
#include "traces/readers/csv.h"

TEST(ticks_do_not_drift)
{
    Ticks ticks = ticks_at_rate(24e6);
    ck_assert_int_eq(ticks_time(ticks, 1), 41666);
    ck_assert_int_eq(ticks_time(ticks, 3), 125000);
    ck_assert_int_eq(ticks_time(ticks, UINT64_C(24000000) * 86400), 86400 * TIME_S);
    ck_assert_int_eq(ticks_time(ticks, ticks.limit), TIME_LIMIT);
    ck_assert_int_eq(ticks_time(ticks_of(1, 1000), UINT64_C(5000000000000000000)), 5000 * TIME_S);
}

static const struct {
    const char *text;
    Stamp stamp;
} stamps[] = {
    {"6.684184621", {6, 684184621000}},
    {"7.99999998e-09", {0, 8000}},
    {"1,5E-006", {0, 1500000}},
    {"-0.0020832000000000003", {-1, 997916800000}},
    {"0.9999999999999", {1, 0}},
    {"2.5 us", {0, 2500000}},
    {"1970-01-02T01:00:08.852112100+01:00", {86408, 852112100000}},
};

TEST_EACH(times_are_read_to_the_picosecond, COUNT_OF(stamps))
{
    Stamp stamp;
    ck_assert(stamp_parse(stamps[_i].text, 0, &stamp));
    ck_assert_int_eq(stamp.whole, stamps[_i].stamp.whole);
    ck_assert_int_eq(stamp.trillionths, stamps[_i].stamp.trillionths);
}

static const char *const not_times[] = {"", "-", "NaN", "1e999", "1.2.3", "12 apples", "2024-13-01T00:00:00"};

TEST_EACH(other_text_is_no_time, COUNT_OF(not_times))
{
    Stamp stamp;
    ck_assert(!stamp_parse(not_times[_i], 0, &stamp));
}

TEST(cells_lose_their_quotes_and_padding)
{
    static Row row;
    char line[] = " a b , \"x, \"\"y\"\"\" ,,1,,";
    row_split(&row, line, ',');
    ck_assert_uint_eq(row.count, 4);
    ck_assert_str_eq(row.cells[0], "a b");
    ck_assert_str_eq(row.cells[1], "x, \"y\"");
    ck_assert_str_eq(row.cells[2], "");
    ck_assert_str_eq(row.cells[3], "1");
}

TEST(rates_are_read_in_every_spelling)
{
    ck_assert_double_eq_tol(reader_parse_rate("1.515151 MHz"), 1515151, 1e-3);
    ck_assert_double_eq(reader_parse_rate("24mHz"), 24e6);
    ck_assert_double_eq(reader_parse_rate(" 2e+06Hz"), 2e6);
    ck_assert_double_eq(reader_parse_rate("0,5 kHz"), 500);
    ck_assert_double_eq(reader_parse_rate("fast"), 0);
}

static ptrdiff_t give_one_byte(void *file, uint8_t *bytes, size_t size, Error *error)
{
    (void)size;
    (void)error;
    return (ptrdiff_t)fread(bytes, 1, 1, file);
}

TEST(lines_survive_arriving_a_byte_at_a_time)
{
    char utf16[] = "\xFF\xFE\xB5\0\r\0\n\0\r\0z\0";
    FILE *file = fmemopen(utf16, sizeof utf16 - 1, "r");
    Error error;
    Input *input = input_from_source("trickle", give_one_byte, file, &error);
    ck_assert_str_eq(input_line(input, NULL), "\xC2\xB5");
    ck_assert_str_eq(input_line(input, NULL), "");
    ck_assert_str_eq(input_line(input, NULL), "z");
    ck_assert(!input_line_was_ended(input));
    ck_assert_uint_eq(input_line_number(input), 3);
    ck_assert_ptr_null(input_line(input, NULL));
    input_close(input);
    fclose(file);
}

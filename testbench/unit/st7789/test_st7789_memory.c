/* Addressing, the colour codings of 8.8, and reading the memory back. */
#include "sim/host/host.h"
#include "sim/support/random.h"
#include "testbench/unit/st7789/driver.h"

static uint32_t stored(panelsim *panel, int x, int y)
{
    return pixel_at(panel, PANELSIM_VIEW_RAM, x, y) & BITS_666;
}

TEST_EACH(madctl_places_a_window_in_each_of_eight_directions, 16)
{
    enum { WIDTH = 21, HEIGHT = 13, COLUMN = 5, ROW = 9 };
    const unsigned order = (unsigned)_i % 8 << 5;
    panelsim *panel = st7789_lit(TALL, NULL);
    panel->use_avx2 &= _i / 8;
    uint8_t bytes[HEIGHT][WIDTH][2];
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
        bytes[i / WIDTH][i % WIDTH][0] = (uint8_t)(i / WIDTH << 3);
        bytes[i / WIDTH][i % WIDTH][1] = (uint8_t)(i % WIDTH);
    }
    COMMAND(panel, MADCTL, (uint8_t)order);
    st7789_set_window(panel, COLUMN, ROW, WIDTH, HEIGHT);
    assert_ok(panelsim_command(panel, RAMWR, bytes, sizeof bytes));
    const uint32_t *glass = st7789_glass(panel);
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
        const int across = order & MADCTL_MV ? ROW + i / WIDTH : COLUMN + i % WIDTH;
        const int down = order & MADCTL_MV ? COLUMN + i % WIDTH : ROW + i / WIDTH;
        const int x = order & MADCTL_MX ? COLUMNS - 1 - across : across;
        const int y = order & MADCTL_MY ? ROWS - 1 - down : down;
        ck_assert_uint_eq(glass[y * COLUMNS + x] & BITS_565, (uint32_t)(i / WIDTH << 19 | i % WIDTH << 3));
    }
    panelsim_destroy(panel);
}
END_TEST

/* Two pixels: red 101101, green 011010 and blue 110011, then the complement of each. */
enum { FIRST = 0xB468CC, SECOND = 0x489430 };

static const struct {
    const char *bus;
    uint8_t colmod, ramctrl;
    size_t count;
    uint32_t words[6];
} codings[] = {
    {"spi4", 0x53, 0xF0, 3, {0xB6, 0xC4, 0x93}},
    {"spi3", 0x55, 0xF0, 4, {0xB3, 0x59, 0x4C, 0xA6}},
    {"spi4", 0x67, 0xF0, 6, {0xB7, 0x6B, 0xCF, 0x48, 0x94, 0x30}},
    {"8080-8", 0x55, 0xF8, 4, {0x59, 0xB3, 0xA6, 0x4C}},
    {"8080-8-ii", 0x66, 0xF0, 6, {0xB4, 0x68, 0xCC, 0x48, 0x94, 0x30}},
    {"8080-9", 0x55, 0xF0, 4, {0xB3, 0x59, 0x4C, 0xA6}},
    {"8080-9", 0x66, 0xF0, 4, {0x16B, 0x0B3, 0x094, 0x14C}},
    {"8080-9", 0x66, 0xF1, 6, {0xB4, 0x68, 0xCC, 0x48, 0x94, 0x30}},
    {"8080-9-ii", 0x55, 0xF0, 4, {0x166, 0x0B2, 0x098, 0x14C}},
    {"8080-16", 0x53, 0xF0, 2, {0x0B6C, 0x0493}},
    {"8080-16-ii", 0x55, 0xF8, 2, {0xB359, 0x4CA6}},
    {"8080-16", 0x66, 0xF0, 3, {0xB468, 0xCC48, 0x9430}},
    {"8080-16", 0x66, 0xF1, 4, {0xB468, 0xCC00, 0x4894, 0x3000}},
    {"8080-16", 0x66, 0xF2, 4, {0xB5AC, 0xC000, 0x4A53, 0x0000}},
    {"8080-16", 0x66, 0xF3, 4, {0x0002, 0xD6B3, 0x0001, 0x294C}},
    {"8080-18", 0x55, 0xF0, 2, {0xB359, 0x4CA6}},
    {"8080-18-ii", 0x66, 0xF0, 2, {0x2D6B3, 0x1294C}},
};

static uint32_t bits_of(uint8_t colmod)
{
    return colmod == 0x53 ? BITS_444 : colmod == 0x55 ? BITS_565 : BITS_666;
}

TEST_EACH(bus_words_carry_pixels_as_each_coding_says, COUNT_OF(codings))
{
    const uint32_t bits = bits_of(codings[_i].colmod);
    panelsim *panel = st7789_lit(TALL, codings[_i].bus);
    COMMAND(panel, COLMOD, codings[_i].colmod);
    COMMAND(panel, RAMCTRL, 0x00, codings[_i].ramctrl);
    COMMAND(panel, RAMWR);
    assert_ok(host_send_words(panel, codings[_i].words, codings[_i].count));
    ck_assert_uint_eq(stored(panel, 0, 0) & bits, FIRST & bits);
    ck_assert_uint_eq(stored(panel, 1, 0) & bits, SECOND & bits);
    panelsim_destroy(panel);
}
END_TEST

/* Every bus, then two lanes; each with 12 bits, 16 bits in both byte orders, and 18 bits in the four packings. */
TEST_EACH(a_picture_arrives_and_reads_back_in_every_format, (BUS_COUNT + 1) * 7)
{
    enum { WIDTH = 11, HEIGHT = 3, COUNT = WIDTH * HEIGHT };
    static const uint8_t formats[7][2] = {{0x53, 0}, {0x55, 0}, {0x55, RAMCTRL_ENDIAN}, {0x66, 0}, {0x66, 1},
                                          {0x66, 2}, {0x66, 3}};
    const uint8_t *format = formats[_i % 7];
    const bool has_two_lanes = _i / 7 == BUS_COUNT;
    panelsim *panel = st7789_lit(TALL, has_two_lanes ? "spi3" : st7789_bus_names[_i / 7]);
    Random random = {(uint64_t)_i};
    uint32_t pixels[COUNT];
    for (size_t i = 0; i < COUNT; i++) {
        pixels[i] = random_below(&random, 1 << 24);
    }
    COMMAND(panel, SPI2EN, has_two_lanes ? SPI_TWO_LANES : 0);
    COMMAND(panel, COLMOD, format[0]);
    COMMAND(panel, RAMCTRL, 0x00, format[1]);
    st7789_set_window(panel, 100, 200, WIDTH, HEIGHT);
    COMMAND(panel, RAMWR);
    assert_ok(host_send_picture(panel, &(Picture){WIDTH, HEIGHT, pixels}));
    uint8_t read[COUNT][3];
    COMMAND(panel, RAMRD);
    assert_ok(panelsim_read(panel, read, 3 * (size_t)WIDTH * 2));
    COMMAND(panel, RDMEMC);
    assert_ok(panelsim_read(panel, read[2 * WIDTH], 3 * (size_t)WIDTH));
    for (size_t i = 0; i < COUNT; i++) {
        ck_assert_uint_eq((uint32_t)(read[i][0] << 16 | read[i][1] << 8 | read[i][2]), pixels[i] & bits_of(format[0]));
    }
    panelsim_destroy(panel);
}
END_TEST

TEST_EACH(epf_chooses_the_low_bit_of_red_and_blue, 4)
{
    static const uint32_t widened[] = {0x800400, 0x840404, 0x840400, 0x840404};
    panelsim *panel = st7789_lit(TALL, NULL);
    COMMAND(panel, RAMCTRL, 0x00, (uint8_t)(0xC0 | _i << 4));
    st7789_fill(panel, 0x8020, 1);
    ck_assert_uint_eq(stored(panel, 0, 0), widened[_i]);
    panelsim_destroy(panel);
}
END_TEST

TEST(ramwr_wraps_and_wrmemc_continues_to_the_end)
{
    panelsim *panel = st7789_lit(TALL, NULL);
    st7789_set_window(panel, 10, 20, 2, 1);
    COMMAND(panel, RAMWR, HIGH_LOW(RED_565), HIGH_LOW(RED_565), HIGH_LOW(GREEN_565));
    COMMAND(panel, WRMEMC, HIGH_LOW(BLUE_565), HIGH_LOW(RED_565));
    ck_assert_uint_eq(stored(panel, 10, 20) & BITS_565, 0x00FC00);
    ck_assert_uint_eq(stored(panel, 11, 20) & BITS_565, 0x0000F8);
    panelsim_destroy(panel);
}
END_TEST

TEST(a_window_beyond_the_memory_is_reported_only_when_used_and_loses_those_pixels)
{
    panelsim *panel = st7789_lit(TALL, NULL);
    st7789_set_window(panel, 239, 0, 2, 2);
    assert_lacks(panel, "address-out-of-range");
    COMMAND(panel, RAMWR, HIGH_LOW(RED_565), HIGH_LOW(GREEN_565), HIGH_LOW(BLUE_565));
    ck_assert_uint_eq(stored(panel, 239, 1) & BITS_565, 0x0000F8);
    assert_finds(panel, "address-out-of-range");
    panelsim_destroy(panel);
}
END_TEST

TEST(lcmctrl_reverses_madctl_relative_to_its_default)
{
    panelsim *panel = st7789_lit(TALL, NULL);
    COMMAND(panel, LCMCTRL, 0x2C ^ LCM_BGR ^ LCM_MX);
    st7789_fill(panel, RED_565, 1);
    ck_assert_uint_eq(st7789_glass(panel)[239] & BITS_565, 0x0000F8);
    COMMAND(panel, MADCTL, MADCTL_BGR);
    ck_assert_uint_eq(st7789_glass(panel)[239] & BITS_565, 0xF80000);
    panelsim_destroy(panel);
}
END_TEST

TEST(the_ram_view_dims_what_lies_beside_the_glass)
{
    panelsim *panel = st7789_lit("st7789-135x240", NULL);
    st7789_fill(panel, 0xFFFF, PIXELS);
    ck_assert_uint_eq(pixel_at(panel, PANELSIM_VIEW_RAM, 52, 40), 0xFFFFFF);
    ck_assert_uint_eq(pixel_at(panel, PANELSIM_VIEW_RAM, 186, 279), 0xFFFFFF);
    ck_assert_uint_eq(pixel_at(panel, PANELSIM_VIEW_RAM, 188, 279), 0x7F7F7F);
    ck_assert_uint_eq(pixel_at(panel, PANELSIM_VIEW_RAM, 52, 38), 0x7F7F7F);
    panelsim_destroy(panel);
}
END_TEST

TEST(a_pixel_tells_its_address_and_its_writer)
{
    panelsim *panel = make_panel("st7789-135x240", NULL);
    panel->traces_pixels = true;
    assert_ok(panelsim_start_running(panel));
    st7789_set_window(panel, 60, 57, 4, 4);
    const Time before = panelsim_now(panel);
    st7789_fill(panel, GREEN_565, 16);
    const Time after = panelsim_now(panel);
    COMMAND(panel, VSCSAD, 0, 7);
    assert_ok(panelsim_settle(panel));
    PixelStory story;
    panel->model->explain_pixel(panel->chip, panelsim_now(panel), 9, 11, &story);
    ck_assert(story.has_address && story.ram_x == 61 && story.ram_y == 58);
    ck_assert(story.written_at > before && story.written_at < after);
    ck_assert_str_eq(story.written_by, "RAMWR at column 60, row 57");
    ck_assert_str_eq(story.remark, "scrolled by 7 rows");
    panelsim_destroy(panel);
}
END_TEST

TEST(a_blank_pixel_still_tells_what_lies_behind_it)
{
    panelsim *panel = make_panel("st7789-135x240", NULL);
    panel->traces_pixels = true;
    st7789_set_window(panel, 60, 57, 1, 1);
    COMMAND(panel, RAMWR, 0x00, 0x00, 0xFC);
    PixelStory story;
    panel->model->explain_pixel(panel->chip, panelsim_now(panel), 8, 17, &story);
    ck_assert(story.has_address && story.ram_x == 60 && story.ram_y == 57 && story.stored == 0x0000FF);
    ck_assert_str_eq(story.written_by, "RAMWR at column 60, row 57");
    ck_assert_str_eq(story.remark, "blank: the chip is asleep");
    panelsim_destroy(panel);
}
END_TEST

/* Seeded traffic gives the same memory, frames and findings as pins, as words and in bulk, with either kind of kernel,
 * and whether or not anyone looks. */
#include "sim/support/random.h"
#include "testbench/unit/st7789/driver.h"

enum { SEEDS = 2 * BUS_COUNT, STEPS = 50, MOST_BYTES = 9000 };

static uint8_t pick(Random *random, uint32_t limit)
{
    return (uint8_t)random_below(random, limit);
}

/* Some windows reach beyond the memory, and some writes are too short or too long for theirs. */
static void write_pixels(panelsim *panel, Random *random)
{
    static uint8_t bytes[MOST_BYTES];
    const bool is_wide = pick(random, 4) == 0;
    if (pick(random, 4)) {
        const int column = is_wide ? 0 : pick(random, 230);
        const int row = pick(random, 250);
        const int width = is_wide ? COLUMNS : 1 + pick(random, 60);
        st7789_set_window(panel, column, row, width, 1 + pick(random, 60));
    }
    COMMAND(panel, pick(random, 4) ? RAMWR : WRMEMC);
    for (int piece = pick(random, 3); piece >= 0; piece--) {
        const size_t count = 1 + random_below(random, pick(random, 2) ? MOST_BYTES : 40);
        const uint32_t variety = pick(random, 3) ? 256 : 1;
        for (size_t i = 0; i < count; i++) {
            bytes[i] = pick(random, variety);
        }
        assert_ok(panelsim_data(panel, bytes, count));
    }
}

static void change_setting(panelsim *panel, Random *random)
{
    static const uint8_t switches[] = {INVON,  INVOFF, IDMON, IDMOFF, PTLON,  NORON, DISPOFF,
                                       DISPON, DISPON, SLPIN, SLPOUT, SLPOUT, 0xB6};
    static const uint8_t formats[] = {0x53, 0x55, 0x55, 0x66};
    const uint8_t value = pick(random, 256);
    switch (pick(random, 8)) {
    case 0:
    case 1:
        COMMAND(panel, MADCTL, value);
        break;
    case 2:
        COMMAND(panel, COLMOD, formats[value % COUNT_OF(formats)]);
        break;
    case 3:
        COMMAND(panel, RAMCTRL, 0x00, value);
        break;
    case 4:
        COMMAND(panel, VSCSAD, 0, value);
        break;
    case 5:
        COMMAND(panel, FRCTRL2, value);
        break;
    case 6:
        COMMAND(panel, SPI2EN, value & SPI_TWO_LANES);
        break;
    default:
        COMMAND(panel, switches[value % COUNT_OF(switches)]);
        break;
    }
}

/* Any command with any parameters, which may be too few or too many. */
static void send_any_command(panelsim *panel, Random *random)
{
    const RegisterTable *table = panel->model->tables[0];
    const Register *row = &table->rows[pick(random, (uint32_t)table->count)];
    const uint32_t variety = pick(random, 2) ? 256 : 3;
    uint8_t bytes[REGISTER_MAX_BYTES + 1];
    for (size_t i = 0; i < sizeof bytes; i++) {
        bytes[i] = pick(random, variety);
    }
    const bool reads = row->flags & REGISTER_READ_ONLY;
    const size_t count = pick(random, 4) ? row->length : pick(random, row->length + 2U);
    assert_ok(panelsim_command(panel, row->code, bytes, reads ? 0 : count));
    if (reads) {
        assert_ok(panelsim_read(panel, bytes, 6));
    }
}

/* A short frame on the RGB port or, on a bus without one, a pulse of VSYNC. */
static void send_video(panelsim *panel, Random *random)
{
    enum { LINES = 6 };
    static uint32_t pixels[LINES * COLUMNS];
    for (size_t i = 0; i < COUNT_OF(pixels); i++) {
        pixels[i] = random_below(random, 1 << 24);
    }
    COMMAND(panel, RAMCTRL, pick(random, 256), 0xF0);
    COMMAND(panel, RGBCTRL, pick(random, 256) & (RGB_WO | RGB_ENABLED | RGB_HV), 4, 20);
    if (panel->ports[BUS_VIDEO].spec) {
        assert_ok(
            panelsim_video_frame(panel, &(panelsim_video_mode){7000000, 10, 10, COLUMNS, 38, 2, 2, LINES, 2}, pixels));
    } else {
        assert_ok(panelsim_set_pin(panel, "vsync", 0));
        assert_ok(panelsim_delay(panel, TIME_US));
        assert_ok(panelsim_set_pin(panel, "vsync", 1));
    }
}

static void take_step(panelsim *panel, uint64_t seed, bool is_serial)
{
    Random random = {seed};
    const uint8_t kind = pick(&random, 25);
    if (kind < 10) {
        /* Slow clocks let the scan pass several times during one write. */
        const uint32_t fastest = is_serial ? 60000000 : 15000000;
        assert_ok(panelsim_set_clock(panel, fastest >> pick(&random, 9)));
        write_pixels(panel, &random);
    } else if (kind < 18) {
        change_setting(panel, &random);
    } else if (kind < 22) {
        send_any_command(panel, &random);
    } else if (kind < 23) {
        send_video(panel, &random);
    } else {
        assert_ok(panelsim_delay(panel, random_below(&random, 30000) * TIME_US));
    }
}

TEST_EACH(pins_words_and_bulk_agree, SEEDS)
{
    enum { BULK, SCALAR, WORDS, PINS, UNWATCHED, COUNT };
    static const Level levels[COUNT] = {LEVEL_BULK, LEVEL_BULK, LEVEL_WORDS, LEVEL_PINS, LEVEL_BULK};
    panelsim *panels[COUNT];
    for (size_t i = 0; i < COUNT; i++) {
        panels[i] = st7789_lit(_i / BUS_COUNT % 2 ? "st7789-135x240" : TALL, st7789_bus_names[_i % BUS_COUNT]);
        panels[i]->level = levels[i];
        panels[i]->use_avx2 &= i != SCALAR;
    }
    Random seeds = {(uint64_t)_i};
    for (int step = 1; step <= STEPS; step++) {
        const uint64_t seed = random_next(&seeds);
        for (size_t i = 0; i < COUNT; i++) {
            take_step(panels[i], seed, _i % BUS_COUNT < 4);
        }
        for (size_t i = SCALAR; step % 10 == 0 && i < (step == STEPS ? COUNT : UNWATCHED); i++) {
            assert_panels_agree(panels[BULK], panels[i]);
        }
    }
    for (size_t i = 0; i < COUNT; i++) {
        panelsim_destroy(panels[i]);
    }
}
END_TEST

#include "testbench/unit/bus/mock_chip.h"

#include <stdio.h>

#include "sim/support/random.h"

static void note(Mock *mock, Time now, const char *format, unsigned value)
{
    Random mixer = {mock->digest ^ (uint64_t)now ^ (uint64_t)value << 40 ^ (uint64_t)format[0] << 32};
    mock->digest = random_next(&mixer);
    if (mock->story_length + 16 < sizeof mock->story) {
        mock->story_length += (size_t)snprintf(mock->story + mock->story_length, 16, format, value);
    }
}

static void tick(void *chip, Time now)
{
    Mock *mock = chip;
    mock->digest = mock->digest * 3 + 1;
    timer_set(mock->timer, now < 2 * TIME_MS ? now + 37 * TIME_US : TIME_NEVER);
}

static void command(void *chip, Time now, uint8_t code)
{
    Mock *mock = chip;
    Port *port = &mock->panel->ports[BUS_COMMAND];
    note(mock, now, " [%02X]", code);
    mock->command = code;
    mock->reply_index = 0;
    if (code == MOCK_WRITE_TWO_LANES && port->spec->kind == &serial_bus) {
        serial_use_two_lanes(port, 8);
    }
}

static void data(void *chip, const Burst *burst)
{
    Mock *mock = chip;
    if (burst_time(burst, burst->count - 1) >= mock->timer->due || panel_now(mock->panel) != burst->first) {
        ck_abort_msg("a burst came at the wrong time");
    }
    for (size_t i = 0; i < burst->count; i++) {
        note(mock, burst_time(burst, i), " %02X", burst_word(burst, i));
    }
}

static void word_broken(void *chip, Time now)
{
    note(chip, now, " !", 0);
}

static bool reply(void *chip, Time now, Reply *start)
{
    (void)now;
    uint8_t code = ((Mock *)chip)->command;
    *start = (Reply){code == MOCK_READ ? 8 : code == MOCK_READ_ID, 1, code == MOCK_READ};
    return code == MOCK_READ || code == MOCK_READ_ID || code == MOCK_READ_STATUS;
}

static uint32_t peek(void *chip, Time now)
{
    (void)now;
    const Mock *mock = chip;
    return mock->command == MOCK_READ ? 0x1230 + mock->reply_index : BYTES(0x85, 0x85, 0x52)[mock->reply_index % 3];
}

static void advance(void *chip, Time now)
{
    (void)now;
    ((Mock *)chip)->reply_index++;
}

static uint8_t status(void *chip, Time now)
{
    (void)chip, (void)now;
    return MOCK_STATUS;
}

static bool widen(const void *chip, const uint8_t *bytes, size_t count, bool is_last, Widened *widened)
{
    const Mock *mock = chip;
    const BusSpec *spec = mock->panel->ports[BUS_COMMAND].spec;
    if (mock->command != MOCK_WRITE && mock->command != MOCK_WRITE_TWO_LANES) {
        return false;
    }
    size_t size = pins_count(spec->pins & PINS_DATA) > 16 ? 3 : 2;
    widened->word_count = (count + is_last) / 2;
    widened->bytes_used = MIN(count, 2 * widened->word_count);
    widened->words = memset(widened->room, 0, size * widened->word_count);
    for (size_t i = 0; i < widened->bytes_used; i++) {
        widened->room[i / 2 * size + size - 2 + i % 2] = bytes[i];
    }
    return true;
}

static size_t narrow(const void *chip, const uint32_t *words, size_t count, uint8_t *bytes)
{
    (void)chip, (void)count;
    bytes[0] = (uint8_t)(words[0] >> 8);
    bytes[1] = (uint8_t)words[0];
    return 2;
}

static void write_register(void *chip, Time now, uint8_t address, uint8_t value)
{
    note(chip, now, " %02X", address);
    note(chip, now, "=%02X", value);
    ((Mock *)chip)->registers[address] = value;
}

static uint8_t read_register(void *chip, Time now, uint8_t address)
{
    (void)now;
    return ((Mock *)chip)->registers[address];
}

static const CommandTarget target = {command, data, word_broken, reply, peek, advance, status, NULL, widen, narrow};
static const RegisterTarget registers = {write_register, read_register};

#define CLOCK(cycle, high, low)                                                \
    {                                                                          \
        LIMIT_NS("cycle", cycle), LIMIT_NS("high", high), LIMIT_NS("low", low) \
    }
#define SETUP(nanoseconds) LIMIT_NS("setup", nanoseconds)
#define HOLD(nanoseconds) LIMIT_NS("hold", nanoseconds)

static const SerialTiming serial_timing = {"the mock", CLOCK(16, 7, 7), CLOCK(150, 60, 60), SETUP(15),
                                           HOLD(15),   SETUP(60),       HOLD(65),           LIMIT_NS("high", 40),
                                           SETUP(10),  HOLD(10),        SETUP(7),           HOLD(7)};
static const ParallelTiming parallel_timing = {
    "the mock", CLOCK(66, 15, 15), CLOCK(160, 90, 45), CLOCK(450, 90, 355),  SETUP(15), SETUP(45),
    SETUP(355), HOLD(10),          HOLD(10),           LIMIT_NS("wait", 10), SETUP(0),  HOLD(10),
    SETUP(10),  HOLD(10)};
static const SerialTiming port_timing = {"the mock",
                                         CLOCK(100, 50, 50),
                                         CLOCK(600, 300, 300),
                                         SETUP(50),
                                         HOLD(50),
                                         .cs_high = LIMIT_NS("high", 400),
                                         .data_setup = SETUP(50),
                                         .data_hold = HOLD(50)};

#define SECOND_LANE PIN_WR
#define SERIAL(name, pins, ...)                                                                               \
    {                                                                                                         \
        name, BUS_COMMAND, &serial_bus, PIN_CS | PIN_SCK | PIN_MOSI | (pins), .config = &(const SerialConfig) \
        {                                                                                                     \
            &target, &serial_timing, 40000000, __VA_ARGS__                                                    \
        }                                                                                                     \
    }
#define PARALLEL(name, strobes, lines, ...)                                                \
    {                                                                                      \
        name, BUS_COMMAND, &parallel_bus, PIN_CS | PIN_DC | (strobes) | (lines), data_bus, \
            .config = &(const ParallelConfig)                                              \
        {                                                                                  \
            &target, &parallel_timing, 10000000, .data_lines = (lines), __VA_ARGS__        \
        }                                                                                  \
    }

static const PinSpec data_bus[] = {{"d", PIN_RANGE(0, 18), PIN_BIDIRECTIONAL}, {NULL}};
static const BusSpec buses[] = {
    SERIAL("spi4", PIN_DC, false, PIN_MOSI),
    SERIAL("spi4-ii", PIN_DC | PIN_MISO, false, PIN_MISO),
    SERIAL("spi3", SECOND_LANE, true, PIN_MOSI, SECOND_LANE),
    SERIAL("write-only", PIN_DC, false),
    PARALLEL("8080-8", PIN_WR | PIN_RD, PIN_RANGE(0, 8), .byte_shift = 0),
    PARALLEL("8080-8-cs", PIN_WR | PIN_RD, PIN_RANGE(0, 8), .cs_latches = true),
    PARALLEL("8080-16-ii", PIN_WR | PIN_RD, PIN_RANGE(1, 8) | PIN_RANGE(10, 8), .byte_shift = 0),
    PARALLEL("8080-18-ii", PIN_WR | PIN_RD, PIN_RANGE(0, 18), .byte_shift = 1),
    PARALLEL("6800-8", PIN_E | PIN_RW, PIN_RANGE(0, 8), .is_6800 = true),
    {"registers", BUS_COMMAND, &register_port_bus, PIN_CS | PIN_SCK | PIN_MOSI,
     .config = &(const RegisterPortConfig){&registers, &port_timing, 5000000}},
    {"i2c", BUS_COMMAND, &i2c_bus, PIN_SCL | PIN_SDA,
     .config = &(const I2cConfig){&registers, &i2c_fast_mode_timing, 400000, PIN_SCL, PIN_SDA, MOCK_I2C_ADDRESS}},
    {NULL},
};

static bool create(void *chip, panelsim *panel, Settings *settings)
{
    (void)settings;
    Mock *mock = chip;
    mock->panel = panel;
    mock->timer = panel_add_timer(panel, tick, mock);
    return true;
}

static void power_on(void *chip, Pins levels, bool running)
{
    (void)levels, (void)running;
    tick(chip, 0);
}

static void pins_changed(void *chip, Time now, Pins levels, Pins changed)
{
    (void)now;
    if (changed & levels & PIN_RST) {
        bus_restart(&((Mock *)chip)->panel->ports[BUS_COMMAND]);
    }
}

static void render(void *chip, Time now, panelsim_view view, Picture *picture)
{
    (void)chip, (void)now, (void)view;
    picture->pixels[0] = 0;
}

static const ChipModel mock_model = {.name = "mock",
                                     .state_size = sizeof(Mock),
                                     .largest_glass = {1, 1},
                                     .buses = buses,
                                     .standard_pins = PIN_RST,
                                     .create = create,
                                     .power_on = power_on,
                                     .pins_changed = pins_changed,
                                     .render = render};

panelsim *make_mock(const char *bus)
{
    Error error = {""};
    cJSON *file = cJSON_Parse("{\"format\": 1, \"chip\": \"mock\"}");
    panelsim *panel = panel_create(file, (const ChipModel *const[]){&mock_model, NULL}, bus, &error);
    cJSON_Delete(file);
    ck_assert_msg(panel, "%s", error.text);
    return panel;
}

const char *story_of(panelsim *panel)
{
    const Mock *mock = panel->chip;
    return mock->story + (mock->story_length > 0);
}

const char *message_of(panelsim *panel, const char *id)
{
    for (size_t i = 0, count = panelsim_review(panel); i < count; i++) {
        if (strcmp(panelsim_finding_id(panelsim_finding_at(panel, i)), id) == 0) {
            return panelsim_finding_message(panelsim_finding_at(panel, i));
        }
    }
    return "";
}

const char *finding_ids(panelsim *panel)
{
    static Error ids;
    ids.text[0] = '\0';
    for (size_t i = 0, count = panelsim_review(panel); i < count; i++) {
        error_append(&ids, "%s%s", i ? " " : "", panelsim_finding_id(panelsim_finding_at(panel, i)));
    }
    return ids.text;
}

void assert_mocks_agree(panelsim *a, panelsim *b)
{
    assert_panels_agree(a, b);
    ck_assert_uint_eq(((Mock *)a->chip)->digest, ((Mock *)b->chip)->digest);
    ck_assert_uint_eq(panelsim_inputs(a), panelsim_inputs(b));
}

void draw(Pen *pen, Pins mask, Pins levels, Time hold)
{
    pen_set(pen, mask, levels);
    pen_wait(pen, hold);
}

void draw_bits(Pen *pen, uint32_t bits, unsigned count, Time half)
{
    while (count--) {
        draw(pen, PIN_SCK | PIN_MOSI, bits >> count & 1 ? PIN_MOSI : 0, half);
        draw(pen, PIN_SCK, PIN_SCK, half);
    }
}

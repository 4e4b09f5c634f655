/* The interfaces that the IM straps choose (8.1), with the limits of 7.4.1 to 7.4.3. */
#include "models/st7789/state.h"
#include "sim/bus/decoders.h"

#define SERIAL_LIMITS                                                                                                \
    .write = {LIMIT_NS("TSCYCW", 16), LIMIT_NS("TSHW", 7), LIMIT_NS("TSLW", 7)},                                     \
    .read = {LIMIT_NS("TSCYCR", 150), LIMIT_NS("TSHR", 60), LIMIT_NS("TSLR", 60)}, .cs_setup = LIMIT_NS("TCSS", 15), \
    .cs_hold = LIMIT_NS("TCSH", 15), .cs_setup_read = LIMIT_NS("TCSS", 60), .cs_hold_read = LIMIT_NS("TSCC", 65),    \
    .cs_high = LIMIT_NS("TCHW", 40), .data_setup = LIMIT_NS("TSDS", 7), .data_hold = LIMIT_NS("TSDH", 7)

static const SerialTiming three_line_timing = {"ST7789V2 7.4.2", SERIAL_LIMITS};
static const SerialTiming four_line_timing = {"ST7789V2 7.4.3", SERIAL_LIMITS, .dc_setup = LIMIT_NS("TDCS", 10),
                                              .dc_hold = LIMIT_NS("TDCH", 10)};

static const ParallelTiming parallel_timing = {
    .source = "ST7789V2 7.4.1",
    .write = {LIMIT_NS("TWC", 66), LIMIT_NS("TWRH", 15), LIMIT_NS("TWRL", 15)},
    .read = {LIMIT_NS("TRC", 160), LIMIT_NS("TRDH", 90), LIMIT_NS("TRDL", 45)},
    .read_memory = {LIMIT_NS("TRCFM", 450), LIMIT_NS("TRDHFM", 90), LIMIT_NS("TRDLFM", 355)},
    .cs_setup = LIMIT_NS("TCS", 15),
    .cs_setup_read = LIMIT_NS("TRCS", 45),
    .cs_setup_read_memory = LIMIT_NS("TRCSFM", 355),
    .cs_hold = LIMIT_NS("TCSH", 10),
    .cs_hold_read = LIMIT_NS("TCSH", 10),
    .cs_wait = LIMIT_NS("TCSF", 10),
    .dc_setup = LIMIT_NS("TAST", 0),
    .dc_hold = LIMIT_NS("TAHT", 10),
    .data_setup = LIMIT_NS("TDST", 10),
    .data_hold = LIMIT_NS("TDHT", 10),
};

enum { SERIAL_HERTZ = 40000000, PARALLEL_HERTZ = 10000000 };

/* Interface I answers on its one data pin, and interface II on SDO. */
static const SerialConfig spi4 = {&st7789_target, &four_line_timing, SERIAL_HERTZ, false, PIN_MOSI};
static const SerialConfig spi4_ii = {&st7789_target, &four_line_timing, SERIAL_HERTZ, false, PIN_MISO};
static const SerialConfig spi3 = {&st7789_target, &three_line_timing, SERIAL_HERTZ, true, PIN_MOSI, PIN_WR};
static const SerialConfig spi3_ii = {&st7789_target, &three_line_timing, SERIAL_HERTZ, true, PIN_MISO};

#define PINS_SERIAL (PIN_CS | PIN_SCK | PIN_MOSI)

#define PARALLEL_BUS(name, lines, shift)                                                                   \
    {                                                                                                      \
        name, BUS_COMMAND, &parallel_bus, PIN_CS | PIN_DC | PIN_WR | PIN_RD | (lines), data_pins, NULL,    \
            &(const ParallelConfig)                                                                        \
        {                                                                                                  \
            &st7789_target, &parallel_timing, PARALLEL_HERTZ, .data_lines = (lines), .byte_shift = (shift) \
        }                                                                                                  \
    }

static const PinSpec data_pins[] = {{"d", PIN_RANGE(0, 18), PIN_BIDIRECTIONAL}, {NULL}};

/* On the serial buses the datasheet's DCX is the clock, and its WRX is D/C or the second data lane. A module's header
 * calls that pin DC either way. */
static const PinAlias four_line_aliases[] = {{"dc", "wrx"}, {"sck", "dcx"}, {NULL}};
static const PinAlias three_line_aliases[] = {{"sck", "dcx"}, {"wr", "dc rs mosi2 sda2"}, {NULL}};

const BusSpec st7789_buses[] = {
    {"spi4", BUS_COMMAND, &serial_bus, PINS_SERIAL | PIN_DC, NULL, four_line_aliases, &spi4},
    {"spi4-ii", BUS_COMMAND, &serial_bus, PINS_SERIAL | PIN_DC | PIN_MISO, NULL, four_line_aliases, &spi4_ii},
    {"spi3", BUS_COMMAND, &serial_bus, PINS_SERIAL | PIN_WR, NULL, three_line_aliases, &spi3},
    {"spi3-ii", BUS_COMMAND, &serial_bus, PINS_SERIAL | PIN_MISO, NULL, three_line_aliases, &spi3_ii},
    PARALLEL_BUS("8080-8", PIN_RANGE(0, 8), 0),
    PARALLEL_BUS("8080-9", PIN_RANGE(0, 9), 0),
    PARALLEL_BUS("8080-16", PIN_RANGE(0, 16), 0),
    PARALLEL_BUS("8080-18", PIN_RANGE(0, 18), 0),
    PARALLEL_BUS("8080-8-ii", PIN_RANGE(10, 8), 0),
    PARALLEL_BUS("8080-9-ii", PIN_RANGE(9, 9), 1),
    PARALLEL_BUS("8080-16-ii", PIN_RANGE(10, 8) | PIN_RANGE(1, 8), 0),
    PARALLEL_BUS("8080-18-ii", PIN_RANGE(0, 18), 1),
    {NULL},
};

const PinSpec st7789_pins[] = {
    {"extc", PIN_EXTC, PIN_INPUT, true},
    {"vpp", PIN_VPP, PIN_INPUT, true},
    {"led_pwm", PIN_LED_PWM, PIN_OUTPUT},
    {"led_en", PIN_LED_EN, PIN_OUTPUT},
    {NULL},
};

const PinAlias st7789_aliases[] = {{"led_en", "ledon"}, {NULL}};

static void adopt_parallel_bus(St7789 *chip, const ParallelConfig *config)
{
    const unsigned lines = pins_count(config->data_lines);
    const bool is_series_ii = config->byte_shift || !(config->data_lines & PIN(0));
    const Lanes nine = is_series_ii ? LANES_9_HIGH : LANES_9;
    chip->lanes = lines == 8 ? LANES_8 : lines == 9 ? nine : lines == 16 ? LANES_16 : LANES_18;
    chip->byte_shift = config->byte_shift;
    chip->has_12_bit_pixels = !is_series_ii && lines != 9;
}

bool st7789_adopt_bus(St7789 *chip)
{
    const BusSpec *bus = chip->panel->ports[BUS_COMMAND].spec;
    if (bus->kind == &parallel_bus) {
        adopt_parallel_bus(chip, bus->config);
        return true;
    }
    const SerialConfig *serial = bus->config;
    chip->is_serial = true;
    chip->has_12_bit_pixels = true;
    chip->has_second_lane = serial->second_lane != 0;
    return panel_attach_bus(chip->panel, &st7789_rgb_port) != NULL;
}

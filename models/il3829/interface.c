/* The four buses, and the way of a word from them to the chips that are selected. */
#include <string.h>

#include "models/il3829/commands.h"
#include "models/il3829/diagnosis.h"
#include "models/il3829/playing.h"
#include "models/il3829/sequencer.h"
#include "models/il3829/settings.h"
#include "sim/bus/decoders.h"
#include "sim/common_findings.h"
#include "sim/support/units.h"

enum { STATUS_CHIP_ID = 0x01, STATUS_BUSY = 0x04 };

static bool is_selected(const Controller *chip)
{
    return !(chip->module->pins & chip->select);
}

/* ---- Commands ---- */

static void check_last_command(const Controller *chip, Time now)
{
    const Register *row = chip->registers.current.row;
    if (!row || !registers_expect_more(&chip->registers)) {
        return;
    }
    int count = (int)chip->registers.current.count;
    if (count + ((row->flags & LAST_BYTE_IS_OPTIONAL) != 0) < row->length) {
        panel_report(chip->panel, &common_findings[FINDING_MISSING_PARAMETERS], now,
                     "%s (%02Xh) got %d of its %d bytes (IL3829 %s)", row->name, row->code, count, row->length,
                     row->section);
    }
}

/* Returns why the chip cannot hear the command, or NULL. */
static const char *check_awake(const Controller *chip, Time now, uint8_t code)
{
    if (!(chip->module->pins & PIN_RST)) {
        panel_report(chip->panel, &common_findings[FINDING_HELD_IN_RESET], now,
                     "command %02Xh came while RES# was low (IL3829 6)", code);
        return "in reset";
    }
    if (chip->is_asleep) {
        panel_report(chip->panel, &epaper_findings[FINDING_DEEP_SLEEP], now,
                     "command %02Xh came %s after 10h put the chip into deep sleep, which only RES# ends (IL3829 table "
                     "8-1)",
                     code, time_text(now - chip->asleep_since).text);
        return "in deep sleep";
    }
    return NULL;
}

static void take_command(Controller *chip, Time now, uint8_t code)
{
    check_last_command(chip, now);
    const char *deaf_because = check_awake(chip, now, code);
    if (deaf_because) {
        registers_ignore(&chip->registers, now, code, deaf_because);
        return;
    }
    if (chip->sequencer.is_busy && code != EPD_NOP) {
        panel_report(
            chip->panel, &epaper_findings[FINDING_COMMAND_WHILE_BUSY], now,
            "command %02Xh came %s after BUSY rose, while the chip was %s; IL3829 6 allows none until it falls", code,
            time_text(now - chip->sequencer.busy_since).text, sequencer_stage_name(chip));
    }
    const Register *row = registers_begin(&chip->registers, now, code);
    if (!row) {
        panel_report(chip->panel, &common_findings[FINDING_UNKNOWN_COMMAND], now,
                     "command %02Xh is not in IL3829 table 8-1", code);
    } else if ((row->flags & REGISTER_READ_ONLY) && chip->panel->ports[BUS_COMMAND].spec->kind == &serial_bus) {
        const FindingType *type = &common_findings[FINDING_COMMAND_IGNORED];
        panel_report(chip->panel, type, now, "%s (%02Xh) has no reply on SPI, which can only write (IL3829 7.1.4)",
                     row->name, code);
        panel_advise(chip->panel, type, "read over the 8080 or 6800 bus, or do without the value");
    }
}

static void on_command(void *context, Time now, uint8_t code)
{
    Module *module = context;
    for (int i = 0; i < module->controller_count; i++) {
        if (is_selected(module->controllers[i])) {
            take_command(module->controllers[i], now, code);
        }
    }
}

/* ---- Data ---- */

static void write_ram(Controller *chip, Burst burst)
{
    Banks *ram = &chip->ram;
    registers_count_stream(&chip->registers, burst.words, burst.count);
    chip->awaits_first_update |= chip->tally.ram_bytes == 0;
    chip->tally.ram_bytes += burst.count;
    ram->traces_writes = chip->panel->traces_pixels;
    while (burst.count > 0) {
        size_t limit = burst.count;
        if (!banks_counter_is_inside(ram)) {
            panel_report(chip->panel, &common_findings[FINDING_ADDRESS_OUT_OF_RANGE], burst.first,
                         "a byte was written to X address %d, row %d, and is lost; the RAM ends at %d and %d (IL3829 "
                         "7.2)",
                         ram->x.at, ram->y.at, EPD_ROW_BYTES - 1, EPD_GATES - 1);
        } else if (chip->playing.is_active) {
            playing_before_write(chip, burst.first);
            limit = 1;
        }
        burst_skip(&burst, banks_write(ram, &burst, limit));
    }
}

static void take_data(Controller *chip, const Burst *burst)
{
    const Register *row = chip->registers.current.row;
    if (row && row->code == EPD_WRITE_RAM) {
        write_ram(chip, *burst);
        return;
    }
    for (size_t i = 0; i < burst->count; i++) {
        registers_parameter(&chip->registers, burst_time(burst, i), burst->words[i]);
    }
}

static void on_data(void *context, const Burst *burst)
{
    Module *module = context;
    for (int i = 0; i < module->controller_count; i++) {
        if (is_selected(module->controllers[i])) {
            take_data(module->controllers[i], burst);
        }
    }
}

/* ---- Reads ---- */

/* With both chips selected, the master answers. */
static Controller *answering(const Module *module)
{
    Controller *last = module->controllers[module->controller_count - 1];
    return is_selected(last) && !is_selected(module->controllers[0]) ? last : module->controllers[0];
}

static bool on_reply(void *context, Time now, Reply *reply)
{
    (void)now;
    Controller *chip = answering(context);
    const Register *row = chip->registers.current.row;
    if (!row || !(row->flags & REGISTER_READ_ONLY) || !is_selected(chip) ||
        chip->panel->ports[BUS_COMMAND].spec->kind == &serial_bus) {
        return false;
    }
    uint8_t *bytes = chip->registers.values[row->code];
    if (row->code == EPD_READ_RAM) {
        reply->dummy_words = 1;
    } else if (row->code == EPD_READ_OTP) {
        bytes[0] = *epd_register(chip, EPD_OTP_SELECTION);
        bytes[1] = *epd_register(chip, EPD_WRITE_VCOM);
    } else {
        memcpy(bytes, epd_register(chip, row->code == EPD_READ_LUT ? EPD_WRITE_LUT : EPD_WRITE_TEMPERATURE),
               row->length);
    }
    return true;
}

static uint32_t on_peek(void *context, Time now)
{
    (void)now;
    const Controller *chip = answering(context);
    const Register *row = chip->registers.current.row;
    if (row && row->code == EPD_READ_RAM) {
        return banks_peek(&chip->ram);
    }
    uint64_t index = chip->registers.current.count;
    return row && index < row->length ? epd_register(chip, row->code)[index] : 0;
}

static void on_advance(void *context, Time now)
{
    Controller *chip = answering(context);
    const Register *row = chip->registers.current.row;
    registers_count_reply(&chip->registers, (uint8_t)on_peek(context, now));
    if (row && row->code == EPD_READ_RAM) {
        banks_advance(&chip->ram);
    }
}

static uint8_t on_status(void *context, Time now)
{
    (void)now;
    return STATUS_CHIP_ID | (answering(context)->sequencer.is_busy ? STATUS_BUSY : 0);
}

/* One bit a pixel, set where it is light. Each row is padded with white to whole bytes. */
static size_t encode(const void *context, const Picture *picture, uint8_t *bytes)
{
    (void)context;
    size_t row_bytes = ((size_t)picture->width + 7) / 8;
    memset(bytes, 0xFF, row_bytes * (size_t)picture->height);
    for (int y = 0; y < picture->height; y++) {
        for (int x = 0; x < picture->width; x++) {
            uint32_t colour = picture->pixels[y * picture->width + x];
            uint32_t luma = 77 * (colour >> 16 & 0xFF) + 150 * (colour >> 8 & 0xFF) + 29 * (colour & 0xFF);
            if (luma < 128 * 256) {
                bytes[y * row_bytes + x / 8] ^= (uint8_t)(0x80 >> x % 8);
            }
        }
    }
    return row_bytes * (size_t)picture->height;
}

/* ---- Section 13.2 ---- */

static const CommandTarget target = {
    .command = on_command,
    .data = on_data,
    .reply = on_reply,
    .peek = on_peek,
    .advance = on_advance,
    .status = on_status,
    .encode = encode,
};

static const SerialTiming serial_timing = {
    .source = "IL3829 13.2.3",
    .write = {.cycle = LIMIT_NS("tcycle", 250), .high = LIMIT_NS("tCLKH", 100), .low = LIMIT_NS("tCLKL", 100)},
    .cs_setup = LIMIT_NS("tCSS", 120),
    .cs_hold = LIMIT_NS("tCSH", 60),
    .dc_setup = LIMIT_NS("tAS", 150),
    .dc_hold = LIMIT_NS("tAH", 150),
    .data_setup = LIMIT_NS("tDSW", 50),
    .data_hold = LIMIT_NS("tDHW", 15),
};

static const ParallelTiming timing_8080 = {
    .source = "IL3829 13.2.2",
    .write = {.cycle = LIMIT_NS("tcycle", 300), .high = LIMIT_NS("tPWHW", 60), .low = LIMIT_NS("tPWLW", 60)},
    .read = {.cycle = LIMIT_NS("tcycle", 300), .high = LIMIT_NS("tPWHR", 60), .low = LIMIT_NS("tPWLR", 120)},
    .cs_hold = LIMIT_NS("tCSF", 20),
    .dc_setup = LIMIT_NS("tAS", 10),
    .data_setup = LIMIT_NS("tDSW", 40),
    .data_hold = LIMIT_NS("tDHW", 7),
};

static const ParallelTiming timing_6800 = {
    .source = "IL3829 13.2.1",
    .write = {.cycle = LIMIT_NS("tcycle", 300), .high = LIMIT_NS("PWCSH", 60), .low = LIMIT_NS("PWCSL", 60)},
    .read = {.cycle = LIMIT_NS("tcycle", 300), .high = LIMIT_NS("PWCSH", 60), .low = LIMIT_NS("PWCSL", 120)},
    .data_setup = LIMIT_NS("tDSW", 40),
    .data_hold = LIMIT_NS("tDHW", 7),
};

#define DATA_LINES PIN_RANGE(0, 8)

static const SerialConfig spi4 = {&target, &serial_timing, .default_hertz = 4000000};
static const SerialConfig spi3 = {&target, &serial_timing, .default_hertz = 4000000, .has_dc_bit = true};
static const ParallelConfig i8080 = {&target, &timing_8080, 2500000, .cs_latches = true, .data_lines = DATA_LINES};
static const ParallelConfig m6800 = {&target, &timing_6800, 2500000, .is_6800 = true, .data_lines = DATA_LINES};

static const PinAlias serial_aliases[] = {{"sck", "d0"}, {"mosi", "d1"}, {NULL}};

const BusSpec il3829_buses[] = {
    {"spi4", BUS_COMMAND, &serial_bus, PIN_CS | PIN_DC | PIN_SCK | PIN_MOSI, NULL, serial_aliases, &spi4},
    {"spi3", BUS_COMMAND, &serial_bus, PIN_CS | PIN_SCK | PIN_MOSI, NULL, serial_aliases, &spi3},
    {"8080-8", BUS_COMMAND, &parallel_bus, PIN_CS | PIN_DC | PIN_WR | PIN_RD | DATA_LINES, NULL, NULL, &i8080},
    {"6800-8", BUS_COMMAND, &parallel_bus, PIN_CS | PIN_DC | PIN_E | PIN_RW | DATA_LINES, NULL, NULL, &m6800},
    {NULL},
};

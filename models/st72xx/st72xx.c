/* The two parts: their pins, buses and timing tables, and what the core calls. */
#include "models/st72xx/st72xx.h"

#include "models/st72xx/findings.h"
#include "sim/bus/decoders.h"

enum { MHZ = 1000000, DEFAULT_I2C_ADDRESS = 0x3C };

/* ---- Video ---- */

static void take_line(void *context, Time now, int row, const uint32_t *pixels, int count)
{
    St72xx *chip = context;
    chip->has_received = true;
    if (st72xx_is_awake(chip)) {
        chip->has_shown = true;
        frame_store_put_line(&chip->store, now, row, pixels, count);
    }
}

static void end_frame(void *context, Time now)
{
    (void)now;
    St72xx *chip = context;
    if (chip->store.rows_in > 0) {
        chip->shown = chip->setup;
        tft_history_end_frame(&chip->history, &chip->store);
    }
}

/* clang-format off */
#define VIDEO_HANDLERS \
    {.counts_from_falling_edge = true, .vsync = st72xx_establish, .line = take_line, .frame_ends = end_frame, \
     .clock_starts = st72xx_clock_starts}

#define RGB_SIGNAL_LIMITS \
    .data = {12 * TIME_NS, 12 * TIME_NS}, .sync = {12 * TIME_NS, 12 * TIME_NS}, .de = {12 * TIME_NS, 12 * TIME_NS}, \
    .min_duty_percent = 40

/* At the fastest clock of 7.3.4 or 7.3.5, even the longest line is too short for 9.3.4. */
#define ST7272A_LIMITS(shortest_line, longest_line) \
    .signal_section = "ST7272A 9.3.4", .advised_line_ns = {55000, 65000}, RGB_SIGNAL_LIMITS, \
    .horizontal = {.period = {shortest_line, longest_line}, .pulse = {2, 43}, .front_porch = {2, 75}, \
                   .blanking = {3, 43}}, \
    .vertical = {.period = {244, 289}, .pulse = {2, 12}, .front_porch = {2, 37}, .blanking = {2, 12}}

/* Its 9.3.4 repeats the ST7272A's HSYNC period, which no mode of its own table could meet. */
#define ST7262_LIMITS \
    .section = "ST7262 7.3.4", .typical = {25 * MHZ, 4, 4, 800, 8, 4, 4, 480, 8}, \
    .clock_hertz = {23 * MHZ, 27 * MHZ}, \
    .horizontal = {.period = {808, 896}, .pulse = {2, 8}, .front_porch = {4, 48}, .blanking = {4, 48}}, \
    .vertical = {.period = {488, 504}, .pulse = {2, 8}, .front_porch = {4, 12}, .blanking = {4, 12}}
/* clang-format on */

static const VideoLimits st7272a_parallel_limits = {
    .section = "ST7272A 7.3.4",
    .typical = {6 * MHZ, 4, 39, 320, 8, 4, 8, 240, 8},
    .clock_hertz = {5 * MHZ, 8 * MHZ},
    ST7272A_LIMITS(325, 438),
};

static const VideoLimits st7272a_serial_limits = {
    .section = "ST7272A 7.3.5",
    .typical = {18 * MHZ, 4, 39, 320, 8, 4, 8, 240, 8},
    .clock_hertz = {15 * MHZ, 21 * MHZ},
    ST7272A_LIMITS(965, 1078),
};

static const VideoLimits st7262_rgb_limits = {ST7262_LIMITS, .signal_section = "ST7262 9.3.4", RGB_SIGNAL_LIMITS};
static const VideoLimits st7262_lvds_limits = {ST7262_LIMITS, .signal_section = "ST7262 7.4"};

static const VideoInput st7272a_rgb24 = {VIDEO_HANDLERS, &st7272a_parallel_limits, VIDEO_RGB888};
static const VideoInput st7272a_rgb8 = {VIDEO_HANDLERS, &st7272a_serial_limits, VIDEO_SERIAL_888};
static const VideoInput st7262_rgb24 = {VIDEO_HANDLERS, &st7262_rgb_limits, VIDEO_RGB888};
static const VideoInput st7262_vesa = {VIDEO_HANDLERS, &st7262_lvds_limits, .is_lvds = true};
static const VideoInput st7262_jeida = {VIDEO_HANDLERS, &st7262_lvds_limits, .is_lvds = true, .is_jeida = true};

/* ---- The control ports, alike on both parts ---- */

static const RegisterTarget register_target = {st72xx_write, st72xx_read};

/* clang-format off */
#define SERIAL_CONFIG(part) \
    {&register_target, \
     &(const SerialTiming){ \
         .source = part " 9.3.3", \
         .write = {.high = LIMIT_NS("Twh1", 50), .low = LIMIT_NS("Twl1", 50)}, \
         .read = {.high = LIMIT_NS("Trh1", 300), .low = LIMIT_NS("Trl1", 300)}, \
         .cs_setup = LIMIT_NS("Ts0", 50), .cs_hold = LIMIT_NS("Th0", 50), .cs_high = LIMIT_NS("Tw2", 400), \
         .data_setup = LIMIT_NS("Ts1", 50), .data_hold = LIMIT_NS("Th1", 50)}, \
     1 * MHZ}

#define I2C_CONFIG(part) \
    {&register_target, \
     &(const I2cTiming){ \
         .source = part " 9.3.2", \
         .clock = {LIMIT_NS("1/FSCL", 2500), LIMIT_NS("THIGH", 600), LIMIT_NS("TLOW", 1300)}, \
         .start_setup = LIMIT_NS("TSU;STA", 600), .start_hold = LIMIT_NS("THD;STA", 600), \
         .stop_setup = LIMIT_NS("TSU;STO", 600), .bus_free = LIMIT_NS("TBUF", 100), \
         .data_setup = LIMIT_NS("TSU;DAT", 100), .spike_width = 50 * TIME_NS}, \
     100000, PIN_SCL, PIN_SDA, DEFAULT_I2C_ADDRESS}
/* clang-format on */

static const RegisterPortConfig st7272a_serial = SERIAL_CONFIG("ST7272A"), st7262_serial = SERIAL_CONFIG("ST7262");
static const I2cConfig st7272a_i2c = I2C_CONFIG("ST7272A"), st7262_i2c = I2C_CONFIG("ST7262");

static const PinAlias serial_aliases[] = {{"sck", "scl"}, {"mosi", "sda"}, {NULL}};

static const BusSpec st7272a_buses[] = {
    {"rgb24", BUS_VIDEO, &rgb_bus, PINS_RGB24, rgb24_pins, rgb_aliases, &st7272a_rgb24},
    {"rgb8", BUS_VIDEO, &rgb_bus, PINS_RGB8, rgb8_pins, rgb_aliases, &st7272a_rgb8},
    {"spi3", BUS_COMMAND, &register_port_bus, PIN_CS | PIN_SCK | PIN_MOSI, NULL, serial_aliases, &st7272a_serial},
    {"i2c", BUS_COMMAND, &i2c_bus, PIN_SCL | PIN_SDA, NULL, NULL, &st7272a_i2c},
    {NULL},
};

static const BusSpec st7262_buses[] = {
    {"rgb24", BUS_VIDEO, &rgb_bus, PINS_RGB24, rgb24_pins, rgb_aliases, &st7262_rgb24},
    {"lvds-vesa", BUS_VIDEO, &lvds_bus, PINS_LVDS, lvds_pins, lvds_aliases, &st7262_vesa},
    {"lvds-jeida", BUS_VIDEO, &lvds_bus, PINS_LVDS, lvds_pins, lvds_aliases, &st7262_jeida},
    {"spi3", BUS_COMMAND, &register_port_bus, PIN_CS | PIN_SCK | PIN_MOSI, NULL, serial_aliases, &st7262_serial},
    {"i2c", BUS_COMMAND, &i2c_bus, PIN_SCL | PIN_SDA, NULL, NULL, &st7262_i2c},
    {NULL},
};

/* The ST7272A has all but the first. */
static const PinSpec own_pins[] = {
    {"swap", ST72XX_SWAP},
    {"disp", ST72XX_DISP, .rests_high = true},
    {"enprog", ST72XX_ENPROG},
    {"bist_en", ST72XX_BIST_EN},
    {"autodl", ST72XX_AUTODL, .rests_high = true},
    {"hdir", ST72XX_HDIR, .rests_high = true},
    {"vdir", ST72XX_VDIR, .rests_high = true},
    {"vdpol", ST72XX_VDPOL, .rests_high = true},
    {"hdpol", ST72XX_HDPOL, .rests_high = true},
    {"dclkpol", ST72XX_DCLKPOL, .rests_high = true},
    {NULL},
};

static const PinAlias aliases[] = {{"rst", "grb"}, {"disp", "dispen dispon"}, {"bist_en", "bist"}, {NULL}};

/* ---- What the core calls ---- */

static const Variant st7272a = {
    .name = "ST7272A",
    .table = &st7272a_registers,
    .polarity_register = REG_DISPLAY_MODE,
    .download_register = 0x1B,
    .colour_register = 0x1A,
    .bist_register = 0x1C,
    .disp_to_video = 10 * TIME_MS,
    .discharge = 80 * TIME_MS,
};

static const Variant st7262 = {
    .name = "ST7262",
    .table = &st7262_registers,
    .polarity_register = 0x1B,
    .polarity_shift = 4,
    .download_register = 0x1C,
    .has_fine_gamma = true,
    .reset_to_disp = 10 * TIME_MS,
    .discharge = 100 * TIME_MS,
};

static bool create(void *context, panelsim *panel, Settings *settings)
{
    St72xx *chip = context;
    const Glass *outputs = &panel->model->largest_glass;
    chip->panel = panel;
    chip->variant = panel->model == &st7262_model ? &st7262 : &st7272a;
    chip->otp.format = OTP_FORMAT;
    registers_init(&chip->registers, panel, chip, chip->variant->table);
    chip->glass = tft_create(panel, settings);
    if (!chip->glass || !frame_store_create(&chip->store, panel, outputs->width, outputs->height) ||
        !tft_history_create(&chip->history, panel, &chip->store, chip->glass)) {
        return false;
    }
    TftDrive reference;
    st72xx_pending_setup(chip, &chip->setup);
    st72xx_drive(chip, &chip->setup, &reference);
    tft_calibrate(chip->glass, &reference);
    return true;
}

static void power_on(void *context, Pins levels, bool running)
{
    St72xx *chip = context;
    chip->pins = levels;
    tft_backlight_power_on(&chip->backlight, levels & PIN_BL);
    st72xx_power_begin(chip, running);
    st72xx_reset(chip);
    st72xx_establish(chip, 0);
}

static void pins_changed(void *context, Time now, Pins levels, Pins changed)
{
    St72xx *chip = context;
    chip->pins = levels;
    st72xx_power_pins(chip, now, changed);
    tft_backlight_set(&chip->backlight, now, levels & PIN_BL);
    if (changed & PIN_RST) {
        st72xx_reset(chip);
    }
    if (changed & levels & PIN_RST) {
        bus_restart(&chip->panel->ports[BUS_COMMAND]);
    }
    if (changed & levels & (ST72XX_BIST_EN | PIN_RST)) {
        chip->bist_began_at = now;
    }
    if (changed & ~PIN_BL) {
        st72xx_follow_pins(chip);
    }
}

static Time settles_at(void *context, Time now)
{
    const St72xx *chip = context;
    if (chip->store.frames == 0 && chip->store.rows_in == 0) {
        return now;
    }
    Time last_row = chip->store.frames ? TIME_LONG_AGO : frame_store_row_time(&chip->store, chip->store.rows_in - 1);
    return MAX(chip->history.last_change, last_row) + tft_response_time(chip->glass);
}

static void review_registers(St72xx *chip)
{
    Setup pending;
    st72xx_pending_setup(chip, &pending);
    for (int address = REG_VCOM_OFFSET; address <= REG_GVCL; address++) {
        if (chip->was_written[address] && pending.at[address] != chip->setup.at[address]) {
            panel_report(chip->panel, &st72xx_findings[FINDING_AWAITS_VSYNC], chip->written_at,
                         "register %02Xh (%s) was set to %02Xh after the last VSYNC, so it has no effect yet (%s 7.1)",
                         address, chip->registers.row_of[address]->name, pending.at[address], chip->variant->name);
        }
    }
}

static void review(void *context, Time now)
{
    St72xx *chip = context;
    st72xx_review_power(chip, now);
    review_registers(chip);
    if (!chip->has_shown || !st72xx_is_awake(chip)) {
        return;
    }
    st72xx_review_bit_order(chip, now);
    if (st72xx_runs_bist(chip)) {
        panel_report(chip->panel, &st72xx_findings[FINDING_SELF_TEST_SHOWN], now,
                     "BIST_EN is high, so the glass shows test colours instead of the video (%s 6.1)",
                     chip->variant->name);
    }
    if (st72xx_shows_negative(chip)) {
        const FindingType *type = &common_findings[FINDING_COLORS_INVERTED];
        bool is_tn = tft_is_normally_white(chip->glass);
        panel_report(chip->panel, type, now, "MVA_TN in register 19h is %d, which is not for %s glass (%s 8.2.10)",
                     is_tn, is_tn ? "TN" : "IPS", chip->variant->name);
        panel_advise(chip->panel, type, "%s bit 7 of register 19h", is_tn ? "clear" : "set");
    }
}

static void stats(void *context, Time now, const StatSink *sink)
{
    (void)now;
    const St72xx *chip = context;
    video_stats(st72xx_video(chip), sink);
    sink->number(sink->context, "gvdd_volts", st72xx_gvdd(&chip->setup));
    sink->number(sink->context, "gvcl_volts", st72xx_gvcl(&chip->setup));
}

static uint8_t *nvm(void *context, size_t *size)
{
    St72xx *chip = context;
    *size = sizeof chip->otp;
    return (uint8_t *)&chip->otp;
}

static int scan_row(void *context, Time now)
{
    const St72xx *chip = context;
    int row = video_scan_row(st72xx_video(chip), now);
    if (row < 0 || !st72xx_is_awake(chip)) {
        return -1;
    }
    row = chip->setup.at[REG_DISPLAY_MODE] & MODE_VDIR ? row : chip->store.height - 1 - row;
    row -= chip->panel->glass.y_offset;
    return row >= 0 && row < chip->panel->glass.height ? row : -1;
}

static Time frame_period(void *context, Time now)
{
    (void)now;
    return video_frame_period(st72xx_video(context));
}

/* clang-format off */
#define FAMILY_MEMBERS \
    .state_size = sizeof(St72xx), .standard_pins = PIN_RST | PIN_BL, .aliases = aliases, .findings = st72xx_findings, \
    .create = create, .power_on = power_on, .pins_changed = pins_changed, .settles_at = settles_at, \
    .render = st72xx_render, .review = review, .stats = stats, .nvm = nvm, .explain_pixel = st72xx_explain_pixel, \
    .scan_row = scan_row, .frame_period = frame_period
/* clang-format on */

const ChipModel st7272a_model = {
    .name = "st7272a",
    .largest_glass = {320, 240},
    .buses = st7272a_buses,
    .own_pins = own_pins + 1,
    .tables = (const RegisterTable *const[]){&st7272a_registers, NULL},
    FAMILY_MEMBERS,
};

const ChipModel st7262_model = {
    .name = "st7262",
    .largest_glass = {800, 480},
    .buses = st7262_buses,
    .own_pins = own_pins,
    .tables = (const RegisterTable *const[]){&st7262_registers, NULL},
    FAMILY_MEMBERS,
};

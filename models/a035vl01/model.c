/* The module as the core sees it: its pins, buses and hooks. */
#include "models/a035vl01/a035vl01.h"
#include "models/a035vl01/findings.h"
#include "models/a035vl01/voltages.h"
#include "sim/panel.h"

static const SerialTiming SERIAL_TIMING = {
    .source = "A035VL01 B 6",
    .write = {LIMIT_NS("TSCYCW", 66), LIMIT_NS("TSHW", 20), LIMIT_NS("TSLW", 20)},
    .read = {LIMIT_NS("TSCYCR", 150), LIMIT_NS("TSHR", 60), LIMIT_NS("TSLR", 60)},
    .cs_setup = LIMIT_NS("TCSS", 60),
    .cs_hold = LIMIT_NS("TSCC", 60),
    .cs_high = LIMIT_NS("TCHW", 40),
    .data_setup = LIMIT_NS("TSDS", 10),
    .data_hold = LIMIT_NS("TSDH", 10),
};

static const SerialConfig SERIAL = {&a035_command_target, &SERIAL_TIMING, .default_hertz = 10000000,
                                    .has_dc_bit = true};

static const BusSpec BUSES[] = {
    {"rgb24", BUS_VIDEO, &rgb_bus, PINS_RGB24, rgb24_pins, rgb_aliases, &a035_video_config},
    {"spi3", BUS_COMMAND, &serial_bus, PIN_CS | PIN_SCK | PIN_MOSI, .config = &SERIAL},
    {NULL},
};

static const PinSpec OWN_PINS[] = {{"tp_int", A035_PIN_TP_INT, PIN_OUTPUT}, {NULL}};

static const PinAlias ALIASES[] = {
    {"sck", "scl"}, {"mosi", "sda"}, {"rst", "reset"}, {"pclk", "dclk"}, {"de", "den"},
    {"r", "dr"},    {"g", "dg"},     {"b", "db"},      {"bl", "vled"},   {"tp_int", "int inttp tpirq"},
    {NULL},
};

static const RegisterTable *const TABLES[] = {&a035_command_table, &a035_touch_table, NULL};

static bool create(void *context, panelsim *panel, Settings *settings)
{
    A035vl01 *chip = context;
    chip->panel = panel;
    if (panel->glass.width != A035_WIDTH || panel->glass.height != A035_HEIGHT) {
        settings_reject(settings, "glass", "must be %d by %d: the driver is part of the module", A035_WIDTH,
                        A035_HEIGHT);
    }
    registers_init(&chip->registers, panel, chip, &a035_command_table);
    chip->glass = tft_create(panel, settings);
    if (!chip->glass) {
        return false;
    }
    A035Voltages recommended = a035_recommended_voltages();
    TftDrive reference;
    a035_fill_drive(&recommended, chip->glass, &reference);
    tft_calibrate(chip->glass, &reference);
    return frame_store_create(&chip->frames, panel, A035_WIDTH, A035_HEIGHT) &&
           tft_history_create(&chip->history, panel, &chip->frames, chip->glass) &&
           a035_touch_create(&chip->touch, panel, settings);
}

static void power_on(void *context, Pins levels, bool running)
{
    A035vl01 *chip = context;
    tft_backlight_power_on(&chip->backlight, levels & PIN_BL);
    a035_power_on(chip, !(levels & PIN_RST), running);
}

static void pins_changed(void *context, Time now, Pins levels, Pins changed)
{
    A035vl01 *chip = context;
    tft_backlight_set(&chip->backlight, now, levels & PIN_BL);
    if (changed & PIN_RST) {
        a035_reset_pin(chip, now, !(levels & PIN_RST));
    }
}

static Outputs outputs(void *context, Time now)
{
    const A035vl01 *chip = context;
    return (Outputs){a035_touch_int_is_high(&chip->touch, now) ? A035_PIN_TP_INT : 0, A035_PIN_TP_INT};
}

static Time next_output_change(void *context, Time now)
{
    const A035vl01 *chip = context;
    return a035_touch_next_int_change(&chip->touch, now);
}

static void touch(void *context, Time now, const Fingers *fingers)
{
    A035vl01 *chip = context;
    a035_touch_put_fingers(&chip->touch, now, fingers);
}

static Time frame_period(void *context, Time now)
{
    (void)now;
    const A035vl01 *chip = context;
    return video_frame_period(&chip->panel->ports[BUS_VIDEO]);
}

const ChipModel a035vl01_model = {
    .name = "a035vl01",
    .state_size = sizeof(A035vl01),
    .largest_glass = {A035_WIDTH, A035_HEIGHT},
    .buses = BUSES,
    .standard_pins = PIN_RST | PIN_BL,
    .own_pins = OWN_PINS,
    .aliases = ALIASES,
    .tables = TABLES,
    .findings = a035_findings,
    .create = create,
    .power_on = power_on,
    .pins_changed = pins_changed,
    .outputs = outputs,
    .next_output_change = next_output_change,
    .settles_at = a035_settles_at,
    .render = a035_render,
    .review = a035_review,
    .stats = a035_stats,
    .touch = touch,
    .explain_pixel = a035_explain_pixel,
    .scan_row = a035_scan_row,
    .frame_period = frame_period,
};

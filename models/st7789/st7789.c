#include "models/st7789/st7789.h"

#include "models/st7789/state.h"

static bool create(void *context, panelsim *panel, Settings *settings)
{
    St7789 *chip = context;
    chip->panel = panel;
    chip->ram_read_dummy_clocks = (unsigned)settings_integer(settings, "ram_read_dummy_clocks", 0, 32, 8);
    chip->writer = (Writer){.panel = panel, .scan = &chip->scan};
    chip->port.writer = chip->writer;
    chip->reset_timer = panel_add_timer(panel, st7789_reset_takes_hold, chip);
    registers_init(&chip->registers, panel, chip, &st7789_commands);
    st7789_nvm_fill(chip);
    chip->optics = st7789_optics_create(panel, settings, &chip->registers, st7789_glass_row, chip);
    if (!chip->optics) {
        return false;
    }
    chip->needs_inversion = !tft_is_normally_white(st7789_optics_glass(chip->optics));
    return st7789_adopt_bus(chip) && scan_create(&chip->scan, panel);
}

static void pins_changed(void *context, Time now, Pins levels, Pins changed)
{
    St7789 *chip = context;
    chip->inputs = levels;
    if (changed & PIN_RST) {
        st7789_reset_pin(chip, now, levels & PIN_RST);
    }
    if (changed & PIN_BL) {
        st7789_optics_backlight_pin(chip->optics, now, levels & PIN_BL);
    }
    if (changed & PIN_VSYNC) {
        st7789_vsync_pin(chip, now, levels & PIN_VSYNC);
    }
}

static Outputs outputs(void *context, Time now)
{
    const St7789 *chip = context;
    const bool is_lit = chip->modes.is_awake && st7789_bytes(chip, WRCTRLD)[0] & CTRLD_BL;
    const bool is_reversed = st7789_bytes(chip, CABCCTRL)[0] & CABCCTRL_LEDONREV;
    const Pins levels = (st7789_te_level(chip, now) ? PIN_TE : 0) | (is_lit != is_reversed ? PIN_LED_EN : 0) |
                        (st7789_optics_led_pwm(chip->optics, now) ? PIN_LED_PWM : 0);
    return (Outputs){levels, PIN_TE | PIN_LED_PWM | PIN_LED_EN};
}

static Time next_output_change(void *context, Time now)
{
    const St7789 *chip = context;
    const Time te = st7789_next_te_change(chip, now);
    const Time pwm = st7789_optics_next_led_pwm_change(chip->optics, now);
    return MIN(te, pwm);
}

static Time settles_at(void *context, Time now)
{
    (void)now;
    const St7789 *chip = context;
    const Time scanned = scan_settles_at(&chip->scan);
    const Time lit = st7789_optics_settles_at(chip->optics, scanned);
    return chip->reset_timer->due == TIME_NEVER ? MAX(scanned, lit) : chip->reset_timer->due;
}

static void ram_size(const void *context, int *width, int *height)
{
    (void)context;
    *width = RAM_COLUMNS;
    *height = RAM_ROWS;
}

static uint8_t *nvm(void *context, size_t *size)
{
    St7789 *chip = context;
    *size = sizeof chip->nvm;
    return chip->nvm;
}

static int scan_row(void *context, Time now)
{
    const Scan *scan = &((const St7789 *)context)->scan;
    const int slot = scan_line(scan, now) - scan->setup.back_porch;
    if (!scan->is_running || slot < 0 || slot >= scan->setup.line_count) {
        return -1;
    }
    const int row = scan_setup_slot(&scan->setup, slot).gate - scan->glass.y_offset;
    return row >= 0 && row < scan->glass.height ? row : -1;
}

static Time frame_period(void *context, Time now)
{
    (void)now;
    const St7789 *chip = context;
    const Port *port = &chip->panel->ports[BUS_VIDEO];
    if (chip->scan.wanted.pace == PACE_DOTCLK) {
        return port->spec ? video_frame_period(port) : 0;
    }
    return chip->scan.is_running ? scan_setup_period(&chip->scan.wanted) : 0;
}

static void stats(void *context, Time now, const StatSink *sink)
{
    const St7789 *chip = context;
    const Time period = frame_period(context, now);
    sink->number(sink->context, "commands", (double)chip->command_count);
    sink->number(sink->context, "memory_writes", (double)chip->write_count);
    sink->number(sink->context, "torn_writes", (double)chip->writer.torn_passes);
    sink->number(sink->context, "written_pixels", (double)(chip->writer.pixel_count + chip->port.writer.pixel_count));
    sink->number(sink->context, "pixel_bits", chip->depth);
    sink->number(sink->context, "scanned_frames", (double)scan_frame_count(&chip->scan, now));
    sink->number(sink->context, "scan_rate_hz", period ? (double)TIME_S / (double)period : 0);
    if (chip->panel->ports[BUS_VIDEO].spec) {
        video_stats(&chip->panel->ports[BUS_VIDEO], sink);
    }
}

bool st7789_needs_inversion(const panelsim *panel)
{
    return ((const St7789 *)panel->chip)->needs_inversion;
}

const ChipModel st7789_model = {
    .name = "st7789v2",
    .state_size = sizeof(St7789),
    .largest_glass = {RAM_COLUMNS, RAM_ROWS},
    .buses = st7789_buses,
    .standard_pins = PIN_RST | PIN_BL | PIN_TE | PIN_VSYNC,
    .own_pins = st7789_pins,
    .aliases = st7789_aliases,
    .tables = (const RegisterTable *const[]){&st7789_commands, NULL},
    .findings = st7789_findings,
    .create = create,
    .power_on = st7789_power_on,
    .pins_changed = pins_changed,
    .outputs = outputs,
    .next_output_change = next_output_change,
    .settles_at = settles_at,
    .render = st7789_render,
    .ram_size = ram_size,
    .review = st7789_review,
    .stats = stats,
    .nvm = nvm,
    .explain_pixel = st7789_explain_pixel,
    .scan_row = scan_row,
    .frame_period = frame_period,
};

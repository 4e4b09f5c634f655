/* The module as the core sees it: its panel file, power, pins and time. */
#include "models/il3829/il3829.h"

#include <math.h>
#include <string.h>

#include "models/il3829/commands.h"
#include "models/il3829/diagnosis.h"
#include "models/il3829/sequencer.h"
#include "models/il3829/settings.h"
#include "models/il3829/views.h"
#include "sim/bus/decoders.h"

enum { WIDEST_BORDER = 32 };

static const PinSpec own_pins[] = {
    {"vpp", PIN_VPP, PIN_INPUT, .rests_high = true},
    {"tscl", PIN_TSCL, PIN_OUTPUT, .rests_high = true},
    {"tsda", PIN_TSDA, PIN_OUTPUT, .rests_high = true},
    {NULL},
};

static const PinSpec cascade_pins[] = {
    {"cs_master", PIN_CS_MASTER, PIN_INPUT},
    {"cs_slave", PIN_CS_SLAVE, PIN_INPUT},
    {NULL},
};

/* ---- The panel file ---- */

/* Returns the width of the active area. */
static int place_glass(Module *module, Settings *settings)
{
    const Glass *glass = &module->panel->glass;
    module->border_width = settings_integer(settings, "glass.border", 0, WIDEST_BORDER, 0);
    int width = glass->width - 2 * module->border_width;
    module->first_gate = glass->y_offset;
    module->end_gate = glass->y_offset + glass->height - 2 * module->border_width;
    if (width < 1 || module->end_gate <= module->first_gate) {
        settings_reject(settings, "glass.border", "leaves no pixels inside it");
    } else if (glass->x_offset + width > module->controller_count * EPD_SOURCES) {
        settings_reject(settings, "glass.width", "is too wide: a chip has %d sources, and \"cascade\": true gives two",
                        EPD_SOURCES);
    } else if (module->end_gate > EPD_GATES) {
        settings_reject(settings, "glass.height", "is too high: the chip has %d gates", EPD_GATES);
    }
    return width;
}

static bool add_controller(Module *module, int index, int width)
{
    panelsim *panel = module->panel;
    Controller *chip = module->controllers[index] = panel_alloc(panel, sizeof *chip);
    size_t cell_count = (size_t)MAX(module->end_gate - module->first_gate, 1) * EPD_SOURCES;
    InkCell *cells = panel_alloc(panel, cell_count * sizeof *cells);
    if (!chip || !cells) {
        return false;
    }
    chip->module = module;
    chip->panel = panel;
    chip->otp = &module->otp[index];
    if (module->controller_count > 1) {
        chip->select = index == 0 ? PIN_CS_MASTER : PIN_CS_SLAVE;
    }
    int left = panel->glass.x_offset - index * EPD_SOURCES;
    chip->first_source = CLAMP(left, 0, EPD_SOURCES);
    chip->end_source = CLAMP(left + width, 0, EPD_SOURCES);
    chip->cells = cells;
    chip->border = ink_fresh_cell(true);
    for (size_t i = 0; i < cell_count; i++) {
        cells[i] = ink_fresh_cell(true);
    }
    registers_init(&chip->registers, panel, chip, index == 0 ? &il3829_commands : &il3829_slave_commands);
    sequencer_init(chip);
    return true;
}

static bool create(void *context, panelsim *panel, Settings *settings)
{
    static const char *const otp_choices[] = {"factory", "blank", NULL};
    Module *module = context;
    module->panel = panel;
    module->celsius = INK_ROOM_CELSIUS;
    module->controller_count = settings_flag(settings, "cascade", false) ? MAX_CONTROLLERS : 1;
    module->tick = period_of(settings_integer(settings, "oscillator_hertz", 500000, 2000000, 960000));
    module->discharge_time = settings_integer(settings, "discharge_ms", 1, 10000, 69) * TIME_MS;
    module->ideal_vcom =
        (uint8_t)lround(settings_real(settings, "glass.vcom_volts", -4, 0, -3.2) / VCOM_VOLTS_PER_STEP);
    module->sensor.is_fitted = settings_flag(settings, "temperature_sensor", true);
    bool has_factory_otp = settings_choice(settings, "otp", otp_choices, 0) == 0;
    ink_configure(&module->ink, settings);

    int width = place_glass(module, settings);
    for (int i = 0; i < module->controller_count; i++) {
        if (has_factory_otp) {
            otp_load_factory(&module->otp[i], module->ideal_vcom);
        }
        if (!add_controller(module, i, width)) {
            return false;
        }
    }
    if (module->controller_count > 1) {
        pinout_add(&panel->pinout, cascade_pins, 0, NULL);
    }
    return true;
}

/* ---- Power and pins ---- */

/* As drivers leave it between two updates, but with the OTP waveform, since theirs is not known. */
static void set_up_as_a_driver(Controller *chip)
{
    int last_gate = chip->module->end_gate - 1;
    uint8_t(*values)[REGISTER_MAX_BYTES] = chip->registers.values;
    values[EPD_DRIVER_OUTPUT][0] = (uint8_t)last_gate;
    values[EPD_DRIVER_OUTPUT][1] = (uint8_t)(last_gate >> 8);
    values[EPD_DUMMY_LINES][0] = 26;
    values[EPD_UPDATE_STAGES][0] = 0xC4;
    values[EPD_WRITE_TEMPERATURE][0] = (uint8_t)INK_ROOM_CELSIUS;
    values[EPD_WRITE_TEMPERATURE][1] = 0;
    chip->ram.x.end = values[EPD_X_WINDOW][1] = (uint8_t)(MAX(chip->end_source - 1, 0) / 8);
    chip->ram.y.end = last_gate;
    memcpy(&values[EPD_Y_WINDOW][2], values[EPD_DRIVER_OUTPUT], 2);
    sequencer_load_lut(chip, 0);
    chip->began_mid_stream = chip->lut_is_assumed = true;
    chip->sequencer.clock_on = chip->sequencer.pump_on = true;
    banks_fill_white(&chip->ram);
}

static void power_on(void *context, Pins levels, bool running)
{
    Module *module = context;
    module->pins = levels;
    for (int i = 0; i < module->controller_count; i++) {
        Controller *chip = module->controllers[i];
        controller_reset(chip, 0, "power-on");
        if (running && (levels & PIN_RST)) {
            set_up_as_a_driver(chip);
        } else {
            banks_fill_with_noise(&chip->ram, (uint64_t)i);
        }
    }
}

static void pins_changed(void *context, Time now, Pins levels, Pins changed)
{
    Module *module = context;
    module->pins = levels;
    if (!(changed & PIN_RST)) {
        return;
    }
    if (levels & PIN_RST) {
        bus_restart(&module->panel->ports[BUS_COMMAND]);
        return;
    }
    module->sensor.step_count = 0;
    for (int i = 0; i < module->controller_count; i++) {
        controller_reset(module->controllers[i], now, "a reset");
    }
}

/* A slave's BUSY is left open (section 6). */
static Outputs outputs(void *context, Time now)
{
    const Module *module = context;
    Pins busy = module->controllers[0]->sequencer.is_busy ? PIN_BUSY : 0;
    return (Outputs){busy | sensor_lines(&module->sensor, now), PIN_BUSY | PIN_TSCL | PIN_TSDA};
}

static Time next_output_change(void *context, Time now)
{
    return sensor_next_change(&((const Module *)context)->sensor, now);
}

static Time settles_at(void *context, Time now)
{
    const Module *module = context;
    Time last = now;
    for (int i = 0; i < module->controller_count; i++) {
        const Sequencer *sequencer = &module->controllers[i]->sequencer;
        if (sequencer->is_busy) {
            last = MAX(last, sequencer->timer->due);
        }
    }
    return last;
}

static void review(void *context, Time now)
{
    const Module *module = context;
    for (int i = 0; i < module->controller_count; i++) {
        diagnose_run(module->controllers[i], now);
    }
}

static uint8_t *nvm(void *context, size_t *size)
{
    Module *module = context;
    *size = (size_t)module->controller_count * sizeof(Otp);
    return (uint8_t *)module->otp;
}

static void set_temperature(void *context, Time now, double celsius)
{
    (void)now;
    ((Module *)context)->celsius = celsius;
}

WaveformSetup il3829_waveform_setup(const panelsim *panel)
{
    const Module *module = panel->chip;
    return epd_waveform_setup(module->controllers[0]);
}

const ChipModel il3829_model = {
    .name = "il3829",
    .state_size = sizeof(Module),
    .largest_glass = {MAX_CONTROLLERS * EPD_SOURCES + 2 * WIDEST_BORDER, EPD_GATES + 2 * WIDEST_BORDER},
    .buses = il3829_buses,
    .standard_pins = PIN_RST | PIN_BUSY,
    .own_pins = own_pins,
    .tables = (const RegisterTable *const[]){&il3829_commands, NULL},
    .findings = epaper_findings,
    .create = create,
    .power_on = power_on,
    .pins_changed = pins_changed,
    .outputs = outputs,
    .next_output_change = next_output_change,
    .settles_at = settles_at,
    .render = epd_render,
    .ram_size = epd_ram_size,
    .review = review,
    .stats = epd_stats,
    .nvm = nvm,
    .set_temperature = set_temperature,
    .explain_pixel = epd_explain_pixel,
    .scan_row = epd_scan_row,
    .frame_period = epd_frame_period,
};

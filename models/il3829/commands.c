#include "models/il3829/commands.h"

#include "models/il3829/sequencer.h"
#include "models/il3829/settings.h"
#include "sim/common_findings.h"

enum { ENTRY_X_UP = 1, ENTRY_Y_UP = 2, ENTRY_Y_FIRST = 4 };
enum { HIGHEST_Y_ADDRESS = 0x1BF, FEWEST_GATE_LINES = 16 };

/* ---- Checks of values ---- */

static void check_range(Controller *chip, Time now, int finding, const char *field, int value, int low, int high)
{
    const Register *row = chip->registers.current.row;
    if ((value < low || value > high) && !registers_expect_more(&chip->registers)) {
        panel_report(chip->panel, &common_findings[finding], now, "%s (%02Xh) has %s = %d; IL3829 %s allows %d to %d",
                     row->name, row->code, field, value, row->section, low, high);
        if (finding == FINDING_ADDRESS_OUT_OF_RANGE) {
            panel_advise(chip->panel, &common_findings[finding],
                         "X counts bytes of 8 pixels, and an end address is the last one, not one past it");
        }
    }
}

static void check_driver_output(void *chip, Time now)
{
    check_range(chip, now, FINDING_INVALID_PARAMETER, "MUX", epd_gate_lines(chip) - 1, FEWEST_GATE_LINES - 1,
                EPD_GATES - 1);
}

static void check_gate_voltage(void *chip, Time now)
{
    int value = *epd_register(chip, EPD_GATE_VOLTAGE);
    check_range(chip, now, FINDING_INVALID_PARAMETER, "VGH", value >> 4, 0, 14);
    check_range(chip, now, FINDING_INVALID_PARAMETER, "VGL", value & 15, 0, 10);
}

static void check_source_voltage(void *chip, Time now)
{
    check_range(chip, now, FINDING_INVALID_PARAMETER, "VSH", *epd_register(chip, EPD_SOURCE_VOLTAGE), 0, 14);
}

static void check_non_overlap(void *chip, Time now)
{
    check_range(chip, now, FINDING_INVALID_PARAMETER, "DELAY", *epd_register(chip, EPD_NON_OVERLAP), 2, 14);
}

static void check_gate_start(void *chip, Time now)
{
    check_range(chip, now, FINDING_INVALID_PARAMETER, "SCN", nine_bits(epd_register(chip, EPD_GATE_START)), 0,
                EPD_GATES - 1);
}

/* ---- Addressing ---- */

static void follow_addressing(Controller *chip)
{
    Banks *ram = &chip->ram;
    unsigned mode = *epd_register(chip, EPD_ENTRY_MODE);
    const uint8_t *x = epd_register(chip, EPD_X_WINDOW);
    const uint8_t *y = epd_register(chip, EPD_Y_WINDOW);
    ram->x = (AddressAxis){ram->x.at, x[0], x[1], mode & ENTRY_X_UP};
    ram->y = (AddressAxis){ram->y.at, nine_bits(y), nine_bits(y + 2), mode & ENTRY_Y_UP};
    ram->y_first = mode & ENTRY_Y_FIRST;
}

static void set_entry_mode(void *chip, Time now)
{
    (void)now;
    follow_addressing(chip);
}

static void set_x_window(void *context, Time now)
{
    Controller *chip = context;
    follow_addressing(chip);
    check_range(chip, now, FINDING_ADDRESS_OUT_OF_RANGE, "XSA", chip->ram.x.start, 0, EPD_ROW_BYTES - 1);
    check_range(chip, now, FINDING_ADDRESS_OUT_OF_RANGE, "XEA", chip->ram.x.end, 0, EPD_ROW_BYTES - 1);
}

static void set_y_window(void *context, Time now)
{
    Controller *chip = context;
    follow_addressing(chip);
    check_range(chip, now, FINDING_ADDRESS_OUT_OF_RANGE, "YSA", chip->ram.y.start, 0, HIGHEST_Y_ADDRESS);
    check_range(chip, now, FINDING_ADDRESS_OUT_OF_RANGE, "YEA", chip->ram.y.end, 0, HIGHEST_Y_ADDRESS);
}

static void set_x_counter(void *context, Time now)
{
    (void)now;
    Controller *chip = context;
    chip->ram.x.at = *epd_register(chip, EPD_X_COUNTER);
}

static void set_y_counter(void *context, Time now)
{
    (void)now;
    Controller *chip = context;
    chip->ram.y.at = nine_bits(epd_register(chip, EPD_Y_COUNTER));
}

/* ---- Reset and sleep ---- */

void controller_reset(Controller *chip, Time now, const char *cause)
{
    sequencer_stop(chip, now, cause);
    registers_reset(&chip->registers, 0);
    chip->registers.values[EPD_WRITE_VCOM][0] = *otp_vcom(chip->otp);
    chip->registers.values[EPD_OTP_SELECTION][0] = chip->otp->selection;
    chip->ram.x.at = chip->ram.y.at = 0;
    follow_addressing(chip);
    chip->has_lut = chip->is_asleep = chip->began_mid_stream = false;
    chip->otp_waveform = -1;
}

static void software_reset(void *chip, Time now)
{
    controller_reset(chip, now, "SWRESET");
}

static void set_deep_sleep(void *context, Time now)
{
    Controller *chip = context;
    if (*epd_register(chip, EPD_DEEP_SLEEP)) {
        sequencer_stop(chip, now, "deep sleep");
        chip->is_asleep = true;
        chip->asleep_since = now;
        chip->lost_shown_ram = true;
        /* Table 12-1: RAM is not retained. */
        banks_fill_with_noise(&chip->ram, EPD_DEEP_SLEEP + chip->tally.updates);
    }
}

/* ---- The sequencer's commands ---- */

static void note_lut_written(void *context, Time now)
{
    (void)now;
    Controller *chip = context;
    chip->has_lut = true;
    chip->lut_is_assumed = false;
    chip->otp_waveform = -1;
}

static void activate(void *chip, Time now)
{
    sequencer_activate(chip, now);
}

static void run_stage(void *context, Time now)
{
    static const Stage stage_of[] = {
        [EPD_WRITE_SENSOR] = STAGE_WRITE_SENSOR,
        [EPD_LOAD_TEMPERATURE] = STAGE_LOAD_TEMPERATURE,
        [EPD_SENSE_VCOM] = STAGE_SENSE_VCOM,
        [EPD_PROGRAM_VCOM] = STAGE_PROGRAM_VCOM,
        [EPD_PROGRAM_WAVEFORMS] = STAGE_PROGRAM_WAVEFORMS,
        [EPD_PROGRAM_SELECTION] = STAGE_PROGRAM_SELECTION,
    };
    Controller *chip = context;
    sequencer_run_command(chip, now, stage_of[chip->registers.current.code]);
}

/* ---- Table 8-1 ---- */

#define TABLE "table 8-1"
#define EACH REGISTER_EACH_BYTE
#define TEMPERATURE_FIELDS "TEMP:12 -:4"
#define SELECTION_FIELDS "SPARE_VCOM VCOM_USED SPARE_WS WS_USED VERSION:4"
#define LUT_FIELDS                                                                                                  \
    "VS0:8 VS1:8 VS2:8 VS3:8 VS4:8 VS5:8 VS6:8 VS7:8 VS8:8 VS9:8 VS10:8 VS11:8 VS12:8 VS13:8 VS14:8 VS15:8 VS16:8 " \
    "VS17:8 VS18:8 VS19:8 TP1:4 TP0:4 TP3:4 TP2:4 TP5:4 TP4:4 TP7:4 TP6:4 TP9:4 TP8:4 TP11:4 TP10:4 TP13:4 TP12:4 " \
    "TP15:4 TP14:4 TP17:4 TP16:4 TP19:4 TP18:4"

/* The datasheet gives titles only, so the short names are ours. */
static const Register rows[] = {
    {EPD_DRIVER_OUTPUT, "DRIVER_OUTPUT", "Gate count and scan order", "9.1", 3, EACH | LAST_BYTE_IS_OPTIONAL,
     "MUX<:8 -:7 MUX:1 -:5 GD SM TB", BYTES(0x2B, 0x01, 0x00), check_driver_output},
    {EPD_GATE_VOLTAGE, "GATE_VOLTAGE", "Gate voltages", TABLE, 1, 0, "VGH:4 VGL:4", BYTES(0xEA), check_gate_voltage,
     "the pixel transistors are ideal switches"},
    {EPD_SOURCE_VOLTAGE, "SOURCE_VOLTAGE", "Source voltage", TABLE, 1, 0, "-:4 VSH:4", BYTES(0x0A),
     check_source_voltage},
    {EPD_DISPLAY_CONTROL, "DISPLAY_CONTROL", "Gate output mode", TABLE, 1, 0, "-:2 GATES:2 -:4"},
    {EPD_NON_OVERLAP, "NON_OVERLAP", "Gap between gate and source edges", TABLE, 1, 0, "-:4 DELAY:4", BYTES(0x05),
     check_non_overlap, "a pixel charges fully within any line"},
    {EPD_SOFT_START, "SOFT_START", "Booster soft start", TABLE, 3, EACH,
     "- TIME1:2 STRENGTH1:2 OFF1:3 - TIME2:2 STRENGTH2:2 OFF2:3 - TIME3:2 STRENGTH3:2 OFF3:3", BYTES(0x87, 0x86, 0x85)},
    {EPD_GATE_START, "GATE_START", "First gate of the scan", "9.2", 2, EACH | LAST_BYTE_IS_OPTIONAL, "SCN<:8 -:7 SCN:1",
     NULL, check_gate_start},
    {EPD_DEEP_SLEEP, "DEEP_SLEEP", "Deep sleep", TABLE, 1, 0, "-:7 SLEEP", NULL, set_deep_sleep},
    {EPD_ENTRY_MODE, "ENTRY_MODE", "Direction of the address counter", "9.3", 1, 0, "-:5 AM ID:2", BYTES(0x03),
     set_entry_mode},
    {EPD_SWRESET, "SWRESET", "Software reset", TABLE, 0, 0, "", NULL, software_reset},
    {EPD_WRITE_TEMPERATURE, "WRITE_TEMP", "Write the temperature register", "7.10", 2, EACH | LAST_BYTE_IS_OPTIONAL,
     TEMPERATURE_FIELDS, BYTES(0x7F, 0xF0)},
    {EPD_READ_TEMPERATURE, "READ_TEMP", "Read the temperature register", "7.10", 2, REGISTER_READ_ONLY,
     TEMPERATURE_FIELDS, BYTES(0x7F, 0xF0)},
    {EPD_WRITE_SENSOR, "WRITE_SENSOR", "Send bytes to the temperature sensor", TABLE, 3, 0,
     "LENGTH:2 POINTER:6 FIRST:8 SECOND:8", NULL, run_stage},
    {EPD_LOAD_TEMPERATURE, "LOAD_TEMP", "Read the sensor into the temperature register", TABLE, 0, 0, "", NULL,
     run_stage},
    {EPD_ACTIVATE, "ACTIVATE", "Run the update sequence", "10.1", 0, 0, "", NULL, activate},
    {EPD_UPDATE_OPTIONS, "UPDATE_OPTIONS", "Old-RAM bypass and initial transition", TABLE, 1, 0,
     "BYPASS -:2 OLD -:2 INITIAL:2", BYTES(0x01)},
    {EPD_UPDATE_STAGES, "UPDATE_STAGES", "Stages of the update sequence", TABLE, 1, 0,
     "CLOCK_ON PUMP_ON LOAD_TEMP LOAD_LUT INITIAL PATTERN PUMP_OFF CLOCK_OFF", BYTES(0xFF)},
    {EPD_WRITE_RAM, "WRITE_RAM", "Write the new bank", "7.2", 0, REGISTER_STREAM, ""},
    {EPD_READ_RAM, "READ_RAM", "Read the new bank", "7.2", 0, REGISTER_STREAM | REGISTER_READ_ONLY, ""},
    {EPD_SENSE_VCOM, "SENSE_VCOM", "Measure the VCOM that the glass needs", "10.2", 0, 0, "", NULL, run_stage},
    {EPD_SENSE_TIME, "SENSE_TIME", "Length of that measurement", TABLE, 1, 0, "-:4 SECONDS:4", BYTES(0x09)},
    {EPD_PROGRAM_VCOM, "PROGRAM_VCOM", "Program VCOM into OTP", "10.2", 0, 0, "", NULL, run_stage},
    {EPD_WRITE_VCOM, "WRITE_VCOM", "VCOM voltage; a reset loads it from OTP", TABLE, 1, 0, "VCOM:8"},
    {EPD_READ_OTP, "READ_OTP", "Read the OTP selection and VCOM", TABLE, 2, REGISTER_READ_ONLY,
     SELECTION_FIELDS " VCOM:8"},
    {EPD_PROGRAM_WAVEFORMS, "PROGRAM_WS", "Program waveforms and ranges from RAM into OTP", "10.3", 0, 0, "", NULL,
     run_stage},
    {EPD_WRITE_LUT, "WRITE_LUT", "Write the waveform", "7.8", LUT_BYTES, EACH, LUT_FIELDS, NULL, note_lut_written},
    {EPD_READ_LUT, "READ_LUT", "Read the waveform", "7.8", LUT_BYTES, REGISTER_READ_ONLY, LUT_FIELDS},
    {EPD_PROGRAM_SELECTION, "PROGRAM_SELECTION", "Program the bank selection into OTP", "10.2", 0, 0, "", NULL,
     run_stage},
    {EPD_OTP_SELECTION, "OTP_SELECTION", "Default or spare OTP banks; a reset loads it from OTP", "10.1", 1, 0,
     SELECTION_FIELDS},
    {EPD_DUMMY_LINES, "DUMMY_LINES", "Idle lines in a frame", TABLE, 1, 0, "- LINES:7", BYTES(0x16)},
    {EPD_LINE_WIDTH, "LINE_WIDTH", "Time of a gate line", TABLE, 1, 0, "-:4 TGATE:4", BYTES(0x08)},
    {EPD_BORDER, "BORDER", "Border waveform", TABLE, 1, 0, "FOLLOW FIXED LEVEL:2 -:2 TRANSITION:2", BYTES(0x71)},
    {EPD_X_WINDOW, "X_WINDOW", "First and last X address, in bytes", "9.4", 2, EACH, "-:3 XSA:5 -:3 XEA:5",
     BYTES(0x00, 0x18), set_x_window},
    {EPD_Y_WINDOW, "Y_WINDOW", "First and last row", "9.5", 4, EACH, "YSA<:8 -:7 YSA:1 YEA<:8 -:7 YEA:1",
     BYTES(0x00, 0x00, 0x2B, 0x01), set_y_window},
    {EPD_X_COUNTER, "X_COUNTER", "X address counter", "9.6", 1, 0, "-:3 XAD:5", NULL, set_x_counter},
    {EPD_Y_COUNTER, "Y_COUNTER", "Y address counter", "9.6", 2, EACH | LAST_BYTE_IS_OPTIONAL, "YAD<:8 -:7 YAD:1", NULL,
     set_y_counter},
    {EPD_NOP, "NOP", "End a RAM write or read", TABLE, 0, 0, ""},
};

const RegisterTable il3829_commands = {"IL3829", rows, COUNT_OF(rows)};
const RegisterTable il3829_slave_commands = {"IL3829 slave", rows, COUNT_OF(rows)};

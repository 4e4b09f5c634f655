#include "models/il3829/settings.h"

#include <string.h>

enum { SCAN_TB = 1, SCAN_SM = 2, SCAN_GD = 4 };
enum { LOWEST_VCOM_CODE = 200 };

int epd_gate_lines(const Controller *chip)
{
    return nine_bits(epd_register(chip, EPD_DRIVER_OUTPUT)) + 1;
}

/* The datasheet's times are counts of a 1 MHz oscillator, and stretch with it. */
Time epd_line_time(const Controller *chip)
{
    static const int ticks[16] = {30, 34, 38, 40, 44, 46, 52, 56, 62, 68, 78, 88, 104, 125, 156, 208};
    return ticks[*epd_register(chip, EPD_LINE_WIDTH) & 15] * chip->module->tick;
}

Time epd_frame_time(const Controller *chip)
{
    return (epd_gate_lines(chip) + *epd_register(chip, EPD_DUMMY_LINES)) * epd_line_time(chip);
}

Time epd_soft_start_time(const Controller *chip)
{
    const uint8_t *phases = epd_register(master_of(chip), EPD_SOFT_START);
    Time length = 0;
    for (int i = 0; i < 3; i++) {
        length += ((phases[i] >> 5 & 3) + 1) * 10000 * chip->module->tick;
    }
    return length;
}

double epd_vcom_volts(const Controller *chip)
{
    return VCOM_VOLTS_PER_STEP * MIN(*epd_register(master_of(chip), EPD_WRITE_VCOM), LOWEST_VCOM_CODE);
}

DriveConditions epd_conditions(const Controller *chip)
{
    return (DriveConditions){
        .frame = epd_frame_time(chip),
        .source_volts = source_volts_of(*epd_register(master_of(chip), EPD_SOURCE_VOLTAGE)),
        .vcom_error_volts = epd_vcom_volts(chip) - VCOM_VOLTS_PER_STEP * chip->module->ideal_vcom,
        .celsius = chip->module->celsius,
    };
}

WaveformSetup epd_waveform_setup(const Controller *chip)
{
    WaveformSetup setup = {
        .has_lut = chip->has_lut && !chip->lut_is_assumed,
        .otp_waveform = chip->otp_waveform,
        .conditions = epd_conditions(chip),
        .ink = &chip->module->ink,
    };
    memcpy(setup.lut, epd_register(chip, EPD_WRITE_LUT), LUT_BYTES);
    return setup;
}

/* The table of 9.1: with SM, the first half of the lines go to every other gate and the second half to the rest. */
static int place_of_line(int line, int lines, unsigned mode)
{
    int half = (lines + 1) / 2;
    int place = line;
    if (mode & SCAN_SM) {
        place = line < half ? 2 * line : 2 * (line - half) + 1;
    }
    return mode & SCAN_GD ? place ^ 1 : place;
}

/* TB turns the scan round within the gates that the glass has. With all 300, it begins at G299 (table 8-1, 0Fh). */
static int gate_of_place(const Module *module, int place, unsigned mode)
{
    return mode & SCAN_TB ? module->first_gate + module->end_gate - 1 - place : place;
}

void epd_gate_scan(const Controller *chip, GateScan *scan)
{
    for (int i = 0; i < EPD_GATES; i++) {
        scan->row_of_gate[i] = scan->gate_of_row[i] = scan->line_of_gate[i] = NOT_SCANNED;
    }
    if (*epd_register(chip, EPD_DISPLAY_CONTROL) != 0) {
        return;
    }
    unsigned mode = epd_register(chip, EPD_DRIVER_OUTPUT)[2];
    int start = nine_bits(epd_register(chip, EPD_GATE_START));
    int lines = MIN(epd_gate_lines(chip), EPD_GATES - start);
    for (int line = 0; line < lines; line++) {
        int gate = gate_of_place(chip->module, start + place_of_line(line, lines, mode), mode);
        if (gate >= 0 && gate < EPD_GATES) {
            scan->row_of_gate[gate] = (int16_t)(start + line);
            scan->gate_of_row[start + line] = (int16_t)gate;
            scan->line_of_gate[gate] = (int16_t)line;
        }
    }
}

/* The registers' values as times, voltages and gate order. */
#ifndef MODELS_IL3829_SETTINGS_H
#define MODELS_IL3829_SETTINGS_H

#include "models/il3829/state.h"

#define VCOM_VOLTS_PER_STEP (-0.02)

static inline const uint8_t *epd_register(const Controller *chip, uint8_t code)
{
    return chip->registers.values[code];
}

/* Rows and gates take two bytes, the low one first. */
static inline int nine_bits(const uint8_t *bytes)
{
    return bytes[0] | (bytes[1] & 1) << 8;
}

int epd_gate_lines(const Controller *chip);
Time epd_line_time(const Controller *chip);
Time epd_frame_time(const Controller *chip);
Time epd_soft_start_time(const Controller *chip);
double epd_vcom_volts(const Controller *chip);
DriveConditions epd_conditions(const Controller *chip);
WaveformSetup epd_waveform_setup(const Controller *chip);
void epd_gate_scan(const Controller *chip, GateScan *scan);

#endif

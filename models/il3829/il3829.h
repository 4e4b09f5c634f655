/* The IL3829 e-paper controller. docs/il3829.md has its pins, the assumptions, and what is not modelled. */
#ifndef MODELS_IL3829_IL3829_H
#define MODELS_IL3829_IL3829_H

#include "models/il3829/waveform.h"
#include "sim/chip.h"

extern const ChipModel il3829_model;

/* The codes of table 8-1. */
enum {
    EPD_DRIVER_OUTPUT = 0x01,
    EPD_GATE_VOLTAGE = 0x03,
    EPD_SOURCE_VOLTAGE = 0x04,
    EPD_DISPLAY_CONTROL = 0x07,
    EPD_NON_OVERLAP = 0x0B,
    EPD_SOFT_START = 0x0C,
    EPD_GATE_START = 0x0F,
    EPD_DEEP_SLEEP = 0x10,
    EPD_ENTRY_MODE = 0x11,
    EPD_SWRESET = 0x12,
    EPD_WRITE_TEMPERATURE = 0x1A,
    EPD_READ_TEMPERATURE = 0x1B,
    EPD_WRITE_SENSOR = 0x1C,
    EPD_LOAD_TEMPERATURE = 0x1D,
    EPD_ACTIVATE = 0x20,
    EPD_UPDATE_OPTIONS = 0x21,
    EPD_UPDATE_STAGES = 0x22,
    EPD_WRITE_RAM = 0x24,
    EPD_READ_RAM = 0x25,
    EPD_SENSE_VCOM = 0x28,
    EPD_SENSE_TIME = 0x29,
    EPD_PROGRAM_VCOM = 0x2A,
    EPD_WRITE_VCOM = 0x2C,
    EPD_READ_OTP = 0x2D,
    EPD_PROGRAM_WAVEFORMS = 0x30,
    EPD_WRITE_LUT = 0x32,
    EPD_READ_LUT = 0x33,
    EPD_PROGRAM_SELECTION = 0x36,
    EPD_OTP_SELECTION = 0x37,
    EPD_DUMMY_LINES = 0x3A,
    EPD_LINE_WIDTH = 0x3B,
    EPD_BORDER = 0x3C,
    EPD_X_WINDOW = 0x44,
    EPD_Y_WINDOW = 0x45,
    EPD_X_COUNTER = 0x4E,
    EPD_Y_COUNTER = 0x4F,
    EPD_NOP = 0xFF
};

/* A LUT, and all that decides what it does to the film. */
typedef struct {
    bool has_lut;     /* that the traffic wrote or loaded */
    int otp_waveform; /* where it came from, or -1 for 32h */
    uint8_t lut[LUT_BYTES];
    DriveConditions conditions;
    const Ink *ink; /* the panel's */
} WaveformSetup;

/* What an update would play now. The panel's model must be il3829_model. */
WaveformSetup il3829_waveform_setup(const panelsim *panel);

#endif

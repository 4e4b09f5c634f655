/* The state of an IL3829 module, shared by the files of this folder. A module is the film and one or two chips. */
#ifndef MODELS_IL3829_STATE_H
#define MODELS_IL3829_STATE_H

#include "models/il3829/banks.h"
#include "models/il3829/il3829.h"
#include "models/il3829/otp.h"
#include "models/il3829/sensor.h"
#include "sim/panel.h"

#define PIN_VPP PIN_OF_CHIP(2)
#define PIN_CS_MASTER PIN_OF_CHIP(3)
#define PIN_CS_SLAVE PIN_OF_CHIP(4)

enum { MAX_CONTROLLERS = 2, NOT_SCANNED = -1 };

/* What keeps BUSY high. The first eight are the bits of 22h from the top, which is the order that they run in. */
typedef enum {
    STAGE_CLOCK_ON,
    STAGE_PUMP_ON,
    STAGE_LOAD_TEMPERATURE,
    STAGE_LOAD_LUT,
    STAGE_INITIAL,
    STAGE_PATTERN,
    STAGE_PUMP_OFF,
    STAGE_CLOCK_OFF,
    STAGE_WRITE_SENSOR,
    STAGE_SENSE_VCOM,
    STAGE_PROGRAM_VCOM,
    STAGE_PROGRAM_WAVEFORMS,
    STAGE_PROGRAM_SELECTION,
    STAGE_COUNT
} Stage;

typedef struct {
    bool is_busy;
    Stage stage;
    unsigned remaining; /* a bit for each stage still to come */
    unsigned queued;    /* and for those asked for while busy */
    Timer *timer;
    Time busy_since;
    bool clock_on, pump_on;
    uint16_t sensor_reading;
} Sequencer;

/* Which RAM row each gate is given, and when in the frame. */
typedef struct {
    int16_t row_of_gate[EPD_GATES], gate_of_row[EPD_GATES], line_of_gate[EPD_GATES]; /* or NOT_SCANNED */
} GateScan;

/* One playing of the LUT, with the settings that it began with. The ink is brought up to date when it ends. */
typedef struct {
    bool is_active; /* the film is being driven */
    bool shows_ram; /* a pattern stage, with a LUT that tells the transitions apart */
    Time began, length, line, frame;
    GateScan scan;
    /* A pixel's transition is that of its two RAM bits, masked with the first and joined with the second. */
    unsigned transition_mask, forced_transition;
    InkDrive pixels[TRANSITION_COUNT], border;
    /* How much of it the pixels of each RAM byte have had. Only a write in mid-update leaves one above 0. */
    Time played[EPD_GATES][EPD_ROW_BYTES];
} Playing;

typedef struct {
    uint64_t updates, updates_since_full, ram_bytes;
    Time last_busy, total_busy;
    WaveformSetup last_played;
    double last_vcom_volts;
} Tally;

typedef struct Module Module;

typedef struct {
    Module *module;
    panelsim *panel;
    Pins select; /* 0 without cascade */
    Otp *otp;
    RegisterFile registers;
    Banks ram;
    Sequencer sequencer;
    Playing playing;
    bool began_mid_stream; /* and has had no reset since */
    bool has_lut, lut_is_assumed, is_asleep;
    int otp_waveform; /* the LUT's source, or -1 */
    Time asleep_since;

    /* Its share of the film: a row of EPD_SOURCES cells for each gate that the glass has. */
    InkCell *cells;
    int first_source, end_source;
    InkCell border;

    bool lost_shown_ram;      /* to deep sleep, with no update since */
    bool awaits_first_update; /* RAM has been written, and never used */
    int unwritten_pixels_shown;
    Tally tally;
} Controller;

struct Module {
    panelsim *panel;
    Ink ink;
    int first_gate, end_gate;
    int border_width;
    Time tick; /* of the oscillator */
    Time discharge_time;
    uint8_t ideal_vcom;

    double celsius;
    Pins pins;
    Sensor sensor;
    Otp otp[MAX_CONTROLLERS];
    int controller_count;
    Controller *controllers[MAX_CONTROLLERS];
};

/* A slave takes its clock and all its voltages from here (7.11). */
static inline const Controller *master_of(const Controller *chip)
{
    return chip->module->controllers[0];
}

static inline InkCell *cells_of_gate(const Controller *chip, int gate)
{
    return &chip->cells[(gate - chip->module->first_gate) * EPD_SOURCES];
}

#endif

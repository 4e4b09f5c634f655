/* The 30 bytes of a LUT (IL3829 7.7 and 7.8): 20 phases, each with a length and a level for every transition. */
#ifndef MODELS_IL3829_WAVEFORM_H
#define MODELS_IL3829_WAVEFORM_H

#include "sim/glass/ink.h"

enum { LUT_BYTES = 30, LUT_PHASES = 20, LUT_LONGEST_PHASE = 15 };

/* The old RAM bit, then the new one. 1 is white. */
typedef enum { BLACK_TO_BLACK, BLACK_TO_WHITE, WHITE_TO_BLACK, WHITE_TO_WHITE, TRANSITION_COUNT } Transition;

/* VSH drives to black and VSL to white. The fourth code is not allowed, and is played as VSS. */
typedef enum { SOURCE_VSS, SOURCE_VSH, SOURCE_VSL, SOURCE_INVALID } SourceLevel;

/* All but the LUT that decides what a pixel is given. */
typedef struct {
    Time frame;
    double source_volts;
    double vcom_error_volts; /* VCOM less what the glass needs */
    double celsius;
} DriveConditions;

static inline SourceLevel waveform_level(const uint8_t *lut, int phase, Transition transition)
{
    return (SourceLevel)(lut[phase] >> 2 * transition & 3);
}

static inline int waveform_phase_frames(const uint8_t *lut, int phase)
{
    return lut[LUT_PHASES + phase / 2] >> 4 * (phase % 2) & 15;
}

/* +1 for VSH, -1 for VSL, otherwise 0. */
static inline int source_polarity(SourceLevel level)
{
    return (level == SOURCE_VSH) - (level == SOURCE_VSL);
}

/* The low half of 04h, or of the byte after a LUT in OTP. The invalid code 15 counts as 14. */
static inline double source_volts_of(uint8_t code)
{
    return 10 + 0.5 * MIN(code & 15, 14);
}

const char *transition_name(Transition transition);
int waveform_frames(const uint8_t *lut);
/* Frames at VSH less frames at VSL. */
int waveform_net_frames(const uint8_t *lut, Transition transition);
/* False if every transition gets the same, as in a LUT that only clears the glass. */
bool waveform_follows_ram(const uint8_t *lut);
/* The first phase that is played with the invalid level, or -1. */
int waveform_invalid_phase(const uint8_t *lut);
/* True, with the worst case in words, if an unchanged pixel or a black-white-black cycle is left with net charge. */
bool waveform_describe_imbalance(const uint8_t *lut, char *text, size_t size);

double waveform_pixel_volts(SourceLevel level, const DriveConditions *conditions);
InkDrive waveform_drive(const uint8_t *lut, Transition transition, const DriveConditions *conditions);

#endif

#include "models/il3829/waveform.h"

#include <stdio.h>
#include <stdlib.h>

const char *transition_name(Transition transition)
{
    static const char *const names[] = {"black to black", "black to white", "white to black", "white to white"};
    return names[transition];
}

int waveform_frames(const uint8_t *lut)
{
    int frames = 0;
    for (int phase = 0; phase < LUT_PHASES; phase++) {
        frames += waveform_phase_frames(lut, phase);
    }
    return frames;
}

int waveform_net_frames(const uint8_t *lut, Transition transition)
{
    int net = 0;
    for (int phase = 0; phase < LUT_PHASES; phase++) {
        net += source_polarity(waveform_level(lut, phase, transition)) * waveform_phase_frames(lut, phase);
    }
    return net;
}

bool waveform_follows_ram(const uint8_t *lut)
{
    for (int phase = 0; phase < LUT_PHASES; phase++) {
        if (waveform_phase_frames(lut, phase) > 0 && lut[phase] != (lut[phase] & 3) * 0x55) {
            return true;
        }
    }
    return false;
}

int waveform_invalid_phase(const uint8_t *lut)
{
    for (int phase = 0; phase < LUT_PHASES; phase++) {
        if (waveform_phase_frames(lut, phase) > 0 && (lut[phase] & lut[phase] >> 1 & 0x55)) {
            return phase;
        }
    }
    return -1;
}

bool waveform_describe_imbalance(const uint8_t *lut, char *text, size_t size)
{
    const struct {
        const char *where;
        int net;
    } loops[] = {
        {"on a pixel that stays black", waveform_net_frames(lut, BLACK_TO_BLACK)},
        {"on a pixel that stays white", waveform_net_frames(lut, WHITE_TO_WHITE)},
        {"over a black-white-black cycle",
         waveform_net_frames(lut, BLACK_TO_WHITE) + waveform_net_frames(lut, WHITE_TO_BLACK)},
    };
    size_t worst = 0;
    for (size_t i = 1; i < COUNT_OF(loops); i++) {
        if (abs(loops[i].net) > abs(loops[worst].net)) {
            worst = i;
        }
    }
    int net = loops[worst].net;
    snprintf(text, size, "the LUT leaves a net %d frame%s of %s %s", abs(net), abs(net) == 1 ? "" : "s",
             net > 0 ? "VSH" : "VSL", loops[worst].where);
    return net != 0;
}

double waveform_pixel_volts(SourceLevel level, const DriveConditions *conditions)
{
    return source_polarity(level) * conditions->source_volts - conditions->vcom_error_volts;
}

InkDrive waveform_drive(const uint8_t *lut, Transition transition, const DriveConditions *conditions)
{
    InkDrive drive = {.celsius = conditions->celsius};
    for (int phase = 0; phase < LUT_PHASES; phase++) {
        int frames = waveform_phase_frames(lut, phase);
        if (frames > 0) {
            ink_drive_add(&drive, waveform_pixel_volts(waveform_level(lut, phase, transition), conditions),
                          frames * conditions->frame);
        }
    }
    return drive;
}

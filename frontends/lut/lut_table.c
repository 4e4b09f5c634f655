/* A waveform in words and figures. */
#include <string.h>

#include "frontends/lut/lut.h"
#include "sim/support/units.h"

#define LABEL "  %-23s"
#define COLUMN "%16s"

enum { GHOST_ROUND_TRIPS = 5 };

Time lut_duration(const WaveformSetup *setup)
{
    return waveform_frames(setup->lut) * setup->conditions.frame;
}

static void play(const WaveformSetup *setup, Transition transition, Time elapsed, InkCell *cell)
{
    InkDrive drive = waveform_drive(setup->lut, transition, &setup->conditions);
    InkEffect effect = ink_effect(setup->ink, &drive, 0, elapsed);
    ink_apply(cell, &effect);
}

InkCell lut_predict(const WaveformSetup *setup, Transition transition, Time elapsed)
{
    InkCell cell = ink_fresh_cell(transition >= WHITE_TO_BLACK);
    play(setup, transition, elapsed, &cell);
    return cell;
}

static void print_phases(FILE *out, const WaveformSetup *setup)
{
    static const char *const level_names[] = {"-", "VSH", "VSL", "invalid"};
    fprintf(out, LABEL, "phase  frames      time");
    for (Transition transition = 0; transition < TRANSITION_COUNT; transition++) {
        fprintf(out, COLUMN, transition_name(transition));
    }
    for (int phase = 0; phase < LUT_PHASES; phase++) {
        int frames = waveform_phase_frames(setup->lut, phase);
        if (frames == 0) {
            continue;
        }
        fprintf(out, "\n  %5d %7d %9s", phase, frames, time_text(frames * setup->conditions.frame).text);
        for (Transition transition = 0; transition < TRANSITION_COUNT; transition++) {
            fprintf(out, COLUMN, level_names[waveform_level(setup->lut, phase, transition)]);
        }
    }
}

static void print_outcomes(FILE *out, const WaveformSetup *setup)
{
    fprintf(out, "\n\n" LABEL, "net frames, VSH - VSL");
    for (Transition transition = 0; transition < TRANSITION_COUNT; transition++) {
        int net = waveform_net_frames(setup->lut, transition);
        fprintf(out, net ? "%+16d" : "%16d", net);
    }
    fprintf(out, "\n" LABEL, "net charge");
    for (Transition transition = 0; transition < TRANSITION_COUNT; transition++) {
        int net = waveform_net_frames(setup->lut, transition);
        double charge = net * setup->conditions.source_volts * (double)setup->conditions.frame / TIME_S;
        fprintf(out, net ? "%+12.2f V s" : "%12.2f V s", charge);
    }
    fprintf(out, "\n" LABEL, "predicted final shade");
    for (Transition transition = 0; transition < TRANSITION_COUNT; transition++) {
        InkCell cell = lut_predict(setup, transition, lut_duration(setup));
        fprintf(out, "%9.0f%% white", 100.0 * ink_shade(setup->ink, &cell));
    }
    fprintf(out, "\n\n");
}

static void print_ghost(FILE *out, const WaveformSetup *setup)
{
    InkCell busy = ink_fresh_cell(true);
    InkCell still = busy;
    for (int i = 0; i < 2 * GHOST_ROUND_TRIPS; i++) {
        play(setup, i % 2 ? BLACK_TO_WHITE : WHITE_TO_BLACK, lut_duration(setup), &busy);
        play(setup, WHITE_TO_WHITE, lut_duration(setup), &still);
    }
    fprintf(
        out,
        "  ghost: a pixel that goes black and back %d times ends %.0f%% white, beside one at %.0f%% that stays white\n",
        GHOST_ROUND_TRIPS, 100.0 * ink_shade(setup->ink, &busy), 100.0 * ink_shade(setup->ink, &still));
}

/* The IL3895's LUT has 16 bytes of levels and then a byte for each length, so those land in the last four phases. */
static bool is_like_il3895(const uint8_t *lut)
{
    static const uint8_t unused[8] = {0};
    return memcmp(&lut[8], unused, sizeof unused) == 0 && lut[0] && lut[16] && !waveform_phase_frames(lut, 16);
}

static bool print_warnings(FILE *out, const uint8_t *lut)
{
    char imbalance[120];
    bool is_imbalanced = waveform_describe_imbalance(lut, imbalance, sizeof imbalance);
    if (is_imbalanced) {
        fprintf(out, "  warning: dc-imbalance: %s\n", imbalance);
    } else {
        fprintf(out, "  balanced: no net charge on an unchanged pixel, or over a black-white-black cycle\n");
    }
    int invalid_phase = waveform_invalid_phase(lut);
    if (invalid_phase >= 0) {
        fprintf(out, "  warning: phase %d has the level 11, which IL3829 7.7 does not allow\n", invalid_phase);
    }
    if (waveform_frames(lut) == 0) {
        fprintf(out,
                "  warning: every phase has the length 0, so nothing is driven; the last 10 bytes are the lengths\n");
    }
    if (is_like_il3895(lut)) {
        fprintf(out, "  note: this looks like a LUT for the IL3895 (2.13 inch), which has another layout\n");
    }
    return !is_imbalanced && invalid_phase < 0 && waveform_frames(lut) > 0;
}

bool lut_print(FILE *out, const NamedLut *lut)
{
    const WaveformSetup *setup = &lut->setup;
    fprintf(out, "%s\n ", lut->name[0] ? lut->name : "LUT");
    for (int i = 0; i < LUT_BYTES; i++) {
        fprintf(out, i == LUT_PHASES ? "  %02X" : " %02X", setup->lut[i]);
    }
    fprintf(out, "\n  duration %.1f ms: %d frames of %s, at %g V and %g C\n\n", (double)lut_duration(setup) / TIME_MS,
            waveform_frames(setup->lut), time_text(setup->conditions.frame).text, setup->conditions.source_volts,
            setup->conditions.celsius);
    print_phases(out, setup);
    print_outcomes(out, setup);
    print_ghost(out, setup);
    return print_warnings(out, setup->lut);
}

#include "sim/glass/ink.h"

#include <math.h>

/* The eye adapts to paper, so pictures show a reflectance of 45% as a light grey and not as a middle one. */
#define EXPOSURE 1.8

static uint8_t srgb_of(double light)
{
    double code = light <= 0.0031308 ? 12.92 * light : 1.055 * pow(light, 1 / 2.4) - 0.055;
    return (uint8_t)lround(255 * MIN(code, 1.0));
}

void ink_configure(Ink *ink, Settings *settings)
{
    ink->response_ms = settings_real(settings, "ink.response_ms", 1, 1e5, 80);
    ink->cling_ms = settings_real(settings, "ink.cling_ms", 1, 1e7, 1200);
    ink->release_ms = settings_real(settings, "ink.release_ms", 1, 1e5, 40);
    ink->threshold_volts = settings_real(settings, "ink.threshold_volts", 0, 9, 1);
    ink->speed_per_degree = settings_real(settings, "ink.speed_per_degree", 0, 0.2, 0.027);
    ink->cover_gain = (float)(0.5 / (settings_real(settings, "ink.covers_at", 0.6, 1, 0.93) - 0.5));
    ink->ghost_depth = (float)settings_real(settings, "ink.ghost_depth", 0, 0.9, 0.5);

    double black = settings_real(settings, "ink.black_reflectance", 0, 1, 0.03);
    double white = settings_real(settings, "ink.white_reflectance", 0, 1, 0.45);
    if (white <= black) {
        settings_reject(settings, "ink.white_reflectance", "must be above ink.black_reflectance");
    }
    for (int shade = 0; shade < INK_SHADES; shade++) {
        ink->grey_of_shade[shade] = srgb_of(EXPOSURE * (black + (white - black) * shade / (INK_SHADES - 1)));
    }
}

void ink_drive_add(InkDrive *drive, double volts, Time length)
{
    if (drive->count > 0 && drive->pulses[drive->count - 1].volts == volts) {
        drive->pulses[drive->count - 1].length += length;
    } else if (drive->count < INK_MAX_PULSES) {
        drive->pulses[drive->count++] = (InkPulse){volts, length};
    }
}

/* value -> value * kept + added */
typedef struct {
    double kept, added;
} Decay;

static void decay_towards(Decay *decay, double target, double time_constants)
{
    double kept = exp(-time_constants);
    decay->kept *= kept;
    decay->added = target + (decay->added - target) * kept;
}

/* The strong pulses so far. The further the last stroke carried the pigment, the better the way back shakes it. */
typedef struct {
    double polarity;
    double stroke_ms; /* of the present polarity, as if at the rated voltage */
    double shaking;   /* 0 until the field first reverses */
} Strokes;

static void follow_strokes(Strokes *strokes, const Ink *ink, double volts, double rated_ms)
{
    if (fabs(volts) < INK_RATED_VOLTS / 3) {
        return;
    }
    if (volts * strokes->polarity < 0) {
        strokes->shaking = 1 - exp(-strokes->stroke_ms / ink->response_ms);
        strokes->stroke_ms = 0;
    }
    strokes->polarity = volts;
    strokes->stroke_ms += rated_ms;
}

InkEffect ink_effect(const Ink *ink, const InkDrive *drive, Time from, Time to)
{
    double warmth = exp(ink->speed_per_degree * (drive->celsius - INK_ROOM_CELSIUS));
    Decay position = {1, 0};
    Decay residue = {1, 0};
    Strokes strokes = {0};
    double charge = 0;
    Time start = 0;
    for (size_t i = 0; i < drive->count && start < to; i++) {
        const InkPulse *pulse = &drive->pulses[i];
        Time played = MIN(to, start + pulse->length) - MAX(from, start);
        start += pulse->length;

        double excess_volts = fmax(fabs(pulse->volts) - ink->threshold_volts, 0);
        double speed = warmth * excess_volts / (INK_RATED_VOLTS - ink->threshold_volts) / TIME_MS;
        follow_strokes(&strokes, ink, pulse->volts, speed * (double)pulse->length);
        if (played <= 0) {
            continue;
        }
        charge += pulse->volts * (double)played / TIME_S;
        double rated_ms = speed * (double)played;
        decay_towards(&position, pulse->volts < 0 ? 1 : 0, rated_ms / ink->response_ms);
        if (strokes.shaking > 0) {
            decay_towards(&residue, 0, strokes.shaking * rated_ms / ink->release_ms);
        } else {
            decay_towards(&residue, 1, rated_ms / ink->cling_ms);
        }
    }
    return (InkEffect){(float)position.kept, (float)position.added, (float)residue.kept, (float)residue.added,
                       (float)charge};
}

/* Electrophoretic ink. The equations and constants are a fitted approximation of our own; see docs/il3829.md.
 *
 * A positive voltage moves the pigment towards black and a negative one towards white, by a share of the distance
 * that is left. A one-way pulse also makes some pigment cling to the capsule wall, which dulls the pixel: that is the
 * ghost. Reversing the field shakes it loose. Both laws are linear in the state, so any stretch of a waveform comes
 * down to one InkEffect, whatever its number of frames. */
#ifndef SIM_GLASS_INK_H
#define SIM_GLASS_INK_H

#include "sim/support/json.h"
#include "sim/timebase.h"

enum { INK_MAX_PULSES = 20, INK_SHADES = 1024 };

#define INK_RATED_VOLTS 15.0
#define INK_ROOM_CELSIUS 25.0

typedef struct {
    double response_ms, cling_ms, release_ms; /* time constants at the rated voltage and room temperature */
    double threshold_volts;                   /* a weaker field moves nothing */
    double speed_per_degree;
    float cover_gain;  /* pigment hides the other colour a little before it has gone all the way */
    float ghost_depth; /* the share of the contrast that clinging pigment can take */
    uint8_t grey_of_shade[INK_SHADES];
} Ink;

typedef struct {
    float position; /* 0 is black, 1 white */
    float residue;  /* clinging pigment, 0 to 1 */
    float charge;   /* the sum of volts times seconds */
} InkCell;

typedef struct {
    double volts;
    Time length;
} InkPulse;

/* What one pixel is given in one update. */
typedef struct {
    InkPulse pulses[INK_MAX_PULSES];
    size_t count;
    double celsius;
} InkDrive;

typedef struct {
    float position_kept, position_added, residue_kept, residue_added, charge;
} InkEffect;

/* Reads the "ink" keys of a panel file. */
void ink_configure(Ink *ink, Settings *settings);
/* Appends a pulse, or lengthens the last one if it has the same voltage. */
void ink_drive_add(InkDrive *drive, double volts, Time length);
/* What the part of `drive` between two times, counted from its start, does to a cell. */
InkEffect ink_effect(const Ink *ink, const InkDrive *drive, Time from, Time to);

/* A cell that has just had a clean full refresh. */
static inline InkCell ink_fresh_cell(bool is_white)
{
    return (InkCell){.position = is_white ? 1.0F : 0.0F};
}

static inline void ink_apply(InkCell *cell, const InkEffect *effect)
{
    cell->position = cell->position * effect->position_kept + effect->position_added;
    cell->residue = cell->residue * effect->residue_kept + effect->residue_added;
    cell->charge += effect->charge;
}

static inline bool ink_is_white(const InkCell *cell)
{
    return cell->position >= 0.5F;
}

/* What the eye sees: 0 is the film's black and 1 its white, linear in reflectance. */
static inline float ink_shade(const Ink *ink, const InkCell *cell)
{
    float swing = (cell->position - 0.5F) * ink->cover_gain;
    swing = MAX(swing, -0.5F);
    swing = MIN(swing, 0.5F);
    return 0.5F + swing * (1.0F - ink->ghost_depth * cell->residue);
}

/* The shade as 0xRRGGBB. */
static inline uint32_t ink_colour(const Ink *ink, const InkCell *cell)
{
    return ink->grey_of_shade[(int)(ink_shade(ink, cell) * (INK_SHADES - 1))] * UINT32_C(0x010101);
}

#endif

/* The pins of an RGB port. The pixel clock is the busiest line, and never rests. HSYNC repeats exactly, DE does so but
 * for a gap between frames, and VSYNC holds each level for a line or more. The rest are the colours. */
#include <stdlib.h>

#include "traces/wiring/survey.h"

enum { FOLLOWED_CLOCKS = 1 << 20, SHORTEST_LINE = 64, LONGEST_LINE = 4096, LEAST_LINES = 4, LOW = 0, HIGH = 1 };

/* A line's whole pulses of each level, in pixel clocks. */
typedef struct {
    uint32_t shortest[2], longest[2];
    uint32_t edges, clock_at_edge;
} Pulses;

typedef struct {
    Pins clock, levels, latched;
    uint32_t clocks;
    Pulses pulses[PIN_BITS];
} Raster;

static bool runs_freely(const Survey *survey, int clock)
{
    Time last = TIME_NEVER, shortest = TIME_NEVER, longest = 0;
    for (size_t i = 1, cycles = 0; i < survey->count; i++) {
        const Sample *sample = &survey->samples[i];
        if (sample->levels & ~sample[-1].levels & PIN(clock)) {
            shortest = ++cycles > LEAST_CLOCKS ? MIN(shortest, sample->time - last) : shortest;
            longest = cycles > LEAST_CLOCKS ? MAX(longest, sample->time - last) : longest;
            last = sample->time;
        }
    }
    return longest > 0 && longest / 2 <= shortest;
}

static void end_pulse(Pulses *pulses, bool was_high, uint32_t clocks)
{
    uint32_t length = clocks - pulses->clock_at_edge;
    if (pulses->edges++ > 0) {
        pulses->shortest[was_high] = pulses->longest[was_high] ? MIN(pulses->shortest[was_high], length) : length;
        pulses->longest[was_high] = MAX(pulses->longest[was_high], length);
    }
    pulses->clock_at_edge = clocks;
}

/* A frame is longer than a survey holds, so the pulses are measured in a pass of their own. */
static bool measure_pulses(void *context, const Sample *samples, size_t count)
{
    Raster *raster = context;
    for (size_t i = 0; i < count; i++) {
        if (samples[i].levels & ~raster->levels & raster->clock) {
            for (Pins rest = raster->clocks > 1 ? raster->levels ^ raster->latched : 0; rest; rest &= rest - 1) {
                end_pulse(&raster->pulses[__builtin_ctzll(rest)], raster->latched & rest & -rest, raster->clocks);
            }
            raster->latched = raster->levels;
            raster->clocks++;
        }
        raster->levels = samples[i].levels;
    }
    return raster->clocks < FOLLOWED_CLOCKS;
}

static bool is_steady(const Pulses *pulses, int level)
{
    return pulses->longest[level] > 0 && pulses->shortest[level] == pulses->longest[level];
}

static uint32_t cycle_of(const Pulses *pulses)
{
    return pulses->shortest[LOW] + pulses->shortest[HIGH];
}

static bool marks_lines(const Pulses *pulses)
{
    return pulses->edges >= 2 * LEAST_LINES && is_steady(pulses, HIGH) && cycle_of(pulses) >= SHORTEST_LINE &&
           cycle_of(pulses) <= LONGEST_LINE;
}

/* The higher, the likelier; 0 for a line that cannot be that pin. */
static uint32_t likeness(const Pulses *pulses, Pins pin, uint32_t line_clocks)
{
    uint32_t low = pulses->shortest[LOW], high = pulses->shortest[HIGH];
    if (pin == PIN_HSYNC) {
        return marks_lines(pulses) && is_steady(pulses, LOW) ? LONGEST_LINE - MIN(low, high) : 0;
    }
    if (pin == PIN_DE) {
        return marks_lines(pulses) && high > low ? high * LONGEST_LINE + MIN(pulses->edges, LONGEST_LINE - 1) : 0;
    }
    bool is_slow = (!low || low >= line_clocks) && (!high || high >= line_clocks);
    return is_slow && (is_steady(pulses, LOW) || is_steady(pulses, HIGH)) ? pulses->edges : 0;
}

/* A colour line of a plain picture can be just like DE; the one that is nearer to the clock's channel is taken. */
static int find_sync(const Survey *survey, const Raster *raster, Pins pin, uint32_t line_clocks)
{
    int best = survey_line_of(survey, pin), clock = __builtin_ctzll(raster->clock);
    uint32_t best_score = 0;
    for (Pins rest = survey_lacks(survey, pin) ? survey->free_lines : 0; rest; rest &= rest - 1) {
        int line = __builtin_ctzll(rest);
        uint32_t score = likeness(&raster->pulses[line], pin, line_clocks);
        if (score > best_score || (score && score == best_score && abs(line - clock) < abs(best - clock))) {
            best = line;
            best_score = score;
        }
    }
    return best;
}

static bool is_usual_depth(unsigned lines, unsigned pins)
{
    return lines == pins || (pins == 24 && lines > 0 && lines < pins && (lines % 3 == 0 || lines == 16));
}

static void take_in_order(Survey *survey, Pins pins, Pins *lines)
{
    for (; pins; pins &= pins - 1, *lines &= *lines - 1) {
        survey_take(survey, pins & -pins, __builtin_ctzll(*lines));
    }
}

/* All the free lines, or else those from the first that moves to the last: red, green and blue, each from its lowest
 * line up. A colour with fewer lines than the port lands on the high bits. */
static void take_colours(Survey *survey, const Raster *raster)
{
    Pins pins = survey->port->spec->pins & PINS_DATA, lines = survey->free_lines, moving = 0;
    for (Pins rest = lines; rest; rest &= rest - 1) {
        moving |= raster->pulses[__builtin_ctzll(rest)].edges ? rest & -rest : 0;
    }
    if (moving && !is_usual_depth(pins_count(lines), pins_count(pins))) {
        lines &= ~(PIN(__builtin_ctzll(moving)) - 1) & UINT64_MAX >> __builtin_clzll(moving);
    }
    unsigned count = pins_count(lines);
    if (!is_usual_depth(count, pins_count(pins))) {
        return;
    }
    if (pins != PINS_DATA) { /* a port with one bus for all colours */
        take_in_order(survey, pins, &lines);
        return;
    }
    for (unsigned top = 24; top > 0; top -= 8) {
        unsigned depth = count / 3 + (count == 16 && top == 16);
        take_in_order(survey, PIN_RANGE(top - depth, depth), &lines);
    }
}

bool guess_video(Survey *survey, Error *error)
{
    static const Pins syncs[] = {PIN_HSYNC, PIN_DE, PIN_VSYNC};
    survey_study(survey, 0);
    int clock =
        survey_lacks(survey, PIN_PCLK) ? survey_choose(survey, suits_clock).line : survey_line_of(survey, PIN_PCLK);
    if (clock == NO_LINE || !runs_freely(survey, clock)) {
        return true;
    }
    Raster raster = {.clock = PIN(clock)};
    if (!capture_survey(survey->wirer->capture, &survey->lines, measure_pulses, &raster, NULL, error)) {
        return false;
    }
    survey->free_lines &= ~PIN(clock);
    uint32_t line_clocks = 0;
    for (const Pins *pin = syncs; pin < syncs + COUNT_OF(syncs); pin++) {
        if (*pin == PIN_VSYNC && line_clocks == 0) {
            return true;
        }
        int line = find_sync(survey, &raster, *pin, line_clocks);
        line_clocks = line_clocks || line == NO_LINE ? line_clocks : cycle_of(&raster.pulses[line]);
        if (survey_lacks(survey, *pin)) {
            survey_take(survey, *pin, line);
        }
    }
    if (survey_lacks(survey, PIN_PCLK)) {
        survey_take(survey, PIN_PCLK, clock);
    }
    if (!(survey->port->spec->pins & PINS_DATA & survey->wirer->harness->wired)) {
        take_colours(survey, &raster);
    }
    return true;
}

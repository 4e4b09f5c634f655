/* The TE pin (8.15), worked out from the time. */
#include "models/st7789/state.h"

/* The pin's level, and the phase of the frame at which it may next change. */
typedef struct {
    bool is_high;
    Time until;
} Stretch;

/* The pulse is as long as the two porches. It covers them, unless STE moves its start to another line. */
static Stretch vertical_pulse(const Scan *scan, Time phase)
{
    const ScanSetup *setup = &scan->setup;
    const int first_line = setup->tear_line ? setup->tear_line : setup->back_porch + setup->line_count;
    if (first_line >= scan_setup_lines(setup)) {
        return (Stretch){false, TIME_NEVER};
    }
    const Time width = (setup->back_porch + setup->front_porch) * setup->line_time;
    const Time since = (phase - first_line * setup->line_time + scan->period) % scan->period;
    return (Stretch){since < width, phase - since + (since < width ? width : scan->period)};
}

/* A pulse in the third quarter of each line that drives a gate. */
static Stretch horizontal_pulse(const ScanSetup *setup, Time phase)
{
    const Time quarter = setup->line_time / 4;
    const Time line = phase / setup->line_time;
    const Time rise = line * setup->line_time + 2 * quarter;
    const bool drives_gate = line >= setup->back_porch && line < setup->back_porch + setup->line_count;
    if (!drives_gate || phase >= rise + quarter) {
        return (Stretch){false, (line + 1) * setup->line_time};
    }
    return (Stretch){phase >= rise, phase < rise ? rise : rise + quarter};
}

static Stretch stretch_at(const St7789 *chip, Time phase)
{
    const Scan *scan = &chip->scan;
    if (!chip->modes.has_te || !scan->is_running) {
        return (Stretch){false, TIME_NEVER};
    }
    if (scan->setup.pace == PACE_DOTCLK) {
        return (Stretch){scan->next_slot == 0 || scan->next_slot == scan->setup.line_count, TIME_NEVER};
    }
    if (phase >= scan->period) {
        /* The front porch goes on until the host's next VSYNC. */
        return (Stretch){vertical_pulse(scan, scan->period - 1).is_high, TIME_NEVER};
    }
    const Stretch vertical = vertical_pulse(scan, phase);
    if (vertical.is_high || !st7789_bytes(chip, TEON)[0]) {
        return vertical;
    }
    const Stretch horizontal = horizontal_pulse(&scan->setup, phase);
    return (Stretch){horizontal.is_high, MIN(horizontal.until, vertical.until)};
}

static Time phase_at(const Scan *scan, Time now)
{
    return scan->is_running ? scan_phase(scan, now) : 0;
}

bool st7789_te_level(const St7789 *chip, Time now)
{
    return stretch_at(chip, phase_at(&chip->scan, now)).is_high;
}

Time st7789_next_te_change(const St7789 *chip, Time now)
{
    const Time phase = phase_at(&chip->scan, now);
    const Time until = stretch_at(chip, phase).until;
    return until == TIME_NEVER ? TIME_NEVER : now + until - phase;
}

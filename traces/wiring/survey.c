#include "traces/wiring/survey.h"

#include <stdlib.h>
#include <string.h>

enum { RESET_EDGES_MAX = 8 };

static bool keep_samples(void *context, const Sample *samples, size_t count)
{
    Survey *survey = context;
    count = MIN(count, SURVEY_SAMPLES - survey->count);
    memcpy(survey->samples + survey->count, samples, count * sizeof *samples);
    survey->count += count;
    return survey->count < SURVEY_SAMPLES;
}

static void count_edge(const Survey *survey, Habits *line, bool is_high)
{
    uint32_t clocks = survey->clocks - line->clock_at_edge;
    line->edges++;
    line->falls += !is_high;
    line->low_clocks += is_high ? clocks : 0;
    line->one_word_lows += is_high && clocks + 2 >= survey->word_clocks && clocks <= survey->word_clocks + 2;
    line->clock_at_edge = survey->clocks;
    if (clocks == 0) {
        line->idle_edges++;
    } else if (clocks % survey->word_clocks == 0) {
        line->word_edges++;
        line->framed_lows += is_high;
    } else if (line->edges > 1) { /* a capture may begin inside a word */
        line->odd_edges++;
    }
}

void survey_study(Survey *survey, int clock)
{
    memset(survey->habits, 0, sizeof survey->habits);
    survey->clocks = 0;
    Pins levels = survey->count ? survey->samples[0].levels : 0;
    for (size_t i = 1; i < survey->count; i++) {
        Pins changed = levels ^ survey->samples[i].levels;
        levels ^= changed;
        for (Pins rest = changed; rest; rest &= rest - 1) {
            count_edge(survey, &survey->habits[__builtin_ctzll(rest)], levels & rest & -rest);
        }
        survey->clocks += changed & levels & PIN(clock) ? 1 : 0;
    }
    for (size_t i = 0; i < survey->lines.count; i++) {
        survey->habits[i].low_clocks += levels & PIN(i) ? 0 : survey->clocks - survey->habits[i].clock_at_edge;
    }
}

uint32_t suits_clock(const Survey *survey, const Habits *line)
{
    (void)survey;
    return line->edges;
}

uint32_t suits_reset(const Survey *survey, const Habits *line)
{
    bool is_released = line->low_clocks < survey->word_clocks && line->edges > line->falls / 2;
    bool ends_high = survey->samples[survey->count - 1].levels & PIN(line - survey->habits);
    if (!is_released || line->edges > RESET_EDGES_MAX) {
        return 0;
    }
    /* A line that only rises could be a backlight, and then it does so after the traffic has begun. */
    return line->edges >= 2 ? 4 : ends_high && line->clock_at_edge < survey->word_clocks;
}

bool survey_are_twins(const Survey *survey, int a, int b)
{
    for (size_t i = 0; i < survey->count; i++) {
        if ((survey->samples[i].levels >> a ^ survey->samples[i].levels >> b) & 1) {
            return false;
        }
    }
    return true;
}

Choice survey_choose(const Survey *survey, Suitability *suitability)
{
    Choice choice = {NO_LINE, NO_LINE};
    uint32_t scores[PIN_BITS] = {0}, best = 0;
    for (Pins rest = survey->free_lines; rest; rest &= rest - 1) {
        int line = __builtin_ctzll(rest);
        scores[line] = suitability(survey, &survey->habits[line]);
        choice.line = scores[line] > best ? line : choice.line;
        best = MAX(best, scores[line]);
    }
    for (int line = 0; line < PIN_BITS && best > 0; line++) {
        if (line != choice.line && 2 * scores[line] >= best && !survey_are_twins(survey, line, choice.line)) {
            choice.rival = line;
        }
    }
    return choice;
}

static bool is_open(const Wirer *wirer, Pins pins)
{
    return pins & wirer->panel->pinout.in_use & ~(wirer->harness->wired | wirer->settled);
}

bool survey_lacks(const Survey *survey, Pins pins)
{
    return is_open(survey->wirer, pins);
}

int survey_line_of(const Survey *survey, Pins pin)
{
    const Harness *harness = survey->wirer->harness;
    const Source *source = &harness->sources[__builtin_ctzll(pin)];
    for (size_t i = 0; i < survey->lines.count && harness->wired & pin; i++) {
        if (survey->lines.lines[i].signal == source->signal && survey->lines.lines[i].bit == source->bit) {
            return (int)i;
        }
    }
    return NO_LINE;
}

void survey_take(Survey *survey, Pins pin, int line)
{
    if (line != NO_LINE) {
        Harness *harness = survey->wirer->harness;
        wirer_connect(survey->wirer, pin, survey->lines.lines[line]);
        harness->guessed |= pin;
        harness->unmoved |= survey->habits[line].edges ? 0 : pin;
        survey->free_lines &= ~PIN(line);
    }
}

bool survey_adopt(Survey *survey, Pins pin, Choice choice, Error *error)
{
    Wirer *wirer = survey->wirer;
    if (choice.rival != NO_LINE) {
        Source source = survey->lines.lines[choice.line];
        Label name = pin_label(&wirer->panel->pinout, pin), first = source_label(wirer->reader, source);
        Label second = source_label(wirer->reader, survey->lines.lines[choice.rival]);
        if (!(pin & (PIN_CS | PIN_RST))) {
            return READER_FAIL(wirer->reader, 0, error,
                               "%s is ambiguous: two signals behave like it. Choose with "
                               "--map '%s=%s' or --map '%s=%s'",
                               name.text, name.text, first.text, name.text, second.text);
        }
        wirer_note(wirer, "%s is ambiguous: '%s' is used, but '%s' behaves much the same; --map can choose", name.text,
                   first.text, second.text);
    }
    survey_take(survey, pin, choice.line);
    return true;
}

static void pick_lines(Survey *survey, bool takes_any)
{
    const Wirer *wirer = survey->wirer;
    const Reader *reader = wirer->reader;
    Lines *lines = &survey->lines;
    for (Pins rest = wirer->harness->wired & survey->port->spec->pins; rest; rest &= rest - 1) {
        lines->lines[lines->count++] = wirer->harness->sources[__builtin_ctzll(rest)];
    }
    size_t known = lines->count;
    for (const Signal *signal = reader->signals; signal < reader->signals + reader->signal_count; signal++) {
        bool is_line =
            signal->width == 1 || reader->signal_count == 1; /* a lone bus is an analyser's packed channels */
        if (is_line && (takes_any || is_numbered_name(signal->name)) && !wirer_uses(wirer, signal)) {
            lines_add(lines, signal);
        }
    }
    survey->free_lines = PIN_RANGE(known, lines->count - known);
}

bool wire_by_behaviour(Wirer *wirer, const Port *port, bool is_incomplete, Error *error)
{
    Pins pins = port->spec->pins;
    bool is_serial = pins & (PIN_SCK | PIN_SCL);
    bool has_work = is_serial ? is_incomplete || is_open(wirer, (pins & PIN_CS) | PIN_RST)
                              : is_incomplete && pins & (PIN_WR | PIN_PCLK);
    /* Among the signals of a whole design, something always looks like a bus. */
    bool is_design = wirer->reader->signal_count >= PIN_BITS && !wirer->reader->facts.is_sampled;
    if (!has_work || is_design || wirer->reader->facts.decoded) {
        return true;
    }
    Survey *survey = calloc(1, sizeof *survey);
    if (!survey) {
        return READER_FAIL(wirer->reader, 0, error, "out of memory");
    }
    survey->wirer = wirer;
    survey->port = port;
    survey->word_clocks = 1;
    pick_lines(survey, is_incomplete);
    /* A strobe, D/C and the data; or a clock, a sync and three colours. */
    size_t least_lines = is_serial ? 2 : pins & PIN_WR ? 2 + pins_count(pins & PINS_DATA) : 5;
    bool succeeded = true;
    if (survey->free_lines && survey->lines.count >= least_lines) {
        succeeded = capture_survey(wirer->capture, &survey->lines, keep_samples, survey, NULL, error) &&
                    (is_serial       ? guess_serial
                     : pins & PIN_WR ? guess_parallel
                                     : guess_video)(survey, error);
    }
    free(survey);
    return succeeded;
}

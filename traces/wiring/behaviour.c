/* Pins by behaviour, on SPI and I2C. The clock is the busy line that others keep step with. Data changes inside words,
 * D/C and chip select only between them, and reset hardly at all. */
#include <stdlib.h>
#include <string.h>

#include "traces/wiring/wiring.h"

enum { SURVEY_SAMPLES = 1 << 18, CLOCKS_TRIED = 4, RESET_EDGES_MAX = 8, LEAST_CLOCKS = 8, NO_LINE = -1 };

/* What a line does, counted in rising edges of one supposed clock. */
typedef struct {
    uint32_t edges, falls;
    uint32_t low_clocks;
    uint32_t idle_edges;    /* with no clock since its edge before */
    uint32_t word_edges;    /* a whole number of words after it */
    uint32_t odd_edges;     /* any other number of clocks after it */
    uint32_t framed_lows;   /* that held whole words */
    uint32_t one_word_lows; /* of about that length, as D/C marks a command */
    uint32_t clock_at_edge;
} Habits;

typedef struct {
    Lines lines;
    Sample samples[SURVEY_SAMPLES];
    size_t count;
    unsigned word_bits;
    Pins free_lines; /* bit N: line N has no pin yet */
    uint32_t clocks;
    Habits habits[PIN_BITS];
} Survey;

/* How well a line suits a pin; 0 if not at all. */
typedef uint32_t Suitability(const Survey *survey, const Habits *line);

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
    line->one_word_lows += is_high && clocks + 2 >= survey->word_bits && clocks <= survey->word_bits + 2;
    line->clock_at_edge = survey->clocks;
    if (clocks == 0) {
        line->idle_edges++;
    } else if (clocks % survey->word_bits == 0) {
        line->word_edges++;
        line->framed_lows += is_high;
    } else if (line->edges > 1) { /* a capture may begin inside a word */
        line->odd_edges++;
    }
}

static void study(Survey *survey, int clock)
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

static bool keeps_to_words(const Habits *line)
{
    return line->edges > 0 && line->odd_edges <= line->word_edges / 2 + (line->edges > 2);
}

static uint32_t suits_data(const Survey *survey, const Habits *line)
{
    /* A second clock has an edge on each side of ours; data has at most one, but for a rest between words. */
    bool is_in_step =
        line->idle_edges <= MIN(line->edges / 2, line->edges / 8 + 2 * survey->clocks / survey->word_bits);
    return is_in_step && line->odd_edges > MAX(line->word_edges / 2, 1) ? line->odd_edges : 0;
}

static uint32_t suits_select(const Survey *survey, const Habits *line)
{
    bool covers_traffic = line->low_clocks >= survey->clocks - survey->clocks / 64;
    /* TE and BUSY are low during traffic too, but also fall when none follows. */
    bool falls_for_traffic = line->falls > 0 && 3 * (line->framed_lows + 1) > line->falls + 1;
    return covers_traffic && falls_for_traffic && keeps_to_words(line) ? line->framed_lows + 1 : 0;
}

static uint32_t suits_dc(const Survey *survey, const Habits *line)
{
    bool has_both_levels = line->low_clocks > 0 && line->low_clocks < survey->clocks - survey->clocks / 64;
    /* A driver that moves D/C too early still makes pulses of about a word. */
    bool is_framing = keeps_to_words(line) || 4 * line->one_word_lows > line->falls;
    return has_both_levels && is_framing ? line->one_word_lows : 0;
}

/* On a bus that other chips share, the clock also runs while ours is not selected. */
static uint32_t suits_shared_select(const Survey *survey, const Habits *line)
{
    bool frames_words = line->framed_lows >= 3 && 4 * line->framed_lows >= 3 * line->falls;
    return frames_words && line->low_clocks >= survey->clocks / 2 ? line->framed_lows : 0;
}

static uint32_t suits_reset(const Survey *survey, const Habits *line)
{
    bool is_released = line->low_clocks < survey->word_bits && line->edges > line->falls / 2;
    bool ends_high = survey->samples[survey->count - 1].levels & PIN(line - survey->habits);
    if (!is_released || line->edges > RESET_EDGES_MAX) {
        return 0;
    }
    /* A line that only rises could be a backlight, and then it does so after the traffic has begun. */
    return line->edges >= 2 ? 4 : ends_high && line->clock_at_edge < survey->word_bits;
}

static bool are_twins(const Survey *survey, int a, int b)
{
    for (size_t i = 0; i < survey->count; i++) {
        if ((survey->samples[i].levels >> a ^ survey->samples[i].levels >> b) & 1) {
            return false;
        }
    }
    return true;
}

typedef struct {
    int line, rival;
} Choice;

/* The rival is another line that suits at least half as well. */
static Choice choose(const Survey *survey, Suitability *suitability)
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
        if (line != choice.line && 2 * scores[line] >= best && !are_twins(survey, line, choice.line)) {
            choice.rival = line;
        }
    }
    return choice;
}

static uint32_t edges_of(const Survey *survey, const Habits *line)
{
    (void)survey;
    return line->edges;
}

/* The busiest line may be some other clock, so the busiest few are tried for whether the rest keep to their words. */
static Choice choose_clock(Survey *survey)
{
    const Pins free_lines = survey->free_lines;
    Choice choice = {NO_LINE, NO_LINE};
    uint32_t best = 0;
    study(survey, 0);
    for (int tried = 0, line = 0; tried < CLOCKS_TRIED && (line = choose(survey, edges_of).line) != NO_LINE; tried++) {
        survey->free_lines &= ~PIN(line);
        study(survey, line);
        uint32_t framing = 0, score = 0;
        for (const Habits *other = survey->habits; other < survey->habits + survey->lines.count; other++) {
            framing += keeps_to_words(other) && other->word_edges > 2 * other->odd_edges + 1;
            score |= suits_data(survey, other) > 0 && other->edges < survey->habits[line].edges;
        }
        score = survey->clocks < LEAST_CLOCKS ? 0 : score * (1 + MIN(framing, 2));
        if (score > best) {
            choice = (Choice){line, NO_LINE};
            best = score;
        } else if (score == best && score > 1 && !are_twins(survey, line, choice.line)) {
            choice.rival = line;
        }
    }
    survey->free_lines = free_lines;
    return choice;
}

static bool is_open(const Wirer *wirer, Pins pin)
{
    return pin & wirer->panel->pinout.in_use & ~(wirer->harness->wired | wirer->settled);
}

/* A doubt about a pin that the bus needs stops the run; about another, it is only said. */
static bool adopt(Wirer *wirer, Survey *survey, Pins pin, Choice choice, Error *error)
{
    if (choice.line == NO_LINE) {
        return true;
    }
    Source source = survey->lines.lines[choice.line];
    if (choice.rival != NO_LINE) {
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
    wirer_connect(wirer, pin, source);
    wirer->harness->guessed |= pin;
    survey->free_lines &= ~PIN(choice.line);
    return true;
}

static bool guess(Wirer *wirer, Survey *survey, const Port *port, Pins clock_pin, Error *error)
{
    static const struct {
        Pins pin;
        Suitability *suitability;
    } roles[] = {{PIN_DC, suits_dc},    {PIN_CS, suits_select},        {PIN_MOSI, suits_data},
                 {PIN_SDA, suits_data}, {PIN_CS, suits_shared_select}, {PIN_RST, suits_reset}};
    Choice clock = {0, NO_LINE};
    if (!(wirer->harness->wired & clock_pin)) {
        clock = is_open(wirer, clock_pin) ? choose_clock(survey) : (Choice){NO_LINE, NO_LINE};
        if (!adopt(wirer, survey, clock_pin, clock, error)) {
            return false;
        }
    }
    if (clock.line == NO_LINE) {
        return true;
    }
    study(survey, clock.line);
    for (size_t i = 0; i < COUNT_OF(roles) && survey->clocks >= LEAST_CLOCKS; i++) {
        Pins pin = roles[i].pin & (port->spec->pins | PIN_RST);
        if (is_open(wirer, pin) && !adopt(wirer, survey, pin, choose(survey, roles[i].suitability), error)) {
            return false;
        }
    }
    return true;
}

/* The clock comes first if it is known, then the bus's other known pins, then the lines to choose from. */
static void pick_lines(const Wirer *wirer, Survey *survey, const Port *port, Pins clock_pin, bool takes_any)
{
    const Reader *reader = wirer->reader;
    const Harness *harness = wirer->harness;
    Lines *lines = &survey->lines;
    if (harness->wired & clock_pin) {
        lines->lines[lines->count++] = harness->sources[__builtin_ctzll(clock_pin)];
    }
    for (Pins rest = harness->wired & port->spec->pins & ~clock_pin; rest; rest &= rest - 1) {
        lines->lines[lines->count++] = harness->sources[__builtin_ctzll(rest)];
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

bool wire_by_behaviour(Wirer *wirer, const Port *port, bool takes_any, Error *error)
{
    Pins pins = port->spec->pins, clock_pin = pins & (PIN_SCK | PIN_SCL);
    /* Among the signals of a whole design, something always looks like a bus. */
    bool is_design = wirer->reader->signal_count >= PIN_BITS && !wirer->reader->facts.is_sampled;
    if (is_design || (!takes_any && !is_open(wirer, (pins & PIN_CS) | PIN_RST))) {
        return true;
    }
    Survey *survey = calloc(1, sizeof *survey);
    if (!survey) {
        return READER_FAIL(wirer->reader, 0, error, "out of memory");
    }
    /* Nine on I2C and with a D/C bit. The register ports' 16 are a multiple of 8. */
    survey->word_bits = pins & PIN_SCL || (!(pins & PIN_DC) && wirer->panel->model->ram_size) ? 9 : 8;
    pick_lines(wirer, survey, port, clock_pin, takes_any);
    bool succeeded =
        !survey->free_lines || (capture_survey(wirer->capture, &survey->lines, keep_samples, survey, NULL, error) &&
                                guess(wirer, survey, port, clock_pin, error));
    free(survey);
    return succeeded;
}

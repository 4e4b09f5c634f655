/* The pins of SPI and I2C. The clock is the busy line that others keep step with. Data changes inside words, D/C and
 * chip select only between them, and reset hardly at all. */
#include "traces/wiring/survey.h"

enum { CLOCKS_TRIED = 4, AMPLE_ODD_EDGES = 16 };

static bool keeps_to_words(const Habits *line)
{
    return line->edges > 0 && line->odd_edges <= line->word_edges / 2 + (line->edges > 2);
}

static uint32_t suits_data(const Survey *survey, const Habits *line)
{
    /* A second clock has an edge on each side of ours; data has at most one, but for a rest between words. */
    bool is_in_step =
        line->idle_edges <= MIN(line->edges / 2, line->edges / 8 + 2 * survey->clocks / survey->word_clocks);
    /* In a picture of whole black and white bytes, only the commands change inside words. */
    bool splits_words = line->odd_edges > MIN(MAX(line->word_edges / 2, 1), AMPLE_ODD_EDGES);
    return is_in_step && splits_words ? line->odd_edges : 0;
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

/* The busiest line may be some other clock, so the busiest few are tried for whether the rest keep to their words. */
static Choice choose_clock(Survey *survey)
{
    const Pins free_lines = survey->free_lines;
    Choice choice = {NO_LINE, NO_LINE};
    uint32_t best = 0;
    survey_study(survey, 0);
    for (int tried = 0, line = 0; tried < CLOCKS_TRIED && (line = survey_choose(survey, suits_clock).line) != NO_LINE;
         tried++) {
        survey->free_lines &= ~PIN(line);
        survey_study(survey, line);
        uint32_t framing = 0, score = 0;
        for (const Habits *other = survey->habits; other < survey->habits + survey->lines.count; other++) {
            framing += keeps_to_words(other) && other->word_edges > 2 * other->odd_edges + 1;
            score |= suits_data(survey, other) > 0 && other->edges < survey->habits[line].edges;
        }
        score = survey->clocks < LEAST_CLOCKS ? 0 : score * (1 + MIN(framing, 2));
        if (score > best) {
            choice = (Choice){line, NO_LINE};
            best = score;
        } else if (score == best && score > 1 && !survey_are_twins(survey, line, choice.line)) {
            choice.rival = line;
        }
    }
    survey->free_lines = free_lines;
    return choice;
}

/* Data whose runs are about a word long would pass for D/C, so the likeliest data line is kept out. */
static Choice choose_dc(Survey *survey)
{
    const Pins free_lines = survey->free_lines;
    int data = survey_lacks(survey, PIN_MOSI) ? survey_choose(survey, suits_data).line : NO_LINE;
    survey->free_lines &= data == NO_LINE ? UINT64_MAX : ~PIN(data);
    Choice choice = survey_choose(survey, suits_dc);
    survey->free_lines = free_lines;
    return choice;
}

bool guess_serial(Survey *survey, Error *error)
{
    static const struct {
        Pins pin;
        Suitability *suitability;
    } roles[] = {{PIN_CS, suits_select},
                 {PIN_MOSI, suits_data},
                 {PIN_SDA, suits_data},
                 {PIN_CS, suits_shared_select},
                 {PIN_RST, suits_reset}};
    Pins pins = survey->port->spec->pins, clock_pin = pins & (PIN_SCK | PIN_SCL);
    /* Nine on I2C and with a D/C bit. The register ports' 16 are a multiple of 8. */
    survey->word_clocks = pins & PIN_SCL || (!(pins & PIN_DC) && survey->wirer->panel->model->ram_size) ? 9 : 8;
    if (survey_lacks(survey, clock_pin) && !survey_adopt(survey, clock_pin, choose_clock(survey), error)) {
        return false;
    }
    int clock = survey_line_of(survey, clock_pin);
    if (clock == NO_LINE) {
        return true;
    }
    survey_study(survey, clock);
    if (survey->clocks < LEAST_CLOCKS) {
        return true;
    }
    bool succeeded = !survey_lacks(survey, pins & PIN_DC) || survey_adopt(survey, PIN_DC, choose_dc(survey), error);
    for (size_t i = 0; i < COUNT_OF(roles) && succeeded; i++) {
        Pins pin = roles[i].pin & (pins | PIN_RST);
        succeeded =
            !survey_lacks(survey, pin) || survey_adopt(survey, pin, survey_choose(survey, roles[i].suitability), error);
    }
    return succeeded;
}

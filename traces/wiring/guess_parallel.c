/* The pins of an 8080 bus. The strobe is the busiest line. D/C looks like any data line, so each is tried, with the
 * data on neighbouring channels, for whether the words that it marks are commands of the chip. */
#include "traces/wiring/survey.h"

enum { WORDS_KEPT = 4096, COMMAND_BITS = 8, LEAST_COMMANDS = 3, DATA_LINES_MAX = 24 };

typedef struct {
    Pins levels[WORDS_KEPT]; /* at each strobe */
    size_t count;
    bool is_command[256];
} Words;

typedef struct {
    int dc;
    int data[DATA_LINES_MAX]; /* from the lowest up */
    int score;
} Layout;

/* A chip select that frames each word is as busy as the strobe, which is the one that rises first. */
static int choose_strobe(const Survey *survey)
{
    Choice choice = survey_choose(survey, suits_clock);
    if (choice.rival == NO_LINE || survey->habits[choice.rival].edges + 2 < survey->habits[choice.line].edges) {
        return choice.line;
    }
    int lead = 0;
    for (const Sample *sample = survey->samples; sample < survey->samples + survey->count; sample++) {
        lead += (int)(sample->levels >> choice.line & 1) - (int)(sample->levels >> choice.rival & 1);
    }
    return lead >= 0 ? choice.line : choice.rival;
}

/* A data line may be low at nearly every strobe, so only all of them will do. */
static uint32_t suits_select(const Survey *survey, const Habits *line)
{
    return line->low_clocks == survey->clocks ? line->edges : 0;
}

static void collect_words(const Survey *survey, int strobe, Words *words)
{
    for (size_t i = 1; i < survey->count && words->count < WORDS_KEPT; i++) {
        if (survey->samples[i].levels & ~survey->samples[i - 1].levels & PIN(strobe)) {
            words->levels[words->count++] = survey->samples[i - 1].levels;
        }
    }
    const RegisterTable *table = survey->wirer->panel->model->tables[0];
    for (size_t i = 0; i < table->count; i++) {
        words->is_command[table->rows[i].code] = true;
    }
}

/* The different commands that the chip knows, less twice those that it does not. */
static int count_commands(const Words *words, const Layout *layout)
{
    bool was_seen[256] = {true}; /* a black pixel is no evidence of a NOP */
    int count = 0;
    for (const Pins *word = words->levels; word < words->levels + words->count; word++) {
        if (*word & PIN(layout->dc)) {
            continue;
        }
        unsigned code = 0;
        for (unsigned bit = 0; bit < COMMAND_BITS; bit++) {
            code |= (unsigned)(*word >> layout->data[bit] & 1) << bit;
        }
        count += was_seen[code] ? 0 : words->is_command[code] ? 1 : -2;
        was_seen[code] = true;
    }
    return count;
}

/* Among layouts with the same commands, the one with the most moving data lines is best. */
static void offer(const Survey *survey, const Words *words, Layout layout, unsigned width, Layout *best)
{
    int commands = count_commands(words, &layout);
    layout.score = commands * (DATA_LINES_MAX + 1);
    for (unsigned bit = 0; bit < width; bit++) {
        layout.score += survey->habits[layout.data[bit]].edges > 0;
    }
    if (commands >= LEAST_COMMANDS && layout.score > best->score) {
        *best = layout;
    }
}

/* Tries each run of free lines, upwards and downwards, unless the data lines are known. */
static void try_dc(const Survey *survey, const Words *words, int dc, Layout *best)
{
    Pins data_pins = survey->port->spec->pins & PINS_DATA;
    unsigned width = pins_count(data_pins), count = 0;
    Layout layout = {.dc = dc};
    if (data_pins & survey->wirer->harness->wired) {
        for (Pins rest = data_pins & survey->wirer->harness->wired; rest; rest &= rest - 1) {
            layout.data[count++] = survey_line_of(survey, rest & -rest);
        }
        offer(survey, words, layout, count, best);
        return;
    }
    int lines[PIN_BITS];
    for (Pins rest = survey->free_lines & ~PIN(dc); rest; rest &= rest - 1) {
        lines[count++] = __builtin_ctzll(rest);
    }
    for (unsigned first = 0; first + width <= count; first++) {
        for (int is_falling = 0; is_falling < 2; is_falling++) {
            for (unsigned bit = 0; bit < width; bit++) {
                layout.data[bit] = lines[first + (is_falling ? width - 1 - bit : bit)];
            }
            offer(survey, words, layout, width, best);
        }
    }
}

static void take_layout(Survey *survey, const Layout *layout)
{
    Pins data_pins = survey->port->spec->pins & PINS_DATA;
    if (survey_lacks(survey, PIN_DC)) {
        survey_take(survey, PIN_DC, layout->dc);
    }
    const int *line = layout->data;
    for (Pins rest = data_pins & survey->wirer->harness->wired ? 0 : data_pins; rest; rest &= rest - 1) {
        survey_take(survey, rest & -rest, *line++);
    }
}

bool guess_parallel(Survey *survey, Error *error)
{
    survey_study(survey, 0);
    int strobe = survey_lacks(survey, PIN_WR) ? choose_strobe(survey) : survey_line_of(survey, PIN_WR);
    if (strobe == NO_LINE) {
        return true;
    }
    survey_study(survey, strobe);
    survey->free_lines &= ~PIN(strobe);
    Words words = {0};
    collect_words(survey, strobe, &words);
    Layout best = {0};
    int known_dc = survey_line_of(survey, PIN_DC);
    for (Pins rest = known_dc == NO_LINE ? survey->free_lines : PIN(known_dc); rest; rest &= rest - 1) {
        int line = __builtin_ctzll(rest);
        if (survey->habits[line].low_clocks <= survey->clocks / 4 * 3) { /* most traffic is not commands */
            try_dc(survey, &words, line, &best);
        }
    }
    if (best.score == 0) {
        return true;
    }
    if (survey_lacks(survey, PIN_WR)) {
        survey_take(survey, PIN_WR, strobe);
    }
    take_layout(survey, &best);
    return (!survey_lacks(survey, PIN_CS) ||
            survey_adopt(survey, PIN_CS, survey_choose(survey, suits_select), error)) &&
           (!survey_lacks(survey, PIN_RST) || survey_adopt(survey, PIN_RST, survey_choose(survey, suits_reset), error));
}

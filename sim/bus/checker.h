/* The timing checks that all clocked command and control buses share. The clock edge that samples the data is the
 * latch, and the opposite one, on which a host changes the data, is the launch. A finding counts once a word. */
#ifndef SIM_BUS_CHECKER_H
#define SIM_BUS_CHECKER_H

#include "sim/bus/bus_findings.h"
#include "sim/bus/bus_limits.h"
#include "sim/panel.h"

/* A fault of the data lines, held until the end of the word shows whether the clock is to blame. */
typedef struct {
    const Limit *limit; /* NULL if there is none */
    Time measured, time;
} DataFault;

/* Checker.word has a bit for each finding that the word has raised, and these. */
enum {
    WORD_CHANGED_ON_LATCH = 1 << BUS_FINDING_COUNT,
    WORD_CHANGED_ELSEWHERE = 2 << BUS_FINDING_COUNT,
    WORD_HAS_DATA_FAULT = 4 << BUS_FINDING_COUNT
};

typedef struct {
    panelsim *panel;
    const char *source;
    const Limit *data_setup, *data_hold;
    const ClockLimits *clock; /* those that held for the last latch */
    Time latched, launched, data_changed, selected, deselected;
    bool is_launched; /* the last edge was a launch */
    bool awaits_first_latch;
    unsigned word;
    unsigned wrong_edge_words; /* in a row, not counting words whose data never changed */
    Time wrong_edge_since;
    DataFault setup_fault, hold_fault;
} Checker;

void checker_init(Checker *checker, panelsim *panel, const char *source, const Limit *data_setup,
                  const Limit *data_hold);
/* `what` names the interval: "the chip select setup time". */
void checker_report(Checker *checker, int finding, const char *what, const Limit *limit, Time measured, Time now);

static inline bool checker_breaks(const Checker *checker, const Limit *limit, Time measured)
{
    return UNLIKELY(panel_proves_shorter(checker->panel, measured, limit->minimum));
}

static inline void checker_require(Checker *checker, int finding, const char *what, const Limit *limit, Time measured,
                                   Time now)
{
    if (checker_breaks(checker, limit, measured)) {
        checker_report(checker, finding, what, limit, measured, now);
    }
}

static inline void checker_launch(Checker *checker, Time now)
{
    checker->launched = now;
    checker->is_launched = true;
}

void checker_select(Checker *checker, Time now, const Limit *high_time);
void checker_deselect(Checker *checker, Time now, const Limit *hold);
/* A latch while selected. In a read the data lines are the chip's, and are not checked. */
void checker_latch(Checker *checker, Time now, const ClockLimits *clock, const Limit *cs_setup, bool is_read);
/* Between two words the data may change at any time, so only a change `inside_word` speaks for the right edge. */
void checker_data_change(Checker *checker, Time now, bool inside_word);
/* The data changed at the very time of a latch. */
void checker_data_on_latch(Checker *checker, Time now);
void checker_judge_word(Checker *checker, Time now);
/* Raises what is still held back. */
void checker_review(const Checker *checker);

static inline void checker_end_word(Checker *checker, Time now)
{
    if (UNLIKELY((checker->word & ~WORD_CHANGED_ELSEWHERE) | checker->wrong_edge_words)) {
        checker_judge_word(checker, now);
    }
    checker->word = 0;
}

/* ---- Many words at once ---- */

/* Whether nothing is under suspicion, so that words with good timing would leave no trace here but their times. */
static inline bool checker_is_calm(const Checker *checker)
{
    return (checker->word | checker->wrong_edge_words) == 0;
}

/* `high` lasts from a latch to the launch, and `low` from there to the next latch. */
static inline bool checker_is_too_fast(const Checker *checker, const ClockLimits *clock, Time high, Time low)
{
    return checker_breaks(checker, &clock->cycle, high + low) || checker_breaks(checker, &clock->high, high) ||
           checker_breaks(checker, &clock->low, low);
}

/* Whether clock-too-fast has its message, so that more of it need only be counted. */
bool checker_knows_too_fast(const Checker *checker);

/* Whether words whose data changes on the launches of this clock can be judged without a look at their bits. */
static inline bool checker_can_skip(const Checker *checker, const ClockLimits *clock, Time high, Time low)
{
    if (!checker_is_calm(checker) || high <= 0) {
        return false;
    }
    if (checker_is_too_fast(checker, clock, high, low)) {
        return checker_knows_too_fast(checker);
    }
    /* A pulse is judged at the latch that follows it, so the last one before these words still counts. */
    Time last_high = checker->launched - checker->latched;
    return !checker_breaks(checker, checker->data_hold, high) && !checker_breaks(checker, checker->data_setup, low) &&
           !(last_high >= 0 && checker_breaks(checker, &clock->high, last_high));
}

/* Accounts for skipped words up to this launch and latch, of which `fast_words` were too fast. */
static inline void checker_skip(Checker *checker, const ClockLimits *clock, Time launched, Time latched,
                                size_t fast_words)
{
    checker->clock = clock;
    checker->launched = launched;
    checker->latched = latched;
    checker->is_launched = false;
    checker->awaits_first_latch = false;
    if (UNLIKELY(fast_words)) {
        panel_repeat_finding(checker->panel, &bus_findings[FINDING_CLOCK_TOO_FAST], latched, fast_words);
    }
}

/* For a limit that a table may leave out in favour of another. */
static inline const Limit *limit_or(const Limit *limit, const Limit *fallback)
{
    return limit->symbol ? limit : fallback;
}

#endif

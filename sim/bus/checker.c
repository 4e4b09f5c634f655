#include "sim/bus/checker.h"

#include "sim/support/units.h"

/* An analyser that samples slowly puts a change on the edge now and then, so its captures need a longer run. */
enum { WRONG_EDGE_WORDS = 3, WRONG_EDGE_WORDS_SAMPLED = 8 };

void checker_init(Checker *checker, panelsim *panel, const char *source, const Limit *data_setup,
                  const Limit *data_hold)
{
    *checker = (Checker){.panel = panel, .source = source, .data_setup = data_setup, .data_hold = data_hold};
    checker->latched = checker->launched = checker->data_changed = TIME_LONG_AGO;
    checker->selected = checker->deselected = TIME_LONG_AGO;
    checker->is_launched = true;
}

static void report_interval(const Checker *checker, int finding, const char *what, const Limit *limit, Time measured,
                            Time now)
{
    if (!panel_repeat_finding(checker->panel, &bus_findings[finding], now, 1)) {
        panel_report(checker->panel, &bus_findings[finding], now, "%s was %s; %s asks for at least %s (%s)", what,
                     time_text(measured).text, checker->source, time_text(limit->minimum).text, limit->symbol);
    }
}

static bool is_first_in_word(Checker *checker, int finding)
{
    bool is_first = !(checker->word & 1U << finding);
    checker->word |= 1U << finding;
    return is_first;
}

void checker_report(Checker *checker, int finding, const char *what, const Limit *limit, Time measured, Time now)
{
    if (is_first_in_word(checker, finding)) {
        report_interval(checker, finding, what, limit, measured, now);
    }
}

bool checker_knows_too_fast(const Checker *checker)
{
    return findings_find(&checker->panel->state.findings, &bus_findings[FINDING_CLOCK_TOO_FAST]) != NULL;
}

void checker_select(Checker *checker, Time now, const Limit *high_time)
{
    checker_require(checker, FINDING_CHIP_SELECT_TIMING, "the time with chip select high", high_time,
                    now - checker->deselected, now);
    checker_end_word(checker, now);
    checker->selected = now;
    checker->awaits_first_latch = true;
}

void checker_deselect(Checker *checker, Time now, const Limit *hold)
{
    if (!checker->awaits_first_latch) {
        checker_require(checker, FINDING_HOLD_TIME, "the chip select hold time", hold, now - checker->latched, now);
    }
    checker_end_word(checker, now);
    checker->deselected = now;
}

static void report_cycle(Checker *checker, const Limit *limit, Time cycle, Time now, const char *direction)
{
    const FindingType *type = &bus_findings[FINDING_CLOCK_TOO_FAST];
    if (!is_first_in_word(checker, FINDING_CLOCK_TOO_FAST) || panel_repeat_finding(checker->panel, type, now, 1)) {
        return;
    }
    UnitText fastest = frequency_text((double)TIME_S / (double)limit->minimum);
    panel_report(checker->panel, type, now, "a %s cycle took %s (%s); %s asks for at least %s (%s)", direction,
                 time_text(cycle).text, frequency_text((double)TIME_S / (double)MAX(cycle, 1)).text, checker->source,
                 time_text(limit->minimum).text, limit->symbol);
    panel_advise(checker->panel, type, "%s at %s or less", direction, fastest.text);
}

static void check_clock(Checker *checker, Time now, const ClockLimits *clock, bool is_read)
{
    /* Where a write turns into a read, the cycle across the turn belongs to neither. */
    if (checker->clock == clock) {
        if (checker_breaks(checker, &clock->cycle, now - checker->latched)) {
            report_cycle(checker, &clock->cycle, now - checker->latched, now, is_read ? "read" : "write");
        }
        if (checker->launched >= checker->latched) {
            checker_require(checker, FINDING_CLOCK_TOO_FAST,
                            is_read ? "in a read, the clock phase after a sampling edge"
                                    : "the clock phase after a sampling edge",
                            &clock->high, checker->launched - checker->latched, now);
        }
    }
    checker_require(checker, FINDING_CLOCK_TOO_FAST,
                    is_read ? "in a read, the clock phase before a sampling edge"
                            : "the clock phase before a sampling edge",
                    &clock->low, now - checker->launched, now);
}

static void suspect(Checker *checker, DataFault *fault, const Limit *limit, Time measured, Time now)
{
    if (checker_breaks(checker, limit, measured)) {
        checker->word |= WORD_HAS_DATA_FAULT;
        if (!fault->limit) {
            *fault = (DataFault){limit, measured, now};
        }
    }
}

void checker_latch(Checker *checker, Time now, const ClockLimits *clock, const Limit *cs_setup, bool is_read)
{
    check_clock(checker, now, clock, is_read);
    if (checker->awaits_first_latch || checker->clock != clock) {
        checker_require(checker, FINDING_SETUP_TIME, "the chip select setup time", cs_setup, now - checker->selected,
                        now);
    }
    if (!is_read) {
        suspect(checker, &checker->setup_fault, checker->data_setup, now - checker->data_changed, now);
    }
    checker->clock = clock;
    checker->latched = now;
    checker->is_launched = false;
    checker->awaits_first_latch = false;
}

void checker_data_on_latch(Checker *checker, Time now)
{
    checker->word |= WORD_CHANGED_ON_LATCH;
    if (checker->panel->is_sampled) {
        suspect(checker, &checker->setup_fault, checker->data_setup, 0, now);
    } else {
        suspect(checker, &checker->hold_fault, checker->data_hold, 0, now);
    }
}

void checker_data_change(Checker *checker, Time now, bool inside_word)
{
    Time held = now - checker->latched;
    checker->data_changed = now;
    suspect(checker, &checker->hold_fault, checker->data_hold, held, now);
    /* A host's output delay puts the change a little behind the edge that caused it. */
    if (!checker->is_launched && held <= MAX(checker->panel->resolution, checker->data_hold->minimum) &&
        held <= (checker->latched - checker->launched) / 4) {
        checker->word |= WORD_CHANGED_ON_LATCH;
    } else if (inside_word) {
        checker->word |= WORD_CHANGED_ELSEWHERE;
    }
}

static void report_data_fault(const Checker *checker, const DataFault *fault)
{
    if (fault->limit) {
        bool is_setup = fault == &checker->setup_fault;
        report_interval(checker, is_setup ? FINDING_SETUP_TIME : FINDING_HOLD_TIME,
                        is_setup ? "the data setup time" : "the data hold time", fault->limit, fault->measured,
                        fault->time);
    }
}

static unsigned wrong_edge_threshold(const Checker *checker)
{
    return checker->panel->is_sampled ? WRONG_EDGE_WORDS_SAMPLED : WRONG_EDGE_WORDS;
}

static void count_wrong_edge(Checker *checker, Time now)
{
    if (checker->wrong_edge_words == 0) {
        checker->wrong_edge_since = now;
    }
    checker->wrong_edge_words = MIN(checker->wrong_edge_words + 1, wrong_edge_threshold(checker));
    const FindingType *type = &bus_findings[FINDING_WRONG_CLOCK_EDGE];
    if (checker->wrong_edge_words == wrong_edge_threshold(checker) &&
        !panel_repeat_finding(checker->panel, type, now, 1)) {
        panel_report(checker->panel, type, checker->wrong_edge_since,
                     "the data keeps changing on the clock edge that samples it; %s asks for it to be steady from %s "
                     "before that edge to %s after",
                     checker->source, time_text(checker->data_setup->minimum).text,
                     time_text(checker->data_hold->minimum).text);
    }
}

/* One cause gives one finding: a clock that is too fast, or the wrong edge, explains the data's timing as well. */
static void settle_data_fault(Checker *checker, DataFault *fault)
{
    bool may_be_wrong_edge = fault->measured == 0 && checker->wrong_edge_words > 0;
    bool is_explained = checker->word & 1U << FINDING_CLOCK_TOO_FAST ||
                        (may_be_wrong_edge && checker->wrong_edge_words == wrong_edge_threshold(checker));
    if (!is_explained) {
        if (may_be_wrong_edge) {
            return;
        }
        report_data_fault(checker, fault);
    }
    fault->limit = NULL;
}

void checker_judge_word(Checker *checker, Time now)
{
    if (checker->word & WORD_CHANGED_ELSEWHERE) {
        checker->wrong_edge_words = 0;
    } else if (checker->word & WORD_CHANGED_ON_LATCH) {
        count_wrong_edge(checker, now);
    }
    settle_data_fault(checker, &checker->setup_fault);
    settle_data_fault(checker, &checker->hold_fault);
}

void checker_review(const Checker *checker)
{
    if (checker->wrong_edge_words < wrong_edge_threshold(checker) && !(checker->word & 1U << FINDING_CLOCK_TOO_FAST)) {
        report_data_fault(checker, &checker->setup_fault);
        report_data_fault(checker, &checker->hold_fault);
    }
}

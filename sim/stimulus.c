#include "sim/stimulus.h"

#include "sim/pin_router.h"
#include "sim/support/units.h"

typedef enum { PLAY_DONE, PLAY_PAUSED, PLAY_FAILED } Progress;

/* After a decoder has refused a burst, this many words go as pins before it is asked again. */
enum { REFUSED_WORDS = 8 };

static Progress reject_time(panelsim *panel, Time time, Time earliest)
{
    if (time > TIME_LIMIT) {
        panel_fail(panel, "simulated time would pass its limit of 30 days");
    } else {
        panel_fail(panel, "time goes backwards, from %s to %s", time_text(earliest).text, time_text(time).text);
    }
    return PLAY_FAILED;
}

static Progress pause_at(panelsim *panel, Time until)
{
    if (until > 0) {
        panel_power_up(panel);
        router_wait(panel, until);
    }
    return PLAY_PAUSED;
}

static Progress reject_samples(panelsim *panel, const Sample *samples, size_t count)
{
    Time earliest = panel_now(panel);
    size_t i = 0;
    for (; i + 1 < count && samples[i].time >= earliest; i++) {
        earliest = samples[i].time;
    }
    return reject_time(panel, samples[i].time, earliest);
}

static Progress play_pins(panelsim *panel, Stimulus *stimulus, Time until)
{
    for (; !panel->state.is_powered && stimulus->pins.count; stimulus->pins.samples++, stimulus->pins.count--) {
        if (stimulus->pins.samples[0].time != 0) {
            panel_power_up(panel);
            break;
        }
        panel->state.inputs = stimulus->pins.samples[0].levels;
    }
    while (stimulus->pins.count) {
        const Sample *samples = stimulus->pins.samples;
        size_t count = MIN(stimulus->pins.count, ROUTER_BLOCK);
        Survey survey = router_survey(panel, samples, count);
        if (!survey.is_in_order || samples[0].time < panel_now(panel) || samples[count - 1].time > TIME_LIMIT) {
            return reject_samples(panel, samples, count);
        }
        size_t due = samples_until(samples, count, until);
        router_play(panel, samples, due, survey.changed);
        stimulus->pins.samples += due;
        stimulus->pins.count -= due;
        if (due < count) {
            return pause_at(panel, until);
        }
    }
    return PLAY_DONE;
}

static Progress play_words(panelsim *panel, Stimulus *stimulus, Time until)
{
    Port *port = &panel->ports[BUS_COMMAND];
    if (!port->spec || !port->spec->kind->take_word) {
        panel_fail(panel, "%s takes no timed words on this bus", panel->name);
        return PLAY_FAILED;
    }
    panel_power_up(panel);
    for (; stimulus->words.count; stimulus->words.words++, stimulus->words.count--) {
        const panelsim_word *word = stimulus->words.words;
        if (word->time < panel_now(panel) || word->time > TIME_LIMIT) {
            return reject_time(panel, word->time, panel_now(panel));
        }
        if (word->time > until) {
            return pause_at(panel, until);
        }
        router_wait(panel, word->time);
        panel->state.had_traffic = true;
        port->spec->kind->take_word(port, word);
    }
    return PLAY_DONE;
}

/* Plays as pins as many of the burst's words as fit one block, and returns their count. */
static size_t play_expanded(panelsim *panel, Port *port, const Burst *burst)
{
    Sample samples[ROUTER_BLOCK];
    size_t count = 0;
    size_t words = 0;
    for (; words < burst->count && count + BURST_MAX_SAMPLES_PER_WORD <= ROUTER_BLOCK; words++) {
        Pins levels = count ? samples[count - 1].levels : panel->state.inputs;
        count += port->spec->kind->expand(port, burst, words, levels, samples + count);
    }
    if (count) {
        router_play(panel, samples, count, router_survey(panel, samples, count).changed);
    }
    return words;
}

/* Plays some of the words of `piece`, and returns their count. */
static size_t play_burst_piece(panelsim *panel, Port *port, Burst piece)
{
    const BusKind *kind = port->spec->kind;
    bool needs_pins = panel->level == LEVEL_PINS || panel->listens.pins || !kind->take_burst;
    if (needs_pins) {
        return play_expanded(panel, port, &piece);
    }
    /* A word that changes a watched pin, or that a timer falls within, goes as pins to keep the order exact. */
    Pins watched = panel->state.watched & port->spec->pins;
    size_t before_timer = burst_count_until(&piece, panel->state.scheduler.next_due - 1);
    if (before_timer == 0 || (panel->state.inputs ^ piece.framing) & watched) {
        piece.count = 1;
        return play_expanded(panel, port, &piece);
    }
    piece.count = panel->level == LEVEL_WORDS ? 1 : before_timer;
    if (kind->take_burst(port, &piece, &panel->state.inputs)) {
        panel->state.had_traffic = true;
        panel_reach(panel, burst_time(&piece, piece.count - 1));
        return piece.count;
    }
    piece.count = MIN(piece.count, REFUSED_WORDS);
    return play_expanded(panel, port, &piece);
}

static Progress play_burst(panelsim *panel, Stimulus *stimulus, Time until)
{
    Burst *burst = &stimulus->burst.burst;
    panel_power_up(panel);
    while (burst->count) {
        Burst piece = *burst;
        piece.count = burst_count_until(burst, until);
        if (piece.count == 0) {
            /* Not through the recorder, which has yet to hear the next word's earlier edges. */
            panel_reach(panel, until);
            return PLAY_PAUSED;
        }
        burst_skip(burst, play_burst_piece(panel, &panel->ports[stimulus->burst.role], piece));
    }
    return PLAY_DONE;
}

static Progress play_wait(panelsim *panel, Time end, Time until)
{
    if (end > TIME_LIMIT) {
        return reject_time(panel, end, 0);
    }
    pause_at(panel, MIN(end, until));
    return end > until ? PLAY_PAUSED : PLAY_DONE;
}

static void play_surroundings(panelsim *panel, const Stimulus *stimulus)
{
    const ChipModel *model = panel->model;
    if (stimulus->kind == STIMULUS_TOUCH && model->touch) {
        panel_power_up(panel);
        model->touch(panel->chip, panel_now(panel), &stimulus->fingers);
    } else if (stimulus->kind == STIMULUS_TEMPERATURE && model->set_temperature) {
        panel->state.has_temperature = true;
        panel->state.celsius = stimulus->celsius;
        if (panel->state.is_powered) {
            model->set_temperature(panel->chip, panel_now(panel), stimulus->celsius);
        }
    }
    if (panel->listens.pins && panel->state.is_powered) {
        observers_hear_wires(panel, panel_now(panel));
    }
}

static Progress play(panelsim *panel, Stimulus *stimulus, Time until)
{
    switch (stimulus->kind) {
    case STIMULUS_PINS:
        return play_pins(panel, stimulus, until);
    case STIMULUS_WORDS:
        return play_words(panel, stimulus, until);
    case STIMULUS_BURST:
        return play_burst(panel, stimulus, until);
    case STIMULUS_WAIT:
        return play_wait(panel, stimulus->wait_until, until);
    default:
        play_surroundings(panel, stimulus);
        return PLAY_DONE;
    }
}

bool stimulus_play(panelsim *panel, Stimulus *stimulus, Time until)
{
    return play(panel, stimulus, until) != PLAY_PAUSED;
}

/* Tells the observers of what lies between `played` and `rest`. */
static void announce_played(panelsim *panel, Stimulus played, const Stimulus *rest, Progress progress)
{
    bool is_empty = false;
    if (played.kind == STIMULUS_PINS) {
        is_empty = (played.pins.count -= rest->pins.count) == 0;
    } else if (played.kind == STIMULUS_WORDS) {
        is_empty = (played.words.count -= rest->words.count) == 0;
    } else if (played.kind == STIMULUS_BURST) {
        is_empty = (played.burst.burst.count -= rest->burst.burst.count) == 0;
    } else {
        is_empty = progress != PLAY_DONE;
    }
    if (!is_empty) {
        observers_hear_stimulus(panel, &played);
    }
    if (progress == PLAY_PAUSED) {
        observers_hear_stimulus(panel, &(Stimulus){.kind = STIMULUS_WAIT, .wait_until = panel_now(panel)});
    }
}

panelsim_status panel_apply(panelsim *panel, const Stimulus *stimulus)
{
    bool takes_time = stimulus->kind != STIMULUS_TOUCH && stimulus->kind != STIMULUS_TEMPERATURE;
    Stimulus rest = *stimulus;
    while (!panel->stop_requested || !takes_time) {
        Stimulus whole = rest;
        Time until = MAX(MIN(panel->next_alarm, panel->stop_time), panel_now(panel));
        Progress progress = play(panel, &rest, until);
        if (UNLIKELY(panel->listens.stimuli)) {
            announce_played(panel, whole, &rest, progress);
        }
        if (LIKELY(progress != PLAY_PAUSED)) {
            return progress == PLAY_DONE ? PANELSIM_OK : PANELSIM_ERROR;
        }
        if (until >= panel->stop_time) {
            break;
        }
        observers_ring(panel);
    }
    return PANELSIM_STOPPED;
}

panelsim_status panel_apply_burst(panelsim *panel, BusRole role, const Burst *burst)
{
    Time length = 0;
    if (burst->count &&
        (__builtin_mul_overflow(burst->count - 1, burst->period, &length) || length > TIME_LIMIT - burst->first)) {
        reject_time(panel, TIME_NEVER, 0);
        return PANELSIM_ERROR;
    }
    return panel_apply(panel, &(Stimulus){.kind = STIMULUS_BURST, .burst = {role, *burst}});
}

panelsim_status panel_drive(panelsim *panel, Time time, Pins mask, Pins levels)
{
    Sample sample = {time, (panel->state.inputs & ~mask) | (levels & mask)};
    return panelsim_feed_pins(panel, &sample, 1);
}

panelsim_status panel_wait_until(panelsim *panel, Time time)
{
    return panel_apply(panel, &(Stimulus){.kind = STIMULUS_WAIT, .wait_until = time});
}

panelsim_status panelsim_feed_pins(panelsim *panel, const panelsim_sample *samples, size_t count)
{
    if (count && !samples) {
        return panel_fail(panel, "panelsim_feed_pins() was given no samples");
    }
    return panel_apply(panel, &(Stimulus){.kind = STIMULUS_PINS, .pins = {samples, count}});
}

panelsim_status panelsim_feed_words(panelsim *panel, const panelsim_word *words, size_t count)
{
    if (count && !words) {
        return panel_fail(panel, "panelsim_feed_words() was given no words");
    }
    return panel_apply(panel, &(Stimulus){.kind = STIMULUS_WORDS, .words = {words, count}});
}

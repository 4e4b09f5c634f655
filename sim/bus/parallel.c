#include "sim/bus/parallel_state.h"
#include "sim/bus/restart.h"

static const Limit no_limit;

/* Which strobe the levels hold active. Chip select is part of it only where it can end a cycle. */
static Strobe strobe_in(const ParallelConfig *config, Pins levels)
{
    if (config->cs_latches && levels & PIN_CS) {
        return STROBE_NONE;
    }
    if (config->is_6800) {
        Strobe direction = levels & PIN_RW ? STROBE_READ : STROBE_WRITE;
        return levels & PIN_E ? direction : STROBE_NONE;
    }
    if (!(levels & PIN_WR)) {
        return STROBE_WRITE;
    }
    return levels & PIN_RD ? STROBE_NONE : STROBE_READ;
}

static void power_on(Port *port, Pins levels)
{
    Parallel *parallel = port->state;
    const ParallelConfig *config = port->spec->config;
    *parallel = (Parallel){.config = config,
                           .delivery = {.port = port, .target = config->target},
                           .word_bytes = (pins_count(config->data_lines) + 7) / 8,
                           .strobe = strobe_in(config, levels),
                           .control_changed = TIME_LONG_AGO};
    const ParallelTiming *timing = config->timing;
    checker_init(&parallel->checker, port->panel, timing->source, &timing->data_setup, &timing->data_hold);
}

static void release_lines(Parallel *parallel)
{
    parallel->has_reply_word = false;
    parallel->outputs = (Outputs){0};
}

void parallel_restart(Port *port)
{
    Parallel *parallel = port->state;
    parallel->delivery.is_replying = false;
    release_lines(parallel);
}

/* ---- Reads ---- */

static bool reads_memory(const Parallel *parallel)
{
    return parallel->delivery.is_replying && parallel->delivery.reply.is_memory;
}

const ClockLimits *parallel_read_clock(const Parallel *parallel)
{
    const ParallelTiming *timing = parallel->config->timing;
    return reads_memory(parallel) && timing->read_memory.cycle.symbol ? &timing->read_memory : &timing->read;
}

const Limit *parallel_read_cs_setup(const Parallel *parallel)
{
    const ParallelTiming *timing = parallel->config->timing;
    const Limit *limit = limit_or(&timing->cs_setup_read, &timing->cs_setup);
    return reads_memory(parallel) ? limit_or(&timing->cs_setup_read_memory, limit) : limit;
}

static void drive_lines(Parallel *parallel, Time now, Pins levels)
{
    const ParallelConfig *config = parallel->config;
    Delivery *delivery = &parallel->delivery;
    uint32_t word = 0;
    if (!(levels & PIN_DC)) {
        if (!config->target->status) {
            return;
        }
        panel_reach(delivery->port->panel, now);
        word = (uint32_t)config->target->status(delivery->port->chip, now) << config->byte_shift;
    } else if (delivery->is_replying) {
        if (!delivery->reply.dummy_words) {
            word = delivery_peek(delivery, now) << (delivery->reply.is_memory ? 0 : config->byte_shift);
        }
        parallel->has_reply_word = true;
        parallel->reply_word = word;
    } else {
        return;
    }
    parallel->outputs = (Outputs){.levels = pins_scatter(word, config->data_lines), .driven = config->data_lines};
}

static void finish_read(Parallel *parallel, Time now)
{
    Delivery *delivery = &parallel->delivery;
    checker_latch(&parallel->checker, now, parallel_read_clock(parallel), parallel_read_cs_setup(parallel), true);
    checker_end_word(&parallel->checker, now);
    if (parallel->has_reply_word && delivery->reply.dummy_words) {
        delivery->reply.dummy_words--;
    } else if (parallel->has_reply_word) {
        delivery_advance(delivery, now, parallel->reply_word, parallel->word_bytes);
    }
}

/* ---- Writes ---- */

static void finish_write(Parallel *parallel, WordQueue *queue, Pins before, const Sample *sample)
{
    const ParallelConfig *config = parallel->config;
    Checker *checker = &parallel->checker;
    Time now = sample->time;
    Pins levels = checker->panel->is_sampled ? sample->levels : before;
    checker_latch(checker, now, &config->timing->write, &config->timing->cs_setup, false);
    if ((before ^ sample->levels) & config->data_lines) {
        checker_data_on_latch(checker, now);
    }
    checker_end_word(checker, now);
    if (!config->is_6800 && !((before | sample->levels) & PIN_RD)) {
        panel_report(checker->panel, &bus_findings[FINDING_STROBE_CONFLICT], now, "rd was low as wr latched a word");
    }
    uint32_t word = pins_gather(levels, config->data_lines);
    if (levels & PIN_DC) {
        queue_push(queue, now, word, parallel->word_bytes);
    } else {
        queue_flush(queue);
        deliver_command(&parallel->delivery, now, parallel_byte(config, word));
    }
}

/* ---- Samples ---- */

static void end_strobe(Parallel *parallel, WordQueue *queue, Pins before, const Sample *sample)
{
    const ParallelConfig *config = parallel->config;
    Pins ending_pins = parallel_strobe_pin(config, parallel->strobe) | (config->cs_latches ? PIN_CS : 0);
    if (!((before ^ sample->levels) & ending_pins)) {
        /* The direction changed under an active strobe, which latches nothing. */
    } else if (before & PIN_CS && (sample->levels & PIN_CS || !parallel->checker.panel->is_sampled)) {
        delivery_ignore_edge(&parallel->delivery, sample->time, before);
    } else if (parallel->strobe == STROBE_WRITE) {
        finish_write(parallel, queue, before, sample);
    } else {
        finish_read(parallel, sample->time);
    }
    release_lines(parallel);
}

static void start_strobe(Parallel *parallel, Time now, Pins levels)
{
    Checker *checker = &parallel->checker;
    const ParallelTiming *timing = parallel->config->timing;
    checker_launch(checker, now);
    if (levels & PIN_CS) {
        checker_require(checker, FINDING_CHIP_SELECT_TIMING, "the time from chip select rising to another strobe",
                        &timing->cs_wait, now - checker->deselected, now);
    } else {
        checker_require(checker, FINDING_SETUP_TIME, "the setup time of D/C or R/W", &timing->dc_setup,
                        now - parallel->control_changed, now);
    }
}

static void deselect(Parallel *parallel, Time now, Pins before)
{
    const ParallelConfig *config = parallel->config;
    const ParallelTiming *timing = config->timing;
    Checker *checker = &parallel->checker;
    const Limit *hold =
        checker->clock == &timing->write ? &timing->cs_hold : limit_or(&timing->cs_hold_read, &timing->cs_hold);
    bool was_the_strobe = config->cs_latches && strobe_in(config, before) != STROBE_NONE;
    checker_deselect(checker, now, was_the_strobe ? &no_limit : hold);
    if (parallel->strobe == STROBE_WRITE && strobe_in(config, before) == STROBE_WRITE && checker->launched >= 0) {
        panel_report(checker->panel, &bus_findings[FINDING_INCOMPLETE_BYTE], now,
                     "chip select rose before the write strobe had ended, so the chip drops that word");
    }
    release_lines(parallel);
}

static void take_sample(Parallel *parallel, WordQueue *queue, Pins before, const Sample *sample)
{
    const ParallelConfig *config = parallel->config;
    Checker *checker = &parallel->checker;
    Time now = sample->time;
    Pins changed = before ^ sample->levels;
    Strobe was = parallel->strobe;
    Strobe strobe = strobe_in(config, sample->levels);
    bool ends = was != STROBE_NONE && strobe != was;
    if (changed & before & PIN_CS) {
        checker_select(checker, now, &no_limit);
    }
    if (ends) {
        end_strobe(parallel, queue, before, sample);
    }
    if (changed & (config->is_6800 ? PIN_DC | PIN_RW : PIN_DC)) {
        checker_require(checker, FINDING_HOLD_TIME, "the hold time of D/C or R/W", &config->timing->dc_hold,
                        now - checker->latched, now);
        parallel->control_changed = now;
    }
    parallel->strobe = strobe;
    if (strobe != was && strobe != STROBE_NONE) {
        start_strobe(parallel, now, sample->levels);
    }
    if (strobe == STROBE_READ && !(sample->levels & PIN_CS) && (strobe != was || changed & PIN_CS)) {
        queue_flush(queue);
        drive_lines(parallel, now, sample->levels);
    }
    bool lines_are_the_chips = strobe == STROBE_READ || (checker->clock != &config->timing->write && !strobe);
    if (changed & config->data_lines && !ends && !lines_are_the_chips) {
        checker_data_change(checker, now, true);
    }
    if (changed & sample->levels & PIN_CS) {
        deselect(parallel, now, before);
    }
}

static void feed(Port *port, Pins before, const Sample *samples, size_t count)
{
    Parallel *parallel = port->state;
    WordQueue queue;
    queue_init(&queue, &parallel->delivery);
    for (size_t i = 0; i < count; i++) {
        if ((before ^ samples[i].levels) & port->spec->pins) {
            take_sample(parallel, &queue, before, &samples[i]);
        }
        before = samples[i].levels;
    }
    queue_flush(&queue);
}

/* ---- Bursts and words ---- */

static Time period_in(const ParallelConfig *config, const Burst *burst)
{
    return burst->period ? burst->period : period_of(config->default_hertz);
}

/* The levels just after word `index` has been latched. */
static Pins levels_after(const ParallelConfig *config, const Burst *burst, size_t index, Pins levels)
{
    levels = config->is_6800 ? levels & ~(PIN_E | PIN_RW) : levels | PIN_WR;
    return (levels & ~(config->data_lines | PIN_DC)) | pins_scatter(burst_word(burst, index), config->data_lines) |
           (burst->framing & PIN_DC);
}

static size_t expand(const Port *port, const Burst *burst, size_t index, Pins levels, Sample *samples)
{
    const ParallelConfig *config = port->spec->config;
    Time period = period_in(config, burst);
    Time latch = burst_time(burst, index);
    levels = levels_after(config, burst, index, levels);
    samples[0] = (Sample){latch - (period - period / 2), levels ^ parallel_strobe_pin(config, STROBE_WRITE)};
    samples[1] = (Sample){latch, levels};
    return 2;
}

static bool take_burst(Port *port, const Burst *burst, Pins *levels)
{
    Parallel *parallel = port->state;
    const ParallelConfig *config = parallel->config;
    const ParallelTiming *timing = config->timing;
    Checker *checker = &parallel->checker;
    Time period = period_in(config, burst);
    Time low = period - period / 2;
    Time launch = burst->first - low;
    Time rest = launch - checker->latched;
    bool too_fast = checker_is_too_fast(checker, &timing->write, period / 2, low);
    bool is_ready = !(*levels & (config->is_6800 ? PIN_CS | PIN_RW : PIN_CS)) && parallel->strobe == STROBE_NONE &&
                    !((*levels ^ burst->framing) & PIN_DC) && burst->word_bytes == parallel->word_bytes;
    /* After a pause, the first word of a burst that is too fast may be within the limits. */
    if (!is_ready || !checker_can_skip(checker, &timing->write, period / 2, low) || rest < period / 2 ||
        (too_fast && rest != period / 2) || (too_fast && checker->clock != &timing->write) ||
        checker_breaks(checker, &timing->cs_setup, burst->first - checker->selected) ||
        checker_breaks(checker, &timing->dc_setup, launch - parallel->control_changed)) {
        return false;
    }
    Time last = burst_time(burst, burst->count - 1);
    checker_skip(checker, &timing->write, last - low, last, too_fast ? burst->count : 0);
    *levels = levels_after(config, burst, burst->count - 1, *levels);
    if (burst->framing & PIN_DC) {
        deliver_data(&parallel->delivery, burst);
        return true;
    }
    for (size_t i = 0; i < burst->count; i++) {
        deliver_command(&parallel->delivery, burst_time(burst, i), parallel_byte(config, burst_word(burst, i)));
    }
    return true;
}

static void take_word(Port *port, const panelsim_word *word)
{
    Parallel *parallel = port->state;
    uint32_t value = word->value & ((1U << pins_count(parallel->config->data_lines)) - 1);
    if (word->is_data) {
        deliver_word(&parallel->delivery, word->time, value, parallel->word_bytes);
    } else {
        deliver_command(&parallel->delivery, word->time, parallel_byte(parallel->config, value));
    }
}

static Outputs outputs(const Port *port)
{
    const Parallel *parallel = port->state;
    return parallel->outputs;
}

static void review(Port *port)
{
    const Parallel *parallel = port->state;
    checker_review(&parallel->checker);
    delivery_review(&parallel->delivery, 1, true);
}

const BusKind parallel_bus = {
    .state_size = sizeof(Parallel),
    .power_on = power_on,
    .feed = feed,
    .take_burst = take_burst,
    .expand = expand,
    .take_word = take_word,
    .outputs = outputs,
    .review = review,
    .findings = bus_findings,
};

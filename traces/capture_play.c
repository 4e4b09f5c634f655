/* Plays a wired capture into its panel, and judges the capture itself. */
#include <inttypes.h>
#include <stdlib.h>

#include "sim/bus/bus_findings.h"
#include "sim/support/units.h"
#include "traces/capture_state.h"

enum {
    FINDING_CAPTURE_CUT_OFF,
    FINDING_SAMPLED_TOO_SLOWLY,
    FINDING_SAMPLED_AT_LIMIT,
    FINDING_CLOCK_DATA_SWAPPED,
    CAPTURE_FINDING_COUNT
};

#define SAMPLING_EFFECT \
    "None: the real glass saw every edge. But the picture and findings here may be the analyser's doing."
#define SAMPLING_REMEDY "sample at four times the bus clock or more, or slow the bus down for the capture"

const FindingType capture_findings[CAPTURE_FINDING_COUNT + 1] = {
    [FINDING_CAPTURE_CUT_OFF] = {"capture-cut-off", PANELSIM_NOTE,
                                 "The capture's file stops short of its end, and was played as far as it goes.",
                                 "None, but the real glass went on to receive what the file lacks.",
                                 "copy or export the file again, and let the tool that writes it finish"},
    [FINDING_SAMPLED_TOO_SLOWLY] =
        {"sampled-too-slowly", PANELSIM_WARNING,
         "Pulses last a single sample and words come out broken, so the analyser has most likely missed edges.",
         SAMPLING_EFFECT, SAMPLING_REMEDY},
    [FINDING_SAMPLED_AT_LIMIT] =
        {"sampled-at-limit", PANELSIM_NOTE,
         "The analyser took only two samples of a clock cycle. Any faster clock would lose edges.", SAMPLING_EFFECT,
         SAMPLING_REMEDY},
    [FINDING_CLOCK_DATA_SWAPPED] =
        {"clock-data-swapped", PANELSIM_NOTE,
         "The data line changes far more often than the clock, so the two may have changed places.",
         "If the module is wired that way, it understands nothing and stays blank.",
         "exchange the two wires, the analyser's two labels, or sck and mosi in --map"},
};

enum {
    WATCHED_SAMPLES = 96,   /* of each batch: enough to see the clock, and too few to cost time */
    LEAST_EVIDENCE = 16,    /* clock cycles */
    LEAST_BROKEN_WORDS = 3, /* where the rate is only an estimate */
    COUNTED_EDGES = 1 << 14,
    FINEST_DIVISION = 64
};

typedef struct {
    uint64_t cycles, two_sample_cycles, one_sample_pulses;
    Time first;
} ClockWatch;

typedef struct {
    Capture *capture;
    Sink *sink;
    CaptureProgress *progress;
    void *context;
    panelsim_status status;
    bool has_begun;
    Pins clock;
    ClockWatch watch, data_watch;
    uint64_t sck_edges, mosi_edges; /* at the start */
} Player;

static bool gaps_are_multiples(const Sample *samples, size_t count, Time shortest, Time division)
{
    for (size_t i = 2; i < count; i++) {
        Time gap = samples[i].time - samples[i - 1].time;
        /* Files round their times to a nanosecond, which blurs the longer gaps. */
        if (gap > 0 && gap / 8 < shortest) {
            Time rest = gap * division % shortest;
            if (MIN(rest, shortest - rest) > MIN(TIME_NS * (gap / shortest + 1) * division, shortest / 8)) {
                return false;
            }
        }
    }
    return true;
}

/* For a file that lists changes but not its rate: the longest period of which the gaps between them are multiples. */
static Time estimate_sample_period(const Sample *samples, size_t count)
{
    Time shortest = TIME_US;
    for (size_t i = 2; i < count; i++) {
        Time gap = samples[i].time - samples[i - 1].time;
        shortest = gap > 0 ? MIN(shortest, gap) : shortest;
    }
    Time division = 1;
    while (division < FINEST_DIVISION && !gaps_are_multiples(samples, count, shortest, division)) {
        division++;
    }
    return MAX(shortest / division, 1);
}

static void watch_clock(ClockWatch *watch, Pins clock, Time period, const Sample *samples, size_t count)
{
    Time edge = TIME_LONG_AGO, edge_before = TIME_LONG_AGO;
    for (size_t i = 1; i < count; i++) {
        if ((samples[i].levels ^ samples[i - 1].levels) & clock) {
            Time now = samples[i].time;
            if (2 * (now - edge) < 3 * period && watch->one_sample_pulses++ == 0) {
                watch->first = edge;
            }
            if (samples[i].levels & clock) {
                watch->cycles++;
                watch->two_sample_cycles += 2 * (now - edge_before) < 5 * period;
            }
            edge_before = edge;
            edge = now;
        }
    }
}

static uint64_t count_of(const panelsim *panel, int bus_finding)
{
    const Finding *finding = findings_find(&panel->state.findings, &bus_findings[bus_finding]);
    return finding ? finding->count : 0;
}

/* Two samples to a cycle is the very limit. Beyond it the clock looks slower than it is, and words come out broken. */
static void judge_sampling(const Player *player)
{
    panelsim *panel = player->capture->panel;
    const ClockWatch *watch = &player->watch;
    double rate = player->capture->header->facts.sample_rate;
    uint64_t broken_words = count_of(panel, FINDING_INCOMPLETE_BYTE) + count_of(panel, FINDING_DC_INSIDE_BYTE);
    /* A clock near the sample rate can pass for a slow one with wide pulses, but the data gives it away. */
    bool blames_data = watch->one_sample_pulses < LEAST_EVIDENCE && rate > 0 && broken_words > 0;
    watch = blames_data ? &player->data_watch : watch;
    if (watch->one_sample_pulses < LEAST_EVIDENCE) {
        return;
    }
    if (broken_words >= (rate > 0 ? 1 : LEAST_BROKEN_WORDS)) {
        panel_report(
            panel, &capture_findings[FINDING_SAMPLED_TOO_SLOWLY], watch->first,
            "the capture seems sampled too slowly: at %s, %s pulses last a single sample, and words are broken",
            frequency_text(rate > 0 ? rate : (double)TIME_S / (double)panel->resolution).text,
            blames_data ? "data" : "clock");
    } else if (rate > 0 && watch->two_sample_cycles >= watch->cycles / 8) {
        panel_report(panel, &capture_findings[FINDING_SAMPLED_AT_LIMIT], watch->first,
                     "at %s the capture has only two samples of a clock cycle, so it may be sampled too slowly to show "
                     "every edge",
                     frequency_text(rate).text);
    }
}

static void count_serial_edges(Player *player, const Sample *samples, size_t count)
{
    for (size_t i = 1; i < count && player->sck_edges + player->mosi_edges < COUNTED_EDGES; i++) {
        Pins changed = samples[i].levels ^ samples[i - 1].levels;
        player->sck_edges += (changed & PIN_SCK) != 0;
        player->mosi_edges += (changed & PIN_MOSI) != 0;
    }
}

/* Data changes at most once in a clock cycle, which has two edges. */
static void judge_serial_edges(const Player *player)
{
    panelsim *panel = player->capture->panel;
    bool lacks_edges = findings_find(&panel->state.findings, &capture_findings[FINDING_SAMPLED_TOO_SLOWLY]);
    if (!lacks_edges && player->sck_edges >= LEAST_EVIDENCE && player->mosi_edges >= 2 * player->sck_edges) {
        panel_report(panel, &capture_findings[FINDING_CLOCK_DATA_SWAPPED], panel_now(panel),
                     "clock and data may be swapped: mosi had %" PRIu64 " edges while sck had %" PRIu64,
                     player->mosi_edges, player->sck_edges);
    }
}

static bool feed(void *context, const Sample *samples, size_t count)
{
    Player *player = context;
    const Reader *reader = player->capture->reader;
    panelsim *panel = player->capture->panel;
    if (count == 0) {
        return true;
    }
    if (!player->has_begun && reader->facts.resolution == 0) {
        panelsim_set_resolution(panel, estimate_sample_period(samples, count), reader->facts.is_sampled);
    }
    player->has_begun = true;
    if (reader->facts.is_sampled) {
        size_t watched = player->watch.cycles < SINK_BATCH ? count : MIN(count, WATCHED_SAMPLES);
        watch_clock(&player->watch, player->clock, panel->resolution, samples, watched);
        watch_clock(&player->data_watch, PIN_MOSI, panel->resolution, samples, watched);
    }
    if (player->clock == PIN_SCK) {
        count_serial_edges(player, samples, count);
    }
    player->status = panelsim_feed_pins(panel, samples, count);
    if (player->progress) {
        player->progress(player->context, reader->progress >= 0 ? reader->progress : input_progress(reader->input));
    }
    return player->status == PANELSIM_OK;
}

/* Before waiting for a pipe, show all that has come. More changes may follow at the very time that was read last. */
static bool catch_up(void *context)
{
    Player *player = context;
    panelsim *panel = player->capture->panel;
    bool goes_on = sink_flush(player->sink);
    Time settled = player->sink->reached - MAX(panel->resolution, 1);
    if (goes_on && player->has_begun && settled > panel_now(panel)) {
        player->status = panel_wait_until(panel, settled);
    }
    return player->status == PANELSIM_OK;
}

static Pins main_clock(Pins wired)
{
    static const Pins clocks[] = {PIN_PCLK, PIN_SCK, PIN_WR, PIN_E, PIN_SCL};
    for (size_t i = 0; i < COUNT_OF(clocks); i++) {
        if (wired & clocks[i]) {
            return clocks[i];
        }
    }
    return 0;
}

static void finish(Player *player)
{
    panelsim *panel = player->capture->panel;
    if (player->status == PANELSIM_OK) {
        player->status = panel_wait_until(panel, player->sink->reached);
    }
    if (player->status == PANELSIM_OK && player->capture->reader->was_cut) {
        panel_report(panel, &capture_findings[FINDING_CAPTURE_CUT_OFF], panel_now(panel),
                     "the file is cut off; the %s that it holds were played", time_text(panel_now(panel)).text);
    }
    judge_sampling(player);
    judge_serial_edges(player);
}

bool capture_play(Capture *capture, CaptureProgress *progress, void *context, Error *error)
{
    Input *input = capture->header->input;
    Player player = {capture, NULL, progress, context, .clock = main_clock(capture->harness.wired)};
    player.sink = capture_restart(capture, error) ? capture_sink(capture, feed, &player, error) : NULL;
    if (!player.sink) {
        return false;
    }
    input_stop_keeping(input);
    input_on_stall(input, catch_up, &player);
    bool succeeded = capture_read(capture, player.sink, error);
    input_on_stall(input, NULL, NULL);
    if (succeeded) {
        finish(&player);
    }
    free(player.sink);
    return succeeded && (player.status != PANELSIM_ERROR ||
                         READER_FAIL(capture->header, 0, error, "%s", panelsim_error(capture->panel)));
}

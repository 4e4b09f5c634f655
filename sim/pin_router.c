#include "sim/pin_router.h"

#include "sim/support/cpu.h"

#if HAVE_AVX2_KERNELS
#include <immintrin.h>

/* The scalar loop of router_survey(), for samples[1] to samples[4 * groups]. */
AVX2_KERNEL static void survey_avx2(const Sample *samples, size_t groups, Pins *changed, uint64_t *signs)
{
    __m256i differences = _mm256_setzero_si256();
    __m256i steps = differences;
    for (; groups; groups--, samples += 4) {
        __m256i before = _mm256_loadu_si256((const __m256i *)samples);
        __m256i first = _mm256_loadu_si256((const __m256i *)(samples + 1));
        __m256i between = _mm256_loadu_si256((const __m256i *)(samples + 2));
        __m256i second = _mm256_loadu_si256((const __m256i *)(samples + 3));
        differences |= (first ^ before) | (second ^ between);
        steps |= _mm256_sub_epi64(first, before) | _mm256_sub_epi64(second, between) | first | second;
    }
    *changed |= (Pins)(differences[1] | differences[3]);
    *signs |= (uint64_t)(steps[0] | steps[2]);
}
#endif

Survey router_survey(const panelsim *panel, const Sample *samples, size_t count)
{
    Pins changed = samples[0].levels ^ panel->state.inputs;
    uint64_t signs = (uint64_t)samples[0].time;
    size_t i = 1;
#if HAVE_AVX2_KERNELS
    if (count > 16 && panel->use_avx2) {
        survey_avx2(samples, (count - 1) / 4, &changed, &signs);
        i += (count - 1) / 4 * 4;
    }
#endif
    for (; i < count; i++) {
        changed |= samples[i].levels ^ samples[i - 1].levels;
        signs |= ((uint64_t)samples[i].time - (uint64_t)samples[i - 1].time) | (uint64_t)samples[i].time;
    }
    return (Survey){changed, !(signs >> 63)};
}

size_t samples_until(const Sample *samples, size_t count, Time time)
{
    if (count == 0 || samples[count - 1].time <= time) {
        return count;
    }
    size_t low = 0;
    while (low < count) {
        size_t middle = (low + count) / 2;
        if (samples[middle].time <= time) {
            low = middle + 1;
        } else {
            count = middle;
        }
    }
    return low;
}

void router_wait(panelsim *panel, Time until)
{
    if (UNLIKELY(panel->listens.pins)) {
        for (Time next; !panel->stop_requested && (next = panelsim_next_output_change(panel)) <= until;) {
            panel_reach(panel, next);
            observers_hear_wires(panel, panel_now(panel));
        }
    }
    panel_reach(panel, until);
}

static void feed_ports(panelsim *panel, Pins before, const Sample *samples, size_t count, Pins changed)
{
    for (Port *port = panel->ports; port < panel->ports + BUS_ROLE_COUNT; port++) {
        if (port->spec && changed & port->spec->pins) {
            panel->state.had_traffic = true;
            port->spec->kind->feed(port, before, samples, count);
        }
    }
    panel_reach(panel, samples[count - 1].time);
    panel->state.inputs = samples[count - 1].levels;
}

/* The pins that must hold still for the decoder that `changed` concerns to have a run of samples to itself. */
static Pins rival_pins(const panelsim *panel, Pins changed)
{
    Pins rivals = panel->state.watched;
    bool has_owner = false;
    for (const Port *port = panel->ports; port < panel->ports + BUS_ROLE_COUNT; port++) {
        if (port->spec && !has_owner && changed & port->spec->pins) {
            has_owner = true;
        } else if (port->spec) {
            rivals |= port->spec->pins;
        }
    }
    return rivals;
}

static void tell_chip(panelsim *panel, const Sample *sample, Pins changed)
{
    Pins outside_buses = changed & ~panel->bus_pins;
    panel->state.inputs = sample->levels;
    if (outside_buses && panel->listens.traffic) {
        panel_announce(
            panel,
            &(Traffic){.kind = TRAFFIC_PINS, .time = sample->time, .levels = sample->levels, .changed = outside_buses});
    }
    panel->model->pins_changed(panel->chip, sample->time, sample->levels, changed);
}

/* Plays the first sample, and as many more as concern only the decoder that it does. Returns their count. */
static size_t play_run(panelsim *panel, const Sample *samples, size_t count)
{
    Pins before = panel->state.inputs;
    Pins changed = before ^ samples[0].levels;
    if (changed & panel->state.watched) {
        panel_reach(panel, samples[0].time);
        tell_chip(panel, samples, changed & panel->state.watched);
    }
    Pins rivals = rival_pins(panel, changed);
    size_t length = 1;
    if (!(changed & rivals & panel->bus_pins)) {
        while (length < count && !((samples[length].levels ^ samples[0].levels) & rivals) &&
               samples[length].time < panel->state.scheduler.next_due) {
            length++;
        }
    }
    feed_ports(panel, before, samples, length, changed);
    return length;
}

void router_play(panelsim *panel, const Sample *samples, size_t count, Pins changed)
{
    Scheduler *scheduler = &panel->state.scheduler;
    for (size_t played = 0; count; samples += played, count -= played) {
        if (UNLIKELY(panel->listens.pins)) {
            router_wait(panel, samples[0].time);
            played = play_run(panel, samples, 1);
            observers_hear_wires(panel, samples[0].time);
            continue;
        }
        scheduler_reach(scheduler, samples[0].time);
        if (changed & rival_pins(panel, changed)) {
            played = play_run(panel, samples, count);
        } else {
            played = 1 + samples_until(samples + 1, count - 1, scheduler->next_due - 1);
            feed_ports(panel, panel->state.inputs, samples, played, changed);
        }
    }
}

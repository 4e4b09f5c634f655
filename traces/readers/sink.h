/* Where a reader's changes go: routes turn a channel's value into pins, and the sink gathers samples into batches. */
#ifndef TRACES_READERS_SINK_H
#define TRACES_READERS_SINK_H

#include "sim/pins.h"
#include "sim/support/macros.h"

enum { PIN_BITS = 64, SINK_BATCH = 2048, SINK_SPARE = 64 };

/* The pins that one channel drives. */
typedef struct {
    uint64_t channel;
    Pins pins, inverted;
    Pins when_unknown; /* their levels for x and z */
    size_t run_count;
    struct {
        uint8_t bit, pin, length;
    } runs[PIN_BITS];
} Route;

/* Returns false to stop the reader. It may be given no samples. */
typedef bool SampleConsumer(void *context, const Sample *samples, size_t count);

typedef struct {
    Route routes[PIN_BITS];
    size_t route_count;
    Pins initial;    /* of the pins without a route, and of the others until their first value */
    bool is_lenient; /* a value that is no level counts as unknown, and not as an error */
    SampleConsumer *consume;
    void *context;

    Sample batch[SINK_BATCH + SINK_SPARE];
    size_t count;
    Pins last;
    bool has_begun, is_stopped;
    Time reached; /* how far the reader has come; in the end, the capture's length */
} Sink;

/* NULL when out of memory. The caller frees it. */
Sink *sink_create(Pins initial, SampleConsumer *consume, void *context);
/* Has bit `bit` of a channel drive bit `pin` of the samples. */
void sink_route(Sink *sink, uint64_t channel, unsigned bit, unsigned pin, bool inverted);
/* Hands on the batch. The very first sample gives the levels at time 0. False once the consumer has had enough. */
bool sink_flush(Sink *sink);

static inline Pins route_spread(const Route *route, uint64_t value)
{
    Pins levels = 0;
    for (size_t i = 0; i < route->run_count; i++) {
        uint64_t mask = UINT64_MAX >> (PIN_BITS - route->runs[i].length);
        levels |= (value >> route->runs[i].bit & mask) << route->runs[i].pin;
    }
    return levels;
}

/* `levels` once the channel has this value; `unknown` marks its x and z bits. */
static inline Pins route_apply(const Route *route, Pins levels, uint64_t value, uint64_t unknown)
{
    Pins driven = route_spread(route, value) ^ route->inverted;
    if (UNLIKELY(unknown)) {
        Pins vague = route_spread(route, unknown);
        driven = (driven & ~vague) | (route->when_unknown & vague);
    }
    return (levels & ~route->pins) | driven;
}

/* Times must not decrease. Levels that are as before are dropped. */
static inline void sink_put(Sink *sink, Time time, Pins levels)
{
    sink->batch[sink->count] = (Sample){time, levels};
    sink->count += levels != sink->last;
    sink->last = levels;
    if (UNLIKELY(sink->count >= SINK_BATCH)) {
        sink_flush(sink);
    }
}

#endif

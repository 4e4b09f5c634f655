#include "traces/readers/sink.h"

#include <stdlib.h>

/* No panel has all 64 pins, and no survey follows so many lines, so the first sample always differs from this. */
#define NO_LEVELS UINT64_MAX

Sink *sink_create(Pins initial, SampleConsumer *consume, void *context)
{
    Sink *sink = calloc(1, sizeof *sink);
    if (sink) {
        sink->initial = initial;
        sink->last = NO_LEVELS;
        sink->consume = consume;
        sink->context = context;
    }
    return sink;
}

void sink_route(Sink *sink, uint64_t channel, unsigned bit, unsigned pin, bool inverted)
{
    Route *route = sink->routes;
    while (route < sink->routes + sink->route_count && route->channel != channel) {
        route++;
    }
    sink->route_count += route == sink->routes + sink->route_count;
    route->channel = channel;
    route->pins |= PIN(pin);
    route->inverted |= inverted ? PIN(pin) : 0;
    route->when_unknown |= sink->initial & PIN(pin);

    for (size_t i = 0; i < route->run_count; i++) {
        unsigned length = route->runs[i].length;
        if (route->runs[i].bit + length == bit && route->runs[i].pin + length == pin) {
            route->runs[i].length++;
            return;
        }
    }
    route->runs[route->run_count].bit = (uint8_t)bit;
    route->runs[route->run_count].pin = (uint8_t)pin;
    route->runs[route->run_count++].length = 1;
}

bool sink_flush(Sink *sink)
{
    if (sink->count > 0) {
        sink->reached = MAX(sink->reached, sink->batch[sink->count - 1].time);
        if (!sink->has_begun) {
            sink->batch[0].time = 0;
            sink->has_begun = true;
        }
    }
    sink->is_stopped = sink->is_stopped || !sink->consume(sink->context, sink->batch, sink->count);
    sink->count = 0;
    return !sink->is_stopped;
}

#include "traces/readers/tracks.h"

#include <stdlib.h>

/* Where a track stands, and what its two levels do to the pins. */
typedef struct {
    const Sample *next, *end;
    Pins kept, levels[2];
} Lane;

typedef struct {
    const TrackKind *kind;
    Track *tracks;
    size_t count;
    Lane lanes[PIN_BITS];
} Merge;

static bool refill(Merge *merge, size_t index, Error *error)
{
    Track *track = &merge->tracks[index];
    Time before = track->count ? track->changes[track->count - 1].time : 0;
    track->count = 0;
    if (!merge->kind->refill(track, error)) {
        return false;
    }
    if (track->count == 0) {
        track_add(track, TIME_NEVER, false);
    }
    for (size_t i = 0; i < track->count; before = track->changes[i++].time) {
        if (track->changes[i].time < before) {
            return READER_FAIL(track->reader, 0, error, "channel %d is damaged: its time runs backwards",
                               (int)track->channel);
        }
    }
    merge->lanes[index].next = track->changes;
    merge->lanes[index].end = track->changes + track->count;
    return true;
}

static bool begin(Merge *merge, const Sink *sink, Error *error)
{
    for (size_t i = 0; i < merge->count; i++) {
        const Route *route = &sink->routes[i];
        Track *track = &merge->tracks[i];
        merge->lanes[i] =
            (Lane){.kept = ~route->pins, .levels = {route_apply(route, 0, 0, 0), route_apply(route, 0, 1, 0)}};
        if (!merge->kind->open(track, error) || !refill(merge, i, error)) {
            return false;
        }
        if (track->changes[0].time != TIME_NEVER) {
            track->changes[0].time = 0;
        }
    }
    return true;
}

static bool run(Merge *merge, Reader *reader, Time length, Sink *sink, Error *error)
{
    Pins levels = sink->initial;
    for (Time now = 0; now != TIME_NEVER && !sink->is_stopped;) {
        Time next = TIME_NEVER;
        for (size_t i = 0; i < merge->count; i++) {
            Lane *lane = &merge->lanes[i];
            while (lane->next->time <= now) {
                levels = (levels & lane->kept) | lane->levels[lane->next->levels];
                if (UNLIKELY(++lane->next == lane->end) && !refill(merge, i, error)) {
                    return false;
                }
            }
            next = MIN(next, lane->next->time);
        }
        if (sink->count == 0 && length > 0) {
            reader->progress = MIN((double)now / (double)length, 1);
        }
        sink_put(sink, now, levels);
        now = next;
    }
    for (size_t i = 0; i < merge->count; i++) {
        sink->reached = MAX(sink->reached, merge->tracks[i].reached);
    }
    return true;
}

bool tracks_merge(Reader *reader, const TrackKind *kind, Time length, Sink *sink, Error *error)
{
    Merge merge = {kind, calloc(sink->route_count + 1, sizeof(Track))};
    while (merge.tracks && merge.count < sink->route_count) {
        Track *track = &merge.tracks[merge.count];
        track->reader = reader;
        track->channel = sink->routes[merge.count].channel;
        track->state = calloc(1, kind->state_size);
        if (!track->state) {
            break;
        }
        merge.count++;
    }
    bool succeeded = merge.count == sink->route_count
                         ? begin(&merge, sink, error) && run(&merge, reader, length, sink, error)
                         : READER_FAIL(reader, 0, error, "out of memory");
    for (size_t i = 0; i < merge.count; i++) {
        kind->close(&merge.tracks[i]);
        free(merge.tracks[i].state);
    }
    free(merge.tracks);
    return succeeded;
}

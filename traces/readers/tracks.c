#include "traces/readers/tracks.h"

#include <stdlib.h>

typedef struct {
    const TrackKind *kind;
    Track *tracks;
    size_t count;
    Time next_times[PIN_BITS];
    Pins levels;
} Merge;

static bool look_ahead(Merge *merge, size_t index, Error *error)
{
    Track *track = &merge->tracks[index];
    if (track->taken == track->count) {
        track->taken = track->count = 0;
        if (!merge->kind->refill(track, error)) {
            return false;
        }
    }
    merge->next_times[index] = track->count ? track->changes[track->taken].time : TIME_NEVER;
    return true;
}

static bool take_change(Merge *merge, size_t index, const Sink *sink, Error *error)
{
    Track *track = &merge->tracks[index];
    Time time = merge->next_times[index];
    merge->levels = route_apply(&sink->routes[index], merge->levels, track->changes[track->taken++].levels, 0);
    return look_ahead(merge, index, error) &&
           (merge->next_times[index] >= time ||
            READER_FAIL(track->reader, 0, error, "channel %d is damaged: its time runs backwards",
                        (int)track->channel));
}

static bool run(Merge *merge, Reader *reader, Time length, Sink *sink, Error *error)
{
    for (size_t i = 0; i < merge->count; i++) {
        if (!merge->kind->open(&merge->tracks[i], error) || !look_ahead(merge, i, error) ||
            (merge->tracks[i].count > 0 && !take_change(merge, i, sink, error))) {
            return false;
        }
    }
    for (Time now = 0; now != TIME_NEVER && !sink->is_stopped;) {
        Time next = TIME_NEVER;
        for (size_t i = 0; i < merge->count; i++) {
            while (merge->next_times[i] <= now) {
                if (!take_change(merge, i, sink, error)) {
                    return false;
                }
            }
            next = MIN(next, merge->next_times[i]);
        }
        if (sink->count == 0 && length > 0) {
            reader->progress = MIN((double)now / (double)length, 1);
        }
        sink_put(sink, now, merge->levels);
        now = next;
    }
    for (size_t i = 0; i < merge->count; i++) {
        sink->reached = MAX(sink->reached, merge->tracks[i].reached);
    }
    return true;
}

bool tracks_merge(Reader *reader, const TrackKind *kind, Time length, Sink *sink, Error *error)
{
    Merge merge = {kind, calloc(sink->route_count + 1, sizeof(Track)), .levels = sink->initial};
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
    bool succeeded = merge.count == sink->route_count ? run(&merge, reader, length, sink, error)
                                                      : READER_FAIL(reader, 0, error, "out of memory");
    for (size_t i = 0; i < merge.count; i++) {
        kind->close(&merge.tracks[i]);
        free(merge.tracks[i].state);
    }
    free(merge.tracks);
    return succeeded;
}

/* For formats that store each channel by itself: merges the routed channels in order of time. */
#ifndef TRACES_READERS_TRACKS_H
#define TRACES_READERS_TRACKS_H

#include "traces/readers/reader.h"

enum { TRACK_BATCH = 1024 };

typedef struct {
    Reader *reader;
    uint64_t channel;
    void *state; /* zeroed at first */

    /* The channel's level, 0 or 1, from each time on. The very first holds from the start of the capture. */
    Sample changes[TRACK_BATCH];
    size_t count;
    Time reached;
} Track;

typedef struct {
    size_t state_size;
    bool (*open)(Track *track, Error *error);
    /* Adds changes and moves `reached` on. Adding none means the end. */
    bool (*refill)(Track *track, Error *error);
    void (*close)(Track *track);
} TrackKind;

static inline void track_add(Track *track, Time time, bool level)
{
    track->changes[track->count++] = (Sample){time, level};
}

/* `length` is the capture's, for the progress; 0 if unknown. */
bool tracks_merge(Reader *reader, const TrackKind *kind, Time length, Sink *sink, Error *error);

#endif

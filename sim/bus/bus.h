/* A bus decoder turns pin changes into words for a chip. Decoders name no chip: a chip describes each of its
 * interfaces with a BusSpec, whose `config` holds the limits and the chip's handlers. */
#ifndef SIM_BUS_BUS_H
#define SIM_BUS_BUS_H

#include "sim/findings.h"
#include "sim/pins.h"

/* Words that a steady clock carries. A burst stands for exactly the pin changes that BusKind.expand gives for it.
 * The core may cut one between any two words, and the pieces must do what the whole would. */
typedef struct {
    Time first;  /* the edge that latches word 0 */
    Time period; /* from word to word; may be 0 only if there is one word */
    size_t count;
    const uint8_t *words; /* command buses: most significant byte first; video: as its decoder's header says */
    unsigned word_bytes;  /* 0: there are no words, and the data pins rest */
    Pins framing;         /* levels that go with the words: D/C; or the syncs and DE */
} Burst;

static inline Time burst_time(const Burst *burst, size_t index)
{
    return burst->first + (Time)index * burst->period;
}

/* How many of its words are latched at or before `time`. */
static inline size_t burst_count_until(const Burst *burst, Time time)
{
    if (burst->count == 0 || time < burst->first) {
        return 0;
    }
    if (time >= burst_time(burst, burst->count - 1)) {
        return burst->count;
    }
    return (size_t)((time - burst->first) / burst->period) + 1;
}

static inline void burst_skip(Burst *burst, size_t count)
{
    burst->first = burst_time(burst, count);
    burst->count -= count;
    if (burst->word_bytes) {
        burst->words += count * burst->word_bytes;
    }
}

typedef struct Port Port;

enum { BURST_MAX_SAMPLES_PER_WORD = 64 };

typedef struct {
    size_t state_size;
    /* The panel has just been powered, with these input levels. */
    void (*power_on)(Port *port, Pins levels);
    /* `before` is the input levels ahead of samples[0]. Samples are in order of time, and may change other pins
     * only. Call panel_reach() before each call into the chip, and deliver every finished word before returning. */
    void (*feed)(Port *port, Pins before, const Sample *samples, size_t count);
    /* Optional. Does what feed() would do with the burst's pins, and updates `levels` to match. Returns false, having
     * done nothing, if the decoder's state or the timing needs the pins; a few words then go that way. */
    bool (*take_burst)(Port *port, const Burst *burst, Pins *levels);
    /* The pin changes of word `index`, given the `levels` before it. They lie after the latching edge of the word
     * before, and end with this word's. Returns their count. */
    size_t (*expand)(const Port *port, const Burst *burst, size_t index, Pins levels, Sample *samples);
    /* Optional: one timed word, with no check of bus timing. */
    void (*take_word)(Port *port, const panelsim_word *word);
    /* Optional. */
    Outputs (*outputs)(const Port *port);
    /* Optional: raises the findings that only the run as a whole can show. Must change nothing else. */
    void (*review)(Port *port);
    const FindingType *findings;
} BusKind;

/* A panel has at most one bus in each role. */
typedef enum { BUS_COMMAND, BUS_VIDEO, BUS_TOUCH, BUS_ROLE_COUNT } BusRole;

/* Tables of these end with a NULL name. */
typedef struct {
    const char *name; /* as in --bus */
    BusRole role;
    const BusKind *kind;
    Pins pins;               /* every pin that it uses, in either direction */
    const PinSpec *own_pins; /* names for those of its pins that are not standard, or that differ; may be NULL */
    const PinAlias *aliases; /* may be NULL */
    const void *config;      /* of the type that the decoder's header gives */
} BusSpec;

/* One bus of one panel. */
struct Port {
    const BusSpec *spec; /* NULL if the panel has no bus in this role */
    panelsim *panel;
    void *chip;  /* what the handlers in `config` receive: the chip's state, unless the chip changes it */
    void *state; /* the decoder's */
};

#endif

/* How front ends follow a run: the log, recordings, the movie and the window. Observing never changes a result. */
#ifndef SIM_OBSERVER_H
#define SIM_OBSERVER_H

#include "sim/stimulus.h"

/* One transaction in words. It arrives when the transaction is over. */
typedef struct {
    Time time; /* of its start */
    const char *name;
    const char *detail;
} LogEntry;

typedef enum {
    TRAFFIC_COMMAND,        /* `code` */
    TRAFFIC_DATA,           /* `count` words of `word_bytes` each */
    TRAFFIC_READ,           /* one word of a reply */
    TRAFFIC_REGISTER_WRITE, /* `code` is the address, and `bytes` the value */
    TRAFFIC_I2C_WRITE,      /* `code` is the 7-bit address; one acknowledged write, from its start to its end */
    TRAFFIC_VIDEO_LINE,     /* `row`, and `count` pixels as VideoConfig.line gets them */
    TRAFFIC_PINS            /* pins outside the buses: `levels` and `changed` */
} TrafficKind;

/* What the decoders made of the input, before the chip acts on it. */
typedef struct {
    TrafficKind kind;
    Time time;
    uint8_t code;
    const uint8_t *bytes;
    size_t count;
    Time period; /* from word to word */
    unsigned word_bytes;
    Pins levels, changed;
    int row;
} Traffic;

/* Every callback is optional. */
typedef struct Observer {
    void *context;
    /* Each change on the wires, the panel's outputs included. Having one makes all traffic take the pin level. */
    void (*on_pins)(void *context, Time time, Pins levels, Pins driven);
    void (*on_traffic)(void *context, const Traffic *traffic);
    void (*on_log)(void *context, const LogEntry *entry);
    void (*on_finding)(void *context, const FindingType *type, Time time);
    /* Each piece of input, just after it has been played. Its buffers last only for the call. */
    void (*on_stimulus)(void *context, const Stimulus *stimulus);
    /* Called when the panel stands at `alarm`, between two pieces of input; returns the next alarm, later than now.
     * It may look at the panel, touch it, stop the run, and visit snapshots if it then restores the present one. */
    Time (*on_alarm)(void *context, Time now);
    Time alarm;
    struct Observer *next;
} Observer;

/* The observer must stay where it is until it is removed or the panel is destroyed. */
void panel_add_observer(panelsim *panel, Observer *observer);
void panel_remove_observer(panelsim *panel, Observer *observer);
/* Moves an observer's alarm, from outside its on_alarm(). */
void panel_set_alarm(panelsim *panel, Observer *observer, Time alarm);
/* While muted, no observer hears anything. */
void panel_mute_observers(panelsim *panel, bool muted);

/* For the core. observers_ring() calls those whose alarm has come. */
void observers_hear_finding(panelsim *panel, const FindingType *type, Time time);
void observers_hear_stimulus(panelsim *panel, const Stimulus *stimulus);
void observers_hear_wires(panelsim *panel, Time time);
void observers_ring(panelsim *panel);

/* For decoders and chips. Test panel->listens first where the call is frequent. */
void panel_announce(panelsim *panel, const Traffic *traffic);
void panel_log(panelsim *panel, Time time, const char *name, const char *format, ...) PRINTF_LIKE(4);

#endif

/* Between the panelsim program and the library that it builds from a design. */
#ifndef RTL_MODEL_H
#define RTL_MODEL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { RTL_MAX_CLOCKS = 8 };

/* Laid out as a panelsim_sample. */
typedef struct {
    int64_t time;
    uint64_t levels;
} RtlSample;

typedef enum { RTL_RUNNING, RTL_FINISHED, RTL_FAILED, RTL_BROKEN } RtlState; /* failed: $stop, $fatal or an assertion */

typedef struct {
    /* Fixed. Every clock starts low, and their rising edges coincide wherever their frequencies allow. */
    int64_t clock_hertz[RTL_MAX_CLOCKS];
    size_t clock_count;
    uint64_t resting_levels; /* of the pins that the design does not drive */
    RtlSample *samples;
    size_t capacity;

    /* Given for each step, which first applies these levels at `now`. */
    bool in_reset;
    uint64_t panel_levels, panel_driven;
    int64_t until;      /* in picoseconds; events at this very time still happen */
    uint64_t sensitive; /* a change of these pins ends the step, so that the panel can answer */

    /* Results. */
    size_t count;
    int64_t now;
    RtlState state;
    char message[512];
} RtlRun;

typedef struct {
    void *(*create)(RtlRun *run);
    void (*step)(void *model);
    /* Runs the design's final blocks. */
    void (*destroy)(void *model);
} RtlModel;

#define RTL_MODEL_SYMBOL "panelsim_rtl_model"

#endif

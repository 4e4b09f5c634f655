/* Measures the incoming video mode and holds it against the datasheet's. */
#ifndef SIM_BUS_VIDEO_METER_H
#define SIM_BUS_VIDEO_METER_H

#include "sim/bus/video.h"

/* A position, in clocks or lines, of something that has not been seen. */
#define MARK_UNKNOWN INT64_MIN

typedef enum {
    MEASURE_ACTIVE,
    MEASURE_PERIOD,
    MEASURE_PULSE,
    MEASURE_BLANKING,
    MEASURE_BACK_PORCH,
    MEASURE_FRONT_PORCH,
    MEASURE_COUNT
} Measure;

typedef struct {
    int64_t low, high; /* since the last verdict; low > high if there is none */
    int64_t latest;    /* or MARK_UNKNOWN */
} Reading;

/* Along a line in clocks, or down a frame in lines. */
typedef struct {
    Reading readings[MEASURE_COUNT];
    int64_t pulse_start, pulse_end, picture_end;
    bool awaits_picture;
    /* Without DE: where in this frame the data pins were not all low, counted from the sync edge. */
    int64_t first_lit, last_lit;
} AxisMeter;

typedef struct {
    AxisMeter horizontal, vertical;
    /* The clock is timed across the pixels of each row, so that a host may pause between lines. */
    Time timed_length, timed_doubt;
    int64_t timed_clocks;
    double clock_hertz; /* at the last verdict, or 0 */
    bool skips_verdict; /* the settings changed under this frame */
} VideoMeter;

void meter_reset(VideoMeter *meter);
/* Drops what was measured from the picture's place, which DE has just overruled. */
void meter_forget_picture(VideoMeter *meter);

static inline void meter_note(AxisMeter *axis, Measure measure, int64_t from, int64_t to)
{
    if (from != MARK_UNKNOWN) {
        Reading *reading = &axis->readings[measure];
        reading->latest = to - from;
        reading->low = MIN(reading->low, reading->latest);
        reading->high = MAX(reading->high, reading->latest);
    }
}

static inline void meter_pulse_starts(AxisMeter *axis, int64_t at)
{
    meter_note(axis, MEASURE_PERIOD, axis->pulse_start, at);
    meter_note(axis, MEASURE_FRONT_PORCH, axis->picture_end, at);
    axis->pulse_start = at;
    axis->pulse_end = axis->picture_end = MARK_UNKNOWN;
    axis->awaits_picture = true;
}

static inline void meter_pulse_ends(AxisMeter *axis, int64_t at)
{
    if (axis->pulse_start != MARK_UNKNOWN) {
        meter_note(axis, MEASURE_PULSE, axis->pulse_start, at);
        axis->pulse_end = at;
    }
}

static inline void meter_picture_starts(AxisMeter *axis, int64_t at, bool counts_from_pulse_end)
{
    if (axis->awaits_picture) {
        meter_note(axis, MEASURE_BLANKING, counts_from_pulse_end ? axis->pulse_end : axis->pulse_start, at);
        meter_note(axis, MEASURE_BACK_PORCH, axis->pulse_end, at);
        axis->awaits_picture = false;
    }
}

/* Looks for data in one line, from its sync edge on. */
void meter_survey_line(VideoMeter *meter, int64_t line, const uint32_t *words, int count, uint32_t data_pins);
void meter_forget_survey(VideoMeter *meter);

/* These two raise the findings, and change nothing else. */
void meter_judge_mode(const VideoMeter *meter, const VideoSettings *settings, panelsim *panel, Time now);
void meter_judge_survey(const VideoMeter *meter, const VideoSettings *settings, panelsim *panel, Time now);
/* Begins the readings for the next verdict. */
void meter_next_verdict(VideoMeter *meter);

/* 0 until they are known. */
double meter_clock_hertz(const VideoMeter *meter);
double meter_frame_hertz(const VideoMeter *meter);
void meter_stats(const VideoMeter *meter, const VideoSettings *settings, const StatSink *sink);

#endif

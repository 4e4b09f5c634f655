/* What the RGB and LVDS receivers share: finding rows and frames in a stream of sampled clocks.
 *
 * Most clocks are quiet: the syncs and DE are as before, and no row begins or ends. A quiet clock only stores its word,
 * so pins and bursts both skip from one eventful clock to the next, and run the same code there. */
#ifndef SIM_BUS_VIDEO_RASTER_H
#define SIM_BUS_VIDEO_RASTER_H

#include "sim/bus/video_meter.h"
#include "sim/panel.h"
#include "sim/pin_router.h"

enum {
    RASTER_MAX_BLANKING = 1024,
    RASTER_LINE_WORDS = VIDEO_MAX_WIDTH * VIDEO_MAX_CLOCKS_PER_PIXEL + 2 * RASTER_MAX_BLANKING,
};

/* The first member of both receivers' state. Positions count clocks since power-on; INT64_MAX is "not planned". */
typedef struct {
    int64_t clock;      /* the next one */
    int64_t next_event; /* the first clock that cannot be quiet */
    Time last_clock;
    Pins framing; /* as last sampled */
    bool collects, is_stepping;
    int filled;

    Port *port;
    VideoSettings settings;
    unsigned revision; /* of the settings */
    Pins active_low, counted_from_end;
    int row_clocks;
    int64_t first_clock; /* since the receiver last started afresh; edges seen there may be levels that never moved */

    bool follows_de;
    Pins moved, moved_since_vsync; /* which of the syncs and DE */
    bool vsync_announced;
    int64_t row_starts_at, row_ends_at, collecting_ends_at, gap_ends_at;

    /* Syncs */
    int64_t line;       /* counts every HSYNC */
    int64_t frame_line; /* lines since VSYNC, or since the start if has_vsync is false */
    bool has_vsync;
    bool vsync_began, vsync_ended, vsync_is_doubtful; /* since the last HSYNC */
    int pending_row;
    bool is_surveying;

    /* DE */
    int64_t de_rose_at, de_interval, frame_began_at;
    bool de_starts_frame;
    int64_t de_rows;

    /* The frame and the row in progress */
    bool in_frame;
    bool frame_is_anchored; /* its start was really seen, so it is no fragment */
    int row, rows_done;
    int row_offset;
    Time row_began;
    const uint32_t *borrowed_row; /* in a burst that holds the whole row */
    uint64_t frames;

    VideoMeter meter;
    _Alignas(64) uint32_t words[RASTER_LINE_WORDS];
    uint32_t pixels[VIDEO_MAX_WIDTH];
} Raster;

void raster_power_on(Port *port);
/* Forgets the frame in progress and all measurements, as after a change of polarity. */
void raster_start_afresh(Raster *raster);
void raster_review(Port *port);

/* One clock of any kind. */
void raster_step(Raster *raster, Time now, Pins framing, uint32_t word);

/* Accounts for quiet clocks whose words, if the raster collects, are already at words[filled]. */
static inline void raster_pass(Raster *raster, int64_t count, Time last)
{
    raster->clock += count;
    raster->filled += raster->collects ? (int)count : 0;
    raster->last_clock = last;
}

/* No timer may be due by `now`. */
static inline void raster_clock(Raster *raster, Time now, Pins framing, uint32_t word)
{
    if (framing != raster->framing || raster->clock >= raster->next_event ||
        now - raster->last_clock > VIDEO_CLOCK_STOP) {
        raster_step(raster, now, framing, word);
        return;
    }
    raster->words[raster->filled] = word;
    raster_pass(raster, 1, now);
}

/* Takes words from the front of a burst until a timer is due or the settings change, and returns how many. The period
 * is at most VIDEO_CLOCK_STOP. */
size_t raster_take_run(Raster *raster, const Burst *burst);
/* Plays a burst from word `first` on through the receiver's own pin level. */
void raster_play_as_pins(Port *port, const Burst *burst, size_t first, Pins *levels);

/* Video comes in long arrays, a block at a time. Fetching the next block during this one hides the wait for memory. */
static inline void video_prefetch(const Sample *sample)
{
    __builtin_prefetch((const char *)sample + ROUTER_BLOCK * sizeof *sample, 0, 2);
}

/* A burst without words holds the data pins low. */
static inline uint32_t video_burst_word(const Burst *burst, size_t index)
{
    return burst->word_bytes ? ((const uint32_t *)(const void *)burst->words)[index] & PINS_DATA : 0;
}

#endif

/* The bulk path of both video receivers. */
#include <string.h>

#include "sim/bus/video_raster.h"

static size_t take_quiet_words(Raster *raster, const Burst *burst, size_t done, size_t limit)
{
    size_t count = (size_t)CLAMP(raster->next_event - raster->clock, 0, (int64_t)(limit - done));
    if (count == 0) {
        return 0;
    }
    if (raster->collects) {
        const uint32_t *words = burst->word_bytes ? (const uint32_t *)(const void *)burst->words + done : NULL;
        bool holds_whole_row = raster->follows_de && raster->filled == 1 && done + count < limit;
        if (words && holds_whole_row) {
            raster->borrowed_row = words - 1;
        } else if (words) {
            memcpy(raster->words + raster->filled, words, count * sizeof *words);
        } else {
            memset(raster->words + raster->filled, 0, count * sizeof *raster->words);
        }
    }
    raster_pass(raster, (int64_t)count, burst_time(burst, done + count - 1));
    return count;
}

size_t raster_take_run(Raster *raster, const Burst *burst)
{
    const Scheduler *scheduler = &raster->port->panel->state.scheduler;
    unsigned revision = raster->revision;
    size_t done = 0;
    size_t limit = burst_count_until(burst, scheduler->next_due - 1);
    while (done < limit) {
        raster_step(raster, burst_time(burst, done), burst->framing & PINS_VIDEO_FRAMING,
                    video_burst_word(burst, done));
        raster->borrowed_row = NULL;
        done++;
        limit = burst_count_until(burst, scheduler->next_due - 1);
        if (raster->revision != revision || done >= limit) {
            break;
        }
        done += take_quiet_words(raster, burst, done, limit);
    }
    return done;
}

void raster_play_as_pins(Port *port, const Burst *burst, size_t first, Pins *levels)
{
    for (size_t index = first; index < burst->count; index++) {
        Sample samples[BURST_MAX_SAMPLES_PER_WORD];
        size_t count = port->spec->kind->expand(port, burst, index, *levels, samples);
        port->spec->kind->feed(port, *levels, samples, count);
        *levels = samples[count - 1].levels;
    }
}

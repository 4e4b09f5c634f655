/* The ST7262 at 800x480 with every check on. Two frames of noise take turns, so that every row changes. */
#include <stdlib.h>
#include <string.h>

#include "sim/support/random.h"
#include "testbench/bench/bench.h"

enum { WIDTH = 800, HEIGHT = 480, PIXELS = WIDTH * HEIGHT, FRAMES = 2, CLOCKS = FRAMES * 816 * 496 };
enum { REAL_TIME_HERTZ = 25000000, LVDS_SLOTS = 7 };

typedef struct {
    panelsim *panel;
    uint32_t *pixels;
    Sample *samples;
    size_t count, capacity;
    Scheduler first_scheduler;
    void *first_receiver;
} Video;

static void *allocate(size_t size)
{
    void *memory = aligned_alloc(64, (size + 63) / 64 * 64);
    if (!memory) {
        abort();
    }
    return memory;
}

static void send_frames(void *context)
{
    Video *video = context;
    for (int frame = 0; frame < FRAMES; frame++) {
        panelsim_video_frame(video->panel, NULL, video->pixels + frame * PIXELS);
    }
}

static Video open_video(const char *bus)
{
    Video video = {bench_panel("st7262-800x480", bus), allocate(sizeof(uint32_t) * FRAMES * PIXELS)};
    Random random = {1};
    for (int i = 0; i < FRAMES * PIXELS; i++) {
        video.pixels[i] = random_below(&random, 1 << 24);
    }
    send_frames(&video);
    return video;
}

/* A fast run counts only if it was a right one. */
static void close_video(Video *video)
{
    int width = 0;
    int height = 0;
    const uint32_t *shown = panelsim_picture(video->panel, PANELSIM_VIEW_PIXELS, &width, &height);
    if (memcmp(shown, video->pixels + PIXELS, sizeof(uint32_t) * PIXELS) != 0 || panelsim_review(video->panel) != 0) {
        abort();
    }
    panelsim_destroy(video->panel);
    free(video->pixels);
    free(video->samples);
    free(video->first_receiver);
}

static void record(void *context, Time time, Pins levels, Pins driven)
{
    (void)driven;
    Video *video = context;
    if (video->count < video->capacity) {
        video->samples[video->count++] = (Sample){time, levels};
    }
}

/* Winds the time and the receiver back, so that the same recording can be played again. */
static void play_pins(void *context)
{
    Video *video = context;
    const Port *port = &video->panel->ports[BUS_VIDEO];
    video->panel->state.scheduler = video->first_scheduler;
    memcpy(port->state, video->first_receiver, port->spec->kind->state_size);
    panelsim_feed_pins(video->panel, video->samples, video->count);
}

static double pin_clock_rate(const char *bus, size_t samples_per_clock)
{
    Video video = open_video(bus);
    const Port *port = &video.panel->ports[BUS_VIDEO];
    video.capacity = CLOCKS * samples_per_clock + 1;
    video.samples = allocate(video.capacity * sizeof(Sample));
    video.first_scheduler = video.panel->state.scheduler;
    video.first_receiver = allocate(port->spec->kind->state_size);
    memcpy(video.first_receiver, port->state, port->spec->kind->state_size);
    Observer recorder = {.context = &video, .on_pins = record, .alarm = TIME_NEVER};
    panel_add_observer(video.panel, &recorder);
    send_frames(&video);
    panel_remove_observer(video.panel, &recorder);
    double rate = CLOCKS / bench_seconds(play_pins, &video);
    close_video(&video);
    return rate;
}

BENCHMARK(video_rgb_pins)
{
    bench_report("ST7262 RGB pins", pin_clock_rate("rgb24", 2), "clocks", "real time", REAL_TIME_HERTZ, 10);
}

BENCHMARK(video_lvds_slots)
{
    bench_report("ST7262 LVDS slots", pin_clock_rate("lvds-vesa", LVDS_SLOTS + 1) * LVDS_SLOTS, "slots", "real time",
                 (double)REAL_TIME_HERTZ * LVDS_SLOTS, 1);
}

static void measure_bulk(const char *what, const char *bus)
{
    Video video = open_video(bus);
    double rate = FRAMES * PIXELS / bench_seconds(send_frames, &video);
    bench_report(what, rate, "pixels", "memcpy", bench_memcpy_rate(WIDTH, HEIGHT), 1.0 / 6);
    close_video(&video);
}

BENCHMARK(video_bulk)
{
    measure_bulk("ST7262 bulk frames, RGB", "rgb24");
    measure_bulk("ST7262 bulk frames, LVDS", "lvds-vesa");
}

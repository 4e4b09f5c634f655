/* What the debugger's history costs a run, and how long a seek takes. */
#include <stdlib.h>

#include "frontends/window/player.h"
#include "sim/support/random.h"
#include "testbench/bench/bench.h"

enum { PIXELS = 240 * 320, FRAMES_RECORDED = 100, MEMORY_CAP = 256 << 20 };

typedef struct {
    panelsim *panel;
    Player player;
    Random random;
    uint16_t frame[PIXELS];
} Scene;

/* No two frames are alike, so that the journal must keep each. */
static void send_frame(void *context)
{
    Scene *scene = context;
    scene->frame[0]++;
    panelsim_command(scene->panel, 0x2C, scene->frame, sizeof scene->frame);
}

static void seek_anywhere(void *context)
{
    Scene *scene = context;
    History *history = scene->player.history;
    Time start = history_start(history);
    history_visit(history, start + (panel_now(scene->panel) - start) / 1000 * random_below(&scene->random, 1000));
    history_return(history);
}

static panelsim *running_panel(Level level)
{
    panelsim *panel = bench_panel("st7789-240x320", NULL);
    panel->level = level;
    panelsim_start_running(panel);
    return panel;
}

static void measure(Level level, const char *recording, const char *seeking)
{
    Scene *scene = calloc(1, sizeof *scene);
    if (!scene) {
        return;
    }
    scene->panel = running_panel(level);
    for (size_t i = 0; i < PIXELS; i++) {
        scene->frame[i] = (uint16_t)random_next(&scene->random);
    }
    double alone = bench_seconds(send_frame, scene);
    panelsim_destroy(scene->panel);
    scene->panel = running_panel(level); /* pixels are traced only from power-on */
    if (player_init(&scene->player, scene->panel, false, MEMORY_CAP)) {
        bench_report(recording, PIXELS / bench_seconds(send_frame, scene), "pixel", "no window", PIXELS / alone, 0);
        for (int i = 0; i < FRAMES_RECORDED && level == LEVEL_BULK; i++) {
            send_frame(scene);
        }
        if (seeking) {
            bench_report_limit(seeking, 1000 * bench_seconds(seek_anywhere, scene), "ms", 16);
        }
        player_free(&scene->player);
    }
    panelsim_destroy(scene->panel);
    free(scene);
}

BENCHMARK(window_history)
{
    measure(LEVEL_BULK, "bulk frames into the debugger's history", "a seek in that history");
    measure(LEVEL_PINS, "SPI pins into the debugger's history", NULL);
}

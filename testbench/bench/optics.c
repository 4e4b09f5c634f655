/* The optical view must keep well ahead of a window. */
#include "sim/support/random.h"
#include "testbench/bench/bench.h"

enum { WIDTH = 800, HEIGHT = 480, WINDOW_RATE = 60, TARGET_RATE = 300 };

static void look(void *panel)
{
    int width = 0, height = 0;
    panelsim_picture(panel, PANELSIM_VIEW_OPTICAL, &width, &height);
}

static void measure(const char *what, panelsim *panel, double target)
{
    bench_report(what, 1 / bench_seconds(look, panel), "frames", "a 60 Hz window", WINDOW_RATE, target);
}

BENCHMARK(optical_view)
{
    static uint32_t noise[WIDTH * HEIGHT];
    panelsim *panel = bench_panel("a035vl01", NULL);
    panelsim_start_running(panel);
    Random random = {1};
    for (int frame = 0; frame < 2; frame++) {
        for (size_t i = 0; i < COUNT_OF(noise); i++) {
            noise[i] = random_below(&random, 1 << 24);
        }
        panelsim_video_frame(panel, NULL, noise);
    }
    measure("optical view, 800x480, all fading", panel, (double)TARGET_RATE / WINDOW_RATE);
    panelsim_settle(panel);
    measure("optical view, 800x480, still", panel, (double)TARGET_RATE / WINDOW_RATE);
    panel->use_avx2 = false;
    measure("optical view, 800x480, still, scalar", panel, 0);
    panelsim_destroy(panel);
}

/* A full refresh of a 200x200 e-paper panel, against the time that it takes on glass. */
#include "models/il3829/il3829.h"
#include "sim/support/random.h"
#include "testbench/bench/bench.h"

typedef struct {
    panelsim *panel;
    uint8_t pictures[2][200 * 200 / 8];
    unsigned count;
    Time between_looks; /* 0: only the result is looked at */
    Time took;
} Refresh;

static void refresh(void *context)
{
    Refresh *work = context;
    panelsim *panel = work->panel;
    Time began = panelsim_now(panel);
    panelsim_command(panel, EPD_WRITE_RAM, work->pictures[work->count++ % 2], sizeof work->pictures[0]);
    panelsim_command(panel, EPD_ACTIVATE, NULL, 0);
    while (work->between_looks && panelsim_get_pin(panel, "busy")) {
        panelsim_delay(panel, work->between_looks);
        panelsim_picture(panel, PANELSIM_VIEW_OPTICAL, NULL, NULL);
    }
    panelsim_settle(panel);
    panelsim_picture(panel, PANELSIM_VIEW_OPTICAL, NULL, NULL);
    work->took = panelsim_now(panel) - began;
}

static void measure(const char *what, Level level, Time between_looks, double target)
{
    Refresh work = {.panel = bench_panel("il3829-200x200", NULL), .between_looks = between_looks};
    Random random = {1};
    for (size_t i = 0; i < sizeof work.pictures[0]; i++) {
        work.pictures[0][i] = (uint8_t)random_next(&random);
        work.pictures[1][i] = (uint8_t)random_next(&random);
    }
    work.panel->level = level;
    panelsim_start_running(work.panel);
    double seconds = bench_seconds(refresh, &work);
    bench_report(what, 1 / seconds, "refresh", "real time", (double)TIME_S / (double)work.took, target);
    panelsim_destroy(work.panel);
}

BENCHMARK(epaper)
{
    measure("IL3829 full refresh with ink", LEVEL_BULK, 0, 200);
    measure("IL3829 full refresh, from SPI pins", LEVEL_PINS, 0, 200);
    measure("IL3829 full refresh, drawn at 60 Hz", LEVEL_BULK, TIME_S / 60, 0);
}

/* Co-simulation against the same Verilated design with no panel. Both sides are whole programs. */
#include <stdio.h>
#include <stdlib.h>

#include "testbench/bench/bench.h"

#define EDGES "100000000"

static void compare(const char *what, const char *design, const char *panel, const char *clock, const char *until)
{
    char source[128];
    char bare[128];
    snprintf(source, sizeof source, "testbench/rtl/%s.v", design);
    snprintf(bare, sizeof bare, "bench/%s/Vrtl", design);
    setenv("XDG_CACHE_HOME", bench_path("cache"), 1);
    const char *cosim[] = {bench_path("panelsim"), "cosim",   source,    "--panel", panel, "--clock", clock,
                           "--headless",           "--start", "running", "--until", "1us", NULL};
    bench_program_seconds(cosim, 1);
    bench_report_limit("cosim: start from a cached build", bench_program_seconds(cosim, 3), "s", 0.5);
    cosim[COUNT_OF(cosim) - 2] = until;
    double edges = strtod(EDGES, NULL);
    double with_panel = bench_program_seconds(cosim, 3);
    double alone = bench_program_seconds((const char *[]){bench_path(bare), EDGES, NULL}, 3);
    bench_report(what, edges / with_panel, "evaluations", "no panel", edges / alone, 0.7);
}

BENCHMARK(cosim)
{
    compare("cosim: SPI host", "smallest_spi", "st7789-240x320", "clk=50MHz", "1s");
    compare("cosim: RGB host", "smallest_rgb", "st7262-800x480", "clk=25MHz", "2s");
}

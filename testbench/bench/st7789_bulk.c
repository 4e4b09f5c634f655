/* Whole frames of random pixels through the public bulk call, with the scan running and the checks on. */
#include "models/st7789/opcodes.h"
#include "sim/support/random.h"
#include "testbench/bench/bench.h"

enum { WIDTH = 240, HEIGHT = 320, PIXELS = WIDTH * HEIGHT };

/* Two frames take turns, so that every write changes the glass. */
typedef struct {
    panelsim *panel;
    size_t frame_bytes, turn;
    uint8_t bytes[2 * 3 * PIXELS];
} Work;

static void send_frame(void *context)
{
    Work *work = context;
    work->turn ^= 1;
    panelsim_command(work->panel, RAMWR, NULL, 0);
    panelsim_data(work->panel, work->bytes + work->turn * work->frame_bytes, work->frame_bytes);
}

static void measure(const char *what, uint8_t colmod, uint8_t order, double target)
{
    static Work work;
    Random random = {1};
    for (size_t i = 0; i < sizeof work.bytes; i++) {
        work.bytes[i] = (uint8_t)random_next(&random);
    }
    work.frame_bytes = (size_t)PIXELS * (colmod == 0x55 ? 2 : 3);
    work.panel = bench_panel("st7789-240x320", NULL);
    panelsim_start_running(work.panel);
    panelsim_command(work.panel, COLMOD, &colmod, 1);
    panelsim_command(work.panel, MADCTL, &order, 1);
    panelsim_command(work.panel, order & MADCTL_MV ? RASET : CASET, BYTES(0, 0, 0, WIDTH - 1), 4);
    panelsim_command(work.panel, order & MADCTL_MV ? CASET : RASET, BYTES(0, 0, (HEIGHT - 1) >> 8, (HEIGHT - 1) & 0xFF),
                     4);
    const double rate = PIXELS / bench_seconds(send_frame, &work);
    bench_report(what, rate, "pixels", "memcpy", bench_memcpy_rate(WIDTH, HEIGHT), target);
    panelsim_destroy(work.panel);
}

BENCHMARK(st7789_bulk)
{
    measure("ST7789V2 bulk RGB565", 0x55, 0, 1.0 / 6);
    measure("ST7789V2 bulk RGB565, mirrored", 0x55, MADCTL_MX | MADCTL_MY, 1.0 / 6);
    measure("ST7789V2 bulk RGB565, rotated", 0x55, MADCTL_MV | MADCTL_MX, 1.0 / 12);
    measure("ST7789V2 bulk 18-bit", 0x66, 0, 1.0 / 12);
}

static void create_and_power(void *context)
{
    (void)context;
    panelsim *panel = bench_panel("st7789-240x320", NULL);
    panelsim_delay(panel, 1);
    panelsim_destroy(panel);
}

BENCHMARK(st7789_create)
{
    bench_report_limit("ST7789V2 creation and power-on", 1e3 * bench_seconds(create_and_power, NULL), "ms", 1);
}

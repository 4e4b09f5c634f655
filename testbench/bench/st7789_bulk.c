/* Whole frames of random pixels through the public bulk call, with the scan running and the checks on. */
#include "models/st7789/opcodes.h"
#include "sim/support/random.h"
#include "testbench/bench/bench.h"

enum { WIDTH = 240, HEIGHT = 320, PIXELS = WIDTH * HEIGHT };

/* Two frames take turns, so that every write changes the glass. */
typedef struct {
    panelsim *panel;
    size_t frame_bytes, call_bytes, turn;
    uint8_t bytes[2 * 3 * PIXELS];
} Work;

static void send_frame(void *context)
{
    Work *work = context;
    work->turn ^= 1;
    panelsim_command(work->panel, RAMWR, NULL, 0);
    for (size_t sent = 0; sent < work->frame_bytes; sent += work->call_bytes) {
        panelsim_data(work->panel, work->bytes + work->turn * work->frame_bytes + sent, work->call_bytes);
    }
}

static const struct Case {
    const char *what, *bus;
    uint8_t colmod, order;
    size_t pixel_bits, calls;
    double target;
} cases[] = {
    {"ST7789V2 bulk RGB565", "spi4", 0x55, 0, 16, 1, 1.0 / 6},
    {"ST7789V2 bulk RGB565, mirrored", "spi4", 0x55, MADCTL_MX | MADCTL_MY, 16, 1, 1.0 / 6},
    {"ST7789V2 bulk RGB565, rotated", "spi4", 0x55, MADCTL_MV | MADCTL_MX, 16, 1, 1.0 / 12},
    {"ST7789V2 bulk 18-bit", "spi4", 0x66, 0, 24, 1, 1.0 / 12},
    {"ST7789V2 bulk 12-bit", "spi4", 0x53, 0, 12, 1},
    {"ST7789V2 RGB565 on 8080-16", "8080-16", 0x55, 0, 16, 1},
    {"ST7789V2 18-bit on 8080-18", "8080-18", 0x66, 0, 24, 1},
    {"ST7789V2 RGB565, a line a call", "spi4", 0x55, 0, 16, HEIGHT},
    {"ST7789V2 rotated, a line a call", "spi4", 0x55, MADCTL_MV | MADCTL_MX, 16, WIDTH},
};

static void measure(const struct Case *test)
{
    const uint8_t order = test->order;
    static Work work;
    Random random = {1};
    for (size_t i = 0; i < sizeof work.bytes; i++) {
        work.bytes[i] = (uint8_t)random_next(&random);
    }
    work.frame_bytes = PIXELS * test->pixel_bits / 8;
    work.call_bytes = work.frame_bytes / test->calls;
    work.panel = bench_panel("st7789-240x320", test->bus);
    panelsim_start_running(work.panel);
    panelsim_command(work.panel, COLMOD, &test->colmod, 1);
    panelsim_command(work.panel, MADCTL, &order, 1);
    panelsim_command(work.panel, order & MADCTL_MV ? RASET : CASET, BYTES(0, 0, 0, WIDTH - 1), 4);
    panelsim_command(work.panel, order & MADCTL_MV ? CASET : RASET, BYTES(0, 0, (HEIGHT - 1) >> 8, (HEIGHT - 1) & 0xFF),
                     4);
    const double rate = PIXELS / bench_seconds(send_frame, &work);
    bench_report(test->what, rate, "pixels", "memcpy", bench_memcpy_rate(WIDTH, HEIGHT), test->target);
    panelsim_destroy(work.panel);
}

BENCHMARK(st7789_bulk)
{
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        measure(&cases[i]);
    }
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

/* Serial pins and small host calls, against the least that a simulator could do with them. */
#include <math.h>
#include <stdlib.h>
#include <time.h>

#include "sim/support/random.h"
#include "testbench/bench/bench.h"

enum { WIDTH = 240, HEIGHT = 320, BATCH_BYTES = 1024, BATCH_SAMPLES = 24 * BATCH_BYTES, ROUNDS = 1000 };

static panelsim *start_panel(uint32_t hertz)
{
    panelsim *panel = bench_panel("st7789-240x320", "spi4");
    panelsim_start_running(panel);
    panelsim_set_clock(panel, hertz);
    return panel;
}

/* ---- Pins ---- */

typedef struct {
    Pins before;
    unsigned bits, byte;
    size_t count;
    uint8_t bytes[BATCH_BYTES];
} ShiftRegister;

typedef struct {
    panelsim *panel;
    ShiftRegister bare;
    Sample samples[BATCH_SAMPLES];
    size_t count;
    Time length;
} PinWork;

__attribute__((noinline)) static void shift_on_edge(ShiftRegister *bare, Pins levels)
{
    if (!(levels & PIN_CS) && levels & ~bare->before & PIN_SCK) {
        bare->byte = bare->byte << 1 | ((levels & PIN_MOSI) != 0);
        if (++bare->bits == 8) {
            bare->bytes[bare->count++ % BATCH_BYTES] = (uint8_t)bare->byte;
            bare->bits = 0;
        }
    }
    bare->before = levels;
}

static double wall_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

/* Time only moves forward, so a batch must be stamped anew before it is fed again. To leave that out, this times each
 * batch itself. The two take turns, so that other load on the machine hits both alike. */
static void race(PinWork *work, double *panel_seconds, double *bare_seconds)
{
    *panel_seconds = *bare_seconds = INFINITY;
    for (int round = 0; round < ROUNDS; round++) {
        double start = wall_seconds();
        if (panelsim_feed_pins(work->panel, work->samples, work->count) != PANELSIM_OK) {
            abort();
        }
        double middle = wall_seconds();
        for (size_t i = 0; i < work->count; i++) {
            shift_on_edge(&work->bare, work->samples[i].levels);
        }
        *bare_seconds = fmin(*bare_seconds, wall_seconds() - middle);
        *panel_seconds = fmin(*panel_seconds, middle - start);
        for (size_t i = 0; i < work->count; i++) {
            work->samples[i].time += work->length;
        }
    }
}

/* Each clock phase lasts `half` and up to `jitter` more. With a `lag`, the data changes in samples of its own. */
static void measure_pins(const char *what, Time half, uint32_t jitter, Time lag, double target)
{
    PinWork *work = calloc(1, sizeof *work);
    if (!work) {
        abort();
    }
    Random random = {1};
    work->panel = start_panel(40000000);
    panelsim_command(work->panel, 0x2C, NULL, 0);
    panelsim_set_pin(work->panel, "dc", 1);
    panelsim_set_pin(work->panel, "cs", 0);
    Time time = panelsim_now(work->panel);
    Pins levels = panelsim_inputs(work->panel);
    for (int bit = 0; bit < 8 * BATCH_BYTES; bit++) {
        Pins next = (levels & ~(PIN_MOSI | PIN_SCK)) | (random_next(&random) & PIN_MOSI);
        time += half + random_below(&random, jitter + 1);
        if (lag && (next ^ levels) & PIN_MOSI) {
            work->samples[work->count++] = (Sample){time, levels & ~PIN_SCK};
            work->samples[work->count++] = (Sample){time + lag, next};
        } else {
            work->samples[work->count++] = (Sample){time, next};
        }
        time += half + random_below(&random, jitter + 1);
        levels = next | PIN_SCK;
        work->samples[work->count++] = (Sample){time, levels};
    }
    work->length = time - panelsim_now(work->panel);
    double panel_seconds = 0;
    double bare_seconds = 0;
    race(work, &panel_seconds, &bare_seconds);
    double edges = (double)work->count;
    bench_report(what, edges / panel_seconds, "edge", "bare shift register", edges / bare_seconds, target);
    panelsim_destroy(work->panel);
    free(work);
}

BENCHMARK(spi_pins)
{
    measure_pins("SPI pins, 40 MHz", 12500, 0, 0, 1);
    measure_pins("SPI pins, 80 MHz (too fast)", 6250, 0, 0, 1);
    measure_pins("SPI pins, jittery clock", 12500, 2000, 0, 0);
    measure_pins("SPI pins, jitter and lagging data", 12500, 2000, 2000, 1);
}

/* ---- Small windows ---- */

enum { TILE = 8, TILE_BYTES = 2 * TILE * TILE };

typedef struct {
    uint8_t command, held;
    unsigned index;
    unsigned limits[2][2]; /* by axis: start and end */
    unsigned x, y;
    uint32_t pixels[WIDTH * HEIGHT];
} PlainDecoder;

typedef struct {
    panelsim *panel;
    PlainDecoder plain;
    uint8_t pixels[2 * WIDTH * HEIGHT];
} TileWork;

__attribute__((noinline)) static void decode_byte(PlainDecoder *plain, bool is_data, uint8_t byte)
{
    if (!is_data) {
        plain->command = byte;
        plain->index = 0;
        plain->x = plain->limits[0][0];
        plain->y = plain->limits[1][0];
        return;
    }
    unsigned index = plain->index++;
    unsigned word = (unsigned)plain->held << 8 | byte;
    plain->held = byte;
    if (index % 2 == 0) {
        return;
    }
    if (plain->command == 0x2C) {
        if (plain->x < WIDTH && plain->y < HEIGHT) {
            plain->pixels[plain->y * WIDTH + plain->x] =
                (word & 0xF800) << 8 | (word & 0x7E0) << 5 | (word & 0x1F) << 3;
        }
        if (plain->x++ == plain->limits[0][1]) {
            plain->x = plain->limits[0][0];
            plain->y = plain->y == plain->limits[1][1] ? plain->limits[1][0] : plain->y + 1;
        }
    } else if ((plain->command == 0x2A || plain->command == 0x2B) && index < 4) {
        plain->limits[plain->command - 0x2A][index / 2] = word;
    }
}

typedef void SendCommand(TileWork *work, uint8_t code, const uint8_t *bytes, size_t count);

static void send_plainly(TileWork *work, uint8_t code, const uint8_t *bytes, size_t count)
{
    decode_byte(&work->plain, false, code);
    for (size_t i = 0; i < count; i++) {
        decode_byte(&work->plain, true, bytes[i]);
    }
}

static void send_to_panel(TileWork *work, uint8_t code, const uint8_t *bytes, size_t count)
{
    panelsim_command(work->panel, code, bytes, count);
}

static void send_tiles(TileWork *work, SendCommand *send)
{
    const uint8_t *pixels = work->pixels;
    for (unsigned y = 0; y < HEIGHT; y += TILE) {
        for (unsigned x = 0; x < WIDTH; x += TILE, pixels += TILE_BYTES) {
            uint8_t columns[] = {0, (uint8_t)x, 0, (uint8_t)(x + TILE - 1)};
            uint8_t rows[] = {(uint8_t)(y >> 8), (uint8_t)y, (uint8_t)(y >> 8), (uint8_t)(y + TILE - 1)};
            send(work, 0x2A, columns, sizeof columns);
            send(work, 0x2B, rows, sizeof rows);
            send(work, 0x2C, pixels, TILE_BYTES);
        }
    }
}

static void tiles_plainly(void *context)
{
    send_tiles(context, send_plainly);
}

static void tiles_to_panel(void *context)
{
    send_tiles(context, send_to_panel);
}

BENCHMARK(small_windows)
{
    TileWork *work = calloc(1, sizeof *work);
    if (!work) {
        abort();
    }
    Random random = {1};
    for (size_t i = 0; i < sizeof work->pixels; i++) {
        work->pixels[i] = (uint8_t)random_next(&random);
    }
    work->panel = start_panel(40000000);
    bench_report("8x8 windows with CASET and RASET", WIDTH * HEIGHT / bench_seconds(tiles_to_panel, work), "pixel",
                 "byte-at-a-time decoder", WIDTH * HEIGHT / bench_seconds(tiles_plainly, work), 1);
    panelsim_destroy(work->panel);
    free(work);
}

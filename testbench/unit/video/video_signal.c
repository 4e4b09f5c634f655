#include "testbench/unit/video/video_signal.h"

#include "sim/bus/video.h"
#include "sim/support/random.h"

enum { MAX_LINE_SAMPLES = 8192, MAX_PIXELS = 1100 * 500 };

typedef struct {
    const Signal *signal;
    Time now;
    Pins levels;
    Sample samples[MAX_LINE_SAMPLES];
    size_t count;
} Wires;

Signal qvga_signal(void)
{
    return (Signal){{4, 43, 320, 8}, {4, 12, 240, 8}, 166 * TIME_NS};
}

Signal wvga_signal(SignalWire wire)
{
    return (Signal){{4, 8, 800, 8}, {4, 8, 480, 8}, 40 * TIME_NS, wire};
}

uint32_t noise_at(uint32_t seed, int x, int y)
{
    Random random = {(uint64_t)seed << 32 | (uint64_t)y << 16 | (uint64_t)x};
    return 1 + random_below(&random, 0xFFFFFF);
}

const uint32_t *noise_picture(uint32_t seed, int width, int height)
{
    static uint32_t pixels[MAX_PIXELS];
    ck_assert_int_le(width * height, MAX_PIXELS);
    for (int i = 0; i < width * height; i++) {
        pixels[i] = noise_at(seed, i % width, i / width);
    }
    return pixels;
}

static void drive(Wires *wires, Time delay, Pins mask, Pins levels)
{
    Pins next = (wires->levels & ~mask) | (levels & mask);
    Time step = MAX(wires->signal->sample_period, 1);
    Time time = (wires->now + delay + step - 1) / step * step;
    if (next == wires->levels) {
        return;
    }
    if (wires->count && wires->samples[wires->count - 1].time == time) {
        wires->count--;
    }
    wires->samples[wires->count++] = (Sample){time, wires->levels = next};
}

static void send_rgb_clock(Wires *wires, Pins levels)
{
    const Signal *signal = wires->signal;
    Time high = signal->high_time ? signal->high_time : signal->period / 2;
    Pins clock = signal->grounded & PIN_PCLK ? 0 : PIN_PCLK;
    drive(wires, 0, clock, ~signal->inverted);
    if (signal->data_delay <= high) {
        drive(wires, signal->data_delay, PINS_DATA | PINS_VIDEO_FRAMING, levels);
    }
    drive(wires, high, clock, signal->inverted);
    drive(wires, signal->data_delay, PINS_DATA | PINS_VIDEO_FRAMING, levels);
}

/* ST7262 7.4.1 and 7.4.2, as bits of a Pins word; 63 is always low. */
#define R(bit) (16 + (bit))
#define G(bit) (8 + (bit))
#define B(bit) (bit)
enum { HS = 36, VS = 37, DE = 38, X = 63 };
static const uint8_t bit_maps[2][4][7] = {
    {{G(0), R(5), R(4), R(3), R(2), R(1), R(0)},
     {B(1), B(0), G(5), G(4), G(3), G(2), G(1)},
     {DE, VS, HS, B(5), B(4), B(3), B(2)},
     {X, B(7), B(6), G(7), G(6), R(7), R(6)}},
    {{G(2), R(7), R(6), R(5), R(4), R(3), R(2)},
     {B(3), B(2), G(7), G(6), G(5), G(4), G(3)},
     {DE, VS, HS, B(7), B(6), B(5), B(4)},
     {X, B(1), B(0), G(1), G(0), R(1), R(0)}},
};

static void send_lvds_clock(Wires *wires, Pins levels)
{
    const Signal *signal = wires->signal;
    for (int slot = 0; slot < 7; slot++) {
        Pins lanes = slot < 2 || slot > 4 ? PIN(4) : 0;
        for (int lane = 0; lane < 4; lane++) {
            lanes |= (levels >> bit_maps[signal->wire == WIRE_JEIDA][lane][slot] & 1) << lane;
        }
        drive(wires, signal->period * slot / 7, PINS_LVDS, signal->legs ? signal->legs(lanes) : lanes);
    }
}

static void send_line(Wires *wires, uint32_t seed, int line)
{
    const Signal *signal = wires->signal;
    int y = line - signal->v.blanking;
    int per_pixel = signal->wire == WIRE_SERIAL ? 3 : 1;
    for (int clock = 0; clock < signal->h.blanking + signal->h.active * per_pixel + signal->h.front; clock++) {
        int x = clock - signal->h.blanking;
        Pins levels = (clock < signal->h.pulse ? 0 : PIN_HSYNC) | (line < signal->v.pulse ? 0 : PIN_VSYNC);
        if (y >= 0 && y < signal->v.active && x >= 0 && x < signal->h.active * per_pixel) {
            uint32_t pixel = noise_at(seed, x / per_pixel, y);
            levels |= PIN_DE | (per_pixel == 1 ? pixel : (pixel >> (16 - 8 * (x % 3)) & 0xFF) << 8);
        }
        levels = (levels ^ signal->inverted) & ~signal->grounded;
        (signal->wire >= WIRE_VESA ? send_lvds_clock : send_rgb_clock)(wires, levels);
        wires->now += signal->period;
    }
}

void send_signal(panelsim *panel, const Signal *signal, uint32_t seed, int frames)
{
    static Wires wires;
    wires.signal = signal;
    wires.now = panelsim_now(panel) + signal->period;
    wires.levels = panelsim_inputs(panel);
    int lines = signal->v.blanking + signal->v.active + signal->v.front;
    for (int line = signal->first_line; line < frames * lines; line++) {
        wires.count = 0;
        send_line(&wires, seed, line % lines);
        if (panelsim_feed_pins(panel, wires.samples, wires.count) != PANELSIM_OK) {
            ck_abort_msg("%s", panelsim_error(panel));
        }
    }
}

void assert_shows_noise(panelsim *panel, uint32_t seed, int dx, int dy)
{
    int width = 0;
    int height = 0;
    const uint32_t *pixels = panelsim_picture(panel, PANELSIM_VIEW_PIXELS, &width, &height);
    for (int i = 0; i < width * height; i++) {
        int x = i % width - dx;
        int y = i / width - dy;
        uint32_t expected = x >= 0 && x < width && y >= 0 && y < height ? noise_at(seed, x, y) : 0;
        if (pixels[i] != expected) {
            ck_abort_msg("(%d,%d) is %06X, not %06X", i % width, i / width, pixels[i], expected);
        }
    }
}

const Finding *finding_named(panelsim *panel, const char *id)
{
    for (size_t i = 0, count = panelsim_review(panel); i < count; i++) {
        if (strcmp(panelsim_finding_id(panelsim_finding_at(panel, i)), id) == 0) {
            return panelsim_finding_at(panel, i);
        }
    }
    ck_abort_msg("no finding %s", id);
}

void tie(panelsim *panel, const char *pin, int level)
{
    Error error = {""};
    ck_assert_msg(panel_tie(panel, pin, level, NULL, &error), "%s", error.text);
}

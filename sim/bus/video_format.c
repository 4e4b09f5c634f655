#include "sim/bus/video_format.h"

enum { CHANNELS = 3 };

/* For red, green and blue: the lowest pin and the number of bits. */
typedef struct {
    uint8_t pin[CHANNELS], bits[CHANNELS];
} Layout;

static const Layout layouts[] = {
    [VIDEO_RGB888] = {{16, 8, 0}, {8, 8, 8}},    [VIDEO_RGB666] = {{12, 6, 0}, {6, 6, 6}},
    [VIDEO_RGB565] = {{13, 6, 1}, {5, 6, 5}},    [VIDEO_SERIAL_888] = {{8, 8, 8}, {8, 8, 8}},
    [VIDEO_SERIAL_666] = {{0, 0, 0}, {6, 6, 6}}, [VIDEO_SERIAL_565] = {{1, 0, 1}, {5, 6, 5}},
};

static uint32_t onto_pins(const Layout *layout, int channel, uint32_t pixel)
{
    uint32_t value = pixel >> (16 - 8 * channel) & 0xFF;
    return value >> (8 - layout->bits[channel]) << layout->pin[channel];
}

static uint32_t from_pins(const Layout *layout, int channel, uint32_t word)
{
    uint32_t value = word >> layout->pin[channel] << (8 - layout->bits[channel]) & 0xFF;
    return value << (16 - 8 * channel);
}

static uint32_t onto_all_pins(const Layout *layout, uint32_t pixel)
{
    return onto_pins(layout, 0, pixel) | onto_pins(layout, 1, pixel) | onto_pins(layout, 2, pixel);
}

uint32_t video_data_pins(VideoFormat format)
{
    return onto_all_pins(&layouts[format], 0xFFFFFF);
}

void video_pack(VideoFormat format, const uint32_t *pixels, int count, uint32_t *words)
{
    const Layout layout = layouts[format];
    for (int x = 0; x < count; x++) {
        if (video_clocks_per_pixel(format) == 1) {
            *words++ = onto_all_pins(&layout, pixels[x]);
            continue;
        }
        for (int channel = 0; channel < CHANNELS; channel++) {
            *words++ = onto_pins(&layout, channel, pixels[x]);
        }
    }
}

void video_unpack(VideoFormat format, const uint32_t *words, int count, uint32_t *pixels)
{
    const Layout layout = layouts[format];
    int clocks = video_clocks_per_pixel(format);
    for (int x = 0; x < count; x++, words += clocks) {
        pixels[x] = from_pins(&layout, 0, words[0]) | from_pins(&layout, 1, words[clocks / 2]) |
                    from_pins(&layout, 2, words[clocks - 1]);
    }
}

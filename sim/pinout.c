#include "sim/pinout.h"

#include <string.h>

static const PinSpec standard_pins[] = {
    {"cs", PIN_CS},
    {"dc", PIN_DC},
    {"sck", PIN_SCK},
    {"mosi", PIN_MOSI, PIN_BIDIRECTIONAL},
    {"miso", PIN_MISO, PIN_OUTPUT},
    {"wr", PIN_WR, PIN_INPUT, true},
    {"rd", PIN_RD, PIN_INPUT, true},
    {"e", PIN_E},
    {"rw", PIN_RW},
    {"scl", PIN_SCL, PIN_INPUT, true},
    {"sda", PIN_SDA, PIN_BIDIRECTIONAL, true},
    {"pclk", PIN_PCLK},
    {"hsync", PIN_HSYNC},
    {"vsync", PIN_VSYNC},
    {"de", PIN_DE},
    {"rst", PIN_RST, PIN_INPUT, true},
    {"bl", PIN_BL, PIN_INPUT, true},
    {"te", PIN_TE, PIN_OUTPUT},
    {"busy", PIN_BUSY, PIN_OUTPUT},
};

static void add_pin(Pinout *pinout, const PinSpec *spec)
{
    for (size_t i = 0; i < pinout->count; i++) {
        if (strcmp(pinout->pins[i].name, spec->name) == 0) {
            pinout->pins[i].mask |= spec->mask;
            return;
        }
    }
    if (pinout->count < PINOUT_MAX_PINS) {
        pinout->pins[pinout->count++] = *spec;
    }
}

static Pins named_pins(const Pinout *pinout)
{
    Pins named = 0;
    for (size_t i = 0; i < pinout->count; i++) {
        named |= pinout->pins[i].mask;
    }
    return named;
}

void pinout_add(Pinout *pinout, const PinSpec *specs, Pins standard, const PinAlias *aliases)
{
    pinout->in_use |= standard;
    Pins unnamed = standard & ~named_pins(pinout);
    for (const PinSpec *spec = specs; spec && spec->name; spec++) {
        unnamed &= ~spec->mask;
    }
    for (size_t i = 0; i < COUNT_OF(standard_pins); i++) {
        if (unnamed & standard_pins[i].mask) {
            add_pin(pinout, &standard_pins[i]);
        }
    }
    if (unnamed & PINS_DATA) {
        add_pin(pinout, &(PinSpec){"d", PIN_RANGE(0, 64 - __builtin_clzll(unnamed & PINS_DATA)), PIN_BIDIRECTIONAL});
    }
    for (const PinSpec *spec = specs; spec && spec->name; spec++) {
        add_pin(pinout, spec);
        pinout->in_use |= spec->mask & standard ? 0 : spec->mask;
    }
    if (aliases && pinout->alias_count < PINOUT_MAX_ALIAS_TABLES) {
        pinout->aliases[pinout->alias_count++] = aliases;
    }
}

Pins pinout_resting_levels(const Pinout *pinout)
{
    Pins levels = 0;
    for (size_t i = 0; i < pinout->count; i++) {
        levels |= pinout->pins[i].rests_high ? pinout->pins[i].mask : 0;
    }
    return levels;
}

Pins pinout_line_for(const Pinout *pinout, const PinSpec *pin, unsigned width, unsigned bit)
{
    Pins used = pin->mask & pinout->in_use;
    unsigned lines = pins_count(pin->mask);
    if (bit >= width) {
        return 0;
    }
    if (width == pins_count(used)) {
        return pins_scatter(1U << bit, used);
    }
    int line = pin->is_colour ? (int)(bit + lines) - (int)width : (int)bit;
    return line >= 0 && line < (int)lines ? pins_scatter(1U << line, pin->mask) : 0;
}

#include "sim/bus/video.h"
#include "testbench/unit/video/video_signal.h"

enum { ALL_LANES = 0x1F, NEGATIVE = 8 };

static Pins both_legs(Pins lanes)
{
    return lanes | (lanes ^ ALL_LANES) << NEGATIVE;
}

static Pins negative_legs(Pins lanes)
{
    return (lanes ^ ALL_LANES) << NEGATIVE;
}

/* ST7262 6.1: with SWAP high the pads of the clock, RX0, RX1, RX2 and RX3 take RX3, the clock, RX2, RX1 and RX0, each
 * with P on the pad of N. */
static Pins swapped_legs(Pins lanes)
{
    Pins pads =
        (lanes >> 3 & 1) << 4 | (lanes >> 4 & 1) | (lanes >> 2 & 1) << 1 | (lanes >> 1 & 1) << 2 | (lanes & 1) << 3;
    return both_legs(pads ^ ALL_LANES);
}

static Pins crossed_clock(Pins lanes)
{
    return both_legs(lanes ^ PIN(4));
}

static Pins no_clock(Pins lanes)
{
    return lanes & ~PIN(4);
}

static Pins equal_legs(Pins lanes)
{
    return lanes | lanes << NEGATIVE;
}

static const struct {
    const char *bus;
    SignalWire wire;
    Pins (*legs)(Pins lanes);
} links[] = {
    {"lvds-vesa", WIRE_VESA, NULL},
    {"lvds-jeida", WIRE_JEIDA, both_legs},
    {"lvds-vesa", WIRE_VESA, negative_legs},
    {"lvds-jeida", WIRE_JEIDA, swapped_legs},
};

TEST_EACH(slots_become_the_picture, COUNT_OF(links))
{
    Signal signal = wvga_signal(links[_i].wire);
    signal.legs = links[_i].legs;
    panelsim *panel = make_panel(WVGA, links[_i].bus);
    tie(panel, "swap", signal.legs == swapped_legs);
    send_signal(panel, &signal, 1, 1);
    assert_shows_noise(panel, 1, 0, 0);
    ck_assert_uint_eq(panelsim_review(panel), 0);
    panelsim_destroy(panel);
}
END_TEST

static Signal few_lines(SignalWire wire)
{
    Signal signal = wvga_signal(wire);
    signal.v.active = 2;
    return signal;
}

TEST_EACH(the_wrong_bit_map_turns_each_colour_by_two_bits, 2)
{
    Signal signal = few_lines(_i ? WIRE_JEIDA : WIRE_VESA);
    panelsim *panel = make_panel(WVGA, _i ? "lvds-vesa" : "lvds-jeida");
    send_signal(panel, &signal, 1, 1);
    uint32_t sent = noise_at(1, 5, 1);
    uint32_t left = (sent << 2 & 0xFCFCFC) | (sent >> 6 & 0x030303);
    uint32_t right = (sent >> 2 & 0x3F3F3F) | (sent << 6 & 0xC0C0C0);
    ck_assert_uint_eq(pixel_at(panel, PANELSIM_VIEW_PIXELS, 5, 1), _i ? right : left);
    panelsim_destroy(panel);
}
END_TEST

static const struct {
    Pins (*legs)(Pins lanes);
    const char *id, *words;
} faults[] = {
    {crossed_clock, "lvds-clock-shape", "low for 4.0 of its 7 slots"},
    {no_clock, "video-clock-missing", "LVDS data lanes"},
    {equal_legs, "lvds-legs-in-phase", "both legs of rx"},
};

TEST_EACH(miswired_pairs_are_named, COUNT_OF(faults))
{
    Signal signal = few_lines(WIRE_VESA);
    signal.legs = faults[_i].legs;
    panelsim *panel = make_panel(WVGA, "lvds-vesa");
    send_signal(panel, &signal, 1, 1);
    assert_contains(finding_named(panel, faults[_i].id)->message, faults[_i].words);
    panelsim_destroy(panel);
}
END_TEST

TEST(the_last_word_is_latched_though_no_pin_moves_after_it)
{
    Signal signal = few_lines(WIRE_VESA);
    signal.h.front = signal.v.front = 0;
    panelsim *panel = make_panel(WVGA, "lvds-vesa");
    send_signal(panel, &signal, 1, 1);
    assert_ok(panelsim_delay(panel, signal.period));
    ck_assert_uint_eq(pixel_at(panel, PANELSIM_VIEW_PIXELS, 799, 1), noise_at(1, 799, 1));
    panelsim_destroy(panel);
}
END_TEST

TEST_EACH(three_samples_a_slot_are_enough, 4)
{
    Signal signal = few_lines(WIRE_VESA);
    signal.sample_period = signal.period / 21 - _i * 97;
    panelsim *panel = make_panel(WVGA, "lvds-vesa");
    panelsim_set_resolution(panel, signal.sample_period, true);
    send_signal(panel, &signal, 1, 1);
    int width = 0;
    int height = 0;
    const uint32_t *pixels = panelsim_picture(panel, PANELSIM_VIEW_PIXELS, &width, &height);
    ck_assert_mem_eq(pixels, noise_picture(1, 800, 2), sizeof *pixels * 800 * 2);
    ck_assert_uint_eq(finding_count(panel, "lvds-clock-shape"), 0);
    panelsim_destroy(panel);
}
END_TEST

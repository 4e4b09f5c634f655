/* Pins, words and bulk agree, whatever the mode and whatever happens between the lines. */
#include "sim/bus/video.h"
#include "sim/host/host.h"
#include "sim/host/video.h"
#include "sim/support/random.h"
#include "testbench/unit/video/video_signal.h"

static const struct {
    const char *panel, *buses;
} ports[] = {{QVGA, "rgb24,spi3"}, {QVGA, "rgb8,i2c"}, {WVGA, "rgb24,i2c"}, {WVGA, "lvds-vesa"}, {WVGA, "lvds-jeida"}};

static uint16_t disturbed(Random *random, uint16_t typical)
{
    return (uint16_t)(random_below(random, 4) ? typical : random_below(random, 2U * typical));
}

static panelsim_video_mode random_mode(Random *random, panelsim *panel)
{
    panelsim_video_mode mode;
    assert_ok(host_typical_video_mode(panel, &mode));
    mode.clock_hertz = random_below(random, 2) ? mode.clock_hertz : 1000000 + random_below(random, 60000000);
    mode.hsync = disturbed(random, mode.hsync);
    mode.back_porch = disturbed(random, mode.back_porch);
    mode.front_porch = disturbed(random, mode.front_porch);
    mode.vsync = disturbed(random, mode.vsync);
    mode.bottom_porch = disturbed(random, mode.bottom_porch);
    mode.width = (uint16_t)(mode.width - 10 + disturbed(random, 10));
    mode.height = (uint16_t)(1 + random_below(random, 20));
    return mode;
}

static void interrupt(Random *random, panelsim *panel)
{
    static const char *const pins[] = {"hdir", "vdpol", "hdpol", "dclkpol", "disp", "rst"};
    switch (random_below(random, 40)) {
    case 0:
        host_write_register(panel, (uint8_t)(0x11 + random_below(random, 11)), (uint8_t)random_next(random));
        break;
    case 1:
        assert_ok(panelsim_delay(panel, (Time)random_below(random, 2000000) * (random_below(random, 2) ? 1 : 1000)));
        break;
    case 2:
        assert_ok(panelsim_set_pin(panel, pins[random_below(random, COUNT_OF(pins))], random_below(random, 4) != 0));
        break;
    default:
        break;
    }
}

static panelsim *play_random_lines(int seed, Level level)
{
    Random random = {(uint64_t)seed};
    panelsim *panel = make_panel(ports[seed % COUNT_OF(ports)].panel, ports[seed % COUNT_OF(ports)].buses);
    panel->level = level;
    for (uint32_t frame = 0; frame < 4; frame++) {
        panelsim_video_mode mode = random_mode(&random, panel);
        const uint32_t *pixels = noise_picture(frame, mode.width, mode.height);
        for (int row = 0; row < mode.height; row++) {
            interrupt(&random, panel);
            assert_ok(panelsim_video_line(panel, &mode, row, pixels + row * mode.width));
        }
    }
    return panel;
}

TEST_EACH(levels_agree_on_random_modes, 25)
{
    panelsim *bulk = play_random_lines(_i, LEVEL_BULK);
    panelsim *other = play_random_lines(_i, _i % 4 ? LEVEL_PINS : LEVEL_WORDS);
    assert_panels_agree(bulk, other);
    ck_assert_uint_eq(panelsim_inputs(bulk), panelsim_inputs(other));
    ck_assert_int_eq(video_last_clock(&bulk->ports[BUS_VIDEO]), video_last_clock(&other->ports[BUS_VIDEO]));
    panelsim_destroy(bulk);
    panelsim_destroy(other);
}
END_TEST

/* Bursts as a host without DE would send them, with data in the blanking too. */
static panelsim *play_random_bursts(int seed, Level level)
{
    Random random = {(uint64_t)seed};
    panelsim *panel = make_panel(seed % 2 ? QVGA : WVGA, seed % 2 ? NULL : "lvds-vesa");
    const uint32_t *words = noise_picture(1, 6000, 1);
    panel->level = level;
    for (int i = 0; i < 400; i++) {
        Time period = 40 * TIME_NS;
        size_t count = 1 + random_below(&random, random_below(&random, 30) ? 500 : 6000);
        Pins framing = (i % 2 ? PIN_HSYNC : 0) | (random_below(&random, 60) ? PIN_VSYNC : 0) |
                       (seed % 4 < 2 && random_below(&random, 8) == 0 ? PIN_DE : 0);
        Burst burst = {panelsim_now(panel) + period, period, count, (const uint8_t *)words, i % 3 ? 4 : 0, framing};
        assert_ok(panel_apply_burst(panel, BUS_VIDEO, &burst));
    }
    return panel;
}

TEST_EACH(levels_agree_on_random_bursts, 8)
{
    panelsim *bulk = play_random_bursts(_i, LEVEL_BULK);
    panelsim *pins = play_random_bursts(_i, LEVEL_PINS);
    assert_panels_agree(bulk, pins);
    panelsim_destroy(bulk);
    panelsim_destroy(pins);
}
END_TEST

TEST_EACH(the_typical_mode_is_clean_at_both_ends, COUNT_OF(ports))
{
    panelsim *panels[2];
    for (int i = 0; i < 2; i++) {
        panelsim *panel = panels[i] = make_panel(ports[_i].panel, ports[_i].buses);
        const uint32_t *pixels = noise_picture(1, panel->glass.width, panel->glass.height);
        panel->level = i ? LEVEL_PINS : LEVEL_BULK;
        assert_ok(panelsim_video_frame(panel, NULL, pixels));
        assert_ok(panelsim_delay(panel, 300 * TIME_US));
        panel->level = LEVEL_BULK;
        assert_ok(panelsim_video_frame(panel, NULL, pixels));
        assert_shows_noise(panel, 1, 0, 0);
        ck_assert_uint_eq(panelsim_review(panel), 0);
    }
    assert_panels_agree(panels[0], panels[1]);
    panelsim_destroy(panels[0]);
    panelsim_destroy(panels[1]);
}
END_TEST

TEST(bad_calls_are_refused)
{
    panelsim *panel = make_panel(QVGA, NULL);
    const uint32_t *pixels = noise_picture(1, 320, 240);
    ck_assert_int_eq(panelsim_video_line(panel, NULL, 240, pixels), PANELSIM_ERROR);
    assert_contains(panelsim_error(panel), "0 to 239");
    ck_assert_int_eq(panelsim_video_frame(panel, &(panelsim_video_mode){0}, pixels), PANELSIM_ERROR);
    assert_contains(panelsim_error(panel), "clock");
    ck_assert_int_eq(panelsim_video_frame(panel, NULL, NULL), PANELSIM_ERROR);
    assert_contains(panelsim_error(panel), "no pixels");
    panelsim_destroy(panel);
}
END_TEST

/* The RGB port and the VSYNC interface. */
#include "sim/support/random.h"
#include "testbench/unit/st7789/driver.h"

static uint32_t frame[PIXELS];

static void make_frame(uint64_t seed)
{
    Random random = {seed};
    for (size_t i = 0; i < PIXELS; i++) {
        frame[i] = random_below(&random, 1 << 24);
    }
}

static void assert_shows_frame(panelsim *panel, uint32_t bits)
{
    const uint32_t *glass = st7789_glass(panel);
    for (int i = 0; i < panel->glass.width * panel->glass.height; i++) {
        if ((glass[i] ^ frame[i]) & bits) {
            ck_abort_msg("pixel %d is %06X, not %06X", i, glass[i], frame[i]);
        }
    }
}

TEST_EACH(the_rgb_port_shows_a_frame_in_every_mode, 16)
{
    const bool is_565 = _i & 1;
    const bool is_narrow = _i & 2;
    const bool uses_syncs = _i & 4;
    const bool bypasses = _i & 8;
    panelsim *panel = st7789_lit(TALL, _i % 3 ? "spi3" : "spi4");
    st7789_fill(panel, BLUE_565, 1);
    COMMAND(panel, COLMOD, is_565 ? 0x55 : 0x66);
    COMMAND(panel, RAMCTRL, 0x11, is_narrow ? 0xF4 : 0xF0);
    COMMAND(panel, RGBCTRL, (bypasses ? RGB_WO : 0) | RGB_ENABLED | (uses_syncs ? RGB_HV | RGB_DPL : RGB_EPL), 8, 20);
    make_frame((uint64_t)_i);
    assert_ok(panelsim_video_frame(panel, NULL, frame));
    assert_shows_frame(panel, is_565 ? BITS_565 : BITS_666);
    ck_assert_uint_eq(pixel_at(panel, PANELSIM_VIEW_RAM, 0, 0) & BITS_565, bypasses ? 0x0000F8 : frame[0] & BITS_565);
    assert_clean(panel);
    panelsim_destroy(panel);
}
END_TEST

TEST(the_rgb_port_writes_within_the_window_and_shuts_out_ramwr)
{
    panelsim *panel = st7789_lit("st7789-135x240", "spi3");
    st7789_set_window(panel, 52, 40, 135, 240);
    COMMAND(panel, RAMCTRL, 0x11, 0xF0);
    make_frame(1);
    assert_ok(panelsim_video_frame(panel, NULL, frame));
    st7789_fill(panel, RED_565, 100);
    assert_shows_frame(panel, BITS_565);
    ck_assert_uint_eq(pixel_at(panel, PANELSIM_VIEW_RAM, 52, 40) & BITS_565, frame[0] & BITS_565);
    assert_finds(panel, "command-ignored");
    panelsim_destroy(panel);
}
END_TEST

TEST_EACH(bypassing_the_memory_needs_a_longer_back_porch, 2)
{
    const panelsim_video_mode mode = {7000000, 4, 8, COLUMNS, 10, 4, 4, ROWS, 8};
    panelsim *panel = st7789_lit(TALL, "spi3");
    COMMAND(panel, RAMCTRL, 0x11, 0xF0);
    COMMAND(panel, RGBCTRL, RGB_ENABLED | (_i ? RGB_WO : 0), 8, 12);
    for (int i = 0; i < 3; i++) {
        assert_ok(panelsim_video_frame(panel, &mode, frame));
    }
    ck_assert_int_eq(finding_count(panel, "video-timing") > 0, _i);
    panelsim_destroy(panel);
}
END_TEST

TEST(frames_sent_to_a_port_that_is_off_are_explained)
{
    const panelsim_video_mode mode = {7000000, 10, 10, COLUMNS, 38, 4, 4, 4, 8};
    panelsim *panel = st7789_lit(TALL, "spi3");
    for (int i = 0; i < 3; i++) {
        assert_ok(panelsim_video_frame(panel, &mode, frame));
    }
    assert_finds(panel, "rgb-port-off");
    panelsim_destroy(panel);
}
END_TEST

static void pulse_vsync(panelsim *panel)
{
    assert_ok(panelsim_set_pin(panel, "vsync", 0));
    assert_ok(panelsim_delay(panel, 100 * TIME_US));
    assert_ok(panelsim_set_pin(panel, "vsync", 1));
}

TEST(on_the_vsync_interface_the_scan_waits_for_each_pulse)
{
    panelsim *panel = st7789_lit(TALL, "8080-16");
    st7789_fill(panel, RED_565, PIXELS);
    COMMAND(panel, RAMCTRL, 0x02, 0xF0);
    st7789_wait_ms(panel, 20);
    pulse_vsync(panel);
    st7789_wait_ms(panel, 20);
    st7789_fill(panel, GREEN_565, PIXELS);
    ck_assert_uint_eq(st7789_glass(panel)[PIXELS - 1] & BITS_565, 0xF80000);
    pulse_vsync(panel);
    ck_assert_uint_eq(st7789_glass(panel)[PIXELS - 1] & BITS_565, 0x00FC00);
    assert_clean(panel);

    pulse_vsync(panel);
    st7789_wait_ms(panel, 10);
    pulse_vsync(panel);
    ck_assert_uint_eq(finding_count(panel, "vsync-too-fast"), 1);
    panelsim_destroy(panel);
}
END_TEST

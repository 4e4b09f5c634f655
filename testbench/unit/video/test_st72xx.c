#include "sim/host/host.h"
#include "testbench/unit/video/video_signal.h"

enum { WHITE = 0xFFFFFF };

static panelsim *ready_panel(const char *name, const char *buses)
{
    panelsim *panel = make_panel(name, buses);
    assert_ok(panelsim_delay(panel, 100 * TIME_MS));
    return panel;
}

static void put(panelsim *panel, int address, int value)
{
    assert_ok(host_write_register(panel, (uint8_t)address, (uint8_t)value));
}

static int get(panelsim *panel, int address)
{
    uint8_t value = 0;
    assert_ok(host_read_register(panel, (uint8_t)address, &value));
    return value;
}

static void set_pin(panelsim *panel, const char *pin, int level, Time then_wait)
{
    assert_ok(panelsim_set_pin(panel, pin, level));
    assert_ok(panelsim_delay(panel, then_wait));
}

static void pulse_reset(panelsim *panel)
{
    set_pin(panel, "grb", 0, 10 * TIME_US);
    set_pin(panel, "grb", 1, 100 * TIME_MS);
}

/* Black, with `colour` in the top left corner. */
static void show(panelsim *panel, uint32_t colour, int frames)
{
    static uint32_t pixels[800 * 480];
    pixels[0] = colour;
    for (; frames > 0; frames--) {
        assert_ok(panelsim_video_frame(panel, NULL, pixels));
    }
}

static uint32_t corner(panelsim *panel)
{
    return pixel_at(panel, PANELSIM_VIEW_PIXELS, 0, 0);
}

/* Section 8.1 of each. */
static const struct {
    const char *panel;
    uint8_t address, reset, after_ff;
} registers[] = {
    {QVGA, 0x10, 0x08, 0x09}, {QVGA, 0x11, 0x40, 0xFF}, {QVGA, 0x12, 0x40, 0x7F}, {QVGA, 0x17, 0x2B, 0xFF},
    {QVGA, 0x18, 0x0C, 0xFF}, {QVGA, 0x19, 0x6D, 0xFF}, {QVGA, 0x1A, 0xF7, 0xF7}, {QVGA, 0x1B, 0x0C, 0x0C},
    {QVGA, 0x1C, 0x38, 0x3F}, {QVGA, 0x01, 0x7F, 0x7F}, {QVGA, 0x04, 0x78, 0x7F}, {QVGA, 0x66, 0x03, 0x03},
    {WVGA, 0x19, 0x60, 0xF0}, {WVGA, 0x1B, 0xD7, 0xF7}, {WVGA, 0x05, 0x40, 0x7F}, {WVGA, 0x60, 0x44, 0x46},
};

TEST_EACH(registers_reset_and_read_back_on_both_ports, 2 * COUNT_OF(registers))
{
    panelsim *panel = ready_panel(registers[_i / 2].panel, _i % 2 ? "i2c" : "spi3");
    int address = registers[_i / 2].address;
    ck_assert_int_eq(get(panel, address), registers[_i / 2].reset);
    put(panel, address, 0xFF);
    ck_assert_int_eq(get(panel, address), registers[_i / 2].after_ff);
    if (_i % 4 < 2) {
        pulse_reset(panel);
    } else {
        put(panel, 0x10, 0x00);
    }
    ck_assert_int_eq(get(panel, address), registers[_i / 2].reset);
    assert_clean(panel);
    panelsim_destroy(panel);
}
END_TEST

/* What becomes of C86432h, by the formulas of 8.2. */
static const struct {
    uint8_t address, value;
    uint32_t shown;
} colour_settings[] = {
    {0x11, 0x20, 0x643219}, {0x11, 0x80, 0xFFC864}, {0x12, 0x00, 0x966432}, {0x13, 0x7F, 0xC8643E},
    {0x14, 0x00, 0x882400}, {0x14, 0x80, 0xFFA472}, {0x15, 0x50, 0xD86432}, {0x16, 0x30, 0xC86422},
    {0x19, 0x7D, 0x3264C8}, {0x19, 0xED, 0x379BCD}, {0x1A, 0xF4, 0x646464}, {0x1A, 0xF5, 0xCE6531},
    {0x1A, 0xF6, 0xCB6530}, {0x1A, 0xF3, 0x13264C},
};

TEST_EACH(colour_settings_take_effect_at_vsync, COUNT_OF(colour_settings))
{
    static const uint32_t row[320] = {0xC86432};
    panelsim *panel = ready_panel(QVGA, NULL);
    for (int y = 0; y < 240; y++) {
        assert_ok(panelsim_video_line(panel, NULL, y, row));
        if (y == 0) {
            put(panel, colour_settings[_i].address, colour_settings[_i].value);
        }
    }
    ck_assert_uint_eq(pixel_at(panel, PANELSIM_VIEW_PIXELS, 0, 239), 0xC86432);
    ck_assert_uint_eq(finding_count(panel, "register-awaits-vsync"), 1);
    show(panel, 0xC86432, 1);
    ck_assert_uint_eq(corner(panel), colour_settings[_i].shown);
    ck_assert_uint_eq(finding_count(panel, "register-awaits-vsync"), 0);
    ck_assert_uint_eq(finding_count(panel, "colors-inverted"), colour_settings[_i].value == 0xED);
    panelsim_destroy(panel);
}
END_TEST

TEST_EACH(straps_set_the_scan_direction_until_the_register_is_written, 2)
{
    panelsim *panel = ready_panel(_i ? WVGA : QVGA, NULL);
    int right = panel->glass.width - 1;
    int bottom = panel->glass.height - 1;
    set_pin(panel, "hdir", 0, 0);
    show(panel, 0x123456, 1);
    ck_assert_uint_eq(pixel_at(panel, PANELSIM_VIEW_PIXELS, right, 0), 0x123456);
    put(panel, 0x19, 0x2D);
    show(panel, 0x123456, 1);
    ck_assert_uint_eq(pixel_at(panel, PANELSIM_VIEW_PIXELS, 0, bottom), 0x123456);
    PixelStory story;
    panel->model->explain_pixel(panel->chip, panelsim_now(panel), 0, bottom, &story);
    ck_assert_uint_eq(story.stored, 0x123456);
    ck_assert_str_eq(story.written_by, "video pixel 0 of row 0");
    ck_assert_str_eq(story.remark, "flipped by VDIR");
    assert_ok(panelsim_video_line(panel, NULL, 0, noise_picture(1, 800, 1)));
    ck_assert_int_eq(panel->model->scan_row(panel->chip, panelsim_now(panel)), bottom);
    assert_clean(panel);
    panelsim_destroy(panel);
}
END_TEST

TEST_EACH(st7262_polarities_come_from_straps_or_register_1b, 2)
{
    Signal signal = wvga_signal(WIRE_RGB);
    signal.inverted = PIN_PCLK | PIN_HSYNC | PIN_VSYNC;
    signal.grounded = PIN_DE;
    signal.h.blanking = signal.v.blanking = 12;
    panelsim *panel = ready_panel(WVGA, NULL);
    if (_i) {
        put(panel, 0x1B, 0x07);
    }
    set_pin(panel, "dclkpol", _i, 0);
    set_pin(panel, "hdpol", _i, 0);
    set_pin(panel, "vdpol", _i, 0);
    send_signal(panel, &signal, 1, 1);
    assert_shows_noise(panel, 1, 0, 0);
    assert_clean(panel);
    panelsim_destroy(panel);
}
END_TEST

TEST(the_blanking_registers_place_the_picture)
{
    Signal signal = {{4, 30, 320, 21}, {4, 9, 240, 11}, 166 * TIME_NS, .grounded = PIN_DE};
    panelsim *panel = ready_panel(QVGA, NULL);
    put(panel, 0x17, 30);
    put(panel, 0x18, 9);
    send_signal(panel, &signal, 1, 2);
    assert_shows_noise(panel, 1, 0, 0);
    assert_clean(panel);
    panelsim_destroy(panel);
}
END_TEST

TEST(a_polarity_change_under_running_video_raises_no_alarm)
{
    panelsim *panel = ready_panel(QVGA, NULL);
    show(panel, 1, 2);
    put(panel, 0x19, 0x62);
    show(panel, 0x123456, 3);
    ck_assert_uint_eq(corner(panel), 0x123456);
    assert_clean(panel);
    panelsim_destroy(panel);
}
END_TEST

TEST_EACH(standby_blanks_the_glass, 2)
{
    panelsim *panel = ready_panel(QVGA, NULL);
    _i ? put(panel, 0x10, 0x08) : set_pin(panel, "disp", 0, 0);
    show(panel, 0x123456, 2);
    ck_assert_uint_eq(corner(panel), WHITE);
    assert_contains(finding_named(panel, "display-asleep")->message, _i ? "register 10h" : "DISP pin");
    _i ? put(panel, 0x10, 0x09) : set_pin(panel, "disp", 1, 10 * TIME_MS);
    show(panel, 0x123456, 1);
    ck_assert_uint_eq(corner(panel), 0x123456);
    assert_clean(panel);
    panelsim_destroy(panel);
}
END_TEST

TEST(the_self_test_needs_no_video)
{
    static const uint32_t colours[] = {0, WHITE, 0xFF0000, 0x00FF00, 0x0000FF, 0};
    panelsim *panel = ready_panel(QVGA, NULL);
    set_pin(panel, "bist_en", 1, TIME_S);
    for (size_t i = 0; i < COUNT_OF(colours); i++) {
        ck_assert_uint_eq(corner(panel), colours[i]);
        assert_ok(panelsim_delay(panel, 2 * TIME_S));
    }
    for (size_t i = 0; i < COUNT_OF(colours); i++) {
        put(panel, 0x1C, (int)i);
        ck_assert_uint_eq(corner(panel), colours[i]);
    }
    panelsim_destroy(panel);
}
END_TEST

static void program(panelsim *panel, int address, int value, int key)
{
    put(panel, address, value);
    put(panel, 0x60, 0x46);
    put(panel, 0x65, key);
    pulse_reset(panel);
}

static const struct {
    uint8_t address, key, counter;
} otp_groups[] = {{0x01, 0x31, 0x69}, {0x02, 0x32, 0x6A}, {0x03, 0x33, 0x6B}, {0x04, 0x34, 0x6C},
                  {0x05, 0x3A, 0x66}, {0x41, 0x4B, 0x67}, {0x38, 0x5C, 0x68}};

TEST_EACH(otp_takes_three_writes, COUNT_OF(otp_groups))
{
    panelsim *panel = ready_panel(_i % 2 ? WVGA : QVGA, NULL);
    set_pin(panel, "enprog", 1, 0);
    for (int write = 1; write <= 4; write++) {
        program(panel, otp_groups[_i].address, 0x30 + write, otp_groups[_i].key);
        ck_assert_int_eq(get(panel, otp_groups[_i].address), 0x30 + MIN(write, 3));
        ck_assert_int_eq(get(panel, otp_groups[_i].counter), MAX(3 - write, 0));
        ck_assert_uint_eq(finding_count(panel, "nvm-not-programmed"), write == 4);
    }
    panelsim_destroy(panel);
}
END_TEST

TEST(otp_needs_enprog_and_autodl)
{
    panelsim *panel = ready_panel(QVGA, NULL);
    program(panel, 0x01, 0x15, 0x31);
    ck_assert_int_eq(get(panel, 0x01), 0x7F);
    assert_contains(finding_named(panel, "nvm-not-programmed")->message, "ENPROG");
    set_pin(panel, "enprog", 1, 0);
    set_pin(panel, "autodl", 0, 0);
    program(panel, 0x01, 0x15, 0x31);
    ck_assert_int_eq(get(panel, 0x01), 0x7F);
    ck_assert_int_eq(get(panel, 0x69), 2);
    panelsim_destroy(panel);
}
END_TEST

TEST(the_i2c_address_can_be_programmed)
{
    panelsim *panel = ready_panel(QVGA, "i2c");
    set_pin(panel, "enprog", 1, 0);
    program(panel, 0x04, 0x3D << 1, 0x34);
    ck_assert_int_eq(panelsim_i2c_transfer(panel, 0x3C, BYTES(0x11, 0x20), 2, NULL, 0), PANELSIM_NACK);
    assert_ok(panelsim_i2c_transfer(panel, 0x3D, BYTES(0x11, 0x20), 2, NULL, 0));
    ck_assert_int_eq(get(panel, 0x11), 0x20);
    panelsim_destroy(panel);
}
END_TEST

/* On TN glass more voltage is darker. `change` is what happens to a grey of 80. */
static const struct {
    uint8_t address, value;
    int change;
} analog_settings[] = {{0x40, 0x40, -1}, {0x40, 0x7F, 1},  {0x41, 0x20, -1}, {0x25, 0x9F, -1},
                       {0x35, 0x80, 1},  {0x05, 0x00, -1}, {0x29, 0x1F, 0},  {0x47, 0x07, 0}};

TEST_EACH(gamma_and_voltages_change_only_the_optical_view, COUNT_OF(analog_settings))
{
    panelsim *panel = ready_panel(QVGA, NULL);
    show(panel, 0x505050, 1);
    assert_ok(panelsim_settle(panel));
    int before = (int)(pixel_at(panel, PANELSIM_VIEW_OPTICAL, 0, 0) >> 8 & 0xFF);
    ck_assert_msg(before >= 0x50 - 6 && before <= 0x50 + 6, "the default gamma is far from sRGB: %d", before);
    put(panel, analog_settings[_i].address, analog_settings[_i].value);
    show(panel, 0x505050, 1);
    int after = (int)(pixel_at(panel, PANELSIM_VIEW_OPTICAL, 0, 0) >> 8 & 0xFF);
    ck_assert_int_eq((after > before) - (after < before), analog_settings[_i].change);
    ck_assert_uint_eq(corner(panel), 0x505050);
    panelsim_destroy(panel);
}
END_TEST

/* The power sequences of section 11, with the wait of step `hurried` cut to a fifth. */
static const struct {
    const char *pin;
    int level, frames, wait_ms;
} sequence[] = {{"rst", 1, 0, 10}, {"disp", 1, 0, 10}, {NULL, 0, 16, 0}, {"bl", 1, 1, 0},
                {"bl", 0, 0, 5},   {"disp", 0, 7, 0},  {NULL, 0, 0, 5}};

static const struct {
    const char *panel;
    size_t hurried;
    const char *words;
} haste[] = {{QVGA, 99, NULL},
             {WVGA, 99, NULL},
             {WVGA, 0, "DISP rose 2 ms after reset"},
             {QVGA, 1, "after DISP rose"},
             {QVGA, 2, "the backlight came on"},
             {WVGA, 4, "DISP fell 1 ms after the backlight"},
             {QVGA, 5, "the video stopped"}};

TEST_EACH(the_power_sequences_are_checked, COUNT_OF(haste))
{
    panelsim *panel = make_panel(haste[_i].panel, NULL);
    tie(panel, "rst", 0);
    tie(panel, "disp", 0);
    tie(panel, "bl", 0);
    assert_ok(panelsim_delay(panel, TIME_MS));
    for (size_t step = 0; step < COUNT_OF(sequence); step++) {
        int part = step == haste[_i].hurried ? 5 : 1;
        if (sequence[step].pin) {
            assert_ok(panelsim_set_pin(panel, sequence[step].pin, sequence[step].level));
        }
        show(panel, 1, sequence[step].frames / part);
        assert_ok(panelsim_delay(panel, sequence[step].wait_ms * TIME_MS / part));
    }
    if (haste[_i].words) {
        assert_contains(finding_named(panel, "power-sequence")->message, haste[_i].words);
    } else {
        assert_clean(panel);
    }
    panelsim_destroy(panel);
}
END_TEST

static uint32_t reversed(uint32_t shade)
{
    uint32_t result = 0;
    for (int bit = 0; bit < 8; bit++) {
        result = result << 1 | (shade >> bit & 1);
    }
    return result;
}

/* A ramp as each bus would receive it in the wrong order; or, for odd _i, in the right one. */
TEST_EACH(misordered_colour_bits_are_guessed, 6)
{
    static uint32_t pixels[800 * 480];
    static const char *const buses[] = {"rgb24", "lvds-vesa", "lvds-jeida"};
    static const char *const words[] = {"reverse order", "sending JEIDA", "sending VESA"};
    for (uint32_t i = 0; i < COUNT_OF(pixels); i++) {
        uint32_t shade = i % 800 * 256 / 800;
        const uint32_t wrong[] = {reversed(shade), shade >> 2 | shade << 6, shade << 2 | shade >> 6};
        pixels[i] = ((_i % 2 ? shade : wrong[_i / 2]) & 0xFF) * 0x010101;
    }
    panelsim *panel = make_panel(WVGA, buses[_i / 2]);
    assert_ok(panelsim_video_frame(panel, NULL, pixels));
    if (_i % 2) {
        ck_assert_uint_eq(panelsim_review(panel), 0);
    } else {
        assert_contains(finding_named(panel, "color-bits-misordered")->message, words[_i / 2]);
    }
    panelsim_destroy(panel);
}
END_TEST

TEST(bad_control_traffic_is_named_and_still_taken)
{
    panelsim *panel = make_panel(QVGA, NULL);
    assert_ok(panelsim_delay(panel, TIME_MS));
    set_pin(panel, "rst", 0, 9 * TIME_US);
    set_pin(panel, "rst", 1, 99 * TIME_MS);
    put(panel, 0x41, 0x1F);
    put(panel, 0x7F, 0x81);
    ck_assert_int_eq(get(panel, 0x41), 0x1F);
    set_pin(panel, "rst", 0, TIME_MS);
    put(panel, 0x11, 0x20);
    static const char *const ids[] = {"reset-too-short", "command-too-soon", "invalid-parameter", "unknown-command",
                                      "held-in-reset"};
    for (size_t i = 0; i < COUNT_OF(ids); i++) {
        ck_assert_msg(finding_count(panel, ids[i]) > 0, "no %s", ids[i]);
    }
    panelsim_destroy(panel);
}
END_TEST

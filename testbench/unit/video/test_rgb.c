#include <stdio.h>
#include <stdlib.h>

#include "sim/bus/video_format.h"
#include "sim/host/host.h"
#include "testbench/unit/video/video_signal.h"

#define SYNCS (PIN_HSYNC | PIN_VSYNC)

typedef struct {
    char text[4096];
} Stats;

static void add_text(void *context, const char *name, const char *value)
{
    Stats *stats = context;
    size_t used = strlen(stats->text);
    snprintf(stats->text + used, sizeof stats->text - used, "%s=%s;", name, value);
}

static void add_number(void *context, const char *name, double value)
{
    char text[32];
    snprintf(text, sizeof text, "%.10g", value);
    add_text(context, name, text);
}

static Stats stats_of(panelsim *panel)
{
    Stats stats = {""};
    video_stats(&panel->ports[BUS_VIDEO], &(StatSink){add_number, add_text, &stats});
    return stats;
}

static panelsim *qvga_after(const Signal *signal, int frames)
{
    panelsim *panel = make_panel(QVGA, signal->wire == WIRE_SERIAL ? "rgb8" : NULL);
    send_signal(panel, signal, 1, frames);
    return panel;
}

static const struct {
    Pins grounded;
    const char *stat;
} sync_modes[] = {{0, "video_sync=SYNC-DE;"}, {PIN_DE, "video_sync=SYNC;"}, {SYNCS, "video_sync=DE;"}};

TEST_EACH(each_sync_mode_is_recognised_in_parallel_and_serial, 2 * COUNT_OF(sync_modes))
{
    Signal signal = qvga_signal();
    signal.grounded = sync_modes[_i / 2].grounded;
    if (_i % 2) {
        signal.wire = WIRE_SERIAL;
        signal.period = 56 * TIME_NS;
    }
    panelsim *panel = qvga_after(&signal, 3);
    assert_shows_noise(panel, 1, 0, 0);
    ck_assert_uint_eq(panelsim_review(panel), 0);
    Stats stats = stats_of(panel);
    assert_contains(stats.text, sync_modes[_i / 2].stat);
    assert_contains(stats.text, _i % 2 ? "video_h_period_clocks=1011;" : "video_h_period_clocks=371;");
    assert_contains(stats.text, "video_v_period_lines=260;video_v_period_allowed=244 to 289;");
    panelsim_destroy(panel);
}
END_TEST

TEST(the_measured_mode_is_the_one_sent)
{
    Signal signal = {{5, 30, 320, 20}, {3, 10, 240, 6}, 160 * TIME_NS};
    panelsim *panel = qvga_after(&signal, 3);
    Stats stats = stats_of(panel);
    /* 6.25 MHz / 370 / 256 */
    assert_contains(stats.text, "6.25 MHz, H pulse/back/front 5/25/20, V pulse/back/front 3/7/6, 66.0 frames/s");
    ck_assert_int_le(llabs(panel->model->frame_period(panel->chip, 0) - signal.period * 370 * 256), 1);
    assert_clean(panel);
    panelsim_destroy(panel);
}
END_TEST

/* The bits of _i are DCLKPOL, DEPOL, HDPOL and VDPOL of register 19h, and then whether DE is connected. */
TEST_EACH(every_polarity_can_be_chosen, 32)
{
    Signal signal = qvga_signal();
    signal.inverted =
        (_i & 1 ? 0 : PIN_PCLK) | (_i & 2 ? PIN_DE : 0) | (_i & 4 ? 0 : PIN_HSYNC) | (_i & 8 ? 0 : PIN_VSYNC);
    signal.grounded = _i & 16 ? 0 : PIN_DE;
    /* With a positive sync, the back porch starts where the pulse ends. */
    signal.h.blanking += _i & 4 ? 0 : signal.h.pulse;
    signal.v.blanking += _i & 8 ? 0 : signal.v.pulse;
    panelsim *panel = make_panel(QVGA, NULL);
    assert_ok(panelsim_start_running(panel));
    assert_ok(host_write_register(panel, 0x19, (uint8_t)(0x60 | (_i & 15))));
    send_signal(panel, &signal, 1, 2);
    assert_shows_noise(panel, 1, 0, 0);
    assert_clean(panel);
    panelsim_destroy(panel);
}
END_TEST

static const struct {
    int dx, dy;
    const char *words;
} shifts[] = {{-7, 0, "starts 36 clocks after HSYNC"}, {5, 0, "right"}, {0, -3, "shifted up"}, {0, 2, "down"}};

TEST_EACH(a_wrong_porch_shifts_the_picture_without_de, COUNT_OF(shifts))
{
    Signal signal = qvga_signal();
    signal.grounded = PIN_DE;
    signal.h = (SignalAxis){4, 43 + shifts[_i].dx, 320, 8 - shifts[_i].dx};
    signal.v = (SignalAxis){4, 12 + shifts[_i].dy, 240, 8 - shifts[_i].dy};
    panelsim *panel = qvga_after(&signal, 2);
    assert_shows_noise(panel, 1, shifts[_i].dx, shifts[_i].dy);
    assert_contains(finding_named(panel, "video-timing")->message, shifts[_i].words);
    panelsim_destroy(panel);
}
END_TEST

TEST(de_overrules_the_blanking_registers)
{
    Signal signal = {{4, 20, 320, 31}, {2, 5, 240, 15}, 166 * TIME_NS};
    panelsim *panel = qvga_after(&signal, 2);
    assert_shows_noise(panel, 1, 0, 0);
    assert_clean(panel);
    panelsim_destroy(panel);
}
END_TEST

static const struct {
    Signal signal;
    const char *words;
} bad_modes[] = {
    {{{4, 43, 320, 8}, {4, 12, 240, 8}, 100 * TIME_NS}, "the pixel clock is 10 MHz, not 5 MHz to 8 MHz;"},
    {{{1, 43, 320, 8}, {4, 12, 240, 8}, 166 * TIME_NS}, "the HSYNC pulse is 1 clock, not 2 to 43;"},
    {{{4, 47, 320, 8}, {4, 12, 240, 8}, 166 * TIME_NS}, "HSYNC edge to picture is 47 clocks, not 3 to 43;"},
    {{{4, 43, 320, 1}, {4, 12, 240, 8}, 166 * TIME_NS}, "the horizontal front porch is 1 clock, not 2 to 75;"},
    {{{4, 43, 330, 8}, {4, 12, 240, 8}, 166 * TIME_NS}, "the picture's width is 330 clocks, not 320;"},
    {{{4, 43, 320, 8}, {4, 12, 250, 8}, 166 * TIME_NS}, "the picture's height is 250 lines, not 240;"},
    {{{4, 43, 320, 8}, {4, 16, 240, 8}, 166 * TIME_NS}, "VSYNC edge to picture is 16 lines, not 2 to 12;"},
    {{{4, 43, 320, 8}, {4, 12, 240, 38}, 166 * TIME_NS}, "the vertical front porch is 38 lines, not 2 to 37;"},
    {{{4, 43, 320, 8}, {4, 12, 240, 8}, 166 * TIME_NS, .high_time = 50 * TIME_NS}, "is 30% of its cycle"},
};

TEST_EACH(a_mode_outside_the_table_is_named_and_still_shown, COUNT_OF(bad_modes))
{
    panelsim *panel = qvga_after(&bad_modes[_i].signal, 3);
    assert_shows_noise(panel, 1, 0, 0);
    assert_contains(finding_named(panel, "video-timing")->message, bad_modes[_i].words);
    panelsim_destroy(panel);
}
END_TEST

/* The two ends of the clock's range, with typical porches: 371 clocks a line. */
TEST_EACH(a_line_time_outside_9_3_4_is_only_a_note, 2)
{
    Signal signal = qvga_signal();
    signal.period = (_i ? 200 : 125) * TIME_NS;
    panelsim *panel = qvga_after(&signal, 1);
    assert_contains(finding_named(panel, "video-line-time")->message, _i ? "lasts 74.2" : "lasts 46.");
    assert_clean(panel);
    panelsim_destroy(panel);
}
END_TEST

TEST(short_lines_and_frames_leave_the_rest_out)
{
    Signal signal = {{4, 43, 300, 28}, {4, 12, 200, 37}, 166 * TIME_NS};
    panelsim *panel = qvga_after(&signal, 2);
    ck_assert_uint_eq(pixel_at(panel, PANELSIM_VIEW_PIXELS, 299, 199), noise_at(1, 299, 199));
    ck_assert_uint_eq(pixel_at(panel, PANELSIM_VIEW_PIXELS, 300, 199), 0);
    ck_assert_uint_eq(pixel_at(panel, PANELSIM_VIEW_PIXELS, 0, 200), 0xFFFFFF);
    assert_contains(finding_named(panel, "video-timing")->message, "height is 200 lines");
    panelsim_destroy(panel);
}
END_TEST

TEST_EACH(a_capture_may_begin_anywhere, 12)
{
    Signal signal = qvga_signal();
    signal.grounded = sync_modes[_i % 3].grounded;
    signal.first_line = (const int[]){2, 12, 100, 251}[_i / 3];
    panelsim *panel = qvga_after(&signal, 2);
    assert_shows_noise(panel, 1, 0, 0);
    ck_assert_uint_eq(panelsim_review(panel), 0);
    panelsim_destroy(panel);
}
END_TEST

TEST(the_picture_rolls_without_vsync)
{
    Signal signal = qvga_signal();
    signal.grounded = PIN_DE | PIN_VSYNC;
    signal.v.front = 9;
    panelsim *panel = qvga_after(&signal, 3);
    assert_shows_noise(panel, 1, 0, 2);
    send_signal(panel, &signal, 1, 1);
    assert_shows_noise(panel, 1, 0, 3);
    ck_assert_uint_gt(finding_count(panel, "video-sync-missing"), 0);
    panelsim_destroy(panel);
}
END_TEST

TEST(the_picture_rolls_without_a_gap_in_de)
{
    Signal signal = {{4, 43, 320, 8}, {0, 0, 240, 0}, 166 * TIME_NS, .grounded = SYNCS};
    panelsim *panel = qvga_after(&signal, 10);
    ck_assert_uint_eq(pixel_at(panel, PANELSIM_VIEW_PIXELS, 0, 0), noise_at(1, 0, 2048 % 240));
    assert_contains(finding_named(panel, "video-sync-missing")->message, "gap in DE");
    panelsim_destroy(panel);
}
END_TEST

TEST(sync_mode_returns_when_de_stops)
{
    Signal signal = qvga_signal();
    panelsim *panel = qvga_after(&signal, 1);
    signal.grounded = PIN_DE;
    send_signal(panel, &signal, 2, 2);
    assert_shows_noise(panel, 2, 0, 0);
    panelsim_destroy(panel);
}
END_TEST

static const struct {
    Pins grounded, inverted;
    Time data_delay;
    const char *id, *words;
} wiring_faults[] = {
    {PINS_VIDEO_FRAMING, 0, 0, "video-sync-missing", "wires"},
    {PIN_PCLK, 0, 0, "video-clock-missing", "pclk"},
    {0, PIN_DE, 0, "video-timing", "polarity of DE"},
    {PIN_DE, SYNCS, 0, "video-timing", "polarity of HSYNC"},
    {0, PIN_PCLK, 0, "wrong-clock-edge", "invert"},
    {0, 0, 72 * TIME_NS, "setup-time", "earlier"},
    {0, 0, 94 * TIME_NS, "hold-time", "later"},
};

TEST_EACH(wiring_faults_are_named, COUNT_OF(wiring_faults))
{
    Signal signal = qvga_signal();
    signal.grounded = wiring_faults[_i].grounded;
    signal.inverted = wiring_faults[_i].inverted;
    signal.data_delay = wiring_faults[_i].data_delay;
    panelsim *panel = qvga_after(&signal, 2);
    assert_contains(panelsim_finding_hint(finding_named(panel, wiring_faults[_i].id)), wiring_faults[_i].words);
    panelsim_destroy(panel);
}
END_TEST

TEST_EACH(setup_and_hold_of_12_ns_pass_and_resolution_excuses_less, 4)
{
    Signal signal = qvga_signal();
    Time resolution = _i / 2 * TIME_NS;
    Time margin = 12 * TIME_NS - resolution;
    signal.data_delay = signal.period / 2 + (_i % 2 ? margin : -margin);
    panelsim *panel = make_panel(QVGA, NULL);
    panelsim_set_resolution(panel, resolution, true);
    send_signal(panel, &signal, 1, 2);
    assert_shows_noise(panel, 1, 0, 0);
    assert_clean(panel);
    panelsim_destroy(panel);
}
END_TEST

/* Both ends of the clock's range, which must pass although the analyser makes each cycle uneven. */
TEST_EACH(a_slow_analyser_raises_no_alarm, 4)
{
    Signal signal = _i % 2 ? (Signal){{2, 3, 320, 2}, {2, 2, 240, 2}, 200 * TIME_NS}
                           : (Signal){{43, 43, 320, 75}, {12, 12, 240, 37}, 126 * TIME_NS};
    signal.sample_period = _i / 2 ? 41667 : 11 * TIME_NS;
    signal.data_delay = 5 * TIME_NS;
    panelsim *panel = make_panel(QVGA, NULL);
    panelsim_set_resolution(panel, signal.sample_period, true);
    send_signal(panel, &signal, 1, 2);
    assert_shows_noise(panel, 1, 0, 0);
    assert_clean(panel);
    panelsim_destroy(panel);
}
END_TEST

/* Pixel 0 changes at the edge that should have sampled it; the blanking before it is black. */
TEST_EACH(data_on_the_edge_is_old_in_a_simulation_and_new_in_a_capture, 2)
{
    Signal signal = qvga_signal();
    signal.data_delay = signal.period / 2;
    panelsim *panel = make_panel(QVGA, NULL);
    panelsim_set_resolution(panel, 0, _i);
    send_signal(panel, &signal, 1, 1);
    assert_shows_noise(panel, 1, 0, 0);
    PixelStory story;
    panel->model->explain_pixel(panel->chip, panelsim_now(panel), 0, 0, &story);
    Time last_pixel_sent = signal.period * (1 + 12 * 371 + 43 + 319) + signal.period / 2;
    ck_assert_int_eq(story.written_at, last_pixel_sent + (_i ? 0 : signal.period));
    ck_assert_uint_gt(finding_count(panel, "wrong-clock-edge"), 0);
    ck_assert_uint_eq(finding_count(panel, "setup-time") + finding_count(panel, "hold-time"), 0);
    panelsim_destroy(panel);
}
END_TEST

static const struct {
    VideoFormat format;
    uint32_t words[3], kept;
} formats[] = {
    {VIDEO_RGB888, {0xFF8107}, 0xFF8107},
    {VIDEO_RGB666, {0x3F << 12 | 0x20 << 6 | 0x01}, 0xFC8004},
    {VIDEO_RGB565, {0x1F << 13 | 0x20 << 6}, 0xF88000},
    {VIDEO_SERIAL_888, {0xFF00, 0x8100, 0x0700}, 0xFF8107},
    {VIDEO_SERIAL_666, {0x3F, 0x20, 0x01}, 0xFC8004},
    {VIDEO_SERIAL_565, {0x3E, 0x20, 0x00}, 0xF88000},
};

TEST_EACH(formats_use_their_own_pins, COUNT_OF(formats))
{
    uint32_t pixel = 0xFF8107;
    uint32_t words[3] = {0};
    video_pack(formats[_i].format, &pixel, 1, words);
    ck_assert_mem_eq(words, formats[_i].words, sizeof words);
    for (int i = 0; i < 3; i++) {
        words[i] |= ~video_data_pins(formats[_i].format);
    }
    video_unpack(formats[_i].format, words, 1, &pixel);
    ck_assert_uint_eq(pixel, formats[_i].kept);
}
END_TEST

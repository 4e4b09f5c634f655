/* The sync modes that a register chooses. The A035VL01 lends its glass and its timing table to all three. */
#include "sim/bus/video.h"
#include "testbench/unit/video/video_signal.h"

enum { H_BLANKING = 70, V_BLANKING = 5, UNDRIVEN = 0xFFFFFF };

static panelsim *panel_with(VideoSync sync)
{
    panelsim *panel = make_panel("a035vl01", NULL);
    assert_ok(panelsim_start_running(panel));
    panel_power_up(panel);
    VideoSettings settings = *video_settings(&panel->ports[BUS_VIDEO]);
    settings.sync = sync;
    video_configure(&panel->ports[BUS_VIDEO], &settings);
    return panel;
}

static Signal typical_signal(Pins grounded)
{
    return (Signal){
        {20, H_BLANKING, 800, 50}, {2, V_BLANKING, 480, 3}, 37 * TIME_NS, .grounded = grounded, .inverted = PIN_PCLK};
}

static const struct {
    VideoSync sync;
    Pins needed;
    bool places_by_syncs;
} modes[] = {
    {VIDEO_SYNC, PIN_HSYNC | PIN_VSYNC, true},
    {VIDEO_DE, PIN_DE, false},
    {VIDEO_DE_VSYNC, PIN_DE | PIN_VSYNC, false},
};

TEST_EACH(a_mode_needs_only_its_own_signals_even_from_mid_frame, COUNT_OF(modes))
{
    panelsim *panel = panel_with(modes[_i].sync);
    Signal signal = typical_signal(PINS_VIDEO_FRAMING & ~modes[_i].needed);
    signal.first_line = 470;
    send_signal(panel, &signal, 1, 2);
    assert_shows_noise(panel, 1, 0, 0);
    assert_clean(panel);
    panelsim_destroy(panel);
}
END_TEST

TEST_EACH(other_porches_shift_the_picture_only_where_de_is_ignored, COUNT_OF(modes))
{
    panelsim *panel = panel_with(modes[_i].sync);
    Signal signal = typical_signal(0);
    signal.h.blanking += 2;
    signal.v.blanking += 1;
    send_signal(panel, &signal, 1, 1);
    assert_shows_noise(panel, 1, 2 * modes[_i].places_by_syncs, modes[_i].places_by_syncs);
    panelsim_destroy(panel);
}
END_TEST

static const struct {
    VideoSync sync;
    Pins grounded;
    const char *words;
} missing[] = {
    {VIDEO_SYNC, PIN_HSYNC, "edge of HSYNC,"},
    {VIDEO_DE, PIN_DE, "edge of DE,"},
    {VIDEO_DE_VSYNC, PIN_DE, "edge of DE,"},
};

TEST_EACH(no_other_signal_stands_in_for_a_missing_one, COUNT_OF(missing))
{
    panelsim *panel = panel_with(missing[_i].sync);
    Signal signal = typical_signal(missing[_i].grounded);
    send_signal(panel, &signal, 1, 2);
    ck_assert_uint_eq(pixel_at(panel, PANELSIM_VIEW_PIXELS, 400, 240), UNDRIVEN);
    assert_contains(finding_named(panel, "video-sync-missing")->message, missing[_i].words);
    panelsim_destroy(panel);
}
END_TEST

/* One VSYNC, then two runs of 240 lines with a gap in DE between them. */
TEST_EACH(a_gap_in_de_starts_a_frame_unless_vsync_does, 2)
{
    panelsim *panel = panel_with(_i ? VIDEO_DE_VSYNC : VIDEO_DE);
    Signal signal = typical_signal(0);
    signal.v.active = 240;
    send_signal(panel, &signal, 1, 1);
    signal.v.pulse = 0;
    send_signal(panel, &signal, 2, 1);
    ck_assert_uint_eq(pixel_at(panel, PANELSIM_VIEW_PIXELS, 7, 0), noise_at(_i ? 1 : 2, 7, 0));
    ck_assert_uint_eq(pixel_at(panel, PANELSIM_VIEW_PIXELS, 7, 240), _i ? noise_at(2, 7, 0) : UNDRIVEN);
    panelsim_destroy(panel);
}
END_TEST

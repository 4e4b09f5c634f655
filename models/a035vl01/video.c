/* The RGB port: its timing table, HV and DE mode, and the rule that DCLK must not stop. */
#include "models/a035vl01/a035vl01.h"
#include "models/a035vl01/findings.h"
#include "sim/panel.h"
#include "sim/support/units.h"

static const VideoLimits LIMITS = {
    .section = "A035VL01 B 5.3",
    .signal_section = "A035VL01 B 4",
    .typical = {27000000, 20, 50, A035_WIDTH, 50, 2, 3, A035_HEIGHT, 3},
    .clock_hertz = {20000000, 30000000},
    .line_hertz = {24200, 31300},
    .frame_hertz = {50, 65},
    .horizontal = {.period = {824, 956}, .pulse = {2, 52}, .front_porch = {2, 52}, .back_porch = {2, 52}},
    .vertical = {.period = {486, 492}, .pulse = {2, 4}, .front_porch = {2, 4}, .back_porch = {2, 4}},
    .data = {15 * TIME_NS, 15 * TIME_NS},
    .sync = {15 * TIME_NS, 15 * TIME_NS},
    .de = {15 * TIME_NS, 15 * TIME_NS},
    .min_duty_percent = 40,
};

void a035_configure_video(A035vl01 *chip)
{
    const uint8_t *mode = chip->registers.values[A035_HVDE];
    VideoSettings settings = {.limits = &LIMITS, .format = VIDEO_RGB888, .width = A035_WIDTH, .height = A035_HEIGHT};
    if (chip->guesses_mode) {
        settings.sync = VIDEO_AUTO;
        settings.h_blanking = LIMITS.typical.hsync + LIMITS.typical.back_porch;
        settings.v_blanking = LIMITS.typical.vsync + LIMITS.typical.top_porch;
    } else {
        settings.sync = mode[0] & A035_HV_MODE ? VIDEO_SYNC : VIDEO_DE;
        settings.h_blanking = mode[1];
        settings.v_blanking = mode[2];
    }
    video_configure(&chip->panel->ports[BUS_VIDEO], &settings);
}

static void take_line(void *context, Time now, int row, const uint32_t *pixels, int count)
{
    A035vl01 *chip = context;
    if (!chip->is_awake) {
        return;
    }
    if (row == 0) {
        chip->incoming_direction = chip->registers.values[A035_SCANDIR][0];
        if (chip->frames.frames == 0) {
            chip->shown_direction = chip->incoming_direction;
        }
    }
    frame_store_put_line(&chip->frames, now, row, pixels, count);
}

static void end_frame(void *context, Time now)
{
    (void)now;
    A035vl01 *chip = context;
    if (chip->is_awake) {
        chip->shown_direction = chip->incoming_direction;
        tft_history_end_frame(&chip->history, &chip->frames);
    }
}

void a035_check_clock_stop(const A035vl01 *chip, Time now, Time stopped_at)
{
    Time began = MAX(stopped_at, chip->woke_at);
    if (chip->is_awake && stopped_at != TIME_LONG_AGO && now - began > VIDEO_CLOCK_STOP) {
        panel_report(chip->panel, &a035_findings[FINDING_DCLK_STOPPED], began,
                     "DCLK stood still for %s while the panel was awake; A035VL01 B 1 lets it stop only in sleep",
                     time_text(now - began).text);
    }
}

static void clock_starts(void *context, Time now, Time stopped_at)
{
    const A035vl01 *chip = context;
    if (stopped_at == TIME_LONG_AGO && chip->is_awake && chip->woke_at != TIME_LONG_AGO &&
        now - chip->woke_at > VIDEO_CLOCK_STOP) {
        panel_report(chip->panel, &a035_findings[FINDING_DCLK_STARTED_LATE], now,
                     "DCLK started %s after SLPOUT; A035VL01 B 1 wants it running whenever the panel is awake",
                     time_text(now - chip->woke_at).text);
    }
    a035_check_clock_stop(chip, now, stopped_at);
}

const VideoConfig a035_video_config = {.line = take_line, .frame_ends = end_frame, .clock_starts = clock_starts};

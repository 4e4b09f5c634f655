/* What the end of a run shows: why the glass is blank, and the figures for the report. */
#include "models/a035vl01/a035vl01.h"
#include "models/a035vl01/findings.h"
#include "models/a035vl01/voltages.h"
#include "sim/common_findings.h"
#include "sim/panel.h"

static void report_no_picture(const A035vl01 *chip, Time now, Time last_clock)
{
    const FindingType *type = &a035_findings[FINDING_NO_PICTURE_SINCE_WAKING];
    if (last_clock == TIME_LONG_AGO) {
        /* Only a note, as the input may hold the serial port alone. */
        panel_report(chip->panel, &a035_findings[FINDING_DCLK_STARTED_LATE], now,
                     "the panel is on, but DCLK never started, so the glass is blank");
    } else if (last_clock <= chip->woke_at) {
        panel_report(chip->panel, type, now, "the panel is on, but DCLK has not run since it woke");
    } else if (video_settings(&chip->panel->ports[BUS_VIDEO])->sync == VIDEO_DE) {
        panel_report(chip->panel, type, now,
                     "DCLK runs, but DEN has marked no frame, and the panel is in DE mode (A035VL01 B 6.2)");
        panel_advise(chip->panel, type, "drive DEN, or choose HV mode: B1h 06h, then the H and V blanking");
    } else {
        panel_report(chip->panel, type, now, "DCLK runs, but HSYNC and VSYNC have marked no frame");
        panel_advise(chip->panel, type, "check that both syncs are wired, and active low");
    }
}

static void report_never_shown(const A035vl01 *chip, Time now)
{
    if (chip->is_in_reset) {
        panel_report(chip->panel, &common_findings[FINDING_HELD_IN_RESET], now, "video was sent, but RESET is low");
        return;
    }
    if (!chip->is_awake) {
        panel_report(chip->panel, &common_findings[FINDING_DISPLAY_ASLEEP], now,
                     "video was sent, but the panel is asleep; it needs SLPOUT (11h) after reset (A035VL01 B 6.2)");
    }
    if (!chip->is_display_on) {
        panel_report(chip->panel, &common_findings[FINDING_DISPLAY_OFF], now,
                     "video was sent, but the display is off; it needs DISPON (29h) after reset (A035VL01 B 6.2)");
    }
}

void a035_review(void *context, Time now)
{
    const A035vl01 *chip = context;
    panelsim *panel = chip->panel;
    Time last_clock = video_last_clock(&panel->ports[BUS_VIDEO]);
    a035_check_clock_stop(chip, panel_input_end(panel), last_clock);
    if (chip->is_showing && frame_store_row_time(&chip->frames, 0) == TIME_NEVER &&
        (last_clock != TIME_LONG_AGO || chip->woke_at != TIME_LONG_AGO)) {
        report_no_picture(chip, now, last_clock);
    }
    if (chip->is_showing && last_clock != TIME_LONG_AGO && tft_backlight_level(&chip->backlight, panel, now) <= 0) {
        panel_report(panel, &common_findings[FINDING_BACKLIGHT_OFF], now, "the display is on, but the bl pin is low");
    }
    /* A host that blanks a picture it has shown means to, and one that uses only touch expects none. */
    if (!chip->has_shown && last_clock > chip->reset_began) {
        report_never_shown(chip, now);
    }
}

void a035_stats(void *context, Time now, const StatSink *sink)
{
    const A035vl01 *chip = context;
    A035Voltages voltages = a035_voltages_in_use(&chip->registers);
    video_stats(&chip->panel->ports[BUS_VIDEO], sink);
    sink->text(sink->context, "display", !chip->is_awake ? "asleep" : chip->is_display_on ? "on" : "off");
    sink->number(sink->context, "vcom_volts", voltages.vcom);
    sink->number(sink->context, "gvdd_volts", voltages.gvdd);
    sink->number(sink->context, "gvss_volts", voltages.gvss);
    sink->number(sink->context, "ngvdd_volts", voltages.ngvdd);
    sink->number(sink->context, "ngvss_volts", voltages.ngvss);
    sink->number(sink->context, "backlight_percent", 100 * tft_backlight_level(&chip->backlight, chip->panel, now));
    a035_touch_stats(&chip->touch, sink);
}

/* Why the glass is blank or wrong at the end of a run. */
#include "models/st7789/state.h"

static void explain_blank(St7789 *chip, Time since)
{
    panelsim *panel = chip->panel;
    const Modes *modes = &chip->modes;
    const bool has_pixels = chip->first_pixel != TIME_NEVER;
    if (has_pixels && !modes->has_woken) {
        const FindingType *type = &common_findings[FINDING_DISPLAY_ASLEEP];
        panel_report(panel, type, chip->first_pixel,
                     "pixels were sent, but SLPOUT never woke the chip, which is asleep after reset (ST7789V2 9.1.12)");
        panel_advise(panel, type, "send SLPOUT (11) 120 ms after reset, then wait 5 ms");
    }
    if (has_pixels && !modes->has_been_on) {
        const FindingType *type = &common_findings[FINDING_DISPLAY_OFF];
        panel_report(panel, type, chip->first_pixel,
                     "pixels were sent, but DISPON never came, and the display is off after reset (ST7789V2 9.1.19)");
        panel_advise(panel, type, "send DISPON (29)");
    }
    const bool was_blanked =
        has_pixels ? modes->has_woken && modes->has_been_on : chip->write_count || chip->port.lines;
    if (was_blanked) {
        const char *cause = !has_pixels ? "a reset" : modes->is_awake ? "DISPOFF" : "SLPIN";
        panel_report(panel, &st7789_findings[FINDING_ENDS_BLANK], since, "the run ends with the panel blanked by %s",
                     cause);
    }
}

static void review_inversion(St7789 *chip, Time since)
{
    if (((chip->scan.wanted.look & LOOK_INVERTED) != 0) == chip->needs_inversion) {
        return;
    }
    const FindingType *type = &common_findings[FINDING_COLORS_INVERTED];
    panel_report(chip->panel, type, since,
                 "the picture is a negative: this %s glass shows true colours with inversion %s%s (ST7789V2 9.1.16)",
                 chip->needs_inversion ? "IPS" : "TN", chip->needs_inversion ? "on" : "off",
                 st7789_flips(chip) & LCM_INV ? ", and LCMCTRL's XINV reverses that setting" : "");
    panel_advise(chip->panel, type, "send %s", chip->modes.is_inverted ? "INVOFF (20)" : "INVON (21)");
}

/* Goes by the rows that the scan is about to show, so that the verdict does not hang on the phase of the frame. */
static void review_rows(St7789 *chip, Time since)
{
    const ScanSetup *setup = &chip->scan.wanted;
    const Glass *glass = &chip->scan.glass;
    int driven_rows = 0;
    int unwritten = 0;
    for (int i = 0; i < setup->line_count; i++) {
        const Slot slot = scan_setup_slot(setup, i);
        if (slot.gate < glass->y_offset || slot.gate >= glass->y_offset + glass->height) {
            continue;
        }
        driven_rows++;
        for (int x = 0; slot.row != NO_ROW && x < glass->width; x++) {
            unwritten += (chip->scan.rows[slot.row].cells[glass->x_offset + x] & CELL_UNWRITTEN) != 0;
        }
    }
    if (driven_rows < glass->height) {
        panel_report(
            chip->panel, &st7789_findings[FINDING_GATES_MISS_GLASS], since,
            "GATECTRL scans %d lines from gate %d, which leaves %d rows of the glass undriven (ST7789V2 9.2.30)",
            setup->line_count, setup->first_gate, glass->height - driven_rows);
    }
    if (unwritten && chip->is_cold) {
        const FindingType *type = &common_findings[FINDING_UNWRITTEN_RAM_VISIBLE];
        const Area area = st7789_glass_area(chip, chip->orientation);
        panel_report(chip->panel, type, since,
                     "%d of the glass's %d pixels show memory that was never written, which holds noise after power-on "
                     "(ST7789V2 9.1.22)",
                     unwritten, glass->width * glass->height);
        panel_advise(chip->panel, type,
                     "fill the whole glass before DISPON; with this MADCTL it is columns %d to %d and rows %d to %d",
                     area.column, area.column + area.width - 1, area.row, area.row + area.height - 1);
    }
}

static void review_picture(St7789 *chip, Time since, Time now)
{
    const Pace pace = chip->scan.wanted.pace;
    if (pace != PACE_OSCILLATOR && chip->port.paces_since != TIME_NEVER) {
        panel_report(chip->panel, &st7789_findings[FINDING_SCAN_NOT_CLOCKED], chip->port.paces_since,
                     "RAMCTRL has the %s interface pace the scan, but no frame began on it (ST7789V2 9.2.1)",
                     pace == PACE_VSYNC ? "VSYNC" : "RGB");
        return;
    }
    review_inversion(chip, since);
    review_rows(chip, since);
    if (st7789_optics_backlight(chip->optics, now) <= 0) {
        panel_report(chip->panel, &common_findings[FINDING_BACKLIGHT_OFF], now, "the display is on, but %s",
                     chip->inputs & PIN_BL ? "WRCTRLD and WRDISBV leave the backlight dark"
                                           : "the backlight pin is low");
    }
}

void st7789_review(void *context, Time now)
{
    St7789 *chip = context;
    st7789_report_short_pulses(chip);
    if (chip->is_in_reset) {
        panel_report(chip->panel, &common_findings[FINDING_HELD_IN_RESET], MAX(chip->reset_fell, 0),
                     "the run ends with reset low, which blanks the display (ST7789V2 7.4.5)");
        return;
    }
    if (chip->port.unheard_frames > 1 && !chip->port.lines && !chip->write_count &&
        chip->panel->ports[BUS_VIDEO].spec) {
        panel_report(chip->panel, &st7789_findings[FINDING_RGB_PORT_OFF], now,
                     "VSYNC pulsed %llu times, but RAMCTRL and RGBCTRL leave the RGB port off (ST7789V2 9.2.1, 9.2.2)",
                     (unsigned long long)chip->port.unheard_frames);
    }
    /* Verdicts are dated by the command that made the glass look as it does. */
    const Time since = MAX(chip->look_changed, chip->last_upheaval.at);
    if (chip->modes.is_awake && chip->modes.is_on) {
        review_picture(chip, since, now);
    } else {
        explain_blank(chip, since);
    }
    st7789_judge_write(chip, !chip->takes_pixels);
    st7789_guess_foreign_traffic(chip);
    st7789_guess_offset(chip);
    st7789_guess_byte_order(chip, now);
}

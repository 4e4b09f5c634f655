/* The reset pulse and the power sequences (section 11 of both datasheets). A rule is checked only between pins that
 * really moved, so a pin that is tied breaks none. */
#include "models/st72xx/findings.h"
#include "models/st72xx/st72xx.h"
#include "sim/bus/i2c.h"
#include "sim/required_wait.h"
#include "sim/support/units.h"

#define RESET_PULSE (10 * TIME_US)
#define RESET_TO_COMMAND (100 * TIME_MS)
#define VIDEO_TO_BACKLIGHT (250 * TIME_MS)
#define BACKLIGHT_TO_STANDBY (5 * TIME_MS)

static const char power_on_section[] = "11.1", power_off_section[] = "11.2";

void st72xx_power_begin(St72xx *chip, bool running)
{
    chip->power = (Power){
        .reset_fell_at = TIME_LONG_AGO,
        .reset_rose_at = TIME_LONG_AGO,
        .disp_rose_at = TIME_LONG_AGO,
        .disp_fell_at = TIME_LONG_AGO,
        .backlight_fell_at = TIME_LONG_AGO,
        .ready_at = running ? TIME_LONG_AGO : RESET_TO_COMMAND,
        .video_began_at = TIME_NEVER,
        .backlight_has_risen = running,
    };
}

static void check_step(const St72xx *chip, Time now, const char *subject, const char *verb, RequiredWait wait)
{
    WaitEnding step = {&common_findings[FINDING_POWER_SEQUENCE], chip->variant->name, subject, verb};
    panel_check_wait(chip->panel, now, &wait, &step);
}

static void report_order(const St72xx *chip, Time now, const char *fault, const char *section)
{
    panel_report(chip->panel, &common_findings[FINDING_POWER_SEQUENCE], now, "%s; %s %s has them the other way round",
                 fault, chip->variant->name, section);
}

static void reset_moves(St72xx *chip, Time now)
{
    Power *power = &chip->power;
    if (!(chip->pins & PIN_RST)) {
        power->reset_fell_at = now;
        if (chip->has_shown) {
            check_step(chip, now, "reset", "fell",
                       (RequiredWait){power->disp_fell_at, chip->variant->discharge, "DISP fell", power_off_section});
        }
        return;
    }
    if (panel_proves_shorter(chip->panel, now - power->reset_fell_at, RESET_PULSE)) {
        panel_report(chip->panel, &common_findings[FINDING_RESET_TOO_SHORT], now,
                     "reset was low for %s; %s 9.3.1 asks for %s", time_text(now - power->reset_fell_at).text,
                     chip->variant->name, time_text(RESET_PULSE).text);
    }
    power->reset_rose_at = now;
    power->ready_at = now + RESET_TO_COMMAND;
}

static void disp_moves(St72xx *chip, Time now)
{
    Power *power = &chip->power;
    if (chip->pins & ST72XX_DISP) {
        power->disp_rose_at = now;
        power->disp_fell_at = TIME_LONG_AGO;
        if (chip->variant->reset_to_disp && !(chip->pins & PIN_RST)) {
            report_order(chip, now, "DISP rose before reset was released", power_on_section);
        }
        check_step(
            chip, now, "DISP", "rose",
            (RequiredWait){power->reset_rose_at, chip->variant->reset_to_disp, "reset was released", power_on_section});
        return;
    }
    /* Driving the pin low at start-up is not a power-off sequence. */
    if (chip->store.frames == 0) {
        return;
    }
    power->disp_fell_at = now;
    if (!(chip->pins & PIN_BL)) {
        check_step(chip, now, "DISP", "fell",
                   (RequiredWait){power->backlight_fell_at, BACKLIGHT_TO_STANDBY, "the backlight went off",
                                  power_off_section});
    } else if (power->backlight_was_switched) {
        report_order(chip, now, "DISP fell before the backlight went off", power_off_section);
    }
    power->backlight_has_risen = false;
}

static void backlight_moves(St72xx *chip, Time now)
{
    Power *power = &chip->power;
    power->backlight_was_switched = true;
    if (!(chip->pins & PIN_BL)) {
        power->backlight_fell_at = now;
        return;
    }
    /* Later rises are dimming. */
    if (power->backlight_has_risen || (chip->pins & ST72XX_BIST_EN)) {
        return;
    }
    power->backlight_has_risen = true;
    if (power->video_began_at == TIME_NEVER) {
        report_order(chip, now, "the backlight came on before the video began", power_on_section);
    } else {
        check_step(chip, now, "the backlight", "came on",
                   (RequiredWait){power->video_began_at, VIDEO_TO_BACKLIGHT, "the video began", power_on_section});
    }
}

void st72xx_power_pins(St72xx *chip, Time now, Pins changed)
{
    if (changed & PIN_RST) {
        reset_moves(chip, now);
    }
    if (changed & PIN_BL) {
        backlight_moves(chip, now);
    }
    if (changed & ST72XX_DISP) {
        disp_moves(chip, now);
    }
}

/* The chip needs the clock while it discharges the glass. A clock that had stopped before DISP fell was paused. */
static void check_video_stop(const St72xx *chip, Time stopped_at)
{
    if (stopped_at > chip->power.disp_fell_at) {
        check_step(chip, stopped_at, "the video", "stopped",
                   (RequiredWait){chip->power.disp_fell_at, chip->variant->discharge, "DISP fell", power_off_section});
    }
}

void st72xx_clock_starts(void *context, Time now, Time stopped_at)
{
    St72xx *chip = context;
    Power *power = &chip->power;
    check_video_stop(chip, stopped_at);
    if (power->video_began_at == TIME_NEVER || stopped_at < power->disp_rose_at) {
        power->video_began_at = now;
        check_step(chip, now, "the video", "began",
                   (RequiredWait){power->disp_rose_at, chip->variant->disp_to_video, "DISP rose", power_on_section});
    }
}

void st72xx_check_access(St72xx *chip, Time now, uint8_t address)
{
    panelsim *panel = chip->panel;
    Time waited = now - (chip->power.ready_at - RESET_TO_COMMAND);
    if (!(chip->pins & PIN_RST)) {
        panel_report(panel, &common_findings[FINDING_HELD_IN_RESET], now,
                     "register %02Xh was addressed while reset was low", address);
    } else if (panel->ports[BUS_COMMAND].spec->kind != &i2c_bus &&
               panel_proves_shorter(panel, waited, RESET_TO_COMMAND)) {
        const FindingType *type = &common_findings[FINDING_COMMAND_TOO_SOON];
        const char *event = chip->power.reset_rose_at == TIME_LONG_AGO ? "power-on" : "reset";
        panel_report(panel, type, now, "register %02Xh was addressed %s after %s; %s 7.1 asks for %s", address,
                     time_text(waited).text, event, chip->variant->name, time_text(RESET_TO_COMMAND).text);
        panel_advise(panel, type, "wait %s after %s", time_text(RESET_TO_COMMAND).text, event);
    }
}

void st72xx_review_power(St72xx *chip, Time now)
{
    panelsim *panel = chip->panel;
    Time last_clock = video_last_clock(st72xx_video(chip));
    if (panel_input_end(panel) - last_clock > VIDEO_CLOCK_STOP) {
        check_video_stop(chip, last_clock);
    }
    if (st72xx_is_awake(chip)) {
        if (chip->has_shown && tft_backlight_level(&chip->backlight, panel, now) == 0) {
            panel_report(panel, &common_findings[FINDING_BACKLIGHT_OFF], now,
                         "the glass shows video, but the backlight pin is low");
        }
        return;
    }
    if (!chip->has_received || chip->has_shown) {
        return;
    }
    if (!(chip->pins & PIN_RST)) {
        panel_report(panel, &common_findings[FINDING_HELD_IN_RESET], now, "video came, but reset stayed low");
        return;
    }
    const FindingType *type = &common_findings[FINDING_DISPLAY_ASLEEP];
    bool by_pin = !(chip->pins & ST72XX_DISP);
    panel_report(panel, type, now, "video came, but the chip stayed in standby: %s (%s %s)",
                 by_pin ? "the DISP pin is low" : "DISP in register 10h is 0", chip->variant->name,
                 by_pin ? "6.1" : "8.2.1");
    panel_advise(panel, type, "%s", by_pin ? "drive the DISP pin high" : "write 09h to register 10h");
}

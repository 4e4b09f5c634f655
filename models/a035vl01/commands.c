/* The serial commands, reset, and the waits between them. */
#include "models/a035vl01/a035vl01.h"
#include "models/a035vl01/voltages.h"
#include "sim/common_findings.h"
#include "sim/panel.h"
#include "sim/support/units.h"

#define AFTER_RESET (10 * TIME_MS)
#define AFTER_SLEEP_IN (5 * TIME_MS)
#define AFTER_SLEEP_OUT (120 * TIME_MS)
/* The figure that goes with G 2.1 is not in the datasheet's text; these are the likeliest meanings of T5 and T6. */
#define SHORTEST_RESET (50 * TIME_US)
#define RESET_TO_SLEEP_OUT (120 * TIME_MS)

static void fall_asleep(A035vl01 *chip, Time now)
{
    a035_check_clock_stop(chip, now, video_last_clock(&chip->panel->ports[BUS_VIDEO]));
    chip->is_awake = false;
    a035_update_showing(chip, now);
}

static void reset(A035vl01 *chip, Time now)
{
    registers_reset(&chip->registers, 0);
    chip->is_display_on = chip->has_shown = chip->guesses_mode = false;
    fall_asleep(chip, now);
    a035_configure_video(chip);
}

static void software_reset(void *context, Time now)
{
    A035vl01 *chip = context;
    reset(chip, now);
    chip->wait = (RequiredWait){now, AFTER_RESET, "SWRESET", "B 6.2"};
}

static void sleep_in(void *context, Time now)
{
    A035vl01 *chip = context;
    fall_asleep(chip, now);
    chip->wait = (RequiredWait){now, AFTER_SLEEP_IN, "SLPIN", "B 6.2"};
}

static void sleep_out(void *context, Time now)
{
    A035vl01 *chip = context;
    if (chip->is_awake) {
        return;
    }
    frame_store_clear(&chip->frames);
    chip->is_awake = true;
    chip->woke_at = now;
    chip->wait = (RequiredWait){now, AFTER_SLEEP_OUT, "SLPOUT", "B 6.2"};
    a035_update_showing(chip, now);
}

static void switch_display(void *context, Time now)
{
    A035vl01 *chip = context;
    chip->is_display_on = chip->registers.current.code == A035_DISPON;
    a035_update_showing(chip, now);
}

static void choose_mode(void *context, Time now)
{
    (void)now;
    A035vl01 *chip = context;
    chip->guesses_mode = false;
    a035_configure_video(chip);
}

#define GAMMA_FIELDS                                                                                                  \
    "-:2 L0:6 -:2 L4:6 -:2 L8:6 -:3 L16:5 -:3 L32:5 -:3 L52:5 -:4 L80:4 -:4 L108:4 -:4 L147:4 -:4 L175:4 -:3 L203:5 " \
    "-:3 L223:5 -:3 L239:5 -:2 L247:6 -:2 L251:6 -:2 L255:6"

static const char UNDESCRIBED[] = "the power-on list sends it, but its bits are not described";

/* Where the datasheet gives a command no short name, the one here is the usual one or our own. */
static const Register COMMANDS[] = {
    {A035_SWRESET, "SWRESET", "Software reset", "B 6.2", .apply = software_reset},
    {A035_SLPIN, "SLPIN", "Sleep in, booster off", "B 6.2", .apply = sleep_in},
    {A035_SLPOUT, "SLPOUT", "Sleep out, booster on", "B 6.2", .apply = sleep_out},
    {0x26, "GAMSET", "Gamma enable", "G 3.1", 1, 0, "VALUE:8", .only_stored = UNDESCRIBED},
    {A035_DISPOFF, "DISPOFF", "Display off", "B 6.2", .apply = switch_display},
    {A035_DISPON, "DISPON", "Display on", "B 6.2", .apply = switch_display},
    {A035_SCANDIR, "SCANDIR", "Scan direction", "B 6.2", 1, 0, "MY MX -:6"},
    {A035_HVDE, "HVDE", "HV or DE mode, and blanking", "B 6.2", 3, REGISTER_EACH_BYTE,
     "-:6 HV -:1 HBLANKING:8 VBLANKING:8", BYTES(0x04, 0x00, 0x00), choose_mode},
    {0xC1, "VGHVGL", "Gate voltages", "G 3.1", 4, REGISTER_EACH_BYTE, "P1:8 P2:8 P3:8 P4:8",
     .only_stored = UNDESCRIBED},
    {A035_VCOMDC, "VCOMDC", "VCOM level", "B 6.2", 2, REGISTER_EACH_BYTE, "NVM2 VCOMDCGND -:6 COMDC:8",
     BYTES(0x00, 0x5D)},
    {A035_GVDD, "GVDD", "Ends of the positive ladder", "B 6.2", 2, REGISTER_EACH_BYTE, "GVDD:8 NVM4 -:1 GVSS:6",
     BYTES(0xAB, 0x04)},
    {A035_NGVDD, "NGVDD", "Ends of the negative ladder", "B 6.2", 2, REGISTER_EACH_BYTE, "NGVDD:8 NVM5 -:1 NGVSS:6",
     BYTES(0xAB, 0x04)},
    {A035_GMCTRP, "GMCTRP1", "Positive gamma", "B 6.2", A035_GAMMA_TAPS, REGISTER_EACH_BYTE, GAMMA_FIELDS,
     a035_recommended_gamma},
    {A035_GMCTRN, "GMCTRN1", "Negative gamma", "B 6.2", A035_GAMMA_TAPS, REGISTER_EACH_BYTE, GAMMA_FIELDS,
     a035_recommended_gamma},
    {0xF2, "GAMSEL", "Gamma source", "G 3.1", 3, REGISTER_EACH_BYTE, "P1:8 P2:8 P3:8", .only_stored = UNDESCRIBED},
    {0xFD, "TWODOT", "Two-dot inversion", "G 3.1", 2, REGISTER_EACH_BYTE, "P1:8 P2:8", .only_stored = UNDESCRIBED},
};

const RegisterTable a035_command_table = {"A035VL01", COMMANDS, COUNT_OF(COMMANDS)};

static void check_wait(const A035vl01 *chip, Time now, const char *name, const RequiredWait *wait)
{
    WaitEnding command = {&common_findings[FINDING_COMMAND_TOO_SOON], "A035VL01", name, "came"};
    panel_check_wait(chip->panel, now, wait, &command);
}

static void check_last_command(const A035vl01 *chip, Time now)
{
    const RegisterFile *file = &chip->registers;
    if (registers_expect_more(file)) {
        panel_report(chip->panel, &common_findings[FINDING_MISSING_PARAMETERS], now,
                     "%s (%02Xh) got %u of its %u parameters (A035VL01 %s)", file->current.row->name,
                     file->current.code, (unsigned)file->current.count, file->current.row->length,
                     file->current.row->section);
    }
}

static void take_command(void *context, Time now, uint8_t code)
{
    A035vl01 *chip = context;
    if (chip->is_in_reset) {
        panel_report(chip->panel, &common_findings[FINDING_COMMAND_IGNORED], now,
                     "command %02Xh came while RESET was low", code);
        registers_ignore(&chip->registers, now, code, "RESET is low");
        return;
    }
    check_last_command(chip, now);
    const Register *row = chip->registers.row_of[code];
    if (!row) {
        panel_report(chip->panel, &common_findings[FINDING_UNKNOWN_COMMAND], now,
                     "%02Xh is neither in the command table nor in the power-on list (A035VL01 B 6.2, G 3.1)", code);
    } else if (code == A035_SLPOUT && now - chip->reset_ended < RESET_TO_SLEEP_OUT) {
        check_wait(chip, now, row->name, &(RequiredWait){chip->reset_ended, RESET_TO_SLEEP_OUT, "reset", "G 2.1"});
    } else {
        check_wait(chip, now, row->name, &chip->wait);
    }
    registers_begin(&chip->registers, now, code);
}

static void take_data(void *context, const Burst *burst)
{
    A035vl01 *chip = context;
    for (size_t i = 0; i < burst->count; i++) {
        registers_parameter(&chip->registers, burst_time(burst, i), burst->words[i]);
    }
}

const CommandTarget a035_command_target = {.command = take_command, .data = take_data};

void a035_power_on(A035vl01 *chip, bool is_in_reset, bool running)
{
    chip->is_in_reset = is_in_reset;
    chip->is_awake = chip->is_display_on = chip->guesses_mode = running && !is_in_reset;
    a035_update_showing(chip, TIME_LONG_AGO);
    chip->reset_began = chip->reset_ended = chip->woke_at = chip->showing_changed_at = TIME_LONG_AGO;
    chip->wait = (RequiredWait){TIME_LONG_AGO, 0, "power-on", "G 2.1"};
    a035_configure_video(chip);
}

void a035_reset_pin(A035vl01 *chip, Time now, bool is_low)
{
    chip->is_in_reset = is_low;
    if (is_low) {
        chip->reset_began = now;
        reset(chip, now);
        return;
    }
    if (panel_proves_shorter(chip->panel, now - chip->reset_began, SHORTEST_RESET)) {
        panel_report(chip->panel, &common_findings[FINDING_RESET_TOO_SHORT], now,
                     "RESET was low for %s; A035VL01 G 2.1 asks for %s", time_text(now - chip->reset_began).text,
                     time_text(SHORTEST_RESET).text);
    }
    chip->reset_ended = now;
    chip->wait = (RequiredWait){now, AFTER_RESET, "reset", "B 6.2"};
    bus_restart(&chip->panel->ports[BUS_COMMAND]);
}

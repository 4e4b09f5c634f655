#include "models/il3829/sequencer.h"

#include <string.h>

#include "models/il3829/diagnosis.h"
#include "models/il3829/playing.h"
#include "models/il3829/settings.h"
#include "sim/common_findings.h"
#include "sim/support/units.h"

/* In oscillator ticks. The datasheet gives none of these. */
enum { CLOCK_START_TICKS = 100, LUT_LOAD_TICKS = 256, OTP_BYTE_TICKS = 500 };
enum { TICKS_PER_SECOND = 1000000 };

/* What a stage's begin() returns if it has nothing to do. */
#define SKIPPED ((Time)-1)

/* ---- Clock and pump ---- */

static bool is_master(const Controller *chip)
{
    return chip == master_of(chip);
}

static void interrupt_playing(Controller *chip, Time now, const char *cause)
{
    const Playing *playing = &chip->playing;
    if (playing->is_active && now < playing->began + playing->length) {
        panel_report(chip->panel, &epaper_findings[FINDING_UPDATE_INTERRUPTED], now,
                     "%s came %s into a waveform of %s; IL3829 table 8-1 says not to interrupt 20h", cause,
                     time_text(now - playing->began).text, time_text(playing->length).text);
        playing_end(chip, now);
        chip->playing.shows_ram = false;
    }
}

static void stop_pump(Controller *chip, Time now)
{
    chip->sequencer.pump_on = false;
    for (int i = 1; is_master(chip) && i < chip->module->controller_count; i++) {
        interrupt_playing(chip->module->controllers[i], now, "the master's power-off");
    }
}

static Time begin_clock_on(Controller *chip, Time now)
{
    (void)now;
    return chip->sequencer.clock_on ? SKIPPED : CLOCK_START_TICKS * chip->module->tick;
}

static void finish_clock_on(Controller *chip, Time now)
{
    (void)now;
    chip->sequencer.clock_on = true;
}

static Time begin_pump_on(Controller *chip, Time now)
{
    (void)now;
    return chip->sequencer.pump_on || !master_of(chip)->sequencer.clock_on ? SKIPPED : epd_soft_start_time(chip);
}

static void finish_pump_on(Controller *chip, Time now)
{
    (void)now;
    chip->sequencer.pump_on = true;
}

static Time begin_pump_off(Controller *chip, Time now)
{
    (void)now;
    return chip->sequencer.pump_on ? chip->module->discharge_time : SKIPPED;
}

/* The booster runs from the clock (7.3). */
static void stop_clock(Controller *chip, Time now)
{
    chip->sequencer.clock_on = false;
    stop_pump(chip, now);
}

static Time begin_clock_off(Controller *chip, Time now)
{
    stop_clock(chip, now);
    return SKIPPED;
}

/* ---- Temperature ---- */

static Time begin_load_temperature(Controller *chip, Time now)
{
    Module *module = chip->module;
    if (!master_of(chip)->sequencer.clock_on) {
        return SKIPPED;
    }
    chip->sequencer.sensor_reading = sensor_read(&module->sensor, now, module->celsius);
    return sensor_transfer_length(&module->sensor);
}

static void finish_load_temperature(Controller *chip, Time now)
{
    (void)now;
    uint8_t *temperature = chip->registers.values[EPD_WRITE_TEMPERATURE];
    temperature[0] = (uint8_t)(chip->sequencer.sensor_reading >> 8);
    temperature[1] = (uint8_t)(chip->sequencer.sensor_reading & 0xF0);
}

static Time begin_write_sensor(Controller *chip, Time now)
{
    Module *module = chip->module;
    const uint8_t *request = epd_register(chip, EPD_WRITE_SENSOR);
    const uint8_t bytes[] = {request[0] & 0x3F, request[1], request[2]};
    size_t count = ((request[0] >> 6) + 1) % 4;
    sensor_write(&module->sensor, now, module->celsius, bytes, count);
    return sensor_transfer_length(&module->sensor);
}

/* ---- Waveforms ---- */

static Time begin_load_lut(Controller *chip, Time now)
{
    (void)now;
    return master_of(chip)->sequencer.clock_on ? LUT_LOAD_TICKS * chip->module->tick : SKIPPED;
}

void sequencer_load_lut(Controller *chip, Time now)
{
    (void)now;
    const uint8_t *temperature = epd_register(chip, EPD_WRITE_TEMPERATURE);
    const uint8_t *set = otp_waveform_set(chip->otp);
    chip->otp_waveform = otp_choose_waveform(set, temperature[0] << 4 | temperature[1] >> 4);
    const uint8_t *waveform = &set[chip->otp_waveform * OTP_WAVEFORM_BYTES];
    memcpy(chip->registers.values[EPD_WRITE_LUT], waveform, LUT_BYTES);
    chip->registers.values[EPD_SOURCE_VOLTAGE][0] = waveform[LUT_BYTES] & 0x0F;
    chip->has_lut = waveform_frames(waveform) > 0;
    chip->lut_is_assumed = false;
}

static Time begin_playing(Controller *chip, Time now)
{
    Time length = playing_begin(chip, now, chip->sequencer.stage);
    diagnose_update_start(chip, now);
    chip->tally.last_played = epd_waveform_setup(chip);
    chip->tally.last_vcom_volts = epd_vcom_volts(chip);
    if (chip->sequencer.stage == STAGE_PATTERN) {
        chip->awaits_first_update = chip->lost_shown_ram = false;
    }
    return master_of(chip)->sequencer.clock_on ? length : SKIPPED;
}

/* Whether it shakes most of the residue out of every pixel. */
static bool is_full_refresh(const Controller *chip)
{
    const Playing *playing = &chip->playing;
    for (Transition transition = 0; transition < TRANSITION_COUNT; transition++) {
        InkEffect effect = ink_effect(&chip->module->ink, &playing->pixels[transition], 0, playing->length);
        if (effect.residue_kept + effect.residue_added > 0.5F) {
            return false;
        }
    }
    return true;
}

static void finish_pattern(Controller *chip, Time now)
{
    chip->tally.updates++;
    if (chip->playing.is_active) {
        chip->tally.updates_since_full = is_full_refresh(chip) ? 0 : chip->tally.updates_since_full + 1;
        playing_end(chip, now);
        diagnose_update_result(chip, now);
    }
    banks_swap(&chip->ram);
}

/* ---- VCOM sensing and OTP ---- */

static Time begin_sense_vcom(Controller *chip, Time now)
{
    if (!master_of(chip)->sequencer.pump_on) {
        const FindingType *type = &common_findings[FINDING_COMMAND_IGNORED];
        panel_report(chip->panel, type, now, "28h cannot sense VCOM while the charge pump is off (IL3829 10.2)");
        panel_advise(chip->panel, type, "first run 22h C0 and 20h");
        return SKIPPED;
    }
    return (*epd_register(chip, EPD_SENSE_TIME) + 1) * chip->module->tick * TICKS_PER_SECOND;
}

static void finish_sense_vcom(Controller *chip, Time now)
{
    (void)now;
    chip->registers.values[EPD_WRITE_VCOM][0] = chip->module->ideal_vcom;
}

static Time begin_programming(Controller *chip, Time now)
{
    (void)now;
    int bytes = chip->sequencer.stage == STAGE_PROGRAM_WAVEFORMS ? OTP_SET_BYTES : 1;
    return bytes * chip->module->tick * OTP_BYTE_TICKS;
}

static void program(Controller *chip, Time now, uint8_t *cells, const uint8_t *wanted, size_t count)
{
    const FindingType *type = &common_findings[FINDING_NVM_NOT_PROGRAMMED];
    if (!(chip->module->pins & PIN_VPP)) {
        panel_report(chip->panel, type, now, "%s had no effect, as VPP was off (IL3829 10.2, 10.3)",
                     sequencer_stage_name(chip));
        panel_advise(chip->panel, type, "supply VPP until BUSY is low");
        return;
    }
    size_t spoilt = otp_burn(cells, wanted, count);
    if (spoilt > 0) {
        panel_report(chip->panel, type, now,
                     "%s left %zu of %zu bytes wrong, as bits that were programmed before cannot be cleared (IL3829 "
                     "10.1)",
                     sequencer_stage_name(chip), spoilt, count);
        panel_advise(chip->panel, type, "read 2Dh first, and choose the spare bank with 37h and 36h if it is free");
    }
}

static void finish_program_vcom(Controller *chip, Time now)
{
    program(chip, now, otp_vcom(chip->otp), epd_register(chip, EPD_WRITE_VCOM), 1);
}

static void finish_program_waveforms(Controller *chip, Time now)
{
    program(chip, now, otp_waveform_set(chip->otp), (const uint8_t *)&banks_new(&chip->ram)->bytes, OTP_SET_BYTES);
    chip->awaits_first_update = false;
}

/* Bits that stay set from before are no fault here: the flows write only those of the bank in hand. */
static void finish_program_selection(Controller *chip, Time now)
{
    uint8_t *selection = chip->registers.values[EPD_OTP_SELECTION];
    *selection |= chip->otp->selection;
    program(chip, now, &chip->otp->selection, selection, 1);
    *selection = chip->otp->selection;
}

/* ---- One stage after another ---- */

static const struct {
    const char *name;
    Time (*begin)(Controller *chip, Time now);  /* returns its length */
    void (*finish)(Controller *chip, Time now); /* optional */
} stages[STAGE_COUNT] = {
    [STAGE_CLOCK_ON] = {"starting the clock", begin_clock_on, finish_clock_on},
    [STAGE_PUMP_ON] = {"starting the charge pump", begin_pump_on, finish_pump_on},
    [STAGE_LOAD_TEMPERATURE] = {"reading the temperature", begin_load_temperature, finish_load_temperature},
    [STAGE_LOAD_LUT] = {"loading the LUT from OTP", begin_load_lut, sequencer_load_lut},
    [STAGE_INITIAL] = {"playing the initial waveform", begin_playing, playing_end},
    [STAGE_PATTERN] = {"drawing the picture", begin_playing, finish_pattern},
    [STAGE_PUMP_OFF] = {"stopping the charge pump", begin_pump_off, stop_pump},
    [STAGE_CLOCK_OFF] = {"stopping the clock", begin_clock_off, NULL},
    [STAGE_WRITE_SENSOR] = {"writing to the sensor", begin_write_sensor, NULL},
    [STAGE_SENSE_VCOM] = {"sensing VCOM", begin_sense_vcom, finish_sense_vcom},
    [STAGE_PROGRAM_VCOM] = {"programming VCOM", begin_programming, finish_program_vcom},
    [STAGE_PROGRAM_WAVEFORMS] = {"programming the waveforms", begin_programming, finish_program_waveforms},
    [STAGE_PROGRAM_SELECTION] = {"programming the OTP selection", begin_programming, finish_program_selection},
};

const char *sequencer_stage_name(const Controller *chip)
{
    return stages[chip->sequencer.stage].name;
}

static void become_idle(Controller *chip, Time now)
{
    Sequencer *sequencer = &chip->sequencer;
    if (sequencer->is_busy) {
        chip->tally.last_busy = now - sequencer->busy_since;
        chip->tally.total_busy += chip->tally.last_busy;
        if (chip->panel->listens.log && is_master(chip) && chip->tally.last_busy > 0) {
            registers_log_if_complete(&chip->registers);
            panel_log(chip->panel, now, "BUSY", "falls after %s", time_text(chip->tally.last_busy).text);
        }
    }
    sequencer->is_busy = false;
    sequencer->remaining = sequencer->queued = 0;
    timer_set(sequencer->timer, TIME_NEVER);
}

static void finish_stage(Controller *chip, Time now)
{
    if (stages[chip->sequencer.stage].finish) {
        stages[chip->sequencer.stage].finish(chip, now);
    }
}

static void begin_next_stage(Controller *chip, Time now)
{
    Sequencer *sequencer = &chip->sequencer;
    while (sequencer->remaining || sequencer->queued) {
        if (!sequencer->remaining) {
            sequencer->remaining = sequencer->queued;
            sequencer->queued = 0;
        }
        sequencer->stage = (Stage)__builtin_ctz(sequencer->remaining);
        sequencer->remaining &= sequencer->remaining - 1;
        Time length = stages[sequencer->stage].begin(chip, now);
        if (length > 0) {
            timer_set(sequencer->timer, now + length);
            return;
        }
        if (length != SKIPPED) {
            finish_stage(chip, now);
        }
    }
    become_idle(chip, now);
}

static void on_stage_over(void *context, Time now)
{
    finish_stage(context, now);
    begin_next_stage(context, now);
}

static void request(Controller *chip, Time now, unsigned wanted)
{
    Sequencer *sequencer = &chip->sequencer;
    sequencer->queued |= wanted;
    if (!sequencer->is_busy) {
        sequencer->is_busy = true;
        sequencer->busy_since = now;
        begin_next_stage(chip, now);
    }
}

void sequencer_init(Controller *chip)
{
    chip->sequencer.timer = panel_add_timer(chip->panel, on_stage_over, chip);
}

void sequencer_activate(Controller *chip, Time now)
{
    unsigned selected = *epd_register(chip, EPD_UPDATE_STAGES);
    unsigned wanted = 0;
    for (Stage stage = STAGE_CLOCK_ON; stage <= STAGE_CLOCK_OFF; stage++) {
        wanted |= (selected >> (7 - stage) & 1) << stage;
    }
    request(chip, now, wanted);
}

void sequencer_run_command(Controller *chip, Time now, Stage stage)
{
    if (master_of(chip)->sequencer.clock_on) {
        request(chip, now, 1U << stage);
        return;
    }
    bool programs = stage >= STAGE_PROGRAM_VCOM;
    const FindingType *type = &common_findings[programs ? FINDING_NVM_NOT_PROGRAMMED : FINDING_COMMAND_IGNORED];
    panel_report(chip->panel, type, now, "%s (%02Xh) needs the clock, which is off (IL3829 %s)", stages[stage].name,
                 chip->registers.current.code, programs ? "10.2, 10.3" : "table 8-1");
    panel_advise(chip->panel, type, "first run 22h 80 and 20h, and wait until BUSY is low");
}

void sequencer_stop(Controller *chip, Time now, const char *cause)
{
    interrupt_playing(chip, now, cause);
    playing_end(chip, now);
    stop_clock(chip, now);
    become_idle(chip, now);
}

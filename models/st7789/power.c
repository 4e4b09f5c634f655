/* Power-on, the two resets, sleep, and the waits that they ask for. */
#include <string.h>

#include "models/st7789/state.h"
#include "sim/bus/decoders.h"
#include "sim/required_wait.h"
#include "sim/support/random.h"

#define RESET_SPIKE (5 * TIME_US)
#define RESET_PULSE (10 * TIME_US)
#define SHORT_WAIT (5 * TIME_MS)
#define LONG_WAIT (120 * TIME_MS)

static void reset(St7789 *chip, Time now, unsigned kept_flags)
{
    registers_reset(&chip->registers, kept_flags);
    st7789_nvm_load(chip);
    scan_stop(&chip->scan, now);
    chip->modes = (Modes){0};
    chip->is_cold = true;
    chip->woke_at = TIME_LONG_AGO;
    chip->first_pixel = TIME_NEVER;
    chip->takes_pixels = false;
    chip->has_reply = false;
    chip->write.is_begun = false;
    chip->read.is_begun = false;
    st7789_on_brightness(chip, now);
}

static void fill_with_noise(Scan *scan)
{
    enum { SEED = 0x7789, SPARE = 4096 };
    /* Each row is a stretch of one pool, which is far quicker than a number for every cell. */
    Cell pool[SPARE + RAM_COLUMNS];
    Random random = {SEED};
    for (size_t i = 0; i < COUNT_OF(pool); i++) {
        pool[i] = ((Cell)random_next(&random) & CELL_COLOUR_BITS) | CELL_UNWRITTEN;
    }
    for (size_t y = 0; y < RAM_ROWS; y++) {
        memcpy(scan->rows[y].cells, pool + random_below(&random, SPARE), RAM_COLUMNS * sizeof(Cell));
    }
}

static void start_running(St7789 *chip)
{
    chip->registers.values[COLMOD][0] = 0x55;
    chip->modes = (Modes){
        .is_awake = true, .is_on = true, .is_inverted = chip->needs_inversion, .has_woken = true, .has_been_on = true};
    chip->is_cold = false;
    st7789_on_brightness(chip, 0);
    scan_assume_steady(&chip->scan);
}

void st7789_power_on(void *context, Pins levels, bool running)
{
    St7789 *chip = context;
    if (chip->panel->traces_pixels) {
        /* Without the memory for this, the debugger only lacks the writers' names. */
        chip->writer.authors = panel_alloc(chip->panel, RAM_ROWS * sizeof *chip->writer.authors);
        chip->port.writer.authors = chip->writer.authors;
    }
    chip->inputs = levels;
    chip->is_in_reset = !(levels & PIN_RST);
    chip->reset_fell = running ? TIME_LONG_AGO : 0;
    chip->last_reset.at = TIME_LONG_AGO;
    chip->last_upheaval.at = TIME_LONG_AGO;
    fill_with_noise(&chip->scan);
    st7789_optics_backlight_pin(chip->optics, 0, levels & PIN_BL);
    reset(chip, 0, 0);
    if (running && !chip->is_in_reset) {
        start_running(chip);
    }
}

void st7789_reset_takes_hold(void *context, Time now)
{
    St7789 *chip = context;
    chip->is_in_reset = true;
    st7789_judge_write(chip, true);
    bus_restart(&chip->panel->ports[BUS_COMMAND]);
    reset(chip, now, 0);
}

void st7789_reset_pin(St7789 *chip, Time now, bool is_high)
{
    if (!is_high) {
        chip->reset_fell = now;
        timer_set(chip->reset_timer, now + RESET_SPIKE);
        return;
    }
    const Time width = now - chip->reset_fell;
    timer_set(chip->reset_timer, TIME_NEVER);
    if (!chip->is_in_reset && !panel_proves_shorter(chip->panel, width, RESET_SPIKE)) {
        st7789_reset_takes_hold(chip, now);
    }
    if (!panel_proves_shorter(chip->panel, width, RESET_PULSE)) {
        chip->short_pulses.count = 0;
    } else if (chip->short_pulses.count++ == 0) {
        chip->short_pulses = (ShortPulses){1, now, width, chip->is_in_reset};
    }
    if (chip->is_in_reset) {
        chip->is_in_reset = false;
        chip->last_reset = chip->last_upheaval = (Milestone){now, "reset", "7.4.5"};
        registers_end(&chip->registers);
        bus_restart(&chip->panel->ports[BUS_COMMAND]);
    }
}

void st7789_report_short_pulses(St7789 *chip)
{
    const ShortPulses *pulses = &chip->short_pulses;
    const FindingType *type = &common_findings[FINDING_RESET_TOO_SHORT];
    if (pulses->count == 0) {
        return;
    }
    panel_report(chip->panel, type, pulses->ended, "reset was low for %s; ST7789V2 7.4.5 asks for 10 us, and %s",
                 time_text(pulses->width).text,
                 pulses->did_reset ? "does not promise that a shorter pulse resets the chip"
                                   : "the chip ignores a pulse under 5 us");
    panel_advise(chip->panel, type, "hold reset low for at least 10 us");
    panel_repeat_finding(chip->panel, type, pulses->ended, pulses->count - 1);
}

void st7789_on_swreset(void *context, Time now)
{
    St7789 *chip = context;
    st7789_judge_write(chip, true);
    reset(chip, now, COMMAND_SURVIVES_SWRESET);
    chip->last_reset = chip->last_upheaval = (Milestone){now, "SWRESET", "9.1.2"};
    if (st7789_bytes(chip, MADCTL)[0] & MADCTL_MV) {
        memcpy(chip->registers.values[CASET], chip->registers.row_of[RASET]->reset, 4);
        memcpy(chip->registers.values[RASET], chip->registers.row_of[CASET]->reset, 4);
    }
}

void st7789_on_slpin(void *context, Time now)
{
    St7789 *chip = context;
    if (!chip->modes.is_awake) {
        return;
    }
    chip->modes.is_awake = false;
    chip->last_upheaval = (Milestone){now, "SLPIN", "9.1.11"};
    scan_stop(&chip->scan, now);
    st7789_on_brightness(chip, now);
}

void st7789_on_slpout(void *context, Time now)
{
    St7789 *chip = context;
    if (chip->modes.is_awake) {
        return;
    }
    chip->modes.is_awake = true;
    chip->modes.has_woken = true;
    chip->woke_at = now;
    chip->last_upheaval = (Milestone){now, "SLPOUT", "9.1.12"};
    st7789_on_brightness(chip, now);
    scan_begin_frame(&chip->scan, now);
}

static bool check_wait(St7789 *chip, Time now, const Register *row, const Milestone *event, Time wait)
{
    WaitEnding command = {&common_findings[FINDING_COMMAND_TOO_SOON], "ST7789V2", row->name, "came",
                          wait == LONG_WAIT ? row->name : "the next command"};
    return panel_check_wait(chip->panel, now, &(RequiredWait){event->at, wait, event->name, event->section}, &command);
}

void st7789_check_waits(St7789 *chip, Time now, const Register *row)
{
    if (UNLIKELY(chip->short_pulses.count) && row->code != NOP) {
        st7789_report_short_pulses(chip);
        chip->short_pulses.count = 0;
    }
    if (LIKELY(now - chip->last_upheaval.at >= LONG_WAIT) || row->code == NOP) {
        return;
    }
    bool is_in_time = true;
    if (row->code == SLPOUT && !chip->modes.is_awake) {
        is_in_time = check_wait(chip, now, row, &chip->last_reset, LONG_WAIT);
    } else if (row->code == SLPIN && chip->modes.is_awake) {
        is_in_time = check_wait(chip, now, row, &(Milestone){chip->woke_at, "SLPOUT", row->section}, LONG_WAIT);
    }
    if (is_in_time) {
        check_wait(chip, now, row, &chip->last_upheaval, SHORT_WAIT);
    }
}

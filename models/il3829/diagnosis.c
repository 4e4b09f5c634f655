#include "models/il3829/diagnosis.h"

#include <inttypes.h>
#include <math.h>

#include "models/il3829/playing.h"
#include "models/il3829/settings.h"
#include "sim/common_findings.h"

/* The share of its contrast that a pixel must lose to count as a ghost. */
#define VISIBLE_GHOST 0.33F

/* Some pixels of the glass, and the first of them as a RAM position. */
typedef struct {
    int count, source, row;
} PixelCount;

static void count_pixels(PixelCount *pixels, int count, int source, int row)
{
    if (pixels->count == 0) {
        *pixels = (PixelCount){0, source, row};
    }
    pixels->count += count;
}

static bool check_supplies(const Controller *chip, Time now)
{
    const Sequencer *supplies = &master_of(chip)->sequencer;
    if (!supplies->pump_on) {
        panel_report(chip->panel, &epaper_findings[FINDING_UPDATE_WITHOUT_PUMP], now,
                     "an update ran with 22h = %02Xh while the %s off; IL3829 10.1 turns the booster on first",
                     *epd_register(chip, EPD_UPDATE_STAGES),
                     supplies->clock_on ? "charge pump was" : "clock and the charge pump were");
    }
    if (!chip->has_lut) {
        panel_report(chip->panel, &epaper_findings[FINDING_UPDATE_WITHOUT_LUT], now,
                     "an update ran with an empty LUT; %s (IL3829 7.8)",
                     chip->otp_waveform >= 0 ? "the waveform that it loaded from OTP is blank"
                                             : "none was written or loaded since the last reset");
    }
    return chip->playing.is_active;
}

static void check_waveform(const Controller *chip, Time now)
{
    const uint8_t *lut = epd_register(chip, EPD_WRITE_LUT);
    char imbalance[120];
    if (waveform_describe_imbalance(lut, imbalance, sizeof imbalance)) {
        panel_report(chip->panel, &epaper_findings[FINDING_DC_IMBALANCE], now,
                     "%s; a balanced one leaves none (LUT layout: IL3829 7.8)", imbalance);
    }
    int phase = waveform_invalid_phase(lut);
    if (phase >= 0) {
        panel_report(chip->panel, &common_findings[FINDING_INVALID_PARAMETER], now,
                     "phase %d of the LUT is %02Xh, which has the level 11; IL3829 7.7 allows 00, 01 and 10", phase,
                     lut[phase]);
    }
    if (fabs(epd_conditions(chip).vcom_error_volts) > MAX(chip->module->ink.threshold_volts, 0.5)) {
        panel_report(chip->panel, &epaper_findings[FINDING_VCOM_MISMATCH], now,
                     "VCOM is %.2f V and the panel file's glass needs %.2f V (2Ch = %02Xh), so the picture may drift "
                     "(IL3829 7.6)",
                     epd_vcom_volts(chip) + 0.0, VCOM_VOLTS_PER_STEP * chip->module->ideal_vcom,
                     chip->module->ideal_vcom);
    }
}

static void check_scan(const Controller *chip, Time now)
{
    const Module *module = chip->module;
    int missed = 0;
    for (int gate = module->first_gate; gate < module->end_gate; gate++) {
        missed += chip->playing.scan.row_of_gate[gate] == NOT_SCANNED;
    }
    if (missed > 0) {
        panel_report(chip->panel, &epaper_findings[FINDING_ROWS_NOT_SCANNED], now,
                     "%d of the glass's %d rows were not scanned, with %d lines from start position %d, TB = %d and "
                     "07h = %02Xh (IL3829 9.1, 9.2)",
                     missed, module->end_gate - module->first_gate, epd_gate_lines(chip),
                     nine_bits(epd_register(chip, EPD_GATE_START)), epd_register(chip, EPD_DRIVER_OUTPUT)[2] & 1,
                     *epd_register(chip, EPD_DISPLAY_CONTROL));
    }
}

/* The bits of a RAM byte that have glass in front of them. */
static unsigned visible_bits(const Controller *chip, int x)
{
    return 0xFFU >> MAX(chip->first_source - 8 * x, 0) & 0xFFU << MAX(8 * x + 8 - chip->end_source, 0);
}

static void check_banks(Controller *chip, Time now)
{
    const Bank *new_bank = banks_new(&chip->ram);
    const Bank *old_bank = banks_old(&chip->ram);
    PixelCount stale = {0};
    chip->unwritten_pixels_shown = 0;
    for (int gate = chip->module->first_gate; gate < chip->module->end_gate; gate++) {
        int row = chip->playing.scan.row_of_gate[gate];
        for (int x = chip->first_source / 8; row != NOT_SCANNED && 8 * x < chip->end_source; x++) {
            ByteAge age = new_bank->ages[row][x];
            if (age == BYTE_FRESH || (age == BYTE_ASSUMED && chip->began_mid_stream)) {
                continue;
            }
            unsigned visible = visible_bits(chip, x);
            if (age == BYTE_UNWRITTEN) {
                chip->unwritten_pixels_shown += __builtin_popcount(visible);
            }
            if (old_bank->ages[row][x] != BYTE_UNWRITTEN) {
                unsigned changed = (new_bank->bytes[row][x] ^ old_bank->bytes[row][x]) & visible;
                count_pixels(&stale, __builtin_popcount(changed), 8 * x, row);
            }
        }
    }
    if (stale.count > 0) {
        panel_report(chip->panel, &epaper_findings[FINDING_STALE_BANK], now,
                     "update %" PRIu64 " changes %d pixels that were not written since the update before, from X "
                     "address %d, row %d on; they come from the other of the two banks (IL3829 7.2)",
                     chip->tally.updates + 1, stale.count, stale.source / 8, stale.row);
    }
}

void diagnose_update_start(Controller *chip, Time now)
{
    if (!check_supplies(chip, now)) {
        return;
    }
    check_waveform(chip, now);
    check_scan(chip, now);
    if (chip->playing.shows_ram) {
        check_banks(chip, now);
    }
}

static void report_unswitched(const Controller *chip, Time now, const PixelCount *wrong)
{
    const FindingType *type = &epaper_findings[FINDING_INK_NOT_SWITCHED];
    Transition transition = playing_transition(chip, wrong->source, wrong->row);
    panel_report(chip->panel, type, now,
                 "after update %" PRIu64 ", %d pixels are probably not the colour in RAM; the first, at source %d of "
                 "row %d, was driven as %s at %.0f C",
                 chip->tally.updates, wrong->count, wrong->source, wrong->row, transition_name(transition),
                 chip->module->celsius);
    if (transition == BLACK_TO_BLACK || transition == WHITE_TO_WHITE) {
        panel_advise(chip->panel, type,
                     "a partial LUT needs the old bank to match the glass; after power-on or deep sleep, start with a "
                     "full refresh");
    }
}

void diagnose_update_result(Controller *chip, Time now)
{
    const Module *module = chip->module;
    float ghost_residue = VISIBLE_GHOST / MAX(module->ink.ghost_depth, 0.01F);
    PixelCount wrong = {0};
    int ghosts = 0;
    for (int gate = module->first_gate; gate < module->end_gate; gate++) {
        int row = chip->playing.scan.row_of_gate[gate];
        const InkCell *cells = cells_of_gate(chip, gate);
        for (int source = chip->first_source; row != NOT_SCANNED && source < chip->end_source; source++) {
            ghosts += cells[source].residue > ghost_residue;
            if (ink_is_white(&cells[source]) != bank_bit(banks_new(&chip->ram), source, row)) {
                count_pixels(&wrong, 1, source, row);
            }
        }
    }
    if (wrong.count > 0 && chip->playing.shows_ram) {
        report_unswitched(chip, now, &wrong);
    }
    if (ghosts > 0) {
        panel_report(chip->panel, &epaper_findings[FINDING_GHOST_BUILD_UP], now,
                     "after %" PRIu64 " updates with no full refresh, %d pixels have probably lost a third of their "
                     "contrast",
                     chip->tally.updates_since_full, ghosts);
    }
}

void diagnose_run(const Controller *chip, Time now)
{
    if (chip->awaits_first_update && !chip->sequencer.is_busy) {
        panel_report(chip->panel, &epaper_findings[FINDING_NO_UPDATE], now,
                     "%" PRIu64 " bytes were written to RAM, but no 20h ran the pattern stage, bit 2 of 22h (IL3829 "
                     "10.1)",
                     chip->tally.ram_bytes);
    }
    if (chip->unwritten_pixels_shown > 0) {
        const FindingType *type = &common_findings[FINDING_UNWRITTEN_RAM_VISIBLE];
        panel_report(chip->panel, type, now,
                     "the last update drew %d pixels from RAM that was not written since power-on or deep sleep "
                     "(IL3829 7.2)",
                     chip->unwritten_pixels_shown);
        panel_advise(chip->panel, type, "fill both banks first: write the whole picture, update, and write it again");
    }
}

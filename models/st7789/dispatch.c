/* Commands and their data, as they come from a bus. */
#include <string.h>

#include "models/st7789/state.h"

static bool is_table_2_open(const St7789 *chip)
{
    static const uint8_t unlocked[] = {0x5A, 0x69, 0x02, 0x01};
    return chip->inputs & PIN_EXTC || memcmp(st7789_bytes(chip, CMD2EN), unlocked, sizeof unlocked) == 0;
}

static void report_missing_parameters(St7789 *chip, const Register *row, size_t count)
{
    const FindingType *type = &common_findings[FINDING_MISSING_PARAMETERS];
    panel_report(chip->panel, type, chip->registers.current.began,
                 "%s (%02X) got %zu of its %u parameter bytes, so the rest keep their old values (ST7789V2 8.5, %s)",
                 row->name, row->code, count, row->length, row->section);
    const bool is_wide = chip->lanes == LANES_16 || chip->lanes == LANES_18;
    if (is_wide && 2 * count == row->length) {
        panel_advise(chip->panel, type, "send each parameter byte as a word of its own, however wide the bus is");
    } else if (chip->is_serial && count == 0 && row->flags & COMMAND_TABLE_2) {
        panel_advise(chip->panel, type, "%s",
                     chip->has_reply
                         ? "clear SPIRD (E7 00) before writing table 2: while it is set, the chip answers"
                         : "send its parameters with D/C high; to read it instead, set SPIRD (E7 01) first");
    }
}

/* A command that is cut short keeps the parameters that came, and the old values of the rest (8.5). */
static void keep_partial_command(St7789 *chip, Time now)
{
    RegisterFile *file = &chip->registers;
    const Register *row = file->current.row;
    const size_t count = file->current.count;
    const uint8_t *mask = file->masks[row->code];
    uint8_t *values = file->values[row->code];
    bool lacks_a_field = false;
    for (size_t i = 0; i < row->length; i++) {
        if (i < count) {
            values[i] = (uint8_t)((values[i] & ~mask[i]) | (file->current.bytes[i] & mask[i]));
        } else {
            lacks_a_field |= mask[i] != 0;
        }
    }
    if (lacks_a_field) {
        report_missing_parameters(chip, row, count);
    }
    if (count && row->apply) {
        row->apply(chip, now);
    }
}

static void end_command(St7789 *chip, Time now)
{
    if (registers_expect_more(&chip->registers)) {
        keep_partial_command(chip, now);
    }
    chip->takes_pixels = false;
    chip->has_reply = false;
}

/* False if the command may run. */
static bool refuses(St7789 *chip, Time now, uint8_t code, const Register *row)
{
    const FindingType *ignored = &common_findings[FINDING_COMMAND_IGNORED];
    if (chip->is_in_reset) {
        registers_ignore(&chip->registers, now, code, "the chip is in reset");
        if (code != NOP) {
            panel_report(chip->panel, ignored, now, "%s (%02X) came while reset was low (ST7789V2 7.4.5)",
                         row ? row->name : "command", code);
            panel_advise(chip->panel, ignored, "release reset, then wait 5 ms before the first command");
        }
        return true;
    }
    if (row && row->flags & COMMAND_TABLE_2 && code != CMD2EN && !is_table_2_open(chip)) {
        registers_ignore(&chip->registers, now, code, "EXTC is low and table 2 is locked");
        panel_report(chip->panel, ignored, now,
                     "%s (%02X) is in command table 2, which is locked while EXTC is low (ST7789V2 9.2.25)", row->name,
                     code);
        panel_advise(chip->panel, ignored, "send CMD2EN (DF 5A 69 02 01) first, or tie EXTC high");
        return true;
    }
    return false;
}

static void take_command(void *context, Time now, uint8_t code)
{
    St7789 *chip = context;
    const Register *row = chip->registers.row_of[code];
    end_command(chip, now);
    chip->command_count++;
    if (refuses(chip, now, code, row)) {
        return;
    }
    if (!row) {
        registers_begin(&chip->registers, now, code);
        st7789_note_unknown_command(chip, now, code);
        panel_report(chip->panel, &common_findings[FINDING_UNKNOWN_COMMAND], now,
                     "%02X is not a command of this chip, which ignores it (ST7789V2 9.1, 9.2)", code);
        return;
    }
    st7789_check_waits(chip, now, row);
    st7789_optics_expect_change(chip->optics, now);
    registers_begin(&chip->registers, now, code);
    if (row->flags & COMMAND_ACTS_AT_ONCE) {
        row->apply(chip, now);
    }
}

static void take_data(void *context, const Burst *burst)
{
    St7789 *chip = context;
    RegisterFile *file = &chip->registers;
    if (chip->takes_pixels) {
        st7789_take_pixels(chip, burst);
        return;
    }
    if (file->current.row && file->current.row->flags & REGISTER_STREAM) {
        st7789_drop_pixels(chip, burst);
        return;
    }
    const Burst words = *burst;
    for (size_t i = 0; i < words.count; i++) {
        const uint32_t word = words.word_bytes == 1 ? words.words[i] : burst_word(&words, i) >> chip->byte_shift;
        registers_parameter(file, burst_time(&words, i), (uint8_t)word);
    }
}

const CommandTarget st7789_target = {
    .command = take_command,
    .data = take_data,
    .reply = st7789_reply,
    .peek = st7789_peek,
    .advance = st7789_advance,
    .encode = st7789_encode,
    .widen = st7789_widen,
    .narrow = st7789_narrow,
};

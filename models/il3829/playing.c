#include "models/il3829/playing.h"

#include <string.h>

#include "models/il3829/settings.h"

enum { OPTION_BYPASS_OLD = 0x80, OPTION_BYPASS_VALUE = 0x10, OPTION_INITIAL_TRANSITION = 0x03 };
enum { BORDER_FOLLOWS_INITIAL = 0x80, BORDER_IS_FIXED = 0x40, BORDER_FLOATING = 3 };
enum { OLD_BIT = 2, NEW_BIT = 1 };

static void choose_transitions(Playing *playing, Stage stage, unsigned options)
{
    if (stage == STAGE_INITIAL) {
        playing->transition_mask = 0;
        playing->forced_transition = options & OPTION_INITIAL_TRANSITION;
    } else if (options & OPTION_BYPASS_OLD) {
        playing->transition_mask = NEW_BIT;
        playing->forced_transition = options & OPTION_BYPASS_VALUE ? OLD_BIT : 0;
    } else {
        playing->transition_mask = OLD_BIT | NEW_BIT;
        playing->forced_transition = 0;
    }
}

static InkDrive border_drive(const Playing *playing, Stage stage, unsigned control, const DriveConditions *conditions)
{
    if (stage == STAGE_INITIAL && (control & BORDER_FOLLOWS_INITIAL)) {
        return playing->pixels[playing->forced_transition];
    }
    if (!(control & BORDER_IS_FIXED)) {
        return playing->pixels[control & 3];
    }
    InkDrive drive = {.celsius = conditions->celsius};
    unsigned level = control >> 4 & 3;
    if (level != BORDER_FLOATING) {
        ink_drive_add(&drive, waveform_pixel_volts((SourceLevel)level, conditions), playing->length);
    }
    return drive;
}

Time playing_begin(Controller *chip, Time now, Stage stage)
{
    Playing *playing = &chip->playing;
    const uint8_t *lut = epd_register(chip, EPD_WRITE_LUT);
    DriveConditions conditions = epd_conditions(chip);
    playing->began = now;
    playing->line = epd_line_time(chip);
    playing->frame = conditions.frame;
    playing->length = waveform_frames(lut) * conditions.frame;
    playing->is_active = master_of(chip)->sequencer.pump_on && playing->length > 0;
    playing->shows_ram = playing->is_active && stage == STAGE_PATTERN && waveform_follows_ram(lut);
    epd_gate_scan(chip, &playing->scan);
    choose_transitions(playing, stage, *epd_register(chip, EPD_UPDATE_OPTIONS));
    for (Transition transition = 0; transition < TRANSITION_COUNT; transition++) {
        playing->pixels[transition] = waveform_drive(lut, transition, &conditions);
    }
    playing->border = border_drive(playing, stage, *epd_register(chip, EPD_BORDER), &conditions);
    memset(playing->played, 0, sizeof playing->played);
    return playing->length;
}

Transition playing_transition(const Controller *chip, int source, int row)
{
    unsigned bits =
        bank_bit(banks_old(&chip->ram), source, row) * OLD_BIT | bank_bit(banks_new(&chip->ram), source, row);
    return (Transition)((bits & chip->playing.transition_mask) | chip->playing.forced_transition);
}

/* A row lags by its place in the scan. It holds its last voltage for a whole frame, so all rows end with the same. */
static Time time_played(const Playing *playing, Time now, int gate)
{
    Time elapsed = now - playing->began;
    return elapsed >= playing->length ? playing->length
                                      : MAX(elapsed - playing->scan.line_of_gate[gate] * playing->line, 0);
}

/* The effects of one stretch of the stage, by a pixel's two RAM bits. Zeroed, it holds none. */
typedef struct {
    bool is_known;
    Time from, to;
    InkEffect of_bits[TRANSITION_COUNT];
} Stretch;

static void work_out(Stretch *stretch, const Controller *chip, Time from, Time to)
{
    const Playing *playing = &chip->playing;
    *stretch = (Stretch){.is_known = true, .from = from, .to = to};
    for (unsigned bits = 0; bits < TRANSITION_COUNT; bits++) {
        const InkDrive *drive = &playing->pixels[(bits & playing->transition_mask) | playing->forced_transition];
        stretch->of_bits[bits] = ink_effect(&chip->module->ink, drive, from, to);
    }
}

/* Brings the eight cells of one RAM byte up to `to`. */
static void play_byte(const Controller *chip, Stretch *stretch, int x, int row, Time to, InkCell *cells)
{
    Time from = chip->playing.played[row][x];
    if (!stretch->is_known || stretch->from != from || stretch->to != to) {
        work_out(stretch, chip, from, to);
    }
    unsigned old_bits = banks_old(&chip->ram)->bytes[row][x] * OLD_BIT;
    unsigned new_bits = banks_new(&chip->ram)->bytes[row][x];
    for (int i = 0; i < 8; i++) {
        ink_apply(&cells[8 * x + i], &stretch->of_bits[(old_bits >> (7 - i) & OLD_BIT) | (new_bits >> (7 - i) & 1)]);
    }
}

static void play_gate(const Controller *chip, Stretch *stretch, Time now, int gate, InkCell *cells)
{
    int row = chip->playing.scan.row_of_gate[gate];
    if (row == NOT_SCANNED) {
        return;
    }
    Time to = time_played(&chip->playing, now, gate);
    for (int x = chip->first_source / 8; 8 * x < chip->end_source; x++) {
        play_byte(chip, stretch, x, row, to, cells);
    }
}

void playing_end(Controller *chip, Time now)
{
    if (!chip->playing.is_active) {
        return;
    }
    Stretch stretch = {0};
    for (int gate = chip->module->first_gate; gate < chip->module->end_gate; gate++) {
        play_gate(chip, &stretch, now, gate, cells_of_gate(chip, gate));
    }
    chip->border = playing_look_at_border(chip, now);
    chip->playing.is_active = false;
}

void playing_before_write(Controller *chip, Time now)
{
    int x = chip->ram.x.at;
    int row = chip->ram.y.at;
    int gate = chip->playing.scan.gate_of_row[row];
    if (gate < chip->module->first_gate || gate >= chip->module->end_gate) {
        return;
    }
    Stretch stretch = {0};
    Time to = time_played(&chip->playing, now, gate);
    play_byte(chip, &stretch, x, row, to, cells_of_gate(chip, gate));
    chip->playing.played[row][x] = to;
}

const InkCell *playing_look(const Controller *chip, Time now, int gate, InkCell room[EPD_SOURCES])
{
    if (!chip->playing.is_active) {
        return cells_of_gate(chip, gate);
    }
    Stretch stretch = {0};
    memcpy(room, cells_of_gate(chip, gate), EPD_SOURCES * sizeof *room);
    play_gate(chip, &stretch, now, gate, room);
    return room;
}

InkCell playing_look_at_border(const Controller *chip, Time now)
{
    InkCell cell = chip->border;
    if (chip->playing.is_active) {
        InkEffect effect = ink_effect(&chip->module->ink, &chip->playing.border, 0, now - chip->playing.began);
        ink_apply(&cell, &effect);
    }
    return cell;
}

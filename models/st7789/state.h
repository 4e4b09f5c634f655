/* The ST7789V2's state, and what the parts of its model give each other. */
#ifndef MODELS_ST7789_STATE_H
#define MODELS_ST7789_STATE_H

#include "models/st7789/findings.h"
#include "models/st7789/opcodes.h"
#include "models/st7789/optics.h"
#include "models/st7789/writer.h"
#include "sim/bus/command_target.h"
#include "sim/bus/video.h"
#include "sim/common_findings.h"
#include "sim/support/units.h"

#define PIN_EXTC PIN_OF_CHIP(0)
#define PIN_VPP PIN_OF_CHIP(1)
#define PIN_LED_PWM PIN_OF_CHIP(2)
#define PIN_LED_EN PIN_OF_CHIP(3)

/* Flags of the command table. */
enum {
    COMMAND_TABLE_2 = REGISTER_CHIP_FLAG,
    COMMAND_SURVIVES_SWRESET = REGISTER_CHIP_FLAG << 1,
    COMMAND_ACTS_AT_ONCE = REGISTER_CHIP_FLAG << 2 /* before its parameter too */
};

enum { NVM_SIZE = 256 };

/* What the commands without parameters switch. Any reset clears it. */
typedef struct {
    bool is_awake, is_on, is_inverted, is_idle, is_partial, is_scrolling, has_te;
    bool has_woken, has_been_on;
} Modes;

/* A RAMWR and the WRMEMCs that continue it. */
typedef struct {
    bool is_begun;
    Time began;
    uint64_t words;
} MemoryWrite;

typedef struct {
    Counter counter;
    bool is_begun;
    const Coding *coding;
    unsigned word; /* within the coding's group */
} MemoryRead;

/* The bounds of the windows drawn since the orientation last changed, but for those larger than the glass. */
typedef struct {
    Area bounds;
    Orientation orientation;
    Time since;
} Drawing;

/* The codes that arrived and are no commands of this chip. */
typedef struct {
    bool has_come[UINT8_MAX + 1];
    Time first; /* 0 until one has */
} UnknownCommands;

/* An event that later commands must keep their distance from. */
typedef struct {
    Time at;
    const char *name, *section;
} Milestone;

/* Reset pulses that were too short. Setting a GPIO up often makes one, which is harmless if a proper one follows, so
 * they are reported only when a command or the end of the run comes first. */
typedef struct {
    uint64_t count;
    Time ended, width; /* of the first */
    bool did_reset;
} ShortPulses;

typedef struct {
    panelsim *panel;
    St7789Optics *optics;
    Pins inputs;

    /* Fixed by the straps and the panel file. */
    Lanes lanes;
    unsigned byte_shift; /* of a parameter within a bus word */
    bool is_serial, has_second_lane, has_12_bit_pixels;
    bool needs_inversion; /* the glass is normally black */
    unsigned ram_read_dummy_clocks;

    Modes modes;
    uint8_t gamma_curve; /* GAMSET's last valid value */
    unsigned depth;      /* COLMOD's last valid value, in bits */
    Orientation orientation;

    Timer *reset_timer;
    Time reset_fell;
    ShortPulses short_pulses;
    bool is_in_reset;
    bool is_cold; /* false while the memory may hold a picture from before the run */
    Milestone last_reset, last_upheaval;
    Time woke_at;
    Time look_changed; /* by DISPON, DISPOFF or a change of colours */

    bool takes_pixels; /* the current command is a memory write that has effect */
    bool has_reply;
    unsigned reply_index;
    MemoryWrite write;
    MemoryRead read;
    Drawing drawing;
    UnknownCommands unknown;

    struct {
        Writer writer;
        VideoLimits limits; /* with the typical mode cut to the window */
        bool is_enabled;
        Time paces_since; /* when RAMCTRL handed the scan to the host, until its first VSYNC */
        uint64_t lines, unheard_frames;
    } port;

    uint64_t command_count, write_count;
    Time first_pixel; /* since the last reset, or TIME_NEVER */
    uint8_t nvm[NVM_SIZE];
    Writer writer;
    Scan scan;
    RegisterFile registers;
} St7789;

static inline const uint8_t *st7789_bytes(const St7789 *chip, uint8_t code)
{
    return chip->registers.values[code];
}

/* The 16-bit parameter with this index. */
static inline int st7789_word(const St7789 *chip, uint8_t code, size_t index)
{
    const uint8_t *bytes = st7789_bytes(chip, code) + 2 * index;
    return bytes[0] << 8 | bytes[1];
}

/* LCMCTRL's bits that differ from their defaults. */
static inline unsigned st7789_flips(const St7789 *chip)
{
    return st7789_bytes(chip, LCMCTRL)[0] ^ LCM_DEFAULT;
}

static inline unsigned st7789_epf(const St7789 *chip)
{
    return st7789_bytes(chip, RAMCTRL)[1] >> 4 & 3;
}

/* Memory that was never written holds noise. In a run that began mid-stream it is unknown, and counts as black. */
static inline uint32_t st7789_stored_colour(const St7789 *chip, Cell cell)
{
    return cell & CELL_UNWRITTEN && !chip->is_cold ? 0 : cell_colour(cell);
}

typedef void CommandHandler(void *context, Time now);

/* commands.c */
extern const RegisterTable st7789_commands;

/* interfaces.c */
extern const BusSpec st7789_buses[];
extern const PinSpec st7789_pins[];
extern const PinAlias st7789_aliases[];
/* Notes what the chosen bus means for the chip, and adds the RGB port where it belongs. False when out of memory. */
bool st7789_adopt_bus(St7789 *chip);

/* dispatch.c */
extern const CommandTarget st7789_target;

/* power.c */
void st7789_power_on(void *context, Pins levels, bool running);
void st7789_reset_pin(St7789 *chip, Time now, bool is_high);
TimerHandler st7789_reset_takes_hold;
CommandHandler st7789_on_swreset, st7789_on_slpin, st7789_on_slpout;
void st7789_report_short_pulses(St7789 *chip);
void st7789_check_waits(St7789 *chip, Time now, const Register *row);

/* settings.c */
CommandHandler st7789_on_mode, st7789_on_setting, st7789_on_address;
/* Works out all that follows from the registers and the modes, the backlight included. */
CommandHandler st7789_on_brightness;

/* restrictions.c */
void st7789_check_parameters(St7789 *chip, Time now, const Register *row);
void st7789_check_window(St7789 *chip, Time now, const Area *window);

/* memory.c */
Area st7789_window(const St7789 *chip);
/* With RAMCTRL's packing and byte order. */
const Coding *st7789_coding(const St7789 *chip, Lanes lanes, unsigned depth);
CommandHandler st7789_on_ramwr, st7789_on_wrmemc;
void st7789_take_pixels(St7789 *chip, const Burst *burst);
/* Data after a memory command that takes none. */
void st7789_drop_pixels(St7789 *chip, const Burst *burst);
size_t st7789_encode(const void *context, const Picture *picture, uint8_t *bytes);
bool st7789_widen(const void *context, const uint8_t *bytes, size_t count, bool is_last, Widened *widened);

/* reads.c */
void st7789_refresh_status(St7789 *chip);
CommandHandler st7789_on_ramrd;
bool st7789_reply(void *context, Time now, Reply *reply);
uint32_t st7789_peek(void *context, Time now);
void st7789_advance(void *context, Time now);
size_t st7789_narrow(const void *context, const uint32_t *words, size_t count, uint8_t *bytes);

/* rgb_port.c */
extern const BusSpec st7789_rgb_port;
void st7789_configure_port(St7789 *chip);
void st7789_vsync_pin(St7789 *chip, Time now, bool is_high);

/* tear_signal.c */
bool st7789_te_level(const St7789 *chip, Time now);
Time st7789_next_te_change(const St7789 *chip, Time now);

/* nvm.c */
void st7789_nvm_fill(St7789 *chip);
void st7789_nvm_load(St7789 *chip);
CommandHandler st7789_on_promact;

/* views.c */
TftRowSource st7789_glass_row;
void st7789_render(void *context, Time now, panelsim_view view, Picture *picture);
void st7789_explain_pixel(void *context, Time now, int x, int y, PixelStory *story);

/* review.c and guesses.c */
void st7789_review(void *context, Time now);
/* The glass, in the host's addresses. */
Area st7789_glass_area(const St7789 *chip, Orientation orientation);
void st7789_note_window(St7789 *chip, Time now);
/* About the write so far. One that `is_over` cannot have been cut short by the end of the input. */
void st7789_judge_write(St7789 *chip, bool is_over);
void st7789_guess_offset(St7789 *chip);
void st7789_guess_byte_order(St7789 *chip, Time now);

/* foreign.c */
void st7789_note_unknown_command(St7789 *chip, Time now, uint8_t code);
void st7789_guess_foreign_traffic(St7789 *chip);

#endif

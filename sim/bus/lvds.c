/* The LVDS port: four lanes of seven bit slots a clock.
 *
 *   slot    0 1 2 3 4 5 6
 *   clock   1 1 0 0 0 1 1
 *
 * The three low slots of the clock give both the word's place and the length of a slot, so each word stands alone and a
 * pause loses none. A word is latched in the middle of its last slot, and read from the recent changes. */
#include "sim/bus/video_findings.h"
#include "sim/bus/video_raster.h"

enum {
    SLOTS = 7,
    LOW_SLOTS = 3,
    CLOCK_PATTERN = 0x63,
    PAIRS = 5,
    CLOCK_PAIR = 4,
    ALL_PAIRS = (1 << PAIRS) - 1,
    NEGATIVE_LEGS = 8, /* the first of their pins */
    HISTORY = 64,      /* changes; enough for a word whose ten legs all move at different times */
    FAULT_STREAK = 16,
};

/* Data lane n is at bit 8n, so that shifting in seven slots leaves each lane's bits in a byte, first slot on top. */
typedef uint32_t Lanes;
#define LANES_DATA 0x01010101U
#define LANES_CLOCK 0x80000000U

typedef struct {
    Raster raster;
    unsigned revision;
    Lanes lanes_of[ALL_PAIRS + 1]; /* for each state of the pairs */
    bool positive_legs_moved;      /* until they do, the negative legs are read */

    Lanes lanes;
    Time change_times[HISTORY];
    Lanes changed_lanes[HISTORY];
    unsigned newest;

    Time fell_at, rose_at;
    Time latch_at;      /* of the word in progress, or TIME_NEVER */
    Timer *latch_timer; /* for a word whose latch lies beyond the samples so far */
    unsigned misshapen_streak, in_phase_count;
} Lvds;

const PinSpec lvds_pins[] = {
    {"rx0", PIN(0)},
    {"rx1", PIN(1)},
    {"rx2", PIN(2)},
    {"rx3", PIN(3)},
    {"rxclk", PIN(4)},
    {"rx0_neg", PIN(8)},
    {"rx1_neg", PIN(9)},
    {"rx2_neg", PIN(10)},
    {"rx3_neg", PIN(11)},
    {"rxclk_neg", PIN(12)},
    {NULL},
};

const PinAlias lvds_aliases[] = {
    {"rx0", "rx0p rxin0 rxin0p tx0 tx0p"},
    {"rx1", "rx1p rxin1 rxin1p tx1 tx1p"},
    {"rx2", "rx2p rxin2 rxin2p tx2 tx2p"},
    {"rx3", "rx3p rxin3 rxin3p tx3 tx3p"},
    {"rxclk", "rxclkp dclkp clkp txclk txclkp"},
    {"rx0_neg", "rx0n rxin0n tx0n"},
    {"rx1_neg", "rx1n rxin1n tx1n"},
    {"rx2_neg", "rx2n rxin2n tx2n"},
    {"rx3_neg", "rx3n rxin3n tx3n"},
    {"rxclk_neg", "rxclkn dclkn clkn txclkn"},
    {NULL},
};

/* With SWAP high, lanes 0 to 3 and the clock arrive on these pairs, each with its legs exchanged (ST7262 6.1). */
static const uint8_t swapped_pair_of[PAIRS] = {3, 2, 1, CLOCK_PAIR, 0};

static Lanes lane_bit(int lane)
{
    return lane == CLOCK_PAIR ? LANES_CLOCK : 1U << 8 * lane;
}

static unsigned pairs_for(Lanes lanes, bool swapped)
{
    unsigned pairs = 0;
    for (int lane = 0; lane < PAIRS; lane++) {
        if (!(lanes & lane_bit(lane)) == swapped) {
            pairs |= 1U << (swapped ? swapped_pair_of[lane] : lane);
        }
    }
    return pairs;
}

static void map_lanes(Lvds *lvds)
{
    lvds->revision = lvds->raster.revision;
    for (unsigned state = 0; state <= ALL_PAIRS; state++) {
        Lanes lanes = 0;
        for (int lane = 0; lane < PAIRS; lane++) {
            lanes |= state >> lane & 1 ? lane_bit(lane) : 0;
        }
        lvds->lanes_of[pairs_for(lanes, lvds->raster.settings.lvds_swapped)] = lanes;
    }
}

/* ---- The bit maps (ST7262 7.4). JEIDA is VESA with each colour's bits turned by two places. ---- */

static uint32_t pixel_of(uint32_t slots, bool jeida)
{
    uint32_t six = (slots & 0x3F) << 16 | (slots >> 6 & 1) << 8 | (slots >> 8 & 0x1F) << 9 | (slots >> 13 & 3) |
                   (slots >> 16 & 0xF) << 2;
    uint32_t two = (slots >> 24 & 3) << 16 | (slots >> 26 & 3) << 8 | (slots >> 28 & 3);
    return jeida ? six << 2 | two : two << 6 | six;
}

_Static_assert(PIN_VSYNC == 2 * PIN_HSYNC && PIN_DE == 4 * PIN_HSYNC, "the pins are in the order of their slots");

static Pins framing_of(uint32_t slots)
{
    return (slots >> 20 & 7) * PIN_HSYNC;
}

static uint32_t slots_of(uint32_t pixel, Pins framing, bool jeida)
{
    uint32_t six = (jeida ? pixel >> 2 : pixel) & 0x3F3F3F;
    uint32_t two = (jeida ? pixel : pixel >> 6) & 0x030303;
    uint32_t controls = (uint32_t)((framing & PINS_VIDEO_FRAMING) / PIN_HSYNC);
    return six >> 16 | (six >> 8 & 1) << 6 | (six >> 9 & 0x1F) << 8 | (six & 3) << 13 | (six >> 2 & 0xF) << 16 |
           controls << 20 | (two >> 16) << 24 | (two >> 8 & 3) << 26 | (two & 3) << 28;
}

/* ---- Pins ---- */

/* Starts from the lanes as they stand in every slot, and undoes each change in the slots whose middle came before it.
 */
static uint32_t read_slots(const Lvds *lvds, Time last_strobe, Lanes lanes, unsigned newest)
{
    enum { FRACTION_BITS = 56, ALL_SLOTS = (1 << SLOTS) - 1 };
    Time slot = MAX((lvds->rose_at - lvds->fell_at) / LOW_SLOTS, 1);
    Time per_slot = (INT64_C(1) << FRACTION_BITS) / slot;
    uint32_t slots = (lanes & LANES_DATA) * ALL_SLOTS;
    for (unsigned change = newest; change != newest - HISTORY; change--) {
        Time age = last_strobe - lvds->change_times[change % HISTORY];
        if (age >= (SLOTS - 1) * slot) {
            break;
        }
        uint32_t earlier_slots = ALL_SLOTS & ~1U << (age * per_slot >> FRACTION_BITS);
        slots ^= lvds->changed_lanes[change % HISTORY] * earlier_slots;
    }
    return slots;
}

static inline void latch_word(Lvds *lvds, panelsim *panel, Lanes lanes, unsigned newest)
{
    Time now = lvds->latch_at;
    uint32_t slots = read_slots(lvds, now, lanes, newest);
    lvds->latch_at = TIME_NEVER;
    if (UNLIKELY(now >= panel->state.scheduler.next_due)) {
        panel_reach(panel, now);
    }
    if (lvds->raster.settings.sync != VIDEO_OFF) {
        raster_clock(&lvds->raster, now, framing_of(slots), pixel_of(slots, lvds->raster.settings.lvds_jeida));
    }
}

static void latch_is_due(void *context, Time now)
{
    Port *port = context;
    Lvds *lvds = port->state;
    if (now >= lvds->latch_at) {
        latch_word(lvds, port->panel, lvds->lanes, lvds->newest);
    }
}

static void power_on(Port *port, Pins levels)
{
    (void)levels;
    Lvds *lvds = port->state;
    raster_power_on(port);
    lvds->fell_at = lvds->rose_at = TIME_LONG_AGO;
    lvds->latch_at = TIME_NEVER;
    lvds->latch_timer = panel_add_timer(port->panel, latch_is_due, port);
}

static void check_shape(Lvds *lvds, panelsim *panel, Time now, Time low, Time period)
{
    /* In thirds of a slot, times the period. */
    Time excess = (low * SLOTS - period * LOW_SLOTS) * 3;
    if (LIKELY(MAX(excess, -excess) <= period + panel->resolution * 3 * (SLOTS + LOW_SLOTS))) {
        lvds->misshapen_streak = 0;
        return;
    }
    const FindingType *type = &video_findings[FINDING_LVDS_CLOCK_SHAPE];
    if (lvds->misshapen_streak < FAULT_STREAK) {
        lvds->misshapen_streak++;
    } else if (!panel_repeat_finding(panel, type, now, 1)) {
        panel_report(panel, type, now, "the LVDS clock is low for %.1f of its 7 slots; %s has 3",
                     (double)low * SLOTS / (double)period, lvds->raster.settings.limits->signal_section);
    }
}

static void clock_rises(Lvds *lvds, panelsim *panel, Time now)
{
    Time low = now - lvds->fell_at;
    Time period = now - lvds->rose_at;
    lvds->rose_at = now;
    if (low <= VIDEO_CLOCK_STOP) {
        lvds->latch_at = now + low / 2;
    }
    if (period <= VIDEO_CLOCK_STOP && low <= period) {
        check_shape(lvds, panel, now, low, period);
    }
}

static void watch_legs(Lvds *lvds, panelsim *panel, Time now, Pins changed, Pins levels)
{
    lvds->positive_legs_moved |= (changed & ALL_PAIRS) != 0;
    Pins in_phase = changed & changed >> NEGATIVE_LEGS & ~(levels ^ levels >> NEGATIVE_LEGS) & ALL_PAIRS;
    if (!in_phase) {
        return;
    }
    if (lvds->in_phase_count < FAULT_STREAK) {
        lvds->in_phase_count++;
        return;
    }
    panel_report(panel, &video_findings[FINDING_LVDS_LEGS_IN_PHASE], now, "both legs of %s move to the same level",
                 lvds_pins[__builtin_ctzll(in_phase)].name);
}

static void feed(Port *port, Pins before, const Sample *samples, size_t count)
{
    Lvds *lvds = port->state;
    panelsim *panel = port->panel;
    if (lvds->revision != lvds->raster.revision) {
        map_lanes(lvds);
    }
    timer_set(lvds->latch_timer, TIME_NEVER);
    unsigned newest = lvds->newest;
    Lanes lanes = lvds->lanes;
    for (const Sample *sample = samples; sample < samples + count; before = sample++->levels) {
        Time now = sample->time;
        video_prefetch(sample);
        if (now >= lvds->latch_at) {
            latch_word(lvds, panel, lanes, newest);
        }
        Pins pairs = sample->levels;
        Pins changed = (before ^ pairs) & PINS_LVDS;
        if (UNLIKELY((changed & changed >> NEGATIVE_LEGS & ~(pairs ^ pairs >> NEGATIVE_LEGS)) ||
                     !lvds->positive_legs_moved)) {
            if (!changed) {
                continue;
            }
            watch_legs(lvds, panel, now, changed, pairs);
            pairs = lvds->positive_legs_moved ? pairs : ~pairs >> NEGATIVE_LEGS;
        }
        Lanes moved = lanes ^ lvds->lanes_of[pairs & ALL_PAIRS];
        if (!moved) {
            continue;
        }
        lanes ^= moved;
        newest++;
        lvds->change_times[newest % HISTORY] = now;
        lvds->changed_lanes[newest % HISTORY] = moved & LANES_DATA;
        if (moved & lanes & LANES_CLOCK) {
            clock_rises(lvds, panel, now);
        } else if (moved & LANES_CLOCK) {
            lvds->fell_at = now;
            lvds->latch_at = TIME_NEVER;
        }
    }
    lvds->newest = newest;
    lvds->lanes = lanes;
    timer_set(lvds->latch_timer, lvds->latch_at);
}

/* ---- Words ---- */

static Pins slot_levels(const Lvds *lvds, uint32_t slots, int slot, Pins levels)
{
    int bit = SLOTS - 1 - slot;
    Lanes lanes = (slots >> bit & LANES_DATA) | (CLOCK_PATTERN >> bit & 1 ? LANES_CLOCK : 0);
    Pins pairs = pairs_for(lanes, lvds->raster.settings.lvds_swapped);
    return (levels & ~PINS_LVDS) | pairs | (pairs ^ ALL_PAIRS) << NEGATIVE_LEGS;
}

static uint32_t burst_slots(const Lvds *lvds, const Burst *burst, size_t index)
{
    return slots_of(video_burst_word(burst, index), burst->framing, lvds->raster.settings.lvds_jeida);
}

static Time rise_time(const Burst *burst, size_t index)
{
    return burst_time(burst, index) - burst->period / SLOTS * LOW_SLOTS / 2;
}

static size_t expand(const Port *port, const Burst *burst, size_t index, Pins levels, Sample *samples)
{
    const Lvds *lvds = port->state;
    uint32_t slots = burst_slots(lvds, burst, index);
    Time length = burst->period / SLOTS;
    Time start = rise_time(burst, index) - (2 + LOW_SLOTS) * length;
    for (int slot = 0; slot < SLOTS; slot++) {
        samples[slot] = (Sample){start + slot * length, slot_levels(lvds, slots, slot, levels)};
    }
    /* No pin moves at the latch, but the word must be delivered then. */
    samples[SLOTS] = (Sample){burst_time(burst, index), samples[SLOTS - 1].levels};
    return SLOTS + 1;
}

static bool take_burst(Port *port, const Burst *burst, Pins *levels)
{
    Lvds *lvds = port->state;
    bool is_locked = lvds->latch_at == TIME_NEVER && (lvds->lanes & LANES_CLOCK) && lvds->misshapen_streak == 0 &&
                     lvds->revision == lvds->raster.revision && lvds->raster.settings.sync != VIDEO_OFF;
    if (!is_locked || burst->period < TIME_NS || burst->period > VIDEO_CLOCK_STOP ||
        rise_time(burst, 0) - lvds->rose_at != burst->period) {
        return false;
    }
    size_t taken = raster_take_run(&lvds->raster, burst);
    if (taken == 0) {
        return false;
    }
    *levels = slot_levels(lvds, burst_slots(lvds, burst, taken - 1), SLOTS - 1, *levels);
    lvds->lanes = lvds->lanes_of[*levels & ALL_PAIRS];
    lvds->rose_at = rise_time(burst, taken - 1);
    if (taken < burst->count) {
        raster_play_as_pins(port, burst, taken, levels);
    }
    return true;
}

static void review(Port *port)
{
    const Lvds *lvds = port->state;
    const FindingType *type = &video_findings[FINDING_VIDEO_CLOCK_MISSING];
    raster_review(port);
    if (lvds->raster.clock == 0 && lvds->newest >= FAULT_STREAK) {
        panel_report(port->panel, type, lvds->change_times[lvds->newest % HISTORY],
                     "the LVDS data lanes changed %u times, but no clock came", lvds->newest);
        panel_advise(port->panel, type, "check the wire of rxclk, the SWAP pin and --map");
    }
}

const BusKind lvds_bus = {
    .state_size = sizeof(Lvds),
    .power_on = power_on,
    .feed = feed,
    .take_burst = take_burst,
    .expand = expand,
    .review = review,
    .findings = video_findings,
};

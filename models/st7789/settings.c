/* From the registers and the modes to what the scan, the address counter and the RGB port do. */
#include "models/st7789/state.h"

#define OSCILLATOR_PERIOD (100 * TIME_NS)

enum { LINE_CLOCKS = 250, LINE_CLOCKS_PER_STEP = 16, GATE_GROUP = 8, SEPARATE_PORCH_LINES = 4 };

static bool differs(unsigned bits, unsigned bit, unsigned flips, unsigned flip)
{
    return !(bits & bit) != !(flips & flip);
}

static Pace pace_of(const St7789 *chip)
{
    const unsigned mode = st7789_bytes(chip, RAMCTRL)[0] & RAMCTRL_DM;
    return mode == 1 ? PACE_DOTCLK : mode == 2 ? PACE_VSYNC : PACE_OSCILLATOR;
}

/* 9.2.3, 9.2.4 and 9.2.18. */
static void plan_timing(const St7789 *chip, ScanSetup *setup)
{
    const uint8_t *porches = st7789_bytes(chip, PORCTRL);
    const uint8_t *rates = st7789_bytes(chip, FRCTRL1);
    const bool is_special = chip->modes.is_idle || setup->is_partial;
    const size_t which = chip->modes.is_idle ? 0 : 1;
    const bool has_own_rate = is_special && rates[0] & FRCTRL1_FRSEN;
    const int steps = (has_own_rate ? rates[1 + which] : st7789_bytes(chip, FRCTRL2)[0]) & FRCTRL_RTN;
    setup->line_time = OSCILLATOR_PERIOD * (LINE_CLOCKS + LINE_CLOCKS_PER_STEP * steps) << (rates[0] & FRCTRL1_DIV);
    if (is_special && porches[2]) {
        setup->back_porch = SEPARATE_PORCH_LINES * MAX(porches[3 + which] >> 4, 1);
        setup->front_porch = SEPARATE_PORCH_LINES * MAX(porches[3 + which] & 0x0F, 1);
    } else {
        setup->back_porch = MAX(porches[0], 1);
        setup->front_porch = MAX(porches[1], 1);
    }
    setup->tear_line = st7789_word(chip, STE, 0);
}

static void plan_gates(const St7789 *chip, ScanSetup *setup)
{
    const uint8_t *gates = st7789_bytes(chip, GATECTRL);
    setup->line_count = MIN(GATE_GROUP * (gates[0] + 1), RAM_ROWS);
    setup->first_gate = GATE_GROUP * gates[1];
    setup->reverses_gates = differs(gates[2], GATE_GS, st7789_flips(chip), LCM_GS);
    setup->mirrors_all_gates = (gates[2] & GATE_TMG) != 0;
    setup->splits_gates = (gates[2] & GATE_SM) != 0;
    setup->is_bottom_up = (st7789_bytes(chip, MADCTL)[0] & MADCTL_ML) != 0;
}

static void plan_areas(const St7789 *chip, ScanSetup *setup)
{
    if (chip->modes.is_partial) {
        setup->is_partial = true;
        setup->partial_first = st7789_word(chip, PTLAR, 0);
        setup->partial_last = st7789_word(chip, PTLAR, 1);
        setup->border_look = LOOK_FLAT | (st7789_bytes(chip, PARCTRL)[0] & PARCTRL_NDL ? LOOK_INVERTED : 0);
    }
    const int top = st7789_word(chip, VSCRDEF, 0);
    const int rows = MIN(st7789_word(chip, VSCRDEF, 1), RAM_ROWS - top);
    if (chip->modes.is_scrolling && rows > 0) {
        setup->scroll_top = top;
        setup->scroll_rows = rows;
        setup->scroll_offset = ((st7789_word(chip, VSCSAD, 0) - top) % rows + rows) % rows;
    }
}

static void plan_scan(St7789 *chip, Time now)
{
    const unsigned flips = st7789_flips(chip);
    ScanSetup setup = {.pace = pace_of(chip), .is_on = chip->modes.is_on};
    setup.bypasses_memory = setup.pace == PACE_DOTCLK && st7789_bytes(chip, RGBCTRL)[0] & RGB_WO;
    setup.look = (differs(chip->modes.is_inverted, 1, flips, LCM_INV) ? LOOK_INVERTED : 0) |
                 (differs(st7789_bytes(chip, MADCTL)[0], MADCTL_BGR, flips, LCM_BGR) ? LOOK_BGR : 0) |
                 (setup.bypasses_memory && flips & LCM_MH ? LOOK_MIRRORED : 0) | (chip->modes.is_idle ? LOOK_IDLE : 0);
    if (setup.pace == PACE_OSCILLATOR) {
        plan_areas(chip, &setup);
    }
    plan_gates(chip, &setup);
    plan_timing(chip, &setup);
    if (setup.pace != chip->scan.wanted.pace) {
        chip->port.paces_since = now;
    }
    if (setup.is_on != chip->scan.wanted.is_on || setup.look != chip->scan.wanted.look) {
        chip->look_changed = now;
    }
    scan_request(&chip->scan, now, &setup);
}

/* These two registers keep their last valid meaning. */
static void adopt_formats(St7789 *chip)
{
    static const uint8_t depths[8] = {[3] = 12, [5] = 16, [6] = 18, [7] = 18};
    const unsigned depth = depths[st7789_bytes(chip, COLMOD)[0] & 7];
    chip->depth = depth ? depth : chip->depth;

    uint8_t *curve = chip->registers.values[GAMSET];
    chip->gamma_curve = __builtin_popcount(*curve) == 1 ? *curve : chip->gamma_curve;
    *curve = chip->gamma_curve;
}

static void apply_settings(St7789 *chip, Time now)
{
    const unsigned order = st7789_bytes(chip, MADCTL)[0];
    const unsigned flips = st7789_flips(chip);
    chip->orientation =
        (Orientation){differs(order, MADCTL_MV, flips, LCM_MV), differs(order, MADCTL_MX, flips, LCM_MX),
                      differs(order, MADCTL_MY, flips, LCM_MY)};
    adopt_formats(chip);
    plan_scan(chip, now);
    st7789_configure_port(chip);
    st7789_refresh_status(chip);
}

void st7789_on_setting(void *context, Time now)
{
    St7789 *chip = context;
    st7789_check_parameters(chip, now, chip->registers.current.row);
    apply_settings(chip, now);
}

void st7789_on_address(void *context, Time now)
{
    St7789 *chip = context;
    const uint8_t code = chip->registers.current.code;
    if (UNLIKELY(st7789_word(chip, code, 0) > st7789_word(chip, code, 1))) {
        st7789_check_parameters(chip, now, chip->registers.current.row);
    }
    if (UNLIKELY(chip->port.is_enabled)) {
        st7789_configure_port(chip);
    }
}

void st7789_on_mode(void *context, Time now)
{
    St7789 *chip = context;
    Modes *modes = &chip->modes;
    const uint8_t code = chip->registers.current.code;
    switch (code) {
    case PTLON:
    case NORON:
        modes->is_partial = code == PTLON;
        modes->is_scrolling = false;
        break;
    case VSCSAD:
        modes->is_scrolling = true;
        break;
    case INVOFF:
    case INVON:
        modes->is_inverted = code == INVON;
        break;
    case DISPOFF:
    case DISPON:
        modes->is_on = code == DISPON;
        modes->has_been_on |= modes->is_on;
        break;
    case IDMOFF:
    case IDMON:
        modes->is_idle = code == IDMON;
        break;
    default: /* TEOFF, TEON and STE */
        modes->has_te = code != TEOFF;
        break;
    }
    st7789_on_setting(chip, now);
}

void st7789_on_brightness(void *context, Time now)
{
    St7789 *chip = context;
    apply_settings(chip, now);
    st7789_optics_update(chip->optics, now, chip->modes.is_awake);
}

/* The RGB port (8.9) and the VSYNC interface (8.10). */
#include "models/st7789/state.h"

#define VERTICAL_LIMITS                                                             \
    {                                                                               \
        .pulse = {2}, .front_porch = {2}, .back_porch = {2}, .blanking = { 0, 127 } \
    }

/* In pixels: before the picture when the memory is bypassed, and round it otherwise (8.9.3). */
enum { LEAST_BYPASS_BLANKING = 20, LEAST_MEMORY_BLANKING = 22 };

static const VideoLimits wide_limits = {
    .section = "ST7789V2 8.9.3",
    .signal_section = "ST7789V2 7.4.4",
    .typical = {7000000, 10, 10, RAM_COLUMNS, 38, 4, 4, RAM_ROWS, 8},
    .clock_hertz = {0, 8333334},
    .horizontal = {.pulse = {2}, .front_porch = {2}, .back_porch = {4}, .blanking = {0, 31}},
    .vertical = VERTICAL_LIMITS,
    .data = {50 * TIME_NS, 50 * TIME_NS},
    .sync = {30 * TIME_NS},
    .de = {25 * TIME_NS, 25 * TIME_NS},
    .min_clock_pulse = 60 * TIME_NS,
};

/* The typical 17 MHz of 8.9.3 breaks the 80 ns cycle of 7.4.4, which is the limit used here. */
static const VideoLimits narrow_limits = {
    .section = "ST7789V2 8.9.3",
    .signal_section = "ST7789V2 7.4.4",
    .typical = {12500000, 30, 30, RAM_COLUMNS, 60, 4, 4, RAM_ROWS, 8},
    .clock_hertz = {0, 12500000},
    .horizontal = {.pulse = {6}, .front_porch = {6}, .back_porch = {12}, .blanking = {0, 93}},
    .vertical = VERTICAL_LIMITS,
    .data = {35 * TIME_NS, 35 * TIME_NS},
    .sync = {35 * TIME_NS},
    .de = {35 * TIME_NS, 35 * TIME_NS},
    .min_clock_pulse = 35 * TIME_NS,
};

static bool has_16_bit_pixels(const St7789 *chip)
{
    return st7789_bytes(chip, COLMOD)[0] >> 4 == 5;
}

static bool writes_memory(const St7789 *chip)
{
    return st7789_bytes(chip, RAMCTRL)[0] & RAMCTRL_RM && !(st7789_bytes(chip, RGBCTRL)[0] & RGB_WO);
}

static VideoFormat format_of(const St7789 *chip, bool is_narrow)
{
    if (has_16_bit_pixels(chip)) {
        return is_narrow ? VIDEO_SERIAL_565 : VIDEO_RGB565;
    }
    return is_narrow ? VIDEO_SERIAL_666 : VIDEO_RGB666;
}

/* Without DE, the picture must start where the chip's blanking ends. */
static void fit_porch(uint16_t *pulse, uint16_t *porch, int blanking)
{
    *pulse = (uint16_t)CLAMP(blanking, 1, *pulse);
    *porch = (uint16_t)MAX(blanking - *pulse, 0);
}

void st7789_configure_port(St7789 *chip)
{
    Port *port = &chip->panel->ports[BUS_VIDEO];
    if (!port->spec) {
        return;
    }
    const uint8_t *control = st7789_bytes(chip, RGBCTRL);
    const bool is_narrow = st7789_bytes(chip, RAMCTRL)[1] & RAMCTRL_RIM;
    const bool is_wanted = st7789_bytes(chip, RAMCTRL)[0] & RAMCTRL_RM || chip->scan.wanted.pace == PACE_DOTCLK;
    const Area size =
        writes_memory(chip) ? st7789_window(chip) : (Area){0, 0, RAM_COLUMNS, chip->scan.wanted.line_count};
    const VideoSync sync = control[0] & RGB_HV ? VIDEO_SYNC : VIDEO_DE_VSYNC;
    chip->port.is_enabled = is_wanted && control[0] & RGB_ENABLED;
    VideoLimits *limits = &chip->port.limits;
    *limits = is_narrow ? narrow_limits : wide_limits;
    limits->typical.width = (uint16_t)CLAMP(size.width, 1, RAM_ROWS);
    limits->typical.height = (uint16_t)CLAMP(size.height, 1, RAM_ROWS);
    const int clocks = is_narrow ? 3 : 1;
    if (control[0] & RGB_WO) {
        limits->horizontal.blanking.min = LEAST_BYPASS_BLANKING * clocks;
    } else {
        limits->horizontal.period.min = (limits->typical.width + LEAST_MEMORY_BLANKING) * clocks;
    }
    const VideoSettings settings = {
        .limits = limits,
        .sync = chip->port.is_enabled ? sync : VIDEO_OFF,
        .format = format_of(chip, is_narrow),
        .width = limits->typical.width,
        .height = limits->typical.height,
        .h_blanking = control[2] * clocks,
        .v_blanking = control[1],
        .hsync_active_high = control[0] & RGB_HSPL,
        .vsync_active_high = control[0] & RGB_VSPL,
        .de_active_low = control[0] & RGB_EPL,
        .samples_on_falling_edge = control[0] & RGB_DPL,
    };
    if (sync == VIDEO_SYNC) {
        fit_porch(&limits->typical.hsync, &limits->typical.back_porch, settings.h_blanking);
        fit_porch(&limits->typical.vsync, &limits->typical.top_porch, settings.v_blanking);
    }
    video_configure(port, &settings);
    panel_watch_pins(chip->panel, PIN_VSYNC, !chip->port.is_enabled);
}

/* ---- The VSYNC interface ---- */

static void take_vsync(void *context, Time now)
{
    St7789 *chip = context;
    Scan *scan = &chip->scan;
    if (scan->wanted.pace != PACE_VSYNC || !scan->is_running) {
        return;
    }
    const Time needed = (scan->setup.back_porch + scan->setup.line_count) * scan->setup.line_time;
    if (chip->port.paces_since == TIME_NEVER && scan->origin != chip->woke_at &&
        panel_proves_shorter(chip->panel, now - scan->origin, needed)) {
        panel_report(chip->panel, &st7789_findings[FINDING_VSYNC_TOO_FAST], now,
                     "VSYNC came %s after the one before, but the scan takes %s (ST7789V2 8.10.2)",
                     time_text(now - scan->origin).text, time_text(needed).text);
    }
    chip->port.paces_since = TIME_NEVER;
    scan_begin_frame(scan, now);
    writer_rewind(&chip->writer, now);
}

void st7789_vsync_pin(St7789 *chip, Time now, bool is_high)
{
    const bool is_active = is_high == ((st7789_bytes(chip, RGBCTRL)[0] & RGB_VSPL) != 0);
    if (!is_active || chip->port.is_enabled) {
        return;
    }
    chip->port.unheard_frames += chip->scan.wanted.pace != PACE_VSYNC;
    take_vsync(chip, now);
}

/* ---- The RGB port ---- */

static bool port_paces_scan(const St7789 *chip)
{
    return chip->scan.is_running && chip->scan.setup.pace == PACE_DOTCLK && chip->port.paces_since == TIME_NEVER;
}

static void begin_frame(void *context, Time now)
{
    St7789 *chip = context;
    const Area window = st7789_window(chip);
    st7789_optics_expect_change(chip->optics, now);
    writer_begin(&chip->port.writer, now, &window, chip->orientation);
    if (chip->scan.wanted.pace == PACE_DOTCLK && chip->scan.is_running) {
        chip->port.paces_since = TIME_NEVER;
        scan_begin_frame(&chip->scan, now);
    }
}

static void take_line(void *context, Time now, int row, const uint32_t *pixels, int count)
{
    St7789 *chip = context;
    const bool is_565 = has_16_bit_pixels(chip);
    const Cell tag = CELL_RGB565 | st7789_epf(chip) << CELL_EPF_SHIFT;
    Cell cells[RAM_ROWS] = {0};
    count = MIN(count, RAM_ROWS);
    for (int i = 0; i < count; i++) {
        cells[i] = is_565 ? colour_to_16_bits(pixels[i]) | tag : pixels[i] & CELL_COLOUR_BITS;
    }
    chip->port.lines++;
    chip->first_pixel = MIN(chip->first_pixel, now);
    if (writes_memory(chip)) {
        writer_take_line(&chip->port.writer, now, row, cells, count);
    }
    if (port_paces_scan(chip)) {
        scan_drive_slot(&chip->scan, now, cells);
    }
}

/* A window with fewer lines than the gates leaves the rest of them to the front porch. */
static void end_frame(void *context, Time now)
{
    static const Cell black[RAM_COLUMNS];
    St7789 *chip = context;
    while (port_paces_scan(chip) && chip->scan.next_slot < chip->scan.setup.line_count) {
        scan_drive_slot(&chip->scan, now, black);
    }
}

static const VideoConfig port_config = {
    .vsync = take_vsync, .frame_begins = begin_frame, .line = take_line, .frame_ends = end_frame};

/* The colours are other names for the lines of d. Five bits of red and blue land where 16-bit pixels belong (8.9.2). */
static const PinSpec port_pins[] = {
    {"d", PIN_RANGE(0, 18), PIN_INPUT},
    {"r", PIN_RANGE(12, 6), PIN_INPUT, .is_colour = true},
    {"g", PIN_RANGE(6, 6), PIN_INPUT, .is_colour = true},
    {"b", PIN_RANGE(0, 6), PIN_INPUT, .is_colour = true},
    {NULL},
};

const BusSpec st7789_rgb_port = {"rgb18",   BUS_VIDEO,   &rgb_bus,    PINS_VIDEO_CONTROL | PIN_RANGE(0, 18),
                                 port_pins, rgb_aliases, &port_config};

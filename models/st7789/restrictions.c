/* What the datasheet forbids in each command's parameters. */
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "models/st7789/state.h"

enum { LAST_GATE_GROUP = 0x27, RESERVED_AVDD = 3, LEAST_VBP = 2 };

/* The command being checked. */
typedef struct {
    St7789 *chip;
    Time now;
    const Register *row;
    const uint8_t *bytes;
} Check;

PRINTF_LIKE(3) static void complain(const Check *check, const FindingType *type, const char *format, ...)
{
    if (panel_repeat_finding(check->chip->panel, type, check->now, 1)) {
        return;
    }
    char fault[200];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(fault, sizeof fault, format, arguments);
    va_end(arguments);
    panel_report(check->chip->panel, type, check->now, "%s %s (ST7789V2 %s)", check->row->name, fault,
                 check->row->section);
}

static void require(const Check *check, bool is_valid, const char *fault)
{
    if (!is_valid) {
        complain(check, &common_findings[FINDING_INVALID_PARAMETER], "%s", fault);
    }
}

static int word(const Check *check, size_t index)
{
    return st7789_word(check->chip, check->row->code, index);
}

static void check_own_scan(const Check *check)
{
    if (check->chip->scan.wanted.pace != PACE_OSCILLATOR) {
        const FindingType *type = &common_findings[FINDING_COMMAND_IGNORED];
        panel_report(check->chip->panel, type, check->now,
                     "%s has no effect while the RGB or VSYNC interface paces the scan (ST7789V2 8.9.5, 8.10.2)",
                     check->row->name);
        panel_advise(check->chip->panel, type, "scroll or crop the picture in the host, or clear DM in RAMCTRL");
    }
}

static void check_scroll_areas(const Check *check)
{
    const int total = word(check, 0) + word(check, 1) + word(check, 2);
    if (total != RAM_ROWS) {
        complain(check, &st7789_findings[FINDING_SCROLL_AREA_INVALID],
                 "has areas of %d + %d + %d = %d rows, which must total 320", word(check, 0), word(check, 1),
                 word(check, 2), total);
    }
}

static void check_scroll_start(const Check *check)
{
    const int top = st7789_word(check->chip, VSCRDEF, 0);
    const int rows = st7789_word(check->chip, VSCRDEF, 1);
    const int start = word(check, 0);
    if (start < top || start >= top + MAX(rows, 1)) {
        complain(check, &st7789_findings[FINDING_SCROLL_AREA_INVALID],
                 "points at row %d, outside the scrolling area of %d rows from row %d", start, rows, top);
    }
    check_own_scan(check);
}

static void check_pixel_format(const Check *check)
{
    const unsigned format = check->bytes[0] & 7;
    const bool is_for_rgb_port_alone = format == 0 && check->chip->panel->ports[BUS_VIDEO].spec && check->bytes[0];
    if (format != 3 && format < 5 && !is_for_rgb_port_alone) {
        complain(check, &common_findings[FINDING_INVALID_PARAMETER],
                 "%02X names no pixel format, so the old one stays; its low digit must be 3, 5, 6 or 7",
                 check->bytes[0]);
    }
    require(check, format != 3 || check->chip->has_12_bit_pixels,
            "asks for 12-bit pixels, for which 8.8 gives this bus no coding");
}

static void check_porches(const Check *check)
{
    const uint8_t *bytes = check->bytes;
    const bool has_separate = bytes[3] >> 4 && bytes[3] & 0x0F && bytes[4] >> 4 && bytes[4] & 0x0F;
    require(check, bytes[0] && bytes[1] && (has_separate || !bytes[2]), "has a porch of 0 lines; the least is 1");
}

static void check_table_2(const Check *check)
{
    const uint8_t *bytes = check->bytes;
    switch (check->row->code) {
    case RAMCTRL:
        require(check, (bytes[0] & RAMCTRL_DM) != RAMCTRL_DM, "has DM=3, which is reserved");
        break;
    case RGBCTRL:
        require(check, bytes[1] >= LEAST_VBP, "has a vertical back porch under the least, 2 lines");
        break;
    case PORCTRL:
        check_porches(check);
        break;
    case VRHS:
        require(check, bytes[0] <= HIGHEST_VRH, "is above its highest value, 27");
        break;
    case PWCTRL1:
        require(check, bytes[1] >> 6 != RESERVED_AVDD, "has AVDD=3, which is reserved");
        break;
    case CMD2EN:
        require(check, memcmp(bytes, check->row->reset, 3) == 0, "must begin with the key 5A 69 02");
        break;
    case GATECTRL:
        require(check, bytes[0] + bytes[1] <= LAST_GATE_GROUP, "reaches beyond the 320 gate lines");
        break;
    case SPI2EN:
        require(check, !(bytes[0] & SPI_TWO_LANES) || check->chip->has_second_lane,
                "asks for two data lanes, which only the bus spi3 has");
        break;
    default:
        break;
    }
}

void st7789_check_parameters(St7789 *chip, Time now, const Register *row)
{
    const Check check = {chip, now, row, st7789_bytes(chip, row->code)};
    const FindingType *out_of_range = &common_findings[FINDING_ADDRESS_OUT_OF_RANGE];
    switch (row->code) {
    case CASET:
    case RASET: /* only a window that starts after its end comes here; see st7789_on_address() */
        complain(&check, out_of_range, "starts at %d, after its end at %d, so the window holds no pixel",
                 word(&check, 0), word(&check, 1));
        panel_advise(chip->panel, out_of_range,
                     "send the first and the last address, high bytes first, and not a size");
        break;
    case PTLAR:
        if (MAX(word(&check, 0), word(&check, 1)) >= RAM_ROWS) {
            complain(&check, out_of_range, "names rows %d to %d, but the last row is 319", word(&check, 0),
                     word(&check, 1));
        }
        break;
    case PTLON:
        check_own_scan(&check);
        break;
    case VSCRDEF:
        check_scroll_areas(&check);
        break;
    case VSCSAD:
        check_scroll_start(&check);
        break;
    case GAMSET:
        require(&check, __builtin_popcount(check.bytes[0]) == 1, "must be 01, 02, 04 or 08, so the old curve stays");
        break;
    case COLMOD:
        check_pixel_format(&check);
        break;
    case STE:
        require(&check, word(&check, 0) < scan_setup_lines(&chip->scan.wanted),
                "names a line beyond the end of the frame, so TE stays low");
        break;
    default:
        check_table_2(&check);
        break;
    }
}

void st7789_check_window(St7789 *chip, Time now, const Area *window)
{
    const Area memory = {0, 0, orientation_columns(chip->orientation), orientation_rows(chip->orientation)};
    if (area_holds(&memory, window)) {
        return;
    }
    const FindingType *type = &common_findings[FINDING_ADDRESS_OUT_OF_RANGE];
    const Area turned = {0, 0, memory.height, memory.width};
    panel_report(chip->panel, type, now,
                 "the window reaches column %d, row %d; with MV=%d the memory ends at column %d, row %d, and holds no "
                 "pixels beyond (ST7789V2 9.1.20, 9.1.21)",
                 window->column + window->width - 1, window->row + window->height - 1, chip->orientation.is_exchanged,
                 memory.width - 1, memory.height - 1);
    if (!area_holds(&turned, window)) {
        panel_advise(chip->panel, type, "give CASET and RASET the last column and row, that is start + size - 1");
    } else if (chip->is_cold) {
        panel_advise(chip->panel, type,
                     "the window would fit the other way round: change MV in MADCTL (36), or exchange CASET and RASET");
    } else {
        panel_advise(chip->panel, type,
                     "the driver may have set MV in MADCTL (36) before the capture began; capture from the reset on");
    }
}

#include "models/st7789/scan_setup.h"

static int gate_of_line(const ScanSetup *setup, int line)
{
    const bool reverses_locally = setup->reverses_gates && !setup->mirrors_all_gates;
    int gate = setup->first_gate + (reverses_locally ? setup->line_count - 1 - line : line);
    if (gate >= RAM_ROWS) {
        return NO_GATE;
    }
    if (setup->splits_gates) {
        /* The glass has its even and odd gates on opposite sides, and SM drives one side after the other. */
        gate = gate < RAM_ROWS / 2 ? 2 * gate : 2 * gate - (RAM_ROWS - 1);
    }
    return setup->reverses_gates && setup->mirrors_all_gates ? RAM_ROWS - 1 - gate : gate;
}

static bool is_in_partial_area(const ScanSetup *setup, int line)
{
    if (setup->partial_first <= setup->partial_last) {
        return line >= setup->partial_first && line <= setup->partial_last;
    }
    return line >= setup->partial_first || line <= setup->partial_last;
}

static int scrolled(const ScanSetup *setup, int line)
{
    const int within = line - setup->scroll_top;
    if (within < 0 || within >= setup->scroll_rows) {
        return line;
    }
    return setup->scroll_top + (within + setup->scroll_offset) % setup->scroll_rows;
}

/* ML turns round the order of the scan but not the picture. The partial and scroll areas then count from the bottom
 * (9.1.24, 9.1.29). */
Slot scan_setup_slot(const ScanSetup *setup, int slot)
{
    const int line = setup->is_bottom_up ? setup->line_count - 1 - slot : slot;
    const int counted = setup->is_bottom_up ? RAM_ROWS - 1 - line : line;
    const int gate = gate_of_line(setup, line);
    if (!setup->is_on) {
        return (Slot){gate, NO_ROW, LOOK_FLAT};
    }
    if (setup->is_partial && !is_in_partial_area(setup, counted)) {
        return (Slot){gate, NO_ROW, setup->border_look};
    }
    if (setup->bypasses_memory) {
        return (Slot){gate, NO_ROW, setup->look};
    }
    const int row = scrolled(setup, counted);
    return (Slot){gate, setup->is_bottom_up ? RAM_ROWS - 1 - row : row, setup->look};
}

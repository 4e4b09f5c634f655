/* Which of the board's pins lead to which of the panel's. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "frontends/arduino/arduino_findings.h"
#include "frontends/arduino/board.h"
#include "frontends/arduino/core/pins_arduino.h"

enum { DEFAULT_SPI_HERTZ = 4000000 };

/* -1 if it is no pin. */
static int pin_number(const char *name)
{
    const struct {
        const char *name;
        int number;
    } named[] = {{"SS", SS}, {"MOSI", MOSI}, {"MISO", MISO}, {"SCK", SCK}, {"SDA", SDA}, {"SCL", SCL}, {"A0", A0},
                 {"A1", A1}, {"A2", A2},     {"A3", A3},     {"A4", A4},   {"A5", A5},   {"A6", A6},   {"A7", A7}};
    for (size_t i = 0; i < COUNT_OF(named); i++) {
        if (strcasecmp(name, named[i].name) == 0) {
            return named[i].number;
        }
    }
    name += strncasecmp(name, "GPIO", 4) == 0 ? 4 : toupper((unsigned char)*name) == 'D';
    char *end = NULL;
    long number = strtol(name, &end, 10);
    return isdigit((unsigned char)*name) && !*end && number < NUM_DIGITAL_PINS ? (int)number : -1;
}

static bool add_wire(Wire wire, Error *error)
{
    char *dash = strchr(wire.source, '-');
    const PinSpec *pin = wire.pin.pin;
    bool is_bus = pins_count(wire.pin.mask) > 1;
    if (is_bus && !dash) {
        return FAIL(error, "--map: %s is a bus; give it a range, as in %s=2-9, or map its lines, as in %s0=8",
                    pin->name, pin->name, pin->name);
    }
    if (is_bus) {
        *dash = '\0';
    }
    int first = pin_number(wire.source);
    int last = is_bus ? pin_number(dash + 1) : first;
    if (first < 0 || last < 0) {
        return FAIL(error,
                    "--map: the board has no pin '%s' for %s; it has 0 to %d, A0 to A7, SS, SCK, MOSI, MISO, SDA "
                    "and SCL",
                    first < 0 ? wire.source : dash + 1, pin->name, NUM_DIGITAL_PINS - 1);
    }
    unsigned width = (unsigned)abs(last - first) + 1;
    if (width > pins_count(wire.pin.mask)) {
        return FAIL(error, "--map: %s has only %u lines, not %u", pin->name, pins_count(wire.pin.mask), width);
    }
    for (unsigned bit = 0; bit < width; bit++) {
        Pins line = is_bus ? pinout_line_for(&board.panel->pinout, pin, width, bit) : wire.pin.mask;
        board.pins[last < first ? first - bit : first + bit].wired |= line;
    }
    return true;
}

/* The pins without which no command can arrive. */
static bool check_needed(Pins connected, Error *error)
{
    Pins missing = board.inputs_of_panel & ~connected;
    if (board.inputs_of_panel & (PIN_WR | PIN_E) && !(board.inputs_of_panel & PIN_SCK) &&
        (missing & (PIN_WR | PIN_E | PIN_DC) || !(connected & PINS_DATA))) {
        return FAIL(error,
                    "say which of the sketch's pins lead to the panel's parallel port, as in "
                    "--map d=2-9,%s=A1,dc=A2,cs=A3,rst=A4",
                    board.inputs_of_panel & PIN_WR ? "wr" : "e");
    }
    if (missing & PIN_DC) {
        return FAIL(error, "say which of the sketch's pins leads to the panel's dc, and to cs, rst or busy if it uses "
                           "them, as in --map cs=10,dc=9,rst=8");
    }
    return true;
}

bool board_wire(panelsim *panel, const Wiring *wiring, Error *error)
{
    board.panel = panel;
    board.spi.hertz = DEFAULT_SPI_HERTZ;
    for (const PinSpec *pin = panel->pinout.pins; pin < panel->pinout.pins + panel->pinout.count; pin++) {
        board.inputs_of_panel |= pin->direction == PIN_OUTPUT ? 0 : pin->mask & panel->pinout.in_use;
    }
    Pins connected = wiring->tied;
    for (size_t i = 0; i < wiring->count; i++) {
        connected |= wiring->wires[i].pin.mask;
        if (!add_wire(wiring->wires[i], error)) {
            return false;
        }
    }
    if (board.inputs_of_panel & PIN_CS && board.inputs_of_panel & (PIN_SCK | PIN_WR | PIN_E)) {
        /* Chip select is the sketch's to drive. A module that does not bring it out ties it low. */
        bool is_high = connected & PIN_CS & (panelsim_inputs(panel) | ~wiring->tied);
        panelsim_set_pin(panel, "cs", is_high);
    }
    board.resting = panelsim_inputs(panel);
    return check_needed(connected, error);
}

void board_review_wiring(void)
{
    const FindingType *not_wired = &arduino_findings[FINDING_SKETCH_NOT_WIRED];
    Error numbers = {""};
    size_t count = 0;
    for (int number = 0; number < NUM_DIGITAL_PINS; number++) {
        if (board.pins[number].was_output && !board.pins[number].wired) {
            error_append(&numbers, "%s%d", count++ ? ", " : "", number);
        }
    }
    bool is_only_led = count == 1 && board.pins[LED_BUILTIN].was_output && !board.pins[LED_BUILTIN].wired;
    if (board.spi.leads_nowhere) {
        panel_report(board.panel, not_wired, 0, "the sketch uses SPI, and the panel is on another bus");
    } else if (count && !is_only_led) {
        panel_report(board.panel, not_wired, 0, "the sketch drives pin%s %s, which --map does not name",
                     count > 1 ? "s" : "", numbers.text);
    }
}

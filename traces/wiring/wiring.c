#include "traces/wiring/wiring.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void wirer_connect(Wirer *wirer, Pins pin, Source source)
{
    if (pin && source.bit < PIN_BITS) {
        wirer->harness->sources[__builtin_ctzll(pin)] = source;
        wirer->harness->wired |= pin;
    }
}

void wirer_connect_whole(Wirer *wirer, const PinSpec *pin, const Signal *signal, bool is_inverted)
{
    /* A part such as d[17:10] names its own lines. */
    bool is_part = signal->right > 0 && signal->left > signal->right && signal->left < (int)pins_count(pin->mask);
    for (unsigned bit = 0; bit < MIN(signal->width, PIN_BITS); bit++) {
        Pins line = is_part ? pins_scatter(1U << (signal->right + (int)bit), pin->mask)
                            : pinout_line_for(&wirer->panel->pinout, pin, signal->width, bit);
        wirer_connect(wirer, line & ~(wirer->harness->wired | wirer->settled), (Source){signal, bit, is_inverted});
    }
}

bool wirer_uses(const Wirer *wirer, const Signal *signal)
{
    for (Pins rest = wirer->harness->wired; rest; rest &= rest - 1) {
        if (wirer->harness->sources[__builtin_ctzll(rest)].signal->channel == signal->channel) {
            return true;
        }
    }
    return false;
}

void wirer_note(Wirer *wirer, const char *format, ...)
{
    char line[sizeof wirer->notes->text];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    size_t used = strlen(wirer->notes->text);
    if (used + strlen(line) + sizeof NOTE_PREFIX + 1 <= sizeof wirer->notes->text) {
        snprintf(wirer->notes->text + used, sizeof wirer->notes->text - used, NOTE_PREFIX "%s\n", line);
    }
}

/* The pins that a bus cannot do without, and lacks. Of a group, such as the data lines, one is enough. */
static Pins missing_pins(const Wirer *wirer, const Port *port)
{
    const Pins syncs = PIN_HSYNC | PIN_VSYNC | PIN_DE;
    Pins pins = port->spec->pins, wired = wirer->harness->wired;
    Pins needed = port->spec->role == BUS_TOUCH ? pins
                  : pins & PIN_SCK              ? PIN_SCK | PIN_MOSI | PIN_DC
                                                : PIN_WR | PIN_E | PIN_DC | PIN_SCL | PIN_SDA | PIN_PCLK;
    needed |= wired & pins & PINS_DATA ? 0 : PINS_DATA;
    needed |= wired & syncs ? 0 : syncs;
    needed |= wired & panelsim_pin_mask(wirer->panel, "rxclk_neg") ? 0 : panelsim_pin_mask(wirer->panel, "rxclk");
    return pins & needed & ~wired & ~wirer->settled;
}

/* How many of its pins, or buses of pins, have a signal whose name means something. --map counts double. */
static unsigned evidence_for(const Wirer *wirer, const Port *port)
{
    const Pinout *pinout = &wirer->panel->pinout;
    Pins uncounted = port->spec->pins & wirer->harness->wired;
    unsigned count = 0;
    for (const PinSpec *pin = pinout->pins; pin < pinout->pins + pinout->count; pin++) {
        Pins wired = pin->mask & uncounted;
        uncounted &= ~wired;
        if (wired & wirer->settled) {
            count += 2;
        } else if (wired) {
            count += !is_numbered_name(wirer->harness->sources[__builtin_ctzll(wired)].signal->name);
        }
    }
    return count;
}

/* The bus that the capture is most likely of. */
static const Port *main_port(const Wirer *wirer)
{
    const panelsim *panel = wirer->panel;
    BusRole picture_role = panel->model->ram_size ? BUS_COMMAND : BUS_VIDEO;
    const Port *best = NULL;
    unsigned best_score = 0;
    for (const Port *port = panel->ports; port < panel->ports + BUS_ROLE_COUNT; port++) {
        if (port->spec) {
            bool is_whole = !missing_pins(wirer, port) && port->spec->pins & wirer->harness->wired;
            unsigned score =
                1 + 256U * is_whole + 2 * evidence_for(wirer, port) + 3U * (port->spec->role == picture_role);
            best = score > best_score ? port : best;
            best_score = MAX(score, best_score);
        }
    }
    return best;
}

static Label pin_list(const Pinout *pinout, Pins pins, const char *separator)
{
    Label list = {""};
    for (const PinSpec *pin = pinout->pins; pin < pinout->pins + pinout->count; pin++) {
        size_t used = strlen(list.text);
        if (pin->mask & pins) {
            snprintf(list.text + used, sizeof list.text - used, "%s%s", used ? separator : "", pin->name);
            pins &= ~pin->mask;
        }
    }
    return list;
}

/* A stray "clk" or "data" in a dump must not drive a bus that the capture is not of. */
static void drop_partial_ports(Wirer *wirer, const Port *kept)
{
    const panelsim *panel = wirer->panel;
    for (const Port *port = panel->ports; port < panel->ports + BUS_ROLE_COUNT; port++) {
        Pins missing = port->spec && port != kept ? missing_pins(wirer, port) : 0;
        if (missing) {
            if (evidence_for(wirer, port) >= 3) {
                wirer_note(wirer, "the %s bus stays idle, since no signal was found for %s; --map can name one",
                           port->spec->name, pin_list(&panel->pinout, missing, ", ").text);
            }
            wirer->harness->wired &= ~port->spec->pins | kept->spec->pins | wirer->settled;
        }
    }
}

static bool explain_missing(const Wirer *wirer, const Port *port, Pins missing, Error *error)
{
    const Pinout *pinout = &wirer->panel->pinout;
    const CaptureFacts *facts = &wirer->reader->facts;
    reader_error(wirer->reader, 0, error, "no signal was found for %s, which the %s bus needs.",
                 pin_list(pinout, missing, ", ").text, port->spec->name);
    if (facts->decoded) {
        error_append(error, " A %s has no such line: %s.", facts->format, facts->decoded);
        return false;
    }
    error_append(error, " Say which is which with --map '%s=NAME', or choose another --bus%s. ",
                 pin_list(pinout, missing, "=NAME,").text,
                 missing == PIN_DC && port->spec->pins & PIN_SCK ? " (spi3 has no dc)" : "");
    list_signals(wirer->reader, error);
    return false;
}

/* Where a bus lacks pins, an analyser's "D3" is likelier to be its fourth channel than the bus's fourth line. */
static void release_numbered_data(Wirer *wirer)
{
    for (Pins rest = wirer->harness->wired & PINS_DATA & ~wirer->settled; rest; rest &= rest - 1) {
        if (is_numbered_name(wirer->harness->sources[__builtin_ctzll(rest)].signal->name)) {
            wirer->harness->wired &= ~(rest & -rest);
        }
    }
}

/* Guesses that leave the bus incomplete are dropped if they displaced names. */
static bool guess_port(Wirer *wirer, const Port *port, Error *error)
{
    const Harness before = *wirer->harness;
    bool is_incomplete = missing_pins(wirer, port) != 0;
    if (is_incomplete) {
        release_numbered_data(wirer);
    }
    bool has_displaced = before.wired != wirer->harness->wired;
    bool succeeded = wire_by_behaviour(wirer, port, is_incomplete, error);
    if (has_displaced && missing_pins(wirer, port)) {
        *wirer->harness = before;
    }
    return succeeded;
}

/* A capture for a video panel that shows no sign of video may be of its control or touch port. On SPI, those need
 * chip select. */
static const Port *guess_side_port(Wirer *wirer, const Port *video)
{
    const Harness before = *wirer->harness;
    const panelsim *panel = wirer->panel;
    for (const Port *port = panel->ports; port < panel->ports + BUS_ROLE_COUNT; port++) {
        Error ignored;
        if (port->spec && port != video && guess_port(wirer, port, &ignored) && !missing_pins(wirer, port) &&
            !(port->spec->pins & PIN_CS & ~wirer->harness->wired)) {
            return port;
        }
        *wirer->harness = before;
    }
    return video;
}

bool wiring_choose(Capture *capture, panelsim *panel, const Wiring *wiring, CaptureNotes *notes, Error *error)
{
    capture->panel = panel;
    capture->harness = (Harness){0};
    *notes->text = 0;
    Wirer wirer = {capture, capture->header, panel, &capture->harness, wiring->tied, notes};
    for (size_t i = 0; i < wiring->count; i++) {
        if (!wire_from_map(&wirer, &wiring->wires[i], error)) {
            return false;
        }
        wirer.settled |= wiring->wires[i].pin.mask;
    }
    if (!wire_by_name(&wirer, error)) {
        return false;
    }
    const Port *port = main_port(&wirer);
    if (!port) {
        return true;
    }
    drop_partial_ports(&wirer, port);
    if (!guess_port(&wirer, port, error)) {
        return false;
    }
    if (port->spec->role == BUS_VIDEO && !(port->spec->pins & capture->harness.wired)) {
        port = guess_side_port(&wirer, port);
    }
    Pins missing = missing_pins(&wirer, port);
    if (missing) {
        return explain_missing(&wirer, port, missing, error);
    }
    if (capture->harness.guessed) {
        char map[1536];
        write_map(capture, capture->harness.guessed | (capture->harness.wired & wirer.settled), map, sizeof map);
        wirer_note(&wirer, "pins guessed from how the signals behave%s: --map %s",
                   capture->harness.guessed & PINS_DATA ? ", with the data lines taken in channel order" : "", map);
    }
    return true;
}

bool capture_wire(Capture *capture, panelsim *panel, const Wiring *wiring, CaptureNotes *notes, Error *error)
{
    const CaptureFacts *facts = &capture->header->facts;
    *notes->text = 0;
    if (facts->lacks_time) {
        return READER_FAIL(
            capture->header, 0, error,
            "the file counts samples but does not say how fast; give the rate, as in --sample-rate 100MHz");
    }
    panelsim_set_resolution(panel, facts->resolution, facts->is_sampled);
    return wiring_choose(capture, panel, wiring, notes, error);
}

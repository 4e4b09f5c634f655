/* Joins the design's ports to the panel's pins. */
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "frontends/verilator/netlist.h"
#include "sim/support/text.h"

/* Some bits of a port, as one side of a connection. */
typedef struct {
    const RtlPort *port;
    unsigned first_bit, width;
    PortRole role;
    bool is_inverted;
} Slice;

typedef struct {
    Netlist *netlist;
    const Pinout *pinout;
    Pins settled; /* tied or mapped, so not for matching by name */
    bool is_joined[DESIGN_MAX_PORTS];
    char prefix[PORT_NAME_SIZE]; /* that the display's ports share, if it is none of the usual ones */
    Error summary;
} Joiner;

/* The length of the name without an ending that marks an output enable, or 0 if it has none. */
static size_t enable_stem(const char *name, bool *is_active_low)
{
    static const struct {
        const char *text;
        bool is_active_low;
    } endings[] = {{"_oe_n", true}, {"_oen", true}, {"_oeb", true}, {"_t", true}, {"_oe", false}, {"_oe_o", false}};
    size_t length = strlen(name);
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        size_t ending = strlen(endings[i].text);
        if (length > ending && strcasecmp(name + length - ending, endings[i].text) == 0) {
            *is_active_low = endings[i].is_active_low;
            return length - ending;
        }
    }
    return 0;
}

static Slice whole_port(const RtlPort *port)
{
    Slice slice = {port, 0, port->width, port->direction == PORT_INPUT ? ROLE_READS : ROLE_DRIVES, false};
    if (port->direction == PORT_OUTPUT && enable_stem(port->name, &slice.is_inverted)) {
        slice.role = ROLE_ENABLES;
    }
    return slice;
}

static bool suits(const PinMatch *match, const Slice *slice)
{
    PinDirection refused = slice->role == ROLE_READS ? PIN_INPUT : PIN_OUTPUT;
    bool is_one_line = pins_count(match->mask) == 1;
    return (match->pin->direction != refused || slice->port->direction == PORT_INOUT) &&
           (is_one_line ? slice->width == 1 : slice->width > 1 || slice->role == ROLE_ENABLES || match->pin->is_colour);
}

static void join(Joiner *joiner, const PinMatch *match, const Slice *slice)
{
    for (unsigned bit = 0; bit < slice->width; bit++) {
        bool takes_all = pins_count(match->mask) == 1 || (slice->role == ROLE_ENABLES && slice->width == 1);
        Pins lines = takes_all ? match->mask : pinout_line_for(joiner->pinout, match->pin, slice->width, bit);
        for (; lines; lines &= lines - 1) {
            joiner->netlist->taps[__builtin_ctzll(lines)][slice->role] =
                (Tap){slice->port, slice->first_bit + bit, slice->is_inverted};
        }
    }
    joiner->is_joined[slice->port - joiner->netlist->design->ports] = true;
}

/* ---- --map ---- */

/* "port", "!port", "port[3]" or "port[23:16]". */
static bool parse_slice(const Design *design, char *text, Slice *slice, Error *error)
{
    bool is_inverted = text[0] == '!' || text[0] == '~';
    char *bracket = strchr(text, '[');
    if (bracket) {
        *bracket = '\0';
    }
    const RtlPort *port = design_find_port(design, text_trim(text + is_inverted), error);
    if (!port) {
        return false;
    }
    *slice = whole_port(port);
    slice->is_inverted |= is_inverted;
    if (bracket) {
        char *end = NULL;
        long high = strtol(bracket + 1, &end, 10);
        long low = *end == ':' ? strtol(end + 1, &end, 10) : high;
        if (end == bracket + 1 || strcmp(end, "]") != 0 || low < port->lowest_bit || high < low ||
            high >= port->lowest_bit + (long)port->width) {
            return FAIL(error, "%s has no bits [%s; it is [%d:%d]", port->name, bracket + 1,
                        port->lowest_bit + (int)port->width - 1, port->lowest_bit);
        }
        slice->first_bit = (unsigned)(low - port->lowest_bit);
        slice->width = (unsigned)(high - low + 1);
    }
    return true;
}

static bool join_mapped(Joiner *joiner, const Wire *wire, Error *error)
{
    const Design *design = joiner->netlist->design;
    bool has_driver = false;
    char part[256];
    for (const char *parts = wire->source; text_next_item(&parts, '+', part, sizeof part);) {
        Slice slice;
        if (!parse_slice(design, part, &slice, error)) {
            return false;
        }
        slice.role = slice.role == ROLE_DRIVES && has_driver ? ROLE_ENABLES : slice.role;
        has_driver |= slice.role == ROLE_DRIVES;
        bool is_driven_already = joiner->netlist->sources[slice.port - design->ports].kind != SOURCE_NONE;
        if (is_driven_already) {
            /* A clock or a reset that the board also routes to the panel. */
            slice.role = ROLE_DRIVES;
        }
        if (!suits(&wire->pin, &slice)) {
            return FAIL(error, "the %u-bit %s %s does not fit the panel's %u-bit %s %s", slice.width,
                        slice.role == ROLE_READS ? "input" : "output", slice.port->name, pins_count(wire->pin.mask),
                        wire->pin.pin->direction == PIN_OUTPUT ? "output" : "input", wire->pin.pin->name);
        }
        join(joiner, &wire->pin, &slice);
    }
    joiner->settled |= wire->pin.mask;
    return true;
}

/* ---- By name ---- */

/* Ports that spell out a pin's own name are matched before those that have an alias. */
static bool join_named(Joiner *joiner, const RtlPort *port, bool is_spelt_out, Error *error)
{
    Slice slice = whole_port(port);
    char name[PORT_NAME_SIZE];
    bool ignored = false;
    int length = slice.role == ROLE_ENABLES ? (int)enable_stem(port->name, &ignored) : PORT_NAME_SIZE;
    int skipped = strncmp(port->name, joiner->prefix, strlen(joiner->prefix)) == 0 ? (int)strlen(joiner->prefix) : 0;
    snprintf(name, sizeof name, "%.*s", MAX(length - skipped, 0), port->name + skipped);
    PinMatch matches[PINOUT_MAX_MATCHES];
    /* On an FPGA board, "led" is a lamp and not the backlight. */
    size_t count = strcasecmp(name, "led") == 0 ? 0 : pinout_match_all(joiner->pinout, name, matches);
    for (const PinMatch *match = matches; match < matches + count; match++) {
        if (match->mask & joiner->settled || !suits(match, &slice) ||
            (is_spelt_out && !strcasestr(name, match->pin->name))) {
            continue;
        }
        Pins taken = netlist_pins_with(joiner->netlist, slice.role) & match->mask;
        if (taken) {
            const Tap *rival = &joiner->netlist->taps[__builtin_ctzll(taken)][slice.role];
            if (is_spelt_out || (match + 1 == matches + count && !strcasestr(rival->port->name, match->pin->name))) {
                return FAIL(error, "both %s and %s could be the panel's %s; choose with --map %s=PORT",
                            rival->port->name, port->name, match->pin->name, match->pin->name);
            }
            continue;
        }
        join(joiner, match, &slice);
        error_append(&joiner->summary, " %s", port->name);
        if (strcasecmp(port->name, match->pin->name) != 0) {
            error_append(&joiner->summary, "(%s)", match->pin->name);
        }
        break;
    }
    return true;
}

static bool is_free(const Joiner *joiner, size_t index)
{
    return !joiner->is_joined[index] && joiner->netlist->sources[index].kind == SOURCE_NONE;
}

static bool join_all_named(Joiner *joiner, Error *error)
{
    const Design *design = joiner->netlist->design;
    for (int pass = 0; pass < 2; pass++) {
        for (size_t i = 0; i < design->port_count; i++) {
            if (is_free(joiner, i) && !join_named(joiner, &design->ports[i], pass == 0, error)) {
                return false;
            }
        }
    }
    return true;
}

/* The first word after which the most outputs, and at least three, are named like pins: "hdmi_". */
static void find_prefix(Joiner *joiner)
{
    const Design *design = joiner->netlist->design;
    size_t most = 2;
    for (const RtlPort *port = design->ports; port < design->ports + design->port_count; port++) {
        size_t length = strcspn(port->name, "_") + 1;
        size_t count = 0;
        for (const RtlPort *other = port; other < design->ports + design->port_count && port->name[length - 1];
             other++) {
            PinMatch match;
            count += other->direction != PORT_INPUT && strncmp(other->name, port->name, length) == 0 &&
                     pinout_match(joiner->pinout, other->name + length, &match, NULL);
        }
        if (count > most) {
            most = count;
            snprintf(joiner->prefix, sizeof joiner->prefix, "%.*s", (int)length, port->name);
        }
    }
}

/* Video generators often leave it to the board to take their one clock to the panel. */
static void share_clock(Joiner *joiner)
{
    Netlist *netlist = joiner->netlist;
    Pins driven = netlist_driven_pins(netlist);
    if (netlist->clock_count != 1 || !(driven & (PIN_DE | PIN_HSYNC)) || (driven | joiner->settled) & PIN_PCLK) {
        return;
    }
    size_t index = 0;
    while (netlist->sources[index].kind != SOURCE_CLOCK) {
        index++;
    }
    netlist->taps[__builtin_ctzll(PIN_PCLK)][ROLE_DRIVES] = (Tap){&netlist->design->ports[index], 0, false};
    error_append(&joiner->summary, " %s(pclk)", netlist->design->ports[index].name);
}

/* A bus counts as used once its clock is driven, and then needs the rest. */
static bool check_buses(const Netlist *netlist, const panelsim *panel, Pins tied, Error *error)
{
    const Pins driven = netlist_driven_pins(netlist);
    const Pins clocks = PIN_SCK | PIN_WR | PIN_E | PIN_SCL | PIN_PCLK;
    Pins missing = 0;
    bool is_any_used = false;
    for (const Port *port = panel->ports; port < panel->ports + BUS_ROLE_COUNT; port++) {
        Pins pins = port->spec ? port->spec->pins : 0;
        if (driven & pins & (pins & clocks ? clocks : pins)) {
            is_any_used = true;
            missing |= pins & (PIN_MOSI | PIN_DC | PIN_SDA) & ~driven & ~tied;
            missing |= driven & PINS_DATA ? 0 : pins & PINS_DATA & ~tied;
        }
    }
    if (is_any_used && !missing) {
        return true;
    }
    missing = is_any_used ? missing : panel->bus_pins & ~driven;
    error_set(error, "no port of %s drives these pins of the panel:", netlist->design->top);
    for (const PinSpec *pin = panel->pinout.pins; pin < panel->pinout.pins + panel->pinout.count; pin++) {
        if (pin->mask & missing && pin->direction != PIN_OUTPUT) {
            error_append(error, " %s", pin->name);
            missing &= ~pin->mask;
        }
    }
    error_append(error, "\nName the ports with --map PIN=PORT, or choose another interface with --bus.");
    design_list_ports(netlist->design, error);
    return false;
}

static void print_summary(const Joiner *joiner)
{
    const Design *design = joiner->netlist->design;
    Error open = {""};
    for (size_t i = 0; i < design->port_count; i++) {
        if (is_free(joiner, i) && design->ports[i].direction == PORT_INPUT) {
            error_append(&open, " %s", design->ports[i].name);
        }
    }
    if (joiner->summary.text[0]) {
        fprintf(stderr, "panelsim: joined by name:%s\n", joiner->summary.text);
    }
    if (open.text[0]) {
        fprintf(stderr, "panelsim: held at 0, as no --clock, --reset, --set or --map names them:%s\n", open.text);
    }
    if (strcasestr(open.text, "miso") && !(joiner->pinout->in_use & PIN_MISO)) {
        fprintf(stderr, "panelsim: this bus has no miso; the ST7789V2 has one with --bus spi4-ii or spi3-ii\n");
    }
}

bool netlist_join_pins(Netlist *netlist, const panelsim *panel, const Wiring *wiring, Error *error)
{
    Joiner joiner = {.netlist = netlist, .pinout = &panel->pinout, .settled = wiring->tied};
    for (size_t i = 0; i < wiring->count; i++) {
        if (!join_mapped(&joiner, &wiring->wires[i], error)) {
            error_prefix(error, "--map: ");
            return false;
        }
    }
    if (!join_all_named(&joiner, error)) {
        return false;
    }
    if (!(netlist_driven_pins(netlist) & panel->bus_pins & ~joiner.settled)) {
        find_prefix(&joiner);
    }
    if (joiner.prefix[0] && !join_all_named(&joiner, error)) {
        return false;
    }
    share_clock(&joiner);
    if (!check_buses(netlist, panel, wiring->tied, error)) {
        return false;
    }
    print_summary(&joiner);
    return true;
}

Pins netlist_pins_with(const Netlist *netlist, PortRole role)
{
    Pins pins = 0;
    for (unsigned bit = 0; bit < COUNT_OF(netlist->taps); bit++) {
        pins |= netlist->taps[bit][role].port ? PIN(bit) : 0;
    }
    return pins;
}

Pins netlist_driven_pins(const Netlist *netlist)
{
    return netlist_pins_with(netlist, ROLE_DRIVES) | netlist_pins_with(netlist, ROLE_ENABLES);
}

Pins netlist_heard_pins(const Netlist *netlist, const panelsim *panel)
{
    Pins heard = netlist_pins_with(netlist, ROLE_READS);
    for (unsigned bit = 0; bit < COUNT_OF(netlist->taps); bit++) {
        const RtlPort *driver = netlist->taps[bit][ROLE_DRIVES].port;
        heard |= driver && driver->direction == PORT_INOUT ? PIN(bit) : 0;
    }
    for (const PinSpec *pin = panel->pinout.pins; pin < panel->pinout.pins + panel->pinout.count; pin++) {
        heard &= pin->direction == PIN_INPUT ? ~pin->mask : ~(Pins)0;
    }
    return heard;
}

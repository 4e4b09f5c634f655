/* Writes the board around the design as Verilog, so that Verilator itself resolves inout ports and pull-ups, and
 * compiles the gathering of the pins into the model. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "frontends/verilator/netlist.h"

typedef struct {
    FILE *out;
    const Netlist *netlist;
    Pins pulled_high, heard;
} Writer;

typedef struct {
    char text[48];
} Term;

static Term term_of(const Writer *writer, const Tap *tap)
{
    Term term;
    int length = snprintf(term.text, sizeof term.text, "%sport%td", tap->is_inverted ? "~" : "",
                          tap->port - writer->netlist->design->ports);
    if (tap->port->width > 1) {
        snprintf(term.text + length, sizeof term.text - (size_t)length, "[%u]", tap->bit);
    }
    return term;
}

static void declare_port(const Writer *writer, size_t index)
{
    const Netlist *netlist = writer->netlist;
    const RtlPort *port = &netlist->design->ports[index];
    const PortSource *source = &netlist->sources[index];
    bool is_pulled_up = false;
    for (unsigned bit = 0; bit < COUNT_OF(netlist->taps); bit++) {
        is_pulled_up |= netlist->taps[bit][ROLE_DRIVES].port == port && writer->pulled_high & PIN(bit);
    }
    fprintf(writer->out, "    %s ", is_pulled_up && port->direction != PORT_INPUT ? "tri1" : "wire");
    if (port->width > 1) {
        fprintf(writer->out, "[%u:0] ", port->width - 1);
    }
    fprintf(writer->out, "port%zu", index);
    if (source->kind == SOURCE_CLOCK) {
        fprintf(writer->out, " = clock%" PRIu64, source->value);
    } else if (source->kind == SOURCE_RESET) {
        fprintf(writer->out, " = %sin_reset", source->value ? "" : "~");
    } else if (source->kind == SOURCE_CONSTANT) {
        fprintf(writer->out, " = %u'd%" PRIu64, port->width, source->value);
    }
    fprintf(writer->out, ";\n");
}

static bool instantiate(const Writer *writer, Error *error)
{
    const Design *design = writer->netlist->design;
    const WordList *parameters = &design->options->parameters;
    fprintf(writer->out, "    \\%s  #(", design->top);
    for (size_t i = 0; i < parameters->count; i++) {
        const char *pair = parameters->words[i];
        const char *equals = strchr(pair, '=');
        if (!equals) {
            return FAIL(error, "--param: '%s' is not of the form NAME=VALUE", pair);
        }
        /* Verilator's command line takes C's way of writing hex, and Verilog does not. */
        bool is_c_hex = strncmp(equals + 1, "0x", 2) == 0;
        fprintf(writer->out, "%s.%.*s(%s%s)", i ? ", " : "", (int)(equals - pair), pair, is_c_hex ? "'h" : "",
                equals + (is_c_hex ? 3 : 1));
    }
    fprintf(writer->out, ") \\%s  (", design->top);
    for (size_t i = 0; i < design->port_count; i++) {
        fprintf(writer->out, "%s\n        .\\%s (port%zu)", i ? "," : "", design->ports[i].name, i);
    }
    fprintf(writer->out, ");\n");
    return true;
}

static void wire_pin(const Writer *writer, unsigned bit)
{
    const Tap *taps = writer->netlist->taps[bit];
    const Tap *driver = &taps[ROLE_DRIVES];
    FILE *out = writer->out;
    int resting = (writer->pulled_high & PIN(bit)) != 0;
    fprintf(out, "    wire pin%u = ", bit);
    if (taps[ROLE_ENABLES].port) {
        /* An enable alone pulls the line low, as on I2C. */
        fprintf(out, "%s ? %s : 1'b%d;\n", term_of(writer, &taps[ROLE_ENABLES]).text,
                driver->port ? term_of(writer, driver).text : "1'b0", resting);
    } else {
        fprintf(out, "%s;\n", driver->port ? term_of(writer, driver).text : resting ? "1'b1" : "1'b0");
    }
    if (driver->port && driver->port->direction == PORT_INOUT && writer->heard & PIN(bit)) {
        Tap plain = {driver->port, driver->bit, false};
        fprintf(out, "    assign %s = panel_driven[%u] ? %spanel_levels[%u] : 1'bz;\n", term_of(writer, &plain).text,
                bit, driver->is_inverted ? "~" : "", bit);
    }
    if (taps[ROLE_READS].port) {
        Tap plain = {taps[ROLE_READS].port, taps[ROLE_READS].bit, false};
        fprintf(out, "    assign %s = %s(panel_driven[%u] ? panel_levels[%u] : pin%u);\n", term_of(writer, &plain).text,
                taps[ROLE_READS].is_inverted ? "~" : "", bit, bit, bit);
    }
}

static bool continues(const Tap *upper, const Tap *lower)
{
    return lower[ROLE_DRIVES].port == upper[ROLE_DRIVES].port && !lower[ROLE_ENABLES].port &&
           !upper[ROLE_ENABLES].port && !lower[ROLE_DRIVES].is_inverted && !upper[ROLE_DRIVES].is_inverted &&
           lower[ROLE_DRIVES].bit + 1 == upper[ROLE_DRIVES].bit;
}

/* Runs of a vector's bits go as one slice, which is several times faster than bit by bit. */
static void gather_pins(const Writer *writer)
{
    const Netlist *netlist = writer->netlist;
    Pins driven = netlist_driven_pins(netlist);
    fprintf(writer->out, "    assign pins = 64'd0");
    for (unsigned low = 0, high = 0; low < COUNT_OF(netlist->taps); low = ++high) {
        if (!(driven & PIN(low))) {
            continue;
        }
        while (high + 1 < COUNT_OF(netlist->taps) && continues(netlist->taps[high + 1], netlist->taps[high])) {
            high++;
        }
        const Tap *tap = &netlist->taps[low][ROLE_DRIVES];
        if (high == low) {
            fprintf(writer->out, "\n        | 64'(pin%u) << %u", low, low);
        } else {
            fprintf(writer->out, "\n        | 64'(port%td[%u:%u]) << %u", tap->port - netlist->design->ports,
                    tap->bit + high - low, tap->bit, low);
        }
    }
    fprintf(writer->out, ";\n");
}

static bool write_module(const Writer *writer, Error *error)
{
    const Netlist *netlist = writer->netlist;
    /* A design with delays keeps its own precision; in any other, $time is exact. */
    fprintf(writer->out, "`timescale %s\n", netlist->design->has_delays ? "1s/1s" : "1ps/1ps");
    fprintf(writer->out, "`begin_keywords \"1800-2017\"\n`default_nettype wire\n"
                         "module panelsim_wrapper (\n"
                         "    input clock0, clock1, clock2, clock3, clock4, clock5, clock6, clock7, in_reset,\n"
                         "    input [63:0] panel_levels, panel_driven,\n"
                         "    output [63:0] pins\n"
                         ");\n");
    for (size_t i = 0; i < netlist->design->port_count; i++) {
        declare_port(writer, i);
    }
    Pins joined = netlist_driven_pins(netlist) | netlist_pins_with(netlist, ROLE_READS);
    for (; joined; joined &= joined - 1) {
        wire_pin(writer, (unsigned)__builtin_ctzll(joined));
    }
    gather_pins(writer);
    bool is_written = instantiate(writer, error);
    fprintf(writer->out, "endmodule\n`end_keywords\n");
    return is_written;
}

char *netlist_write_wrapper(const Netlist *netlist, const panelsim *panel, Error *error)
{
    char *text = NULL;
    size_t size = 0;
    Writer writer = {open_memstream(&text, &size), netlist, pinout_resting_levels(&panel->pinout),
                     netlist_heard_pins(netlist, panel)};
    error_set(error, "out of memory");
    bool is_written = writer.out && write_module(&writer, error);
    if (!writer.out || fclose(writer.out) != 0 || !is_written) {
        free(text);
        return NULL;
    }
    return text;
}

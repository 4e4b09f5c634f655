/* Clocks, resets and constants on the design's inputs. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "frontends/verilator/netlist.h"
#include "sim/support/text.h"
#include "sim/support/units.h"

static bool parse_source(Netlist *netlist, const RtlPort *port, const char *text, PortSource *source, Error *error)
{
    if (source->kind == SOURCE_CLOCK) {
        if (netlist->clock_count == RTL_MAX_CLOCKS) {
            return FAIL(error, "there can be at most %d clocks", RTL_MAX_CLOCKS);
        }
        source->value = netlist->clock_count;
        int64_t *hertz = &netlist->clock_hertz[netlist->clock_count++];
        return parse_frequency(text, hertz, error) &&
               (*hertz <= TIME_S / 100 || FAIL(error, "%s is over the limit of 10 GHz", text));
    }
    bool is_hex = text[0] == '0' && (text[1] | 0x20) == 'x';
    char *end = NULL;
    errno = 0;
    source->value = strtoull(text, &end, is_hex ? 16 : 10);
    netlist->has_reset |= source->kind == SOURCE_RESET;
    if (errno || end == text || *end || text[0] == '-' || (port->width < 64 && source->value >> port->width)) {
        return FAIL(error, "'%s' is not a value for the %u-bit port %s", text, port->width, port->name);
    }
    return true;
}

static bool drive_input(Netlist *netlist, InputSourceKind kind, char *pair, Error *error)
{
    static const char *const examples[] = {"", "clk=50MHz", "rst_n=0, with its active level", "mode=2"};
    char *equals = strchr(pair, '=');
    if (!equals) {
        return FAIL(error, "'%s' lacks a value; write it like %s", pair, examples[kind]);
    }
    *equals = '\0';
    const RtlPort *port = design_find_port(netlist->design, text_trim(pair), error);
    if (!port) {
        return false;
    }
    PortSource *source = &netlist->sources[port - netlist->design->ports];
    if (port->direction != PORT_INPUT || (kind != SOURCE_CONSTANT && port->width != 1)) {
        return FAIL(error, "%s is not %s input", port->name, kind == SOURCE_CONSTANT ? "an" : "a one-bit");
    }
    if (source->kind != SOURCE_NONE) {
        return FAIL(error, "%s is driven twice", port->name);
    }
    source->kind = kind;
    return parse_source(netlist, port, text_trim(equals + 1), source, error);
}

static bool drive_all(Netlist *netlist, const char *option, const WordList *lists, InputSourceKind kind, Error *error)
{
    char pair[256];
    for (size_t i = 0; i < lists->count; i++) {
        for (const char *list = lists->words[i]; text_next_item(&list, ',', pair, sizeof pair);) {
            if (!drive_input(netlist, kind, pair, error)) {
                error_prefix(error, "%s: ", option);
                return false;
            }
        }
    }
    return true;
}

bool netlist_drive_inputs(Netlist *netlist, Error *error)
{
    const DesignOptions *options = netlist->design->options;
    return drive_all(netlist, "--clock", &options->clocks, SOURCE_CLOCK, error) &&
           drive_all(netlist, "--reset", &options->resets, SOURCE_RESET, error) &&
           drive_all(netlist, "--set or --tie", &options->inputs, SOURCE_CONSTANT, error);
}

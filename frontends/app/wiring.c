/* The panel that --panel and --bus name, with --tie applied and --map parsed. */
#include <stdio.h>
#include <string.h>

#include "frontends/app/rig.h"
#include "models/catalogue.h"
#include "sim/support/text.h"
#include "sim/support/units.h"

typedef bool PairHandler(panelsim *panel, Wiring *wiring, const char *pin, const char *value, Error *error);

static bool add_tie(panelsim *panel, Wiring *wiring, const char *pin, const char *value, Error *error)
{
    int64_t level = -1;
    parse_integer(value, 0, UINT32_MAX, &level, error);
    return panel_tie(panel, pin, level, &wiring->tied, error);
}

static bool add_wire(panelsim *panel, Wiring *wiring, const char *pin, const char *source, Error *error)
{
    Wire wire;
    if (!pinout_match(&panel->pinout, pin, &wire.pin, error)) {
        return false;
    }
    if (wire.pin.mask & wiring->tied) {
        return FAIL(error, "%s is also held by --tie", pin);
    }
    for (size_t i = 0; i < wiring->count; i++) {
        if (wiring->wires[i].pin.mask & wire.pin.mask) {
            return FAIL(error, "%s is mapped twice, to '%s' and to '%s'", pin, wiring->wires[i].source, source);
        }
    }
    if (strlen(source) >= sizeof wire.source) {
        return FAIL(error, "the source of %s is over the limit of %zu characters", pin, sizeof wire.source - 1);
    }
    /* No two wires share a pin, so there is always room. */
    snprintf(wire.source, sizeof wire.source, "%s", source);
    wiring->wires[wiring->count++] = wire;
    return true;
}

static bool take_pairs(const char *option, const WordList *lists, PairHandler *handle, panelsim *panel, Wiring *wiring,
                       Error *error)
{
    for (size_t i = 0; i < lists->count; i++) {
        char pair[512];
        for (const char *list = lists->words[i]; text_next_item(&list, ',', pair, sizeof pair);) {
            char *equals = strchr(pair, '=');
            if (!equals || equals == pair || !equals[1]) {
                return FAIL(error, "%s: '%s' is not of the form PIN=VALUE", option, pair);
            }
            *equals = '\0';
            if (!handle(panel, wiring, text_trim(pair), text_trim(equals + 1), error)) {
                error_prefix(error, "%s: ", option);
                return false;
            }
        }
    }
    return true;
}

panelsim *rig_create_panel(const RigOptions *options, Wiring *wiring, Error *error)
{
    if (!options->panel) {
        error_set(error, "say which module with --panel, such as --panel st7789-240x240; 'panelsim panels' lists them");
        return NULL;
    }
    Wiring unused;
    wiring = wiring ? wiring : &unused;
    wiring->count = 0;
    wiring->tied = 0;
    panelsim *panel = catalogue_create_panel(options->panel, options->bus, error);
    if (panel && !(take_pairs("--tie", &options->ties, add_tie, panel, wiring, error) &&
                   take_pairs("--map", &options->maps, add_wire, panel, wiring, error))) {
        panelsim_destroy(panel);
        return NULL;
    }
    return panel;
}

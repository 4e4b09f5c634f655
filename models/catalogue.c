#include "models/catalogue.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "sim/panel.h"
#include "sim/support/nearest.h"

extern const ChipModel st7789_model, il3829_model, st7272a_model, st7262_model, a035vl01_model;

const ChipModel *const chip_models[] = {&st7789_model, &il3829_model,   &st7272a_model,
                                        &st7262_model, &a035vl01_model, NULL};

const BuiltInPanel *catalogue_find_panel(const char *name, Error *error)
{
    Nearest nearest = {.wanted = name};
    for (const BuiltInPanel *panel = built_in_panels; panel->name; panel++) {
        if (strcasecmp(panel->name, name) == 0) {
            return panel;
        }
        nearest_offer(&nearest, panel->name);
    }
    nearest_error(&nearest, "panel", error);
    error_append(error, " 'panelsim panels' lists them all.");
    return NULL;
}

bool catalogue_names_file(const char *panel)
{
    const char *ending = strrchr(panel, '.');
    return strchr(panel, '/') || (ending && strcasecmp(ending, ".json") == 0);
}

static cJSON *load_panel_file(const char *panel, Error *error)
{
    if (catalogue_names_file(panel)) {
        return json_read_file(panel, error);
    }
    const BuiltInPanel *built_in = catalogue_find_panel(panel, error);
    return built_in ? json_parse(built_in->json, built_in->name, error) : NULL;
}

panelsim *catalogue_create_panel(const char *panel, const char *buses, Error *error)
{
    cJSON *file = load_panel_file(panel, error);
    if (!file) {
        return NULL;
    }
    panelsim *created = panel_create(file, chip_models, buses, error);
    cJSON_Delete(file);
    if (!created) {
        error_prefix(error, "%s: ", panel);
    }
    return created;
}

panelsim *panelsim_create(const char *panel, const char *buses, char *error, size_t error_size)
{
    Error cause = {"no panel is named"};
    panelsim *created = panel ? catalogue_create_panel(panel, buses, &cause) : NULL;
    if (!created && error) {
        snprintf(error, error_size, "%s", cause.text);
    }
    return created;
}

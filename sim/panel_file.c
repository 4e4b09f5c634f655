/* Builds a panel from a panel file, and takes it apart again. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "sim/panel.h"
#include "sim/support/cpu.h"
#include "sim/support/nearest.h"
#include "sim/support/text.h"

enum { BLOCK_ALIGNMENT = 64 };

void *panel_alloc(panelsim *panel, size_t size)
{
    /* calloc() leaves large blocks untouched until they are used, which aligned_alloc() and memset() would not. */
    uint8_t *allocation = panel->block_count < PANEL_MAX_BLOCKS ? calloc(1, size + BLOCK_ALIGNMENT) : NULL;
    if (!allocation) {
        return NULL;
    }
    void *memory = allocation + (BLOCK_ALIGNMENT - (uintptr_t)allocation % BLOCK_ALIGNMENT);
    panel->blocks[panel->block_count++] = (StateBlock){allocation, memory, size};
    return memory;
}

void panelsim_destroy(panelsim *panel)
{
    if (!panel) {
        return;
    }
    for (size_t i = 0; i < panel->block_count; i++) {
        free(panel->blocks[i].allocation);
    }
    free(panel->picture.pixels);
    free(panel);
}

Port *panel_attach_bus(panelsim *panel, const BusSpec *spec)
{
    Port *port = &panel->ports[spec->role];
    *port = (Port){spec, panel, panel->chip, panel_alloc(panel, spec->kind->state_size)};
    pinout_add(&panel->pinout, spec->own_pins, spec->pins, spec->aliases);
    panel->bus_pins |= spec->pins;
    return port->state ? port : NULL;
}

static const ChipModel *find_model(Settings *settings, const ChipModel *const *models, Error *error)
{
    Nearest nearest = {.wanted = settings_text(settings, "chip", NULL)};
    if (!nearest.wanted) {
        error_set(error, "\"chip\" must name the controller, such as \"%s\"", models[0]->name);
        return NULL;
    }
    for (; *models; models++) {
        if (strcasecmp((*models)->name, nearest.wanted) == 0) {
            return *models;
        }
        nearest_offer(&nearest, (*models)->name);
    }
    nearest_error(&nearest, "chip", error);
    return NULL;
}

/* `chosen` holds a bus for each role; those named in the comma-separated list replace them. */
static bool choose_buses(const ChipModel *model, const char *list, const BusSpec **chosen, Error *error)
{
    const BusSpec *named[BUS_ROLE_COUNT] = {0};
    char name[64];
    while (text_next_item(&list, ',', name, sizeof name)) {
        Nearest nearest = {.wanted = name};
        const BusSpec *spec = model->buses;
        for (; spec->name && strcasecmp(spec->name, name) != 0; spec++) {
            nearest_offer(&nearest, spec->name);
        }
        if (!spec->name) {
            nearest_error(&nearest, "bus", error);
            error_append(error, " The %s has:", model->name);
            for (spec = model->buses; spec->name; spec++) {
                error_append(error, " %s", spec->name);
            }
            return false;
        }
        if (named[spec->role] && named[spec->role] != spec) {
            return FAIL(error, "the buses %s and %s exclude each other", named[spec->role]->name, spec->name);
        }
        chosen[spec->role] = named[spec->role] = spec;
    }
    return true;
}

static bool choose_file_buses(const ChipModel *model, Settings *settings, const BusSpec **chosen, Error *error)
{
    const cJSON *names = settings_item(settings, "buses");
    if (!names) {
        return true;
    }
    Error list = {""};
    bool is_valid = cJSON_IsArray(names);
    for (const cJSON *name = names->child; name && is_valid; name = name->next) {
        is_valid = cJSON_IsString(name);
        error_append(&list, "%s,", is_valid ? name->valuestring : "");
    }
    if (!is_valid) {
        return FAIL(error, "\"buses\": expected a list of names, such as [\"%s\"]", model->buses[0].name);
    }
    return choose_buses(model, list.text, chosen, error);
}

static bool attach_buses(panelsim *panel, Settings *settings, const char *buses, Error *error)
{
    const ChipModel *model = panel->model;
    const BusSpec *chosen[BUS_ROLE_COUNT] = {0};
    for (const BusSpec *spec = model->buses; spec->name; spec++) {
        chosen[spec->role] = chosen[spec->role] ? chosen[spec->role] : spec;
    }
    if (!choose_file_buses(model, settings, chosen, error) || !choose_buses(model, buses, chosen, error)) {
        return false;
    }
    for (size_t role = 0; role < BUS_ROLE_COUNT; role++) {
        if (chosen[role] && !panel_attach_bus(panel, chosen[role])) {
            return FAIL(error, "out of memory");
        }
    }
    const BusSpec *picture_bus = chosen[model->ram_size ? BUS_COMMAND : BUS_VIDEO];
    panel->pinout.picture_pins = picture_bus ? picture_bus->pins : 0;
    pinout_add(&panel->pinout, model->own_pins, model->standard_pins, model->aliases);
    return true;
}

static Glass read_glass(Settings *settings, const Glass *largest)
{
    Glass glass;
    glass.width = settings_integer(settings, "glass.width", 1, largest->width, largest->width);
    glass.height = settings_integer(settings, "glass.height", 1, largest->height, largest->height);
    glass.x_offset = settings_integer(settings, "glass.x_offset", 0, largest->width - glass.width, 0);
    glass.y_offset = settings_integer(settings, "glass.y_offset", 0, largest->height - glass.height, 0);
    return glass;
}

static bool apply_straps(panelsim *panel, Settings *settings, Error *error)
{
    const cJSON *straps = settings_item(settings, "straps");
    if (straps && !cJSON_IsObject(straps)) {
        return FAIL(error, "\"straps\": expected an object of pins and levels, such as {\"rst\": 1}");
    }
    for (const cJSON *strap = straps ? straps->child : NULL; strap; strap = strap->next) {
        int level = cJSON_IsBool(strap) ? cJSON_IsTrue(strap) : strap->valueint;
        bool is_level = cJSON_IsBool(strap) || (cJSON_IsNumber(strap) && strap->valuedouble == level);
        if (!panel_tie(panel, strap->string, is_level ? level : -1, NULL, error)) {
            error_prefix(error, "\"straps\": ");
            return false;
        }
    }
    return true;
}

static bool assemble(panelsim *panel, Settings *settings, const char *buses, Error *error)
{
    const ChipModel *model = panel->model;
    settings_item(settings, "format");
    settings_text(settings, "description", NULL);
    snprintf(panel->name, sizeof panel->name, "%s", settings_text(settings, "name", model->name));
    panel->glass = read_glass(settings, &model->largest_glass);
    panel->chip = panel_alloc(panel, model->state_size);
    if (!panel->chip) {
        return FAIL(error, "out of memory");
    }
    if (!attach_buses(panel, settings, buses, error)) {
        return false;
    }
    if (!model->create(panel->chip, panel, settings) && !settings->failed) {
        return FAIL(error, "out of memory");
    }
    panel->state.inputs = pinout_resting_levels(&panel->pinout);
    panel->state.watched |= panel->pinout.in_use & ~panel->bus_pins;
    return apply_straps(panel, settings, error) && settings_check(settings, error);
}

panelsim *panel_create(const cJSON *file, const ChipModel *const *models, const char *buses, Error *error)
{
    Settings settings = {.root = file};
    const ChipModel *model =
        json_check_format(file, PANEL_FILE_FORMAT, error) ? find_model(&settings, models, error) : NULL;
    if (!model) {
        return NULL;
    }
    panelsim *panel = calloc(1, sizeof *panel);
    if (!panel) {
        error_set(error, "out of memory");
        return NULL;
    }
    panel->model = model;
    panel->use_avx2 = cpu_has_avx2();
    panel->stop_time = panel->next_alarm = TIME_NEVER;
    scheduler_init(&panel->state.scheduler);
    if (!assemble(panel, &settings, buses, error)) {
        panelsim_destroy(panel);
        return NULL;
    }
    return panel;
}

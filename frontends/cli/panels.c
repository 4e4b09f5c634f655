#include <string.h>

#include "frontends/cli/subcommand.h"
#include "models/catalogue.h"

static void list_panel(const BuiltInPanel *panel)
{
    Error ignored;
    cJSON *file = json_parse(panel->json, panel->name, &ignored);
    Settings settings = {.root = file};
    printf("%-20s %-9s %s\n", panel->name, settings_text(&settings, "chip", ""),
           settings_text(&settings, "description", ""));
    cJSON_Delete(file);
}

static void list_buses(const ChipModel *model)
{
    printf("%-9s", model->name);
    const char *joint = "";
    for (BusRole role = 0; role < BUS_ROLE_COUNT; role++) {
        bool has_role = false;
        for (const BusSpec *bus = model->buses; bus->name; bus++) {
            if (bus->role == role) {
                printf("%s %s", has_role ? "" : joint, bus->name);
                has_role = true;
                joint = ";  with";
            }
        }
    }
    printf("\n");
}

static int run_panels(int argc, char **argv)
{
    WordList names;
    Error error;
    if (!subcommand_parse(&panels_command, argc, argv, NULL, NULL, &names, 0, 1, &error)) {
        return exit_with_error(&error);
    }
    if (names.count) {
        const BuiltInPanel *panel = catalogue_find_panel(names.words[0], &error);
        if (!panel) {
            return exit_with_error(&error);
        }
        fputs(panel->json, stdout);
        return EXIT_FINISHED;
    }
    for (const BuiltInPanel *panel = built_in_panels; panel->name; panel++) {
        list_panel(panel);
    }
    printf("\nBuses for --bus, the default first:\n");
    for (const ChipModel *const *model = chip_models; *model; model++) {
        list_buses(*model);
    }
    return EXIT_FINISHED;
}

const Subcommand panels_command = {
    .name = "panels",
    .operands = "[NAME]",
    .summary = "List the built-in panels, or print one as a panel file",
    .examples = "  panelsim panels\n"
                "Describe a module of your own, starting from a similar one:\n"
                "  panelsim panels st7789-240x280 > mine.json\n"
                "  panelsim demo --panel mine.json\n",
    .run = run_panels,
};

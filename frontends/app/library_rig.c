/* panelsim_open() and panelsim_close(): a rig for the user's own program. */
#include <stdlib.h>
#include <string.h>

#include "frontends/app/rig.h"

typedef struct {
    RigOptions options;
    WordList operands;
    Rig *rig;
} Owner;

static bool open_rig(Owner *owner, int argc, char *const *argv, Error *error)
{
    OptionGroup group = {rig_option_table, &owner->options};
    if (!options_parse(MAX(argc - 1, 0), argc ? argv + 1 : argv, &group, 1, &owner->operands, error)) {
        return false;
    }
    if (owner->options.maps.count) {
        return FAIL(error, "--map does not apply here: the program names the panel's pins itself");
    }
    panelsim *panel = rig_create_panel(&owner->options, NULL, error);
    owner->rig = panel ? rig_open(panel, &owner->options, error) : NULL;
    return owner->rig != NULL;
}

panelsim *panelsim_open(const char *default_panel, int argc, char *const *argv)
{
    argc = argv ? MAX(argc, 0) : 0;
    if (argc == 2 && strcmp(argv[1], "--help") == 0) {
        printf("Usage: %s [OPTION]...\n\n", argv[0]);
        options_print_help(stdout, rig_option_table);
        return NULL;
    }
    Error error = {"out of memory"};
    Owner *owner = malloc(sizeof *owner);
    if (owner) {
        rig_options_init(&owner->options);
        owner->options.panel = default_panel;
        owner->options.title = argc ? argv[0] : NULL;
    }
    if (!owner || !open_rig(owner, argc, argv, &error)) {
        free(owner);
        exit_with_error(&error);
        return NULL;
    }
    panelsim *panel = rig_panel(owner->rig);
    panel->owner = owner;
    return panel;
}

int panelsim_close(panelsim *panel)
{
    if (!panel) {
        return EXIT_BAD_INPUT;
    }
    Owner *owner = panel->owner;
    if (!owner) {
        panelsim_destroy(panel);
        return EXIT_FINISHED;
    }
    /* A port layer seldom has a way to pass an error on. */
    if (*panelsim_error(panel)) {
        fprintf(stderr, "panelsim: a call failed during the run: %s\n", panelsim_error(panel));
    }
    int status = rig_close(owner->rig, EXIT_FINISHED);
    free(owner);
    return status;
}

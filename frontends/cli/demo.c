#include "frontends/demo/demo.h"

#include <limits.h>
#include <string.h>
#include <unistd.h>

#include "frontends/cli/subcommand.h"

static const Demo *const demos[] = {&st7789_demo, &il3829_demo, &st7272a_demo, &st7262_demo, &a035vl01_demo};

/* Under a name that no file has yet, as the user did not choose it. */
static bool save_instead_of_showing(Rig *rig, Error *error)
{
    char name[64] = "panelsim-demo.png";
    for (int number = 2; access(name, F_OK) == 0; number++) {
        snprintf(name, sizeof name, "panelsim-demo-%d.png", number);
    }
    panelsim_settle(rig_panel(rig));
    if (!rig_save_picture(rig, name, error)) {
        return false;
    }
    char folder[PATH_MAX];
    printf("There is no display, so the picture is in %s/%s\n", getcwd(folder, sizeof folder) ? folder : ".", name);
    return true;
}

static int play_demo(Rig *rig, const RigOptions *options)
{
    panelsim *panel = rig_panel(rig);
    const Demo *const *demo = demos;
    while (strcmp((*demo)->chip, panel->model->name) != 0) {
        demo++;
    }
    bool is_open_ended = rig_has_window(rig) || options->until != TIME_NEVER;
    panelsim_status status = (*demo)->play(panel, is_open_ended ? TIME_NEVER : (*demo)->headless_length);
    if (status == PANELSIM_NACK) {
        status = panel_fail(panel, "the panel did not answer on I2C; a pin that --tie holds may keep it from working");
    }
    if (status == PANELSIM_ERROR || (rig_shows_nothing(rig) && !save_instead_of_showing(rig, &panel->error))) {
        return rig_abandon(rig, &panel->error);
    }
    return rig_close(rig, EXIT_FINISHED);
}

static int run_demo(int argc, char **argv)
{
    RigOptions options;
    WordList names;
    Error error;
    if (!subcommand_parse(&demo_command, argc, argv, NULL, &options, &names, 0, 1, &error)) {
        return exit_with_error(&error);
    }
    options.title = "demo";
    options.panel = names.count ? names.words[0] : options.panel ? options.panel : "st7789-240x320";
    panelsim *panel = rig_create_panel(&options, NULL, &error);
    Rig *rig = panel ? rig_open(panel, &options, &error) : NULL;
    return rig ? play_demo(rig, &options) : exit_with_error(&error);
}

const Subcommand demo_command = {
    .name = "demo",
    .operands = "[PANEL]",
    .summary = "Drive a panel with a moving picture, through its bus",
    .examples = "  panelsim demo                                an ST7789V2 in a window\n"
                "  panelsim demo il3829-200x200                 e-paper, with full and partial refresh\n"
                "  panelsim demo a035vl01                       paint with the mouse on a touch panel\n"
                "  panelsim demo --bus 8080-16 --vcd pins.vcd --until 400ms\n"
                "                                               see what a correct host sends\n",
    .runs_panel = true,
    .run = run_demo,
};

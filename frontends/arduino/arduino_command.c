/* panelsim arduino SKETCH */
#include <ctype.h>
#include <string.h>

#include "frontends/arduino/board.h"
#include "frontends/arduino/sketch_build.h"
#include "frontends/arduino/sketch_run.h"
#include "frontends/cli/subcommand.h"

typedef struct {
    WordList libraries, defines;
} ArduinoOptions;

static const Option arduino_options[] = {
    {"--library", OPTION_LIST, offsetof(ArduinoOptions, libraries), "FOLDER",
     "a library, or a folder of libraries; may be repeated"},
    {"--define", OPTION_LIST, offsetof(ArduinoOptions, defines), "NAME[=VALUE]",
     "a macro for the sketch and its libraries; may be repeated"},
    {NULL},
};

static bool check_defines(const WordList *defines, Error *error)
{
    for (size_t i = 0; i < defines->count; i++) {
        if (!isalpha((unsigned char)defines->words[i][0]) && defines->words[i][0] != '_') {
            return FAIL(error, "--define: '%s' is not of the form NAME or NAME=VALUE", defines->words[i]);
        }
    }
    return true;
}

static int build_and_run(const Sketch *sketch, const WordList *defines, const RigOptions *options)
{
    Error error;
    Wiring wiring;
    char built[PATH_MAX];
    panelsim *panel = rig_create_panel(options, &wiring, &error);
    if (!panel || !board_wire(panel, &wiring, &error) || !sketch_build(sketch, defines, built, &error)) {
        panelsim_destroy(panel);
        return exit_with_error(&error);
    }
    Rig *rig = rig_open(panel, options, &error);
    return rig ? sketch_run(built, rig, options) : exit_with_error(&error);
}

static int run_arduino(int argc, char **argv)
{
    Error error;
    ArduinoOptions own = {0};
    RigOptions options;
    WordList operands = {0};
    Sketch sketch = {0};
    int status = EXIT_BAD_INPUT;
    if (subcommand_parse(&arduino_command, argc, argv, &own, &options, &operands, 1, 1, &error) &&
        check_defines(&own.defines, &error) && sketch_find(&sketch, operands.words[0], &own.libraries, &error)) {
        options.input = sketch.tabs.words[0];
        options.title = strrchr(options.input, '/') + 1;
        status = build_and_run(&sketch, &own.defines, &options);
    } else {
        exit_with_error(&error);
    }
    sketch_free(&sketch);
    return status;
}

const Subcommand arduino_command = {
    .name = "arduino",
    .operands = "SKETCH",
    .summary = "Build an Arduino sketch for this computer, and run it wired to the panel",
    .examples = "  panelsim arduino Clock --panel st7789-240x240 --map cs=10,dc=9,rst=8\n"
                "  panelsim arduino Badge/Badge.ino --library lib/GxEPD2 --library lib/Adafruit_GFX \\\n"
                "      --panel il3829-200x200 --map cs=10,dc=8,rst=9,busy=7 --until 5s --png out.png\n"
                "\n"
                "SPI and Wire lead to the panel; --map gives the other pins the sketch's numbers.\n"
                "Libraries in ~/Arduino/libraries are found by their headers. Serial is standard output.\n",
    .options = arduino_options,
    .runs_panel = true,
    .run = run_arduino,
};

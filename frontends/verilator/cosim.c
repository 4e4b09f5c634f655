#include <stdlib.h>
#include <string.h>

#include "frontends/cli/subcommand.h"
#include "frontends/verilator/lockstep.h"
#include "sim/support/text.h"

typedef struct {
    DesignOptions design_options;
    RigOptions rig_options;
    CommandLine ties; /* one PIN=LEVEL each */
    Wiring wiring;
    Design design;
    Netlist netlist;
} Cosim;

/* A --tie that names no pin of the panel is meant for an input of the design. */
static void share_out_ties(Cosim *cosim)
{
    RigOptions *options = &cosim->rig_options;
    char pair[256];
    for (size_t i = 0; i < options->ties.count; i++) {
        for (const char *list = options->ties.words[i]; text_next_item(&list, ',', pair, sizeof pair);) {
            command_line_add(&cosim->ties, "%s", pair);
        }
    }
    panelsim *panel = cosim->ties.count ? panelsim_create(options->panel, options->bus, NULL, 0) : NULL;
    options->ties.count = 0;
    for (size_t i = 0; i < cosim->ties.count && panel; i++) {
        const char *tie = cosim->ties.words[i];
        snprintf(pair, sizeof pair, "%.*s", (int)strcspn(tie, "="), tie);
        WordList *list = panelsim_pin_mask(panel, pair) ? &options->ties : &cosim->design_options.inputs;
        if (list->count < WORD_LIST_MAX) {
            list->words[list->count++] = tie;
        }
    }
    panelsim_destroy(panel);
}

static const RtlModel *build_model(Cosim *cosim, const panelsim *panel, Error *error)
{
    Design *design = &cosim->design;
    Netlist *netlist = &cosim->netlist;
    design->options = &cosim->design_options;
    netlist->design = design;
    bool is_joined = design_read(design, error) && netlist_drive_inputs(netlist, error) &&
                     netlist_join_pins(netlist, panel, &cosim->wiring, error);
    char *wrapper = is_joined ? netlist_write_wrapper(netlist, panel, error) : NULL;
    char library[PATH_MAX];
    bool is_built = wrapper && design_build(design, wrapper, library, error);
    free(wrapper);
    design_close(design);
    return is_built ? lockstep_load(library, error) : NULL;
}

static int cosimulate(Cosim *cosim, Error *error)
{
    RigOptions *options = &cosim->rig_options;
    options->title = cosim->design.top;
    options->input = cosim->design_options.files.words[0];
    share_out_ties(cosim);
    panelsim *panel = rig_create_panel(options, &cosim->wiring, error);
    const RtlModel *model = panel ? build_model(cosim, panel, error) : NULL;
    if (!model) {
        panelsim_destroy(panel);
        return exit_with_error(error);
    }
    Rig *rig = rig_open(panel, options, error);
    if (!rig) {
        return exit_with_error(error);
    }
    if (!rig_has_window(rig) && options->until == TIME_NEVER && cosim->netlist.clock_count) {
        fprintf(stderr, "panelsim: there is no --until, so the run goes on until $finish or Ctrl-C\n");
    }
    int status = lockstep_run(model, &cosim->netlist, panel, error);
    if (status == EXIT_BAD_INPUT) {
        return rig_abandon(rig, error);
    }
    if (status == EXIT_CHECK_FAILED) {
        fprintf(stderr, "panelsim: %s\n", error->text);
    } else if (panel_now(panel) == 0 && !cosim->netlist.clock_count) {
        error_set(error, "nothing in %s makes time pass; name its clock, such as --clock clk=50MHz", cosim->design.top);
        design_list_ports(&cosim->design, error);
        return rig_abandon(rig, error);
    }
    return rig_close(rig, status);
}

static int run_cosim(int argc, char **argv)
{
    Error error = {"out of memory"};
    Cosim *cosim = calloc(1, sizeof *cosim);
    bool is_parsed = cosim && subcommand_parse(&cosim_command, argc, argv, &cosim->design_options, &cosim->rig_options,
                                               &cosim->design_options.files, 1, WORD_LIST_MAX, &error);
    int status = is_parsed ? cosimulate(cosim, &error) : exit_with_error(&error);
    if (cosim) {
        command_line_free(&cosim->ties);
    }
    free(cosim);
    return status;
}

#define AT(member) offsetof(DesignOptions, member)

static const Option cosim_options[] = {
    {"--top", OPTION_TEXT, AT(top), "NAME", "the top module; by default the first file's name"},
    {"--clock", OPTION_LIST, AT(clocks), "PORT=RATE,...", "drive these clocks, such as clk=50MHz"},
    {"--reset", OPTION_LIST, AT(resets), "PORT=LEVEL,...", "hold these at their active level for the first cycles"},
    {"--set", OPTION_LIST, AT(inputs), "PORT=VALUE,...", "hold other inputs of the design"},
    {"--param", OPTION_LIST, AT(parameters), "NAME=VALUE", "set a parameter of the top module"},
    {"--include", OPTION_LIST, AT(includes), "FOLDER", "look here for include files and modules"},
    {"--define", OPTION_LIST, AT(defines), "NAME[=VALUE]", "define a macro"},
    {"--verilator-arg", OPTION_LIST, AT(verilator_arguments), "WORD", "pass one word on to Verilator"},
    {NULL},
};

const Subcommand cosim_command = {
    .name = "cosim",
    .operands = "FILE.v...",
    .summary = "Build Verilog with Verilator, and run it against a panel",
    .examples = "Ports are joined to the panel's pins by their names:\n"
                "  panelsim cosim video.v --top video --clock clk=25MHz --panel st7262-800x480\n"
                "With a reset, a port that has another name, and a picture after half a second:\n"
                "  panelsim cosim top.v spi.v --top top --clock clk=50MHz --reset rst_n=0 --map dc=gpio[3] \\\n"
                "      --panel st7789-240x240 --until 500ms --png frame.png\n"
                "In --map, ! inverts, [7:0] picks bits, and + joins split ports: sda=data_out+data_enable+data_in.\n",
    .options = cosim_options,
    .runs_panel = true,
    .run = run_cosim,
};

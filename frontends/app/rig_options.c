#include "frontends/app/rig_options.h"

#include <string.h>
#include <strings.h>

#include "frontends/window/window.h"
#include "models/catalogue.h"
#include "sim/support/nearest.h"
#include "sim/support/text.h"
#include "sim/support/units.h"

#define AT(member) offsetof(RigOptions, member)

const Option rig_option_table[] = {
    {"--panel", OPTION_TEXT, AT(panel), "NAME|FILE.json", "which module; 'panelsim panels' lists them"},
    {"--bus", OPTION_TEXT, AT(bus), "A[,B]", "the interface straps, such as spi3, 8080-16 or rgb8,i2c"},
    {"--tie", OPTION_LIST, AT(ties), "PIN=LEVEL,...", "hold inputs that nothing drives"},
    {"--map", OPTION_LIST, AT(maps), "PIN=SOURCE,...", "what drives a pin: a signal, port, AVR pin or GPIO line"},
    {"--start", OPTION_TEXT, AT(start), "auto|cold|running", "just powered, or initialised; captures start running"},
    {"--until", OPTION_TIME, AT(until), "TIME", "stop at this simulated time, such as 250ms"},
    {"--temperature", OPTION_TEXT, AT(temperature), "CELSIUS", "of the glass and its sensor"},
    {"--touch", OPTION_LIST, AT(touches), "TIME=X,Y|release", "put a finger on the glass, or lift it; may be repeated"},
    {"--nvm", OPTION_TEXT, AT(nvm), "FILE", "keep the chip's NVM or OTP in this file across runs"},
    {"--png", OPTION_TEXT, AT(png), "FILE", "save the picture at the end"},
    {"--snap", OPTION_LIST, AT(snaps), "TIME=FILE", "save the picture at that time; may be repeated"},
    {"--view", OPTION_TEXT, AT(view), "pixels|optical|ram", "ideal optics, what an eye sees, or the whole memory"},
    {"--rotate", OPTION_TEXT, AT(rotate), "0|90|180|270", "turn pictures clockwise"},
    {"--movie", OPTION_TEXT, AT(movie), "FILE", "save the run as an animation"},
    {"--log", OPTION_TEXT, AT(log), "FILE", "save the decoded traffic; - is standard output"},
    {"--report", OPTION_TEXT, AT(report), "FILE", "save the findings and figures as JSON"},
    {"--vcd", OPTION_TEXT, AT(vcd), "FILE", "record the pins, with the panel's outputs"},
    {"--save-script", OPTION_TEXT, AT(script), "FILE", "save the run as a script that replays to the same picture"},
    {"--why", OPTION_LIST, AT(questions), "X,Y", "say why that pixel looks as it does; may be repeated"},
    {"--window", OPTION_FLAG, AT(window), NULL, "open the window, even with output files"},
    {"--headless", OPTION_FLAG, AT(headless), NULL, "open no window"},
    {"--strict", OPTION_FLAG, AT(strict), NULL, "exit with 1 on any warning or error"},
    {"--allow", OPTION_LIST, AT(allowed), "ID,...", "findings that --strict lets pass"},
    {NULL},
};

void rig_options_init(RigOptions *options)
{
    memset(options, 0, sizeof *options);
    options->until = TIME_NEVER;
}

bool rig_options_name_output(const RigOptions *options)
{
    return options->png || options->movie || options->log || options->report || options->vcd || options->script ||
           options->snaps.count || options->questions.count;
}

bool rig_options_want_window(const RigOptions *options)
{
    return options->window || (!options->headless && !rig_options_name_output(options) && window_has_display());
}

/* Leaves `index` alone if the option was not given. */
static bool choose(const char *option, const char *given, const char *const *choices, int *index, Error *error)
{
    Nearest nearest = {.wanted = given};
    for (int i = 0; given && choices[i]; i++) {
        if (strcasecmp(choices[i], given) == 0) {
            *index = i;
            return true;
        }
        nearest_offer(&nearest, choices[i]);
    }
    if (given) {
        nearest_error(&nearest, option, error);
        error_append(error, " The choices are:");
        for (; *choices; choices++) {
            error_append(error, " %s", *choices);
        }
    }
    return !given;
}

static bool resolve_pictures(const RigOptions *options, panelsim *panel, RigChoices *choices, Error *error)
{
    static const char *const views[] = {"pixels", "optical", "ram", NULL};
    static const char *const turns[] = {"0", "90", "180", "270", NULL};
    int view = PANELSIM_VIEW_PIXELS;
    int turn = 0;
    if (!choose("--view", options->view, views, &view, error) ||
        !choose("--rotate", options->rotate, turns, &turn, error)) {
        return false;
    }
    choices->file_view = (panelsim_view)view;
    choices->window_view = options->view ? choices->file_view : PANELSIM_VIEW_OPTICAL;
    choices->degrees = 90 * turn;
    int width = 0;
    int height = 0;
    return panel_picture_size(panel, choices->file_view, &width, &height) || FAIL(error, "%s", panelsim_error(panel));
}

static bool resolve_allowed(const RigOptions *options, AllowedFindings *allowed, Error *error)
{
    for (size_t i = 0; i < options->allowed.count; i++) {
        char id[128];
        for (const char *list = options->allowed.words[i]; text_next_item(&list, ',', id, sizeof id);) {
            const FindingType *type = catalogue_find_finding(options->more_findings, id, error);
            if (!type) {
                error_prefix(error, "--allow: ");
                return false;
            }
            if (!finding_is_allowed(allowed, type)) {
                allowed->types[allowed->count++] = type;
            }
        }
    }
    return true;
}

static bool resolve_start(const RigOptions *options, panelsim *panel, Error *error)
{
    enum { START_AUTO, START_COLD, START_RUNNING };
    static const char *const starts[] = {"auto", "cold", "running", NULL};
    int start = START_AUTO;
    double celsius = 0;
    if (!choose("--start", options->start, starts, &start, error)) {
        return false;
    }
    panel->starts_running = start == START_RUNNING || (start == START_AUTO && options->is_capture);
    panel->stop_time = options->until;
    if (options->temperature) {
        if (!parse_real(options->temperature, COLDEST_CELSIUS, HOTTEST_CELSIUS, &celsius, error)) {
            error_prefix(error, "--temperature: ");
            return false;
        }
        panelsim_set_temperature(panel, celsius);
    }
    return true;
}

bool rig_options_resolve(const RigOptions *options, panelsim *panel, RigChoices *choices, Error *error)
{
    if (options->window && options->headless) {
        return FAIL(error, "--window and --headless exclude each other");
    }
    return resolve_pictures(options, panel, choices, error) && resolve_allowed(options, &choices->allowed, error) &&
           resolve_start(options, panel, error);
}

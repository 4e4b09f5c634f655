#include <regex.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "frontends/app/rig_options.h"
#include "frontends/cli/playback.h"
#include "frontends/cli/subcommand.h"
#include "frontends/lut/lut.h"
#include "frontends/output/paths.h"
#include "frontends/output/picture_file.h"
#include "sim/support/units.h"

#define DEFAULT_PANEL "il3829-200x200"

enum { TEXT_LIMIT = 4 << 20, STAGES_LOAD_FROM_OTP = 0xB0 };

typedef struct {
    RigOptions rig;
    CaptureOptions capture;
    const char *png, *volts;
    Time frame;
    bool otp, strict;
} LutOptions;

static const Option option_table[] = {
    {"--png", OPTION_TEXT, offsetof(LutOptions, png), "FILE", "draw the waveforms and the ink's path"},
    {"--panel", OPTION_TEXT, offsetof(LutOptions, rig.panel), "NAME",
     "whose ink and frame time; " DEFAULT_PANEL " unless given"},
    {"--temperature", OPTION_TEXT, offsetof(LutOptions, rig.temperature), "CELSIUS", "of the ink; 25 unless given"},
    {"--frame", OPTION_TIME, offsetof(LutOptions, frame), "TIME", "the length of a frame, such as 20ms"},
    {"--volts", OPTION_TEXT, offsetof(LutOptions, volts), "VOLTS", "the source voltage, from 10 to 17"},
    {"--otp", OPTION_FLAG, offsetof(LutOptions, otp), NULL, "show the factory waveform for that temperature"},
    {"--strict", OPTION_FLAG, offsetof(LutOptions, strict), NULL, "exit with status 1 if a LUT has a warning"},
    {"--bus", OPTION_TEXT, offsetof(LutOptions, rig.bus), "BUS", "for a capture or a script, as in replay"},
    {"--map", OPTION_LIST, offsetof(LutOptions, rig.maps), "PIN=SOURCE,...", "for a capture, as in replay"},
    {"--tie", OPTION_LIST, offsetof(LutOptions, rig.ties), "PIN=0|1,...", "for a capture, as in replay"},
    {"--sample-rate", OPTION_FREQUENCY, offsetof(LutOptions, capture.sample_rate), "RATE",
     "for a capture, as in replay"},
    {NULL},
};

/* One run of the command. The LUTs point at the panel's ink. */
typedef struct {
    LutOptions options;
    panelsim *panel;
    LutList list;
    Time written_at;
} Study;

/* Checks the panel just made, and gives it its temperature. */
static bool prepare_panel(Study *study, Error *error)
{
    if (study->panel->model != &il3829_model) {
        return FAIL(error, "%s has no waveform LUT; use an e-paper panel, such as " DEFAULT_PANEL, study->panel->name);
    }
    RigChoices unused;
    return rig_options_resolve(&study->options.rig, study->panel, &unused, error);
}

/* ---- LUTs in traffic ---- */

/* Keeps each different LUT once, with the conditions of the first update that played it. */
static void collect(Study *study, bool is_activation)
{
    WaveformSetup setup = il3829_waveform_setup(study->panel);
    if (!setup.has_lut) {
        return;
    }
    NamedLut *lut = study->list.luts;
    while (lut < study->list.luts + study->list.count && memcmp(lut->setup.lut, setup.lut, LUT_BYTES) != 0) {
        lut++;
    }
    if (lut == study->list.luts + study->list.count) {
        lut = lut_list_add(&study->list, &setup);
        if (!lut) {
            return;
        }
        if (setup.otp_waveform >= 0) {
            snprintf(lut->name, sizeof lut->name, "OTP waveform WS%d", setup.otp_waveform);
        } else {
            snprintf(lut->name, sizeof lut->name, "LUT written at %s", time_text(study->written_at).text);
        }
    }
    if (is_activation && !lut->was_played) {
        lut->setup = setup;
        lut->was_played = true;
    }
}

static void on_traffic(void *context, const Traffic *traffic)
{
    Study *study = context;
    bool is_command = traffic->kind == TRAFFIC_COMMAND;
    if (is_command || (traffic->kind == TRAFFIC_PINS && (traffic->changed & PIN_RST))) {
        collect(study, is_command && traffic->code == EPD_ACTIVATE);
    }
    if (is_command && traffic->code == EPD_WRITE_LUT) {
        study->written_at = traffic->time;
    }
}

static bool read_traffic(Study *study, const char *path, const char *name, Error *error)
{
    study->options.rig.start = "auto";
    Playback playback = {.capture_options = study->options.capture};
    Observer observer = {.context = study, .on_traffic = on_traffic, .alarm = TIME_NEVER};
    study->panel = playback_open(&playback, path, &study->options.rig, error);
    bool is_read = study->panel && prepare_panel(study, error);
    if (is_read) {
        panel_add_observer(study->panel, &observer);
        is_read = playback_run(&playback, study->panel, NULL, error) != EXIT_BAD_INPUT;
        panel_remove_observer(study->panel, &observer);
        panelsim_settle(study->panel);
        collect(study, false);
    }
    playback_close(&playback);
    if (is_read && study->list.count == 0) {
        return FAIL(error,
                    "%s: the traffic neither writes a LUT (32h) nor loads one from OTP; `panelsim replay --log -` "
                    "shows what it holds",
                    name);
    }
    return is_read;
}

/* ---- LUTs on their own ---- */

/* The panel as drivers set it up. */
static bool start_panel(Study *study, Error *error)
{
    Wiring wiring;
    study->options.rig.start = "running";
    study->panel = rig_create_panel(&study->options.rig, &wiring, error);
    if (!study->panel || !prepare_panel(study, error)) {
        return false;
    }
    panel_power_up(study->panel);
    return true;
}

static bool read_otp(Study *study, Error *error)
{
    if (!start_panel(study, error)) {
        return false;
    }
    panelsim_command(study->panel, EPD_UPDATE_STAGES, BYTES(STAGES_LOAD_FROM_OTP), 1);
    panelsim_command(study->panel, EPD_ACTIVATE, NULL, 0);
    panelsim_settle(study->panel);
    collect(study, false);
    return study->list.count > 0 || FAIL(error, "the OTP of %s is blank", study->panel->name);
}

/* Frees the text. */
static bool read_text(Study *study, char *text, const char *name, Error *error)
{
    bool is_read = text ? start_panel(study, error) : FAIL(error, "out of memory");
    if (is_read) {
        WaveformSetup setup = il3829_waveform_setup(study->panel);
        is_read = lut_parse_text(text, &setup, &study->list, error);
        if (!is_read) {
            error_prefix(error, "%s: ", name);
        }
    }
    free(text);
    return is_read;
}

/* ---- Telling them apart ---- */

static bool is_script(const char *text)
{
    regex_t statement;
    if (regcomp(&statement, "^[ \t]*cmd[ \t]+(0x)?[0-9a-f]{2}", REG_EXTENDED | REG_ICASE | REG_NEWLINE | REG_NOSUB)) {
        return false;
    }
    bool matches = regexec(&statement, text, 0, NULL, 0) == 0;
    regfree(&statement);
    return matches;
}

static bool read_input(Study *study, Input *input, const char *path, Error *error)
{
    const uint8_t *bytes = NULL;
    size_t size = input_is_folder(input) ? 0 : input_peek(input, TEXT_LIMIT, &bytes);
    if (!input_check(input, error)) {
        return false;
    }
    char *text = strndup(size ? (const char *)bytes : "", MIN(size, (size_t)TEXT_LIMIT));
    if (text && is_script(text)) {
        free(text);
    } else {
        /* Text comes first, as a list of numbers can also pass for a capture in CSV. */
        if (read_text(study, text, input_name(input), error)) {
            return true;
        }
        bool is_capture = false;
        if (!capture_recognise(input, &is_capture, error) || !is_capture) {
            return false;
        }
        panelsim_destroy(study->panel);
        study->panel = NULL;
    }
    /* Playback opens the file anew, which a pipe does not allow. */
    char copy[32];
    if (input_is_live(input) || strcmp(path, "-") == 0) {
        int descriptor = input_as_file(input, error);
        if (descriptor < 0) {
            return false;
        }
        snprintf(copy, sizeof copy, "/dev/fd/%d", descriptor);
        path = copy;
    }
    return read_traffic(study, path, input_name(input), error);
}

static char *join(const WordList *words)
{
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    if (stream) {
        for (size_t i = 0; i < words->count; i++) {
            fprintf(stream, "%s ", words->words[i]);
        }
        fclose(stream);
    }
    return text;
}

static bool names_a_file(const char *word)
{
    bool may_be_bytes = strpbrk(word, " ,\n\\") || word[strspn(word, "0123456789abcdefABCDEFx:")] == '\0';
    return !may_be_bytes || access(word, F_OK) == 0;
}

static bool find_luts(Study *study, const WordList *operands, Error *error)
{
    if (study->options.otp) {
        return operands->count == 0 ? read_otp(study, error) : FAIL(error, "--otp takes no file and no bytes");
    }
    if (operands->count == 0 && isatty(STDIN_FILENO)) {
        return FAIL(error,
                    "lut needs 30 bytes, a file that holds them, a capture, or --otp; see `panelsim lut --help`");
    }
    const char *path = operands->count == 0 ? "-" : operands->words[0];
    if (operands->count > 1 || !names_a_file(path)) {
        return read_text(study, join(operands), "the command line", error);
    }
    if (study->options.png && strcmp(path, "-") != 0 && paths_name_one_file(study->options.png, path)) {
        return FAIL(error, "--png would overwrite the input: both are %s", path);
    }
    Input *input = input_open(path, error);
    if (!input) {
        return false;
    }
    bool is_read = read_input(study, input, path, error);
    input_close(input);
    return is_read;
}

/* ---- The answer ---- */

static bool apply_overrides(Study *study, Error *error)
{
    const LutOptions *options = &study->options;
    double volts = 0;
    if (options->volts && !parse_real(options->volts, 10, 17, &volts, error)) {
        error_prefix(error, "--volts: ");
        return false;
    }
    if (options->frame != TIME_NEVER && (options->frame < 100 * TIME_US || options->frame > TIME_S)) {
        return FAIL(error, "--frame: a frame lasts from 100 us to 1 s");
    }
    for (size_t i = 0; i < study->list.count; i++) {
        DriveConditions *conditions = &study->list.luts[i].setup.conditions;
        conditions->source_volts = options->volts ? volts : conditions->source_volts;
        conditions->frame = options->frame != TIME_NEVER ? options->frame : conditions->frame;
    }
    return true;
}

static bool save_picture(const Study *study, Error *error)
{
    Picture picture = lut_draw(&study->list);
    bool is_saved =
        picture.pixels ? picture_save_png(&picture, study->options.png, error) : FAIL(error, "out of memory");
    free(picture.pixels);
    return is_saved;
}

static int print_all(const Study *study)
{
    bool is_clean = true;
    for (size_t i = 0; i < study->list.count; i++) {
        is_clean &= lut_print(stdout, &study->list.luts[i]);
        printf("\n");
    }
    if (study->list.has_more) {
        printf("These are only the first %d LUTs.\n", LUT_LIST_MAX);
    }
    printf("VSH drives to black, VSL to white. Shades are predictions of the ink model of %s.\n", study->panel->name);
    return is_clean || !study->options.strict ? EXIT_FINISHED : EXIT_CHECK_FAILED;
}

static int run(int argc, char **argv)
{
    Study study = {.options.frame = TIME_NEVER};
    rig_options_init(&study.options.rig);
    study.options.rig.panel = DEFAULT_PANEL;
    WordList operands;
    Error error;
    bool is_done =
        subcommand_parse(&lut_command, argc, argv, &study.options, NULL, &operands, 0, WORD_LIST_MAX, &error) &&
        find_luts(&study, &operands, &error) && apply_overrides(&study, &error) &&
        (!study.options.png || save_picture(&study, &error));
    int status = is_done ? print_all(&study) : exit_with_error(&error);
    panelsim_destroy(study.panel);
    return status;
}

const Subcommand lut_command = {
    .name = "lut",
    .operands = "FILE | BYTES...",
    .summary = "Say what an e-paper waveform does: phases, duration, net charge and final shades",
    .examples =
        "  panelsim lut epd1in54.cpp                 every array of 30 bytes in C, Python or Rust source\n"
        "  panelsim lut boot.sr --png lut.png        every LUT in a capture or a script, also as a picture\n"
        "  panelsim lut --otp --temperature 10       the factory waveform for a cold day\n"
        "  panelsim lut -                            paste the bytes, then press Ctrl-D\n"
        "  panelsim lut 18 18 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 88 00 00 00 00 00 00 00 00 00\n",
    .options = option_table,
    .run = run,
};

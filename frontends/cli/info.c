/* panelsim info: what a capture holds, and what panelsim makes of it. */
#include <inttypes.h>
#include <string.h>

#include "frontends/cli/playback.h"
#include "frontends/cli/subcommand.h"
#include "sim/support/units.h"
#include "traces/wiring/wiring.h"

typedef struct {
    CaptureOptions capture;
    const char *panel, *bus;
    WordList maps;
} InfoOptions;

typedef struct {
    Lines lines;
    uint64_t edges[PIN_BITS];
    Pins levels;
    bool has_begun;
    Time length;
} Activity;

static bool count_edges(void *context, const Sample *samples, size_t count)
{
    Activity *activity = context;
    for (size_t i = 0; i < count; i++) {
        Pins changed = activity->has_begun ? activity->levels ^ samples[i].levels : 0;
        for (; changed; changed &= changed - 1) {
            activity->edges[__builtin_ctzll(changed)]++;
        }
        activity->levels = samples[i].levels;
        activity->has_begun = true;
    }
    return true;
}

static void print_facts(const Capture *capture, Time length)
{
    const CaptureFacts *facts = &capture->header->facts;
    const char *cut = capture->reader->was_cut ? " (the file is cut off)" : "";
    printf("File:        %s\nFormat:      %s\n", input_name(capture->header->input), facts->format);
    if (facts->lacks_time) {
        printf("Length:      %" PRId64 " samples%s\n", length / facts->resolution, cut);
        printf("Sample rate: not in the file; replay needs --sample-rate\n");
        return;
    }
    printf("Length:      %s%s\n", time_text(length).text, cut);
    if (facts->sample_rate > 0) {
        printf("Sample rate: %s\n", frequency_text(facts->sample_rate).text);
    } else if (facts->resolution > 0 && !facts->decoded) {
        printf("Sample rate: none; times are in steps of %s\n", time_text(facts->resolution).text);
    } else {
        printf("Sample rate: not in the file\n");
    }
}

static void print_activity(const Activity *activity, const Signal *signal)
{
    uint64_t edges = 0;
    unsigned followed = 0;
    bool is_high = false;
    for (size_t i = 0; i < activity->lines.count; i++) {
        if (activity->lines.lines[i].signal->channel == signal->channel) {
            followed++;
            edges += activity->edges[i];
            is_high = activity->levels & PIN(i);
        }
    }
    if (followed == signal->width && edges > 0) {
        printf("  %" PRIu64 " edge%s", edges, edges == 1 ? "" : "s");
    } else if (followed == signal->width) {
        printf("  %s", signal->width > 1 ? "constant" : is_high ? "always high" : "always low");
    }
}

static void print_signals(const Reader *reader, const Activity *activity)
{
    enum { ALIGNED_MAX = 60, RANGE_ROOM = 7 };
    int column = 0;
    for (const Signal *signal = reader->signals; signal < reader->signals + reader->signal_count; signal++) {
        int length = (int)strlen(signal->path) + (signal->width > 1 ? RANGE_ROOM : 0);
        column = MAX(column, MIN(length, ALIGNED_MAX));
    }
    printf("Signals:     %zu\n", reader->signal_count);
    for (size_t i = 0; i < reader->signal_count; i++) {
        const Signal *signal = &reader->signals[i];
        printf("  @%-3zu ", i + 1);
        int length = printf(signal->width > 1 ? "%s[%d:%d]" : "%s", signal->path, signal->left, signal->right);
        printf("%*s", MAX(column - length, 0), "");
        print_activity(activity, signal);
        printf("\n");
    }
}

static void print_suggestions(const Suggestions *suggestions)
{
    printf("Panel:       ");
    for (size_t i = 0; i < suggestions->count; i++) {
        const char *buses = suggestions->likely[i].buses;
        printf("%s%s%s%s", i ? ", or " : "likely ", suggestions->likely[i].panel, buses ? " --bus " : "",
               buses ? buses : "");
    }
    if (suggestions->count) {
        printf("\n             (%s)\n", suggestions->reason);
    } else {
        printf("the traffic is like none of the built-in panels'; --panel shows the pins for one\n");
    }
}

/* Pins that cannot be found are part of the answer, and only a bad option is a failure. */
static bool print_pins(Capture *capture, const RigOptions *options, bool is_asked, Error *error)
{
    Wiring wiring;
    panelsim *panel = rig_create_panel(options, &wiring, error);
    if (!panel) {
        return false;
    }
    CaptureNotes notes;
    bool is_whole = wiring_choose(capture, panel, &wiring, &notes, error);
    char map[4096] = "none found";
    write_map(capture, capture->harness.wired, map, sizeof map);
    printf("Pins:        %s%s\n", capture->harness.wired ? "--map " : "", map);
    for (const char *line = notes.text; *line; line = strchr(line, '\n') + 1) {
        line += strlen(NOTE_PREFIX);
        const char *end = strchr(line, '\n'), *repeated_map = strstr(line, ": --map '");
        printf("Note:        %.*s\n", (int)((repeated_map && repeated_map < end ? repeated_map : end) - line), line);
    }
    if (!is_whole && (is_asked || capture->harness.wired)) {
        const char *cause = error->text + MIN(strlen(input_name(capture->header->input)) + 2, strlen(error->text));
        printf("Note:        for %s, %s\n", panel->name, cause);
    }
    panelsim_destroy(panel);
    return true;
}

static bool describe(Capture *capture, const InfoOptions *options, Error *error)
{
    const Reader *reader = capture->header;
    Activity activity = {0};
    Suggestions suggestions = {0};
    for (int wants_buses = 0; wants_buses < 2; wants_buses++) {
        for (size_t i = 0; i < reader->signal_count; i++) {
            if ((reader->signals[i].width > 1) == wants_buses) {
                lines_add(&activity.lines, &reader->signals[i]);
            }
        }
    }
    if (!capture_survey(capture, &activity.lines, count_edges, &activity, &activity.length, error)) {
        return false;
    }
    print_facts(capture, activity.length);
    print_signals(reader, &activity);

    RigOptions rig;
    rig_options_init(&rig);
    rig.maps = options->maps;
    if (!options->panel) {
        if (!playback_suggest(capture, &rig, &suggestions, error)) {
            return false;
        }
        print_suggestions(&suggestions);
    }
    rig.panel = options->panel ? options->panel : suggestions.count ? suggestions.likely[0].panel : FALLBACK_PANEL;
    rig.bus = options->bus ? options->bus : suggestions.likely[0].buses;
    return print_pins(capture, &rig, options->panel || options->maps.count, error);
}

static int run_info(int argc, char **argv)
{
    InfoOptions options = {0};
    WordList files;
    Error error;
    if (!subcommand_parse(&info_command, argc, argv, &options, NULL, &files, 1, 1, &error)) {
        return exit_with_error(&error);
    }
    Input *input = input_open(files.words[0], &error);
    Capture *capture = input ? capture_open(input, &options.capture, &error) : NULL;
    bool succeeded = capture && describe(capture, &options, &error);
    capture_close(capture);
    input_close(input);
    fflush(stdout);
    return succeeded ? EXIT_FINISHED : exit_with_error(&error);
}

static const Option info_options[] = {
    {"--panel", OPTION_TEXT, offsetof(InfoOptions, panel), "NAME", "show the pins for this panel, not the likeliest"},
    {"--bus", OPTION_TEXT, offsetof(InfoOptions, bus), "A[,B]", "its interfaces"},
    {"--map", OPTION_LIST, offsetof(InfoOptions, maps), "PIN=SOURCE,...", "signals for some of its pins"},
    {"--sample-rate", OPTION_FREQUENCY, offsetof(InfoOptions, capture.sample_rate), "RATE",
     "of a capture that has no times, such as 100MHz"},
    {NULL},
};

const Subcommand info_command = {
    .name = "info",
    .operands = "FILE",
    .summary = "Print a capture's format, length, sample rate and signals, and the pins that they are taken for",
    .examples = "See what a capture holds, and which panel it is likely for:\n"
                "  panelsim info boot.sr\n"
                "See how it would be wired to a 3-line SPI panel:\n"
                "  panelsim info boot.sal --panel st7789-240x240 --bus spi3\n",
    .options = info_options,
    .run = run_info,
};

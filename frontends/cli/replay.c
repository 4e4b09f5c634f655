#include "frontends/cli/playback.h"
#include "frontends/cli/subcommand.h"

static int replay(Playback *playback, const char *path, RigOptions *options)
{
    Error error;
    panelsim *panel = playback_open(playback, path, options, &error);
    Rig *rig = panel ? rig_open(panel, options, &error) : NULL;
    if (!rig) {
        return exit_with_error(&error);
    }
    bool shows_nothing = rig_shows_nothing(rig);
    int status = playback_run(playback, panel, rig, &error);
    if (status == EXIT_BAD_INPUT) {
        return rig_abandon(rig, &error);
    }
    status = rig_close(rig, status);
    if (shows_nothing) {
        fprintf(stderr, "panelsim: there is no display to show the picture on; --png FILE saves it\n");
    }
    return status;
}

static int run_replay(int argc, char **argv)
{
    Playback playback = {0};
    RigOptions options;
    WordList files;
    Error error;
    if (!subcommand_parse(&replay_command, argc, argv, &playback.capture_options, &options, &files, 1, 1, &error)) {
        return exit_with_error(&error);
    }
    int status = replay(&playback, files.words[0], &options);
    playback_close(&playback);
    return status;
}

static const Option replay_options[] = {
    {"--sample-rate", OPTION_FREQUENCY, offsetof(CaptureOptions, sample_rate), "RATE",
     "of a capture that has no times, such as 100MHz"},
    {NULL},
};

const Subcommand replay_command = {
    .name = "replay",
    .operands = "FILE",
    .summary = "Play a logic-analyser capture, a simulator's dump or a script into a panel",
    .examples = "Open a capture in the debugger; the panel and the pins are guessed:\n"
                "  panelsim replay boot.sr\n"
                "Save what the glass showed, and list the commands:\n"
                "  panelsim replay boot.sal --panel st7789-135x240 --png boot.png --log -\n"
                "Say which channel is which:\n"
                "  panelsim replay boot.csv --panel st7789-240x240 --map 'sck=Channel 0,mosi=Channel 1,dc=Channel 2'\n"
                "Ask why a pixel is wrong:\n"
                "  panelsim replay boot.vcd --panel st7789-240x280 --why 120,270\n"
                "Play a script from standard input, as it arrives:\n"
                "  printf 'cmd 04\\nread 3\\n' | panelsim replay - --panel st7789-240x240 --start running --headless\n",
    .options = replay_options,
    .runs_panel = true,
    .run = run_replay,
};

/* Picks the command, and prints the help. */
#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "frontends/cli/subcommand.h"
#include "frontends/output/atomic_file.h"
#include "sim/support/nearest.h"

static const Subcommand *const commands[] = {
    &demo_command, &replay_command, &run_command, &arduino_command, &avr_command,     &cosim_command,
    &test_command, &info_command,   &lut_command, &panels_command,  &explain_command,
};

static void print_overview(FILE *out)
{
    fputs("panelsim shows what a display's glass would show, and says what is wrong with the traffic.\n\n"
          "Usage: panelsim COMMAND [OPTION]...\n\n",
          out);
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        fprintf(out, "  %-9s %s\n", commands[i]->name, commands[i]->summary);
    }
    fputs("\nTo begin with:\n"
          "  panelsim demo                                   a moving picture in a window\n"
          "  panelsim replay capture.sr                      what did the glass show, and why?\n"
          "  panelsim run --panel st7789-240x240 --map dc=25,rst=27 -- ./app\n"
          "                                                  a Linux program on a virtual panel\n"
          "  panelsim test tests/ --junit results.xml        golden pictures in CI\n\n"
          "'panelsim COMMAND --help' gives a command's options and examples.\n"
          "Exit status: 0 finished; 1 an expectation, a suite or --strict failed; 2 bad usage or unreadable input.\n",
          out);
}

static void print_help(const Subcommand *command)
{
    printf("Usage: panelsim %s%s %s\n\n%s\n\n%s", command->name,
           command->options || command->runs_panel ? " [OPTION]..." : "", command->operands, command->summary,
           command->examples);
    if (command->options) {
        printf("\nOptions:\n");
        options_print_help(stdout, command->options);
    }
    if (command->runs_panel) {
        printf("\nOptions of every command that runs a panel:\n");
        options_print_help(stdout, rig_option_table);
    }
}

static const Subcommand *find_command(const char *name, Error *error)
{
    Nearest nearest = {.wanted = name};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        if (strcmp(commands[i]->name, name) == 0) {
            return commands[i];
        }
        nearest_offer(&nearest, commands[i]->name);
    }
    nearest_error(&nearest, "command", error);
    return NULL;
}

static bool is_help(const char *word)
{
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

static int dispatch(int argc, char **argv)
{
    bool wants_help = is_help(argv[0]) || strcmp(argv[0], "help") == 0;
    if (wants_help && argc == 1) {
        print_overview(stdout);
        return EXIT_FINISHED;
    }
    if (strcmp(argv[0], "--version") == 0) {
        printf("panelsim %s\n", PANELSIM_VERSION);
        return EXIT_FINISHED;
    }
    Error error;
    const Subcommand *command = find_command(argv[wants_help], &error);
    if (!command && !wants_help && access(argv[0], F_OK) == 0) {
        /* A file dropped on the program. */
        return replay_command.run(argc, argv);
    }
    if (!command) {
        return exit_with_error(&error);
    }
    for (int i = 1; i < argc && strcmp(argv[i], "--") != 0; i++) {
        wants_help = wants_help || is_help(argv[i]);
    }
    if (wants_help) {
        print_help(command);
        return EXIT_FINISHED;
    }
    return command->run(argc - 1, argv + 1);
}

static void do_nothing(int number)
{
    (void)number;
}

int main(int argc, char **argv)
{
    if (argc < 2) {
        print_overview(stderr);
        return EXIT_BAD_INPUT;
    }
    /* A closed pipe or a size limit then fails the write, not the run. Unlike SIG_IGN, children do not inherit this. */
    const struct sigaction survive = {.sa_handler = do_nothing, .sa_flags = SA_RESTART};
    sigaction(SIGPIPE, &survive, NULL);
    sigaction(SIGXFSZ, &survive, NULL);
    int status = dispatch(argc - 1, argv + 1);
    Error error;
    char name[] = "standard output";
    if (status == EXIT_FINISHED && !atomic_file_flush(&(AtomicFile){.stream = stdout, .path = name}, &error)) {
        return exit_with_error(&error);
    }
    return status;
}

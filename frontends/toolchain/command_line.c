#include "frontends/toolchain/command_line.h"

#include <errno.h>
#include <fcntl.h>
#include <sched.h>
#include <spawn.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "sim/support/text.h"

void command_line_add(CommandLine *line, const char *format, ...)
{
    char **words = realloc((void *)line->words, (line->count + 2) * sizeof *words);
    if (!words) {
        line->is_out_of_memory = true;
        return;
    }
    line->words = words;
    va_list arguments;
    va_start(arguments, format);
    if (vasprintf(&words[line->count], format, arguments) < 0) {
        line->is_out_of_memory = true;
    } else {
        line->count++;
    }
    va_end(arguments);
    words[line->count] = NULL;
}

void command_line_add_all(CommandLine *line, const char *const *words, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        command_line_add(line, "%s", words[i]);
    }
}

void command_line_free(CommandLine *line)
{
    for (size_t i = 0; i < line->count; i++) {
        free(line->words[i]);
    }
    free((void *)line->words);
    *line = (CommandLine){0};
}

pid_t command_line_start(const CommandLine *line, const char *log, Error *error)
{
    if (line->is_out_of_memory) {
        error_set(error, "out of memory");
        return -1;
    }
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    if (log) {
        posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, log, O_WRONLY | O_CREAT | O_TRUNC, 0666);
        posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
    }
    pid_t child = -1;
    int failure = posix_spawnp(&child, line->words[0], &actions, NULL, line->words, environ);
    posix_spawn_file_actions_destroy(&actions);
    if (failure) {
        error_set(error, "cannot run %s: %s", line->words[0], strerror(failure));
        return -1;
    }
    return child;
}

int command_line_run(const CommandLine *line, const char *log, Error *error)
{
    pid_t child = command_line_start(line, log, error);
    int status = 0;
    while (child > 0 && waitpid(child, &status, 0) < 0) {
        if (errno != EINTR) {
            error_set(error, "cannot wait for %s: %s", line->words[0], strerror(errno));
            return -1;
        }
    }
    return child < 0 ? -1 : WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

bool find_program(const char *name, char path[PATH_MAX])
{
    char folder[PATH_MAX];
    for (const char *list = getenv("PATH"); text_next_item(&list, ':', folder, sizeof folder);) {
        if (snprintf(path, PATH_MAX, "%s/%s", folder[0] ? folder : ".", name) < PATH_MAX && access(path, X_OK) == 0) {
            return true;
        }
    }
    return false;
}

unsigned processor_count(void)
{
    cpu_set_t allowed;
    return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? (unsigned)CPU_COUNT(&allowed) : 1;
}

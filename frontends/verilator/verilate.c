#include "frontends/verilator/verilate.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "sim/support/text.h"

enum { LOG_LIMIT = 64 << 20 };

static bool is_c_source(const char *path)
{
    const char *ending = strrchr(path, '.');
    return ending && (strcmp(ending, ".c") == 0 || strcmp(ending, ".cc") == 0 || strcmp(ending, ".cpp") == 0);
}

static WorkPath link_folder(const Design *design, size_t index)
{
    char name[32];
    snprintf(name, sizeof name, "link%zu", index);
    return work_folder_path(&design->work, name);
}

/* It keeps what it can of the file's name, which the built design prints in its assertions. */
static WorkPath link_path(const Design *design, size_t index)
{
    WorkPath path = link_folder(design, index);
    size_t length = strlen(path.text);
    const char *name = basename(design->links.words[index]);
    snprintf(path.text + length, sizeof path.text - length, "/%s", name[0] && name[0] != '.' ? name : "folder");
    for (char *at = path.text + length; *at; at++) {
        *at = path_is_plain((const char[]){*at, '\0'}) ? *at : '_';
    }
    return path;
}

/* C files are compiled in another folder, so they need an absolute path. */
static bool add_path(Design *design, CommandLine *line, const char *flag, const char *path, Error *error)
{
    char absolute[PATH_MAX];
    if (!realpath(path, absolute)) {
        return FAIL(error, "cannot read %s: %s", path, strerror(errno));
    }
    const char *usable = is_c_source(path) ? absolute : path;
    if (path_is_plain(usable) && usable[0] != '-') {
        command_line_add(line, "%s%s", flag, usable);
        return true;
    }
    size_t index = 0;
    while (index < design->links.count && strcmp(design->links.words[index], path) != 0) {
        index++;
    }
    if (index == design->links.count) {
        command_line_add(&design->links, "%s", path);
        if (design->links.is_out_of_memory || mkdir(link_folder(design, index).text, 0700) != 0 ||
            symlink(absolute, link_path(design, index).text) != 0) {
            return FAIL(error, "cannot link to %s: %s", path, strerror(errno));
        }
    }
    command_line_add(line, "%s%s", flag, link_path(design, index).text);
    return true;
}

/* The sources' own folders are searched last, for include files and for modules. */
static bool add_folders(Design *design, CommandLine *line, Error *error)
{
    const DesignOptions *options = design->options;
    /* Verilator looks for the named sources in these folders too, and must not prefer a namesake. */
    command_line_add(line, "-I.");
    bool is_added = true;
    for (size_t i = 0; i < options->includes.count && is_added; i++) {
        is_added = add_path(design, line, "-I", options->includes.words[i], error);
    }
    for (size_t i = 0; i < options->files.count && is_added; i++) {
        const char *file = options->files.words[i];
        const char *slash = strrchr(file, '/');
        char folder[PATH_MAX];
        snprintf(folder, sizeof folder, "%.*s", slash ? (int)MAX(slash - file, 1) : 0, file);
        is_added = !slash || add_path(design, line, "-I", folder, error);
    }
    return is_added;
}

bool verilate_begin(Design *design, const char *folder, CommandLine *line, Error *error)
{
    static const char *const fixed[] = {"verilator", "--cc",       "--prefix",         "Vrtl",        "-O3",
                                        "--timing",  "--assert",   "-Wno-fatal",       "--timescale", "1ns/1ps",
                                        "-Wno-lint", "-Wno-style", "-Wno-TIMESCALEMOD"};
    const DesignOptions *options = design->options;
    if (!work_folder_make(&design->work, error)) {
        return false;
    }
    command_line_add_all(line, fixed, COUNT_OF(fixed));
    command_line_add(line, "--Mdir");
    command_line_add(line, "%s", work_folder_path(&design->work, folder).text);
    for (size_t i = 0; i < options->defines.count; i++) {
        command_line_add(line, "-D%s", options->defines.words[i]);
    }
    command_line_add_all(line, options->verilator_arguments.words, options->verilator_arguments.count);
    bool is_added = add_folders(design, line, error);
    for (size_t i = 0; i < options->files.count && is_added; i++) {
        is_added = add_path(design, line, "", options->files.words[i], error);
    }
    if (!is_added) {
        command_line_free(line);
    }
    return is_added;
}

void verilate_unlink_text(const Design *design, const char *text, FILE *out)
{
    WorkPath prefix = work_folder_path(&design->work, "link");
    size_t length = strlen(prefix.text);
    for (const char *found = strstr(text, prefix.text); found; found = strstr(text, prefix.text)) {
        size_t index = strtoul(found + length, NULL, 10);
        if (!isdigit((unsigned char)found[length]) || index >= design->links.count) {
            break;
        }
        fprintf(out, "%.*s%s", (int)(found - text), text, design->links.words[index]);
        text = found + strnlen(found, strlen(link_path(design, index).text));
    }
    fputs(text, out);
}

bool verilate_run(Design *design, CommandLine *line, bool is_always_shown, Error *error)
{
    WorkPath log = work_folder_path(&design->work, "log");
    int status = command_line_run(line, log.text, error);
    char *said = status > 0 || (status == 0 && is_always_shown) ? text_read_file(log.text, LOG_LIMIT, error) : NULL;
    if (said) {
        verilate_unlink_text(design, said, stderr);
    }
    if (said && strstr(said, "Invalid option: --timing")) {
        error_set(error, "cosim needs Verilator 5 or later");
    } else if (status > 0) {
        error_set(error, "%s could not be built; the messages above say why", design->top);
    }
    free(said);
    command_line_free(line);
    return status == 0;
}

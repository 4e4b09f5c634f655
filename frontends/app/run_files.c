#include "frontends/app/run_files.h"

#include <stdlib.h>
#include <string.h>

#include "frontends/output/paths.h"
#include "frontends/output/picture_file.h"
#include "frontends/output/report.h"
#include "models/catalogue.h"

typedef struct {
    const char *role, *path;
} NamedFile;

static bool check_distinct(const NamedFile *named, size_t count, Error *error)
{
    for (size_t i = 0; i < RUN_FILE_COUNT; i++) {
        for (size_t j = i + 1; j < count && named[i].path; j++) {
            if (named[j].path && paths_name_one_file(named[i].path, named[j].path)) {
                return FAIL(error, "%s would overwrite %s: both are %s", named[i].role, named[j].role, named[j].path);
            }
        }
    }
    return true;
}

static bool open_streams(RunFiles *files, const RigOptions *options, Error *error)
{
    const NamedFile named[] = {
        [FILE_PNG] = {"--png", options->png},
        [FILE_REPORT] = {"--report", options->report},
        [FILE_MOVIE] = {"--movie", options->movie},
        [FILE_LOG] = {"--log", options->log},
        [FILE_VCD] = {"--vcd", options->vcd},
        [FILE_SCRIPT] = {"--save-script", options->script},
        {"the input", options->input && strcmp(options->input, "-") != 0 ? options->input : NULL},
        {"--panel", options->panel && catalogue_names_file(options->panel) ? options->panel : NULL},
        {"--nvm", options->nvm},
    };
    bool is_open = check_distinct(named, COUNT_OF(named), error);
    for (size_t i = 0; i < RUN_FILE_COUNT && is_open; i++) {
        is_open = !named[i].path || atomic_file_open(&files->files[i], named[i].path, error);
    }
    return is_open;
}

bool run_files_open(RunFiles *files, panelsim *panel, const RigOptions *options, const RigChoices *choices,
                    Error *error)
{
    files->panel = panel;
    files->choices = choices;
    if (!open_streams(files, options, error)) {
        return false;
    }
    if (options->log) {
        bool is_only_output = !options->png && !options->report && !options->movie && !options->vcd &&
                              !options->script && !options->nvm && !options->snaps.count && !options->strict;
        log_writer_open(&files->log, panel, files->files[FILE_LOG].stream, is_only_output);
    }
    if (options->movie) {
        files->movie = movie_open(panel, files->files[FILE_MOVIE].stream, options->movie, choices->file_view,
                                  choices->degrees, error);
        if (!files->movie) {
            return false;
        }
    }
    if (options->vcd) {
        files->vcd = vcd_writer_open(panel, files->files[FILE_VCD].stream, error);
        if (!files->vcd) {
            return false;
        }
    }
    if (options->script) {
        files->script =
            script_writer_open(panel, files->files[FILE_SCRIPT].stream, options->script, picture_save_png, error);
    }
    return !options->script || files->script;
}

void run_files_flush(RunFiles *files)
{
    if (files->files[FILE_LOG].stream) {
        fflush(files->files[FILE_LOG].stream);
    }
}

bool run_files_end_input(RunFiles *files, Error *error)
{
    ScriptWriter *script = files->script;
    files->script = NULL;
    return script_writer_finish(script, error);
}

static bool write_picture(RunFiles *files, Error *error)
{
    Picture picture;
    if (!picture_take(files->panel, files->choices->file_view, files->choices->degrees, &picture, error)) {
        return false;
    }
    bool is_written = picture_write_png(&picture, files->files[FILE_PNG].stream, error);
    free(picture.pixels);
    return is_written;
}

bool run_files_commit(RunFiles *files, Time input_length, Error *error)
{
    if (!vcd_writer_check(files->vcd, error)) {
        return false;
    }
    Movie *movie = files->movie;
    files->movie = NULL;
    vcd_writer_finish(files->vcd);
    files->vcd = NULL;
    log_writer_finish(&files->log);
    FILE *report = files->files[FILE_REPORT].stream;
    bool is_done = movie_finish(movie, error) && (!files->files[FILE_PNG].stream || write_picture(files, error)) &&
                   (!report || report_write(files->panel, input_length, report, error));
    /* A full disk shows in this first pass, before any file is replaced. */
    for (size_t i = 0; i < RUN_FILE_COUNT && is_done; i++) {
        is_done = !files->files[i].stream || atomic_file_flush(&files->files[i], error);
    }
    for (size_t i = 0; i < RUN_FILE_COUNT && is_done; i++) {
        is_done = !files->files[i].stream || atomic_file_commit(&files->files[i], error);
    }
    return is_done;
}

void run_files_close(RunFiles *files)
{
    movie_abandon(files->movie);
    script_writer_abandon(files->script);
    vcd_writer_finish(files->vcd);
    log_writer_finish(&files->log);
    for (size_t i = 0; i < RUN_FILE_COUNT; i++) {
        atomic_file_discard(&files->files[i]);
    }
    *files = (RunFiles){0};
}

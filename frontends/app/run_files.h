/* The files that a run writes. All are opened before it starts, and none replaces an earlier file before it ends. */
#ifndef FRONTENDS_APP_RUN_FILES_H
#define FRONTENDS_APP_RUN_FILES_H

#include "frontends/app/rig_options.h"
#include "frontends/output/atomic_file.h"
#include "frontends/output/log_writer.h"
#include "frontends/output/movie.h"
#include "traces/writers/script_writer.h"
#include "traces/writers/vcd_writer.h"

enum { FILE_PNG, FILE_REPORT, FILE_MOVIE, FILE_LOG, FILE_VCD, FILE_SCRIPT, RUN_FILE_COUNT };

/* All zero at first. */
typedef struct {
    panelsim *panel;
    const RigChoices *choices;
    AtomicFile files[RUN_FILE_COUNT];
    LogWriter log;
    Movie *movie;
    VcdWriter *vcd;
    ScriptWriter *script;
} RunFiles;

bool run_files_open(RunFiles *files, panelsim *panel, const RigOptions *options, const RigChoices *choices,
                    Error *error);
/* Passes on what the log holds, for someone who is watching it. */
void run_files_flush(RunFiles *files);
/* Ends the recordings of the input, which must not include the time that settling takes. */
bool run_files_end_input(RunFiles *files, Error *error);
/* For a reviewed panel. */
bool run_files_commit(RunFiles *files, Time input_length, Error *error);
/* Drops whatever is not committed. */
void run_files_close(RunFiles *files);

#endif

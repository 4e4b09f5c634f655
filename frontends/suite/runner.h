/* Runs cases side by side, each as a panelsim process in a process group of its own. */
#ifndef FRONTENDS_SUITE_RUNNER_H
#define FRONTENDS_SUITE_RUNNER_H

#include "frontends/suite/case.h"
#include "frontends/toolchain/work_folder.h"

enum { OUTPUT_KEPT = 8192 };

typedef struct {
    const Case *test;
    const WorkFolder *folder;
    size_t number; /* tells its files from other cases' */

    Time timeout;
    bool has_timed_out;
    int wait_status;
    double seconds;
    char *output; /* the end of what it printed; the caller frees it */
} CaseRun;

/* Where the process leaves its report, the picture for a golden, and the picture at the end. */
WorkPath run_report_path(const CaseRun *run);
WorkPath run_picture_path(const CaseRun *run, const Golden *golden);
WorkPath run_end_picture_path(const CaseRun *run);

typedef struct {
    size_t jobs;
    /* Called for each case as it ends, and at once for one that is skipped. */
    void (*on_end)(void *context, CaseRun *run);
    void *context;
    int signal; /* set to the one that interrupted the run, if any */
} Runner;

/* No process is left when this returns. */
bool runner_run(Runner *runner, CaseRun *runs, size_t count, Error *error);

#endif

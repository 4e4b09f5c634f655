/* The user's program, and the processes and threads that descend from it. */
#ifndef FRONTENDS_LINUX_PROGRAM_H
#define FRONTENDS_LINUX_PROGRAM_H

#include <limits.h>
#include <sys/types.h>

#include "frontends/linux/run_folder.h"

typedef struct {
    char path[PATH_MAX];
    pid_t id;
    int end_signal; /* readable once it has ended; -1 on kernels before 5.3 */
    bool has_ended;
    int wait_status;
} Program;

/* Finds it as a shell would, and makes sure that a library can be preloaded into it. */
bool program_find(Program *program, const char *name, Error *error);
bool program_start(Program *program, char *const *argv, const RunFolder *folder, Error *error);
/* Collects the processes that have ended. Returns whether any is left. */
bool program_reap(Program *program);
/* Signals every one of its processes. */
void program_signal(const Program *program, int signal);
/* Whether none of its threads is computing. Those for which `is_asleep` holds are taken to be waiting. */
bool program_is_idle(const Program *program, bool (*is_asleep)(const void *context, pid_t thread), const void *context);
/* False if the thread runs, is ready to, or has gone. */
bool thread_is_blocked(pid_t thread);

#endif

/* Finds the program's processes and threads in /proc. */
#include <dirent.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "frontends/linux/program.h"

enum { MAX_PROCESSES = 1024 };

typedef struct {
    pid_t ids[MAX_PROCESSES];
    size_t count;
} Family;

/* Returns whether to go on. */
typedef bool ThreadVisitor(void *context, pid_t thread);

static void read_thread_file(pid_t process, pid_t thread, const char *name, char *text, size_t size)
{
    char path[64];
    snprintf(path, sizeof path, "/proc/%d/task/%d/%s", process, thread, name);
    int file = open(path, O_RDONLY | O_CLOEXEC);
    ssize_t length = file < 0 ? 0 : read(file, text, size - 1);
    text[MAX(length, 0)] = '\0';
    if (file >= 0) {
        close(file);
    }
}

static void add_children(Family *family, pid_t process, pid_t thread)
{
    char text[4096], *next = text;
    read_thread_file(process, thread, "children", text, sizeof text);
    for (long child; (child = strtol(next, &next, 10)) > 0 && family->count < MAX_PROCESSES;) {
        family->ids[family->count++] = (pid_t)child;
    }
}

/* Parents come before their children. A process that ends meanwhile is visited with a thread of 0. */
static bool visit_threads(const Program *program, Family *family, ThreadVisitor *visit, void *context)
{
    family->count = 0;
    add_children(family, getpid(), getpid());
    if (family->count == 0 && !program->has_ended) { /* this kernel does not list children */
        family->ids[family->count++] = program->id;
    }
    bool goes_on = true;
    for (size_t i = 0; i < family->count && goes_on; i++) {
        char path[32];
        pid_t process = family->ids[i];
        snprintf(path, sizeof path, "/proc/%d/task", process);
        DIR *threads = opendir(path);
        if (!threads) {
            goes_on = !visit || visit(context, 0);
            continue;
        }
        for (const struct dirent *entry; goes_on && (entry = readdir(threads));) {
            pid_t thread = (pid_t)strtol(entry->d_name, NULL, 10);
            if (thread > 0) {
                goes_on = !visit || visit(context, thread);
                add_children(family, process, thread);
            }
        }
        closedir(threads);
    }
    return goes_on;
}

void program_signal(const Program *program, int signal)
{
    Family family;
    visit_threads(program, &family, NULL, NULL);
    for (size_t i = 0; i < family.count; i++) {
        kill(family.ids[i], signal);
    }
}

bool thread_is_blocked(pid_t thread)
{
    char text[128];
    read_thread_file(thread, thread, "stat", text, sizeof text);
    /* The state follows the name, which is in brackets. Without /proc, nothing can be seen to compute. */
    const char *name_end = strrchr(text, ')');
    if (!name_end) {
        return access("/proc/self/task", F_OK) < 0;
    }
    return strncmp(name_end, ") R", 3) != 0 && strncmp(name_end, ") D", 3) != 0;
}

typedef struct {
    bool (*is_asleep)(const void *context, pid_t thread);
    const void *context;
    size_t inspected;
} Survey;

static bool is_waiting(void *context, pid_t thread)
{
    Survey *survey = context;
    if (survey->is_asleep(survey->context, thread)) {
        return true;
    }
    survey->inspected++;
    return thread_is_blocked(thread);
}

bool program_is_idle(const Program *program, bool (*is_asleep)(const void *context, pid_t thread), const void *context)
{
    Family family;
    Survey survey = {is_asleep, context};
    /* One thread may wake another that was seen a moment ago, and then wait itself. A second look shows that. */
    return visit_threads(program, &family, is_waiting, &survey) &&
           (survey.inspected < 2 || visit_threads(program, &family, is_waiting, &survey));
}

/* Every library is on the include path, and the compiler's list of the files that it read tells which are in use. That
 * list is cached under the command, and the object under the command and the content of all those files. */
#include "frontends/arduino/sketch_build.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>

#include "frontends/arduino/tabs.h"
#include "frontends/cli/resources.h"
#include "frontends/toolchain/build_cache.h"
#include "sim/panelsim.h"
#include "sim/support/text.h"

enum { MOST_JOBS = 32, LARGEST_LIST = 16 << 20 };

static const char cache_kind[] = "arduino";
static const char joined_name[] = "sketch.cpp";
/* With DWARF 5, addr2line can miss the file that a #line names. */
static const char *const common_flags[] = {"-O1",
                                           "-gdwarf-4",
                                           "-g1",
                                           "-pipe",
                                           "-fPIC",
                                           "-fvisibility=hidden",
                                           "-ffunction-sections",
                                           "-fdata-sections",
                                           "-fwrapv",
                                           "-fno-strict-aliasing",
                                           "-DARDUINO=10819",
                                           "-DARDUINO_ARCH_PANELSIM"};
static const char *const cpp_flags[] = {"-xc++", "-std=gnu++17", "-fpermissive", "-Wno-narrowing",
                                        "-Wno-write-strings"};
/* Libraries keep the addresses of their fonts in 32 bits, so the sketch asks to be loaded below 4 GB. */
static const char *const link_flags[] = {"-shared", "-Wl,-Ttext-segment=0x20000000,--gc-sections,-z,defs,--wrap=exit"};

typedef struct {
    char source[PATH_MAX];
    Digest command;
    pid_t compiler;
    size_t number;
} Job;

typedef struct {
    const Sketch *sketch;
    const WordList *defines;
    char core[PATH_MAX];
    WorkFolder work;
    Digest setting; /* what every object depends on */
    Paths queue;    /* the main tab stands for all the tabs */
    Paths objects;
    bool *uses_library;
    Job jobs[MOST_JOBS];
    size_t started, finished;
} Build;

static bool is_within(const char *path, const char *folder)
{
    size_t length = strlen(folder);
    return strncmp(path, folder, length) == 0 && path[length] == '/';
}

/* The count of libraries if it is in none. */
static size_t library_of(const Build *build, const char *path)
{
    const Paths *libraries = &build->sketch->libraries;
    for (size_t i = 0; i < libraries->count; i++) {
        bool is_example =
            is_within(build->sketch->folder, libraries->words[i]) && is_within(path, build->sketch->folder);
        if (is_within(path, libraries->words[i]) && !is_example) {
            return i;
        }
    }
    return libraries->count;
}

static bool is_main_tab(const Build *build, const char *source)
{
    return strcmp(source, build->sketch->tabs.words[0]) == 0;
}

static void add_compiler(const Build *build, const char *source, CommandLine *line)
{
    const Paths *libraries = &build->sketch->libraries;
    command_line_add(line, "g++");
    command_line_add_all(line, common_flags, COUNT_OF(common_flags));
    if (strcmp(strrchr(source, '.'), ".c") == 0) {
        command_line_add(line, "-xc");
    } else {
        command_line_add_all(line, cpp_flags, COUNT_OF(cpp_flags));
    }
    if (is_within(source, build->core)) {
        command_line_add(line, "-O2");
        return;
    }
    command_line_add(line, "-fsanitize-coverage=trace-pc");
    for (size_t i = 0; i < build->defines->count; i++) {
        command_line_add(line, "-D%s", build->defines->words[i]);
    }
    command_line_add(line, "-I%s", build->core);
    size_t own = library_of(build, source);
    if (own < libraries->count) {
        command_line_add(line, "-w");
        command_line_add(line, "-I%s", libraries->words[own]);
        command_line_add(line, "-I%s/utility", libraries->words[own]);
    }
    command_line_add(line, "-I%s", build->sketch->folder);
    for (size_t i = 0; i < libraries->count; i++) {
        command_line_add(line, "-I%s", libraries->words[i]);
    }
}

/* ---- The cache ---- */

/* Copies the next path of a make rule. */
static bool next_listed(const char **cursor, char path[PATH_MAX])
{
    const char *at = *cursor;
    size_t length = 0;
    while (*at == ' ' || *at == '\n' || (at[0] == '\\' && at[1] == '\n')) {
        at++;
    }
    for (; *at && *at != ' ' && *at != '\n' && length + 1 < PATH_MAX; at++) {
        at += (at[0] == '\\' && at[1] && strchr(" \t#", at[1])) || (at[0] == '$' && at[1] == '$');
        path[length++] = *at;
    }
    path[length] = '\0';
    *cursor = at;
    return length > 0;
}

/* Finds where the object for a list of files belongs. With `is_final`, also queues the libraries among them. */
static bool follow_list(Build *build, const Job *job, const char *list_path, bool is_final, char object[PATH_MAX],
                        Error *error)
{
    char *list = text_read_file(list_path, LARGEST_LIST, error);
    const char *cursor = list;
    char path[PATH_MAX];
    Digest digest = job->command;
    /* The rule's target and the source itself come first. */
    bool is_read = list && next_listed(&cursor, path) && next_listed(&cursor, path);
    while (is_read && next_listed(&cursor, path)) {
        size_t library = library_of(build, path);
        if (is_final && library < build->sketch->libraries.count && !build->uses_library[library]) {
            build->uses_library[library] = true;
            library_sources(build->sketch->libraries.words[library], &build->queue);
        }
        is_read = digest_file(&digest, path, error);
    }
    free(list);
    return is_read && cache_path(cache_kind, &digest, ".o", object, error);
}

/* An entry of Build.objects. Sorted, these give an order of constructors that is the same with or without the cache:
 * the core's, the libraries', and then the sketch's, which may use the others' objects. */
static void add_object(Build *build, const Job *job, const char *object)
{
    bool is_library = library_of(build, job->source) < build->sketch->libraries.count;
    int rank = is_within(job->source, build->core) ? 0 : is_library ? 1 : 2 + is_main_tab(build, job->source);
    command_line_add(&build->objects, "%d%s\n%s", rank, job->source, object);
}

static bool take_from_cache(Build *build, const Job *job)
{
    Error ignored;
    char list[PATH_MAX];
    char object[PATH_MAX];
    if (!cache_path(cache_kind, &job->command, ".d", list, &ignored) || !cache_has(list) ||
        !follow_list(build, job, list, false, object, &ignored) || !cache_has(object)) {
        return false;
    }
    add_object(build, job, object);
    return follow_list(build, job, list, true, object, &ignored);
}

/* ---- Compiling ---- */

static WorkPath job_file(const Build *build, const Job *job, const char *ending)
{
    char name[32];
    snprintf(name, sizeof name, "%zu%s", job->number, ending);
    return work_folder_path(&build->work, name);
}

static bool start_compiler(Build *build, Job *job, CommandLine *line, Error *error)
{
    if (!build->work.path[0]) {
        fprintf(stderr, "panelsim: building %s\n", strrchr(build->sketch->tabs.words[0], '/') + 1);
        cache_prune(cache_kind);
    }
    if (!work_folder_make(&build->work, error)) {
        return false;
    }
    WorkPath joined = work_folder_path(&build->work, joined_name);
    bool is_sketch = is_main_tab(build, job->source);
    if (is_sketch && !tabs_translate(&build->sketch->tabs, line, &build->work, joined.text, error)) {
        return false;
    }
    WorkPath object = job_file(build, job, ".o");
    const char *const words[] = {"-MMD", "-c", is_sketch ? joined.text : job->source, "-o", object.text};
    command_line_add_all(line, words, COUNT_OF(words));
    job->compiler = command_line_start(line, job_file(build, job, ".log").text, error);
    build->started += job->compiler > 0;
    return job->compiler > 0;
}

static bool start_job(Build *build, const char *source, Error *error)
{
    Job *job = &build->jobs[build->started % MOST_JOBS];
    *job = (Job){.command = build->setting, .number = build->started};
    snprintf(job->source, sizeof job->source, "%s", source);
    CommandLine line = {0};
    add_compiler(build, source, &line);
    for (size_t i = 0; i < line.count; i++) {
        digest_text(&job->command, line.words[i]);
    }
    bool is_started = true;
    size_t file_count = is_main_tab(build, source) ? build->sketch->tabs.count : 1;
    for (size_t i = 0; i < file_count && is_started; i++) {
        const char *file = i ? build->sketch->tabs.words[i] : source;
        digest_text(&job->command, file);
        is_started = digest_file(&job->command, file, error);
    }
    is_started = is_started && (take_from_cache(build, job) || start_compiler(build, job, &line, error));
    command_line_free(&line);
    return is_started;
}

static bool wait_for_compiler(const Job *job)
{
    int status = -1;
    while (waitpid(job->compiler, &status, 0) < 0 && errno == EINTR) {
    }
    return status == 0;
}

static bool finish_job(Build *build, Error *error)
{
    const Job *job = &build->jobs[build->finished++ % MOST_JOBS];
    bool is_compiled = wait_for_compiler(job);
    char *messages = text_read_file(job_file(build, job, ".log").text, LARGEST_LIST, error);
    bool lacks_header = messages && strstr(messages, strerror(ENOENT));
    fputs(messages ? messages : "", stderr);
    free(messages);
    if (!is_compiled) {
        return FAIL(error, "%s does not compile%s", job->source,
                    lacks_header ? "; name the folder of each library that it needs with --library" : "");
    }
    char list[PATH_MAX];
    char object[PATH_MAX];
    WorkPath new_list = job_file(build, job, ".d");
    if (!follow_list(build, job, new_list.text, true, object, error)) {
        return false;
    }
    add_object(build, job, object);
    return copy_file(job_file(build, job, ".o").text, object, error) &&
           cache_path(cache_kind, &job->command, ".d", list, error) && copy_file(new_list.text, list, error);
}

static bool compile_all(Build *build, Error *error)
{
    size_t most_running = MIN(processor_count(), MOST_JOBS);
    bool is_well = true;
    for (size_t next = 0; is_well && (next < build->queue.count || build->finished < build->started);) {
        bool can_start = next < build->queue.count && build->started - build->finished < most_running;
        is_well = can_start ? start_job(build, build->queue.words[next++], error) : finish_job(build, error);
    }
    while (build->finished < build->started) {
        wait_for_compiler(&build->jobs[build->finished++ % MOST_JOBS]);
    }
    return is_well;
}

/* ---- Linking ---- */

static int compare_paths(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

static bool link_all(Build *build, char built[PATH_MAX], Error *error)
{
    Paths *objects = &build->objects;
    qsort((void *)objects->words, objects->count, sizeof *objects->words, compare_paths);
    CommandLine line = {0};
    command_line_add(&line, "g++");
    command_line_add_all(&line, link_flags, COUNT_OF(link_flags));
    for (size_t i = 0; i < objects->count; i++) {
        command_line_add(&line, "%s", strrchr(objects->words[i], '\n') + 1);
    }
    Digest digest = {0};
    for (size_t i = 0; i < line.count; i++) {
        digest_text(&digest, line.words[i]);
    }
    bool is_linked = cache_path(cache_kind, &digest, ".so", built, error);
    if (is_linked && !cache_has(built)) {
        is_linked = work_folder_make(&build->work, error);
        WorkPath output = work_folder_path(&build->work, "sketch.so");
        command_line_add(&line, "-o%s", output.text);
        is_linked = is_linked &&
                    (command_line_run(&line, NULL, error) == 0 || FAIL(error, "the sketch does not link")) &&
                    copy_file(output.text, built, error);
    }
    command_line_free(&line);
    return is_linked;
}

static bool prepare(Build *build, Error *error)
{
    const Sketch *sketch = build->sketch;
    if (!digest_program(&build->setting, "g++")) {
        return FAIL(error, "building a sketch needs g++; on Debian or Ubuntu, install the package g++");
    }
    digest_text(&build->setting, PANELSIM_VERSION);
    /* A new header can change a library that asks __has_include() for its settings. */
    for (size_t i = 0; i < sketch->headers.count; i++) {
        digest_text(&build->setting, sketch->headers.words[i]);
    }
    if (!resource_path("arduino", build->core, error)) {
        return false;
    }
    command_line_add(&build->queue, "%s", sketch->tabs.words[0]);
    command_line_add_all(&build->queue, (const char *const *)sketch->sources.words, sketch->sources.count);
    library_sources(build->core, &build->queue);
    build->uses_library = calloc(sketch->libraries.count + 1, sizeof *build->uses_library);
    return build->uses_library || FAIL(error, "out of memory");
}

bool sketch_build(const Sketch *sketch, const WordList *defines, char built[PATH_MAX], Error *error)
{
    Build build = {.sketch = sketch, .defines = defines};
    bool is_built = prepare(&build, error) && compile_all(&build, error) && link_all(&build, built, error);
    work_folder_remove(&build.work);
    command_line_free(&build.queue);
    command_line_free(&build.objects);
    free(build.uses_library);
    return is_built;
}

/* Compiles the wrapped design and the harness into a library. */
#include <string.h>
#include <strings.h>

#include "frontends/cli/resources.h"
#include "frontends/output/atomic_file.h"
#include "frontends/verilator/verilate.h"

#define COMMON_FLAGS \
    "-fPIC -fvisibility=hidden -fno-semantic-interposition -DVL_USER_FINISH -DVL_USER_STOP -DVL_USER_FATAL"

static const char *const harness_files[] = {"harness.cpp", "rtl_model.h"};
/* Verilator's own library, which takes longer to compile than most designs, and is the same for all. */
static const char *const runtime_objects[] = {"verilated.o", "verilated_threads.o", "verilated_timing.o",
                                              "verilated_dpi.o"};

/* Each evaluation touches thread-local data, which in a loaded library doubles a small design's time. A model without
 * threads does not need it. */
static const char *compiler_flags(const Design *design)
{
    const WordList *arguments = &design->options->verilator_arguments;
    for (size_t i = 0; i < arguments->count; i++) {
        if (strstr(arguments->words[i], "threads") || strcasecmp(arguments->words[i], "-f") == 0) {
            return COMMON_FLAGS;
        }
    }
    return COMMON_FLAGS " -Dthread_local= -DDESIGN_HAS_ONE_THREAD";
}

static bool harness_path(size_t index, char path[PATH_MAX], Error *error)
{
    char name[64];
    snprintf(name, sizeof name, "cosim/%s", harness_files[index]);
    return resource_path(name, path, error);
}

static bool translate(Design *design, const char *wrapper, Error *error)
{
    CommandLine line = {0};
    if (!verilate_begin(design, "model", &line, error)) {
        return false;
    }
    WorkPath wrapper_path = work_folder_path(&design->work, "panelsim_wrapper.sv");
    WorkPath harness = work_folder_path(&design->work, harness_files[0]);
    const char *const words[] = {wrapper_path.text,      "--top-module", "panelsim_wrapper", "--exe",
                                 harness.text,           "-o",           "model.so",         "-CFLAGS",
                                 compiler_flags(design), "-LDFLAGS",     "-shared"};
    command_line_add_all(&line, words, COUNT_OF(words));
    if (design->has_delays) {
        /* Verilator 5.006 gives an inlined module's delays the time unit of the module around it. */
        command_line_add(&line, "-fno-inline");
    }
    bool is_ready = atomic_file_write(wrapper_path.text, wrapper, strlen(wrapper), error);
    for (size_t i = 0; i < COUNT_OF(harness_files) && is_ready; i++) {
        char source[PATH_MAX];
        is_ready = harness_path(i, source, error) &&
                   copy_file(source, work_folder_path(&design->work, harness_files[i]).text, error);
    }
    is_ready = is_ready && verilate_run(design, &line, false, error);
    command_line_free(&line);
    return is_ready;
}

/* Moves the runtime's objects between the cache and the build. One that is missing is simply compiled. */
static void exchange_runtime(const Design *design, bool is_into_cache)
{
    Digest digest = {0};
    digest_program(&digest, "verilator");
    digest_program(&digest, "g++");
    digest_text(&digest, compiler_flags(design));
    for (size_t i = 0; i < design->options->verilator_arguments.count; i++) {
        digest_text(&digest, design->options->verilator_arguments.words[i]);
    }
    for (size_t i = 0; i < COUNT_OF(runtime_objects); i++) {
        char name[64];
        char cached[PATH_MAX];
        Error ignored;
        snprintf(name, sizeof name, "model/%s", runtime_objects[i]);
        WorkPath built = work_folder_path(&design->work, name);
        if (cache_path("cosim", &digest, runtime_objects[i], cached, &ignored) && cache_has(cached) != is_into_cache) {
            copy_file(is_into_cache ? built.text : cached, is_into_cache ? cached : built.text, &ignored);
        }
    }
}

static bool compile(Design *design, Error *error)
{
    /* An outer make's settings, such as its CFLAGS or its job server, are not meant for this one. */
    static const char *const words[] = {"env", "-u",      "MAKEFLAGS",    "make",           "-s",
                                        "-f",  "Vrtl.mk", "OPT_FAST=-O2", "OPT_GLOBAL=-O2", "-C"};
    CommandLine line = {0};
    command_line_add_all(&line, words, COUNT_OF(words));
    command_line_add(&line, "%s", work_folder_path(&design->work, "model").text);
    command_line_add(&line, "-j%u", processor_count());
    command_line_add(&line, "USER_CPPFLAGS=-DDESIGN_HAS_DELAYS=%d", design->has_delays);
    exchange_runtime(design, false);
    if (!verilate_run(design, &line, false, error)) {
        return false;
    }
    exchange_runtime(design, true);
    return true;
}

bool design_build(Design *design, const char *wrapper, char library[PATH_MAX], Error *error)
{
    Digest digest = design->digest;
    digest_text(&digest, wrapper);
    digest_text(&digest, compiler_flags(design));
    for (size_t i = 0; i < COUNT_OF(harness_files); i++) {
        char path[PATH_MAX];
        if (!harness_path(i, path, error) || !digest_file(&digest, path, error)) {
            return false;
        }
    }
    if (!cache_path("cosim", &digest, ".so", library, error)) {
        return false;
    }
    if (cache_has(library)) {
        return true;
    }
    fprintf(stderr, "panelsim: building %s with Verilator\n", design->top);
    if (design->has_delays) {
        fprintf(stderr,
                "panelsim: Verilator 5.006 wraps a 32-bit delay at 2^32 ticks (4.29 ms at a precision of 1 ps); "
                "write a longer one as #(64'd5_000_000)\n");
    }
    cache_prune("cosim");
    return translate(design, wrapper, error) && compile(design, error) &&
           copy_file(work_folder_path(&design->work, "model/model.so").text, library, error);
}

#include "testbench/bench/bench.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { MAX_BENCHMARKS = 128, ROUNDS = 15 };
static const double round_seconds = 0.02;

static struct {
    const char *name;
    void (*run)(void);
} benchmarks[MAX_BENCHMARKS];
static size_t benchmark_count;
static const char *build_folder;
static double last_megabytes;

void bench_register(const char *name, void (*run)(void))
{
    benchmarks[benchmark_count].name = name;
    benchmarks[benchmark_count++].run = run;
}

static double processor_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

static double time_calls(void (*work)(void *), void *context, long calls)
{
    double began = processor_seconds();
    for (long i = 0; i < calls; i++) {
        work(context);
    }
    return processor_seconds() - began;
}

double bench_seconds(void (*work)(void *context), void *context)
{
    long calls = 1;
    double best;
    while ((best = time_calls(work, context, calls)) < round_seconds) {
        calls *= 2;
    }
    for (int round = 0; round < ROUNDS; round++) {
        double seconds = time_calls(work, context, calls);
        best = MIN(best, seconds);
    }
    return best / (double)calls;
}

static double program_seconds(const char *const *argv)
{
    pid_t child = fork();
    if (child == 0) {
        int quiet = open("/dev/null", O_WRONLY);
        dup2(quiet, STDOUT_FILENO);
        dup2(quiet, STDERR_FILENO);
        execvp(argv[0], (char *const *)argv);
        _exit(127);
    }
    int status = 0;
    struct rusage usage;
    if (child < 0 || wait4(child, &status, 0, &usage) < 0 || status != 0) {
        return -1;
    }
    last_megabytes = (double)usage.ru_maxrss / 1024;
    return (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
           (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) * 1e-6;
}

double bench_program_seconds(const char *const *argv, int repeats)
{
    double best = program_seconds(argv);
    for (int i = 1; i < repeats && best >= 0; i++) {
        double seconds = program_seconds(argv);
        best = MIN(best, seconds);
    }
    return best;
}

double bench_program_megabytes(void)
{
    return last_megabytes;
}

typedef struct {
    uint8_t *from, *to;
    size_t size;
} Copy;

static void copy_frame(void *context)
{
    Copy *copy = context;
    memcpy(copy->to, copy->from, copy->size);
    __asm__ volatile("" : : "r"(copy->to) : "memory");
}

double bench_memcpy_rate(int width, int height)
{
    size_t size = (size_t)width * height * 4;
    Copy copy = {aligned_alloc(64, size), aligned_alloc(64, size), size};
    memset(copy.from, 0x5A, size);
    double seconds = bench_seconds(copy_frame, &copy);
    free(copy.from);
    free(copy.to);
    return width * height / seconds;
}

static void print_rate(double rate)
{
    double scale = rate >= 1e6 ? 1e6 : 1;
    printf("%9.*f %c", rate / scale < 100 ? 2 : 0, rate / scale, scale > 1 ? 'M' : ' ');
}

void bench_report(const char *what, double rate, const char *unit, const char *baseline, double baseline_rate,
                  double target)
{
    printf("%-46s", what);
    if (rate <= 0 || baseline_rate <= 0) {
        printf("could not be measured\n");
        return;
    }
    double ratio = rate / baseline_rate;
    print_rate(rate);
    printf(" %-14s %8.*f x %s", unit, ratio < 1 ? 3 : ratio < 100 ? 2 : 0, ratio, baseline);
    if (target > 0) {
        printf(" (target %.3g: %s)", target, ratio >= target ? "met" : "MISSED");
    }
    printf("\n");
}

void bench_report_limit(const char *what, double value, const char *unit, double ceiling)
{
    printf("%-46s%9.2f   %-14s (at most %g: %s)\n", what, value, unit, ceiling,
           value >= 0 && value <= ceiling ? "met" : "MISSED");
}

const char *bench_path(const char *name)
{
    char *path = NULL;
    if (asprintf(&path, "%s/%s", build_folder, name) < 0) {
        abort();
    }
    return path;
}

panelsim *bench_panel(const char *name, const char *buses)
{
    char error[256];
    panelsim *panel = panelsim_create(name, buses, error, sizeof error);
    if (!panel) {
        fprintf(stderr, "%s\n", error);
        exit(EXIT_FAILURE);
    }
    return panel;
}

/* Each benchmark has a process of its own, so that none inherits another's heap. */
int main(int argc, char **argv)
{
    build_folder = argc > 1 ? argv[1] : "build";
    mkdir(bench_path("bench"), 0777);
    bool failed = false;
    for (size_t i = 0; i < benchmark_count; i++) {
        if (argc > 2 && !strstr(benchmarks[i].name, argv[2])) {
            continue;
        }
        if (fork() == 0) {
            benchmarks[i].run();
            return EXIT_SUCCESS;
        }
        int status = 0;
        if (wait(&status) < 0 || status != 0) {
            printf("%s failed\n", benchmarks[i].name);
            fflush(stdout);
            failed = true;
        }
    }
    return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}

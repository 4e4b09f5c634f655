/* Benchmarks register themselves, and report speed as a ratio to a baseline measured in the same run. */
#ifndef TESTBENCH_BENCH_BENCH_H
#define TESTBENCH_BENCH_BENCH_H

#include "sim/panel.h"

void bench_register(const char *name, void (*run)(void));

#define BENCHMARK(name)                                            \
    static void name(void);                                        \
    __attribute__((constructor)) static void register_##name(void) \
    {                                                              \
        bench_register(#name, name);                               \
    }                                                              \
    static void name(void)

/* Processor seconds for one call: the best of many timings, since other load only ever adds. */
double bench_seconds(void (*work)(void *context), void *context);
/* The same for a program, the best of `repeats`, children included. argv ends with NULL. Negative if it fails. */
double bench_program_seconds(const char *const *argv, int repeats);
/* The peak resident memory, in MB, of the program that was timed last. */
double bench_program_megabytes(void);
/* Pixels a second that memcpy moves, at 4 bytes each, for a frame of this size. */
double bench_memcpy_rate(int width, int height);

/* Prints one row. Rates are per second; the target is the least ratio wanted, or 0 for none. */
void bench_report(const char *what, double rate, const char *unit, const char *baseline, double baseline_rate,
                  double target);
/* Prints a figure that has a ceiling instead of a baseline. */
void bench_report_limit(const char *what, double value, const char *unit, double ceiling);

/* A path in the build folder, such as "panelsim" or "bench/frame.sr". The folder "bench" exists. Never freed. */
const char *bench_path(const char *name);
/* Ends the program if the panel cannot be made. */
panelsim *bench_panel(const char *name, const char *buses);

#endif

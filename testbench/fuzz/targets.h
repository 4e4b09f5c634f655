/* Code that must survive any input. libFuzzer runs these (fuzzer.c), and so do the unit tests. */
#ifndef TESTBENCH_FUZZ_TARGETS_H
#define TESTBENCH_FUZZ_TARGETS_H

#include "sim/panel.h"

typedef struct {
    const uint8_t *bytes;
    size_t size;
} Bytes;

/* False, with the error set, if the input was refused. Aborts if the product breaks a promise. `subject` is the
 * table's. */
typedef bool FuzzFunction(Bytes input, const char *subject, Error *error);

typedef struct {
    const char *name;
    FuzzFunction *run;
    const char *subject;
    const Bytes *seeds; /* valid inputs, ending with NULL; NULL if noise is valid */
} FuzzTarget;

/* Ends with a NULL name. */
extern const FuzzTarget fuzz_targets[];

enum { SEED_MAX = 1024 };

/* Copies one of the target's seeds, and returns its size; 0 past the last. */
size_t fuzz_seed(const FuzzTarget *target, size_t index, uint8_t seed[SEED_MAX]);

/* ---- For the targets ---- */

FuzzFunction fuzz_replay, fuzz_archive, fuzz_fst, fuzz_folder, fuzz_panel_file, fuzz_nvm_file, fuzz_units, fuzz_lut,
    fuzz_firmware, fuzz_suite, fuzz_results, fuzz_run_protocol, fuzz_chip;

/* The next `size` bytes, lowest first; zeros once the input is used up. */
uint64_t take_number(Bytes *input, size_t size);
/* Stops the run after a fixed amount of traffic, since much work may rightly take long. Idle time is not limited. */
typedef struct {
    panelsim *panel;
    Observer observer;
    size_t spent;
} Budget;
void budget_start(Budget *budget, panelsim *panel);

#endif

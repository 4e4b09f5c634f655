/* libFuzzer's entry points. FUZZ_TARGET names the target, whose seeds are written to corpus/NAME. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "frontends/app/options.h"
#include "frontends/output/atomic_file.h"
#include "testbench/fuzz/targets.h"

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static const FuzzTarget *target;

static void write_seeds(void)
{
    char path[128];
    snprintf(path, sizeof path, "corpus/%s", target->name);
    mkdir("corpus", 0777);
    mkdir(path, 0777);
    uint8_t seed[SEED_MAX];
    for (size_t i = 0, size; (size = fuzz_seed(target, i, seed)) > 0; i++) {
        Error error;
        snprintf(path, sizeof path, "corpus/%s/seed-%zu", target->name, i);
        if (!atomic_file_write(path, seed, size, &error)) {
            exit(exit_with_error(&error));
        }
    }
}

int LLVMFuzzerInitialize(int *argc, char ***argv)
{
    (void)argc;
    (void)argv;
    const char *name = getenv("FUZZ_TARGET");
    for (target = fuzz_targets; name && target->name; target++) {
        if (strcmp(target->name, name) == 0) {
            write_seeds();
            return 0;
        }
    }
    fputs("Name one of these targets:", stderr);
    for (target = fuzz_targets; target->name; target++) {
        fprintf(stderr, " %s", target->name);
    }
    fputs("\n", stderr);
    exit(EXIT_BAD_INPUT);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    Error error = {""};
    if (!target->run((Bytes){bytes, size}, target->subject, &error) && !error.text[0]) {
        abort(); /* refused without a reason */
    }
    return 0;
}

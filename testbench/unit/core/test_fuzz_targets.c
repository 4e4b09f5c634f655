/* Replays each fuzz target's seeds, and a few seeded mutations of them. */
#include <stdio.h>

#include "sim/support/random.h"
#include "testbench/fuzz/targets.h"
#include "testbench/support/fixtures.h"

enum { MUTATIONS = 6 };

/* The targets print as the program does. A sanitizer's report still gets out, as it uses no stream. */
static void silence_messages(void)
{
    stderr = fopen("/dev/null", "w");
    ck_assert_ptr_nonnull(stderr);
}

TEST(every_seed_is_accepted)
{
    silence_messages();
    uint8_t seed[SEED_MAX];
    for (const FuzzTarget *target = fuzz_targets; target->name; target++) {
        for (size_t i = 0, size; (size = fuzz_seed(target, i, seed)) > 0; i++) {
            Error error = {""};
            bool is_accepted = target->run((Bytes){seed, size}, target->subject, &error);
            ck_assert_msg(is_accepted, "%s, seed %zu: %s", target->name, i, error.text);
        }
    }
}

TEST(a_damaged_seed_is_accepted_or_refused_with_a_reason)
{
    silence_messages();
    Random random = {1};
    uint8_t seed[SEED_MAX];
    for (const FuzzTarget *target = fuzz_targets; target->name; target++) {
        for (size_t i = 0, size; target->seeds && (size = fuzz_seed(target, i, seed)) > 0; i++) {
            for (int round = 0; round < MUTATIONS; round++) {
                fuzz_seed(target, i, seed);
                uint32_t at = random_below(&random, (uint32_t)size);
                seed[at] = (uint8_t)random_next(&random);
                Error error = {""};
                bool is_accepted = target->run((Bytes){seed, round % 2 ? at : size}, target->subject, &error);
                ck_assert_msg(is_accepted || error.text[0], "%s, seed %zu, byte %u", target->name, i, at);
            }
        }
    }
}

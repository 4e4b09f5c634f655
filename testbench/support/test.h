/* Check tests that register themselves. Each file is a suite, so CK_RUN_SUITE=test_units runs one file. */
#ifndef TESTBENCH_SUPPORT_TEST_H
#define TESTBENCH_SUPPORT_TEST_H

#include <check.h>

void test_register(const TTest *test, int repeats);

/* The body runs with Check's `_i` from 0 to repeats - 1: an index into a table of cases, or a seed. */
#define TEST_EACH(name, repeats)                                   \
    static const TTest *name;                                      \
    __attribute__((constructor)) static void register_##name(void) \
    {                                                              \
        test_register(name, (int)(repeats));                       \
    }                                                              \
    START_TEST(name)

#define TEST(name) TEST_EACH(name, 1)

#endif

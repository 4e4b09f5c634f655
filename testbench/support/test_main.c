#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "testbench/support/test.h"

enum { TIMEOUT_SECONDS = 300, MAX_SUITES = 256 };

static SRunner *runner;

/* Constructors run file by file, so a new file name starts a new suite. */
static TCase *case_for_file(const char *file)
{
    static char names[MAX_SUITES][64];
    static size_t name_count;
    static const char *current_file;
    static TCase *current_case;

    if (current_file && strcmp(current_file, file) == 0) {
        return current_case;
    }
    if (name_count == MAX_SUITES) {
        abort();
    }
    const char *base = strrchr(file, '/') + 1;
    char *name = names[name_count++];
    snprintf(name, sizeof names[0], "%.*s", (int)strcspn(base, "."), base);

    Suite *suite = suite_create(name);
    current_file = file;
    current_case = tcase_create(name);
    tcase_set_timeout(current_case, TIMEOUT_SECONDS);
    suite_add_tcase(suite, current_case);
    if (!runner) {
        runner = srunner_create(NULL);
    }
    srunner_add_suite(runner, suite);
    return current_case;
}

void test_register(const TTest *test, int repeats)
{
    tcase_add_loop_test(case_for_file(test->file), test, 0, repeats);
}

int main(void)
{
    srunner_run_all(runner, CK_SILENT);
    srunner_print(runner, CK_ENV);
    int failed = srunner_ntests_failed(runner);
    int run = srunner_ntests_run(runner);
    srunner_free(runner);
    printf("unit: %d passed, %d failed\n", run - failed, failed);
    return failed || !run ? EXIT_FAILURE : EXIT_SUCCESS;
}

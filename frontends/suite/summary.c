/* The results for a terminal. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "frontends/suite/quoting.h"
#include "frontends/suite/results.h"

enum { OUTPUT_LINES = 8 };

static void print_text(FILE *out, const char *before, const char *text, const char *after)
{
    fputs(before, out);
    terminal_print(out, text, strlen(text));
    fputs(after, out);
}

static void print_heading(FILE *out, const char *label, const char *colour, const cJSON *result)
{
    bool has_colour = isatty(fileno(out)) && !getenv("NO_COLOR");
    fprintf(out, "%s%s%s", has_colour ? colour : "", label, has_colour ? "\033[0m" : "");
    print_text(out, " ", member_text(result, "suite"), CASE_SEPARATOR);
    print_text(out, "", member_text(result, "name"), "\n");
}

static void print_last_lines(FILE *out, const char *text)
{
    const char *start = text + strlen(text);
    for (int lines = 0; start > text && (lines += start[-1] == '\n') <= OUTPUT_LINES;) {
        start--;
    }
    while (*start) {
        size_t length = strcspn(start, "\n");
        fputs("    | ", out);
        terminal_print(out, start, length);
        fputc('\n', out);
        start += length + (start[length] == '\n');
    }
}

static void print_failure(FILE *out, const cJSON *result)
{
    print_heading(out, result_verdict(result) == VERDICT_ERROR ? "ERROR" : "FAILED", "\033[1;31m", result);
    for (const cJSON *problem = member_first(result, "problems"); problem; problem = problem->next) {
        print_text(out, "    ", member_text(problem, "message"), "\n");
    }
    const char *output = member_text(result, "output");
    bool is_told = result_verdict(result) == VERDICT_ERROR && strncmp(output, "panelsim: ", 10) == 0 &&
                   strchr(output, '\n') == strrchr(output, '\n') && !cJSON_HasObjectItem(result, "findings");
    if (!cJSON_IsTrue(cJSON_GetObjectItem(result, "ended_well")) && !is_told) {
        print_last_lines(out, output);
    }
    if (member_text(result, "rerun")[0]) {
        print_text(out, "    rerun: ", member_text(result, "rerun"), "\n");
    }
}

void summary_write(const cJSON *results, FILE *out)
{
    for (const cJSON *result = results->child; result; result = result->next) {
        for (const cJSON *picture = member_first(result, "pictures"); picture; picture = picture->next) {
            if (member_text(picture, "update")[0]) {
                print_text(out, "wrote ", member_text(picture, "golden"), " (");
                print_text(out, "", member_text(picture, "update"), ")\n");
            }
        }
    }
    for (const cJSON *result = results->child; result; result = result->next) {
        if (result_has_failed(result)) {
            print_failure(out, result);
        } else if (result_verdict(result) == VERDICT_SKIPPED) {
            print_heading(out, "SKIPPED", "\033[1;33m", result);
            print_text(out, "    ", member_text(result, "description"), "\n");
        }
    }
    const Tally tally = results_tally(results->child, false);
    fprintf(out, "%d passed, %d failed\n", tally.counts[VERDICT_PASSED], tally.failed);
}

/* The results as JUnit XML, which CI servers read. */
#include "frontends/suite/quoting.h"
#include "frontends/suite/results.h"

static void print_tally(FILE *out, const Tally *tally)
{
    fprintf(out, " tests=\"%d\" failures=\"%d\" errors=\"%d\" skipped=\"%d\" time=\"%.3f\">\n", tally->total,
            tally->counts[VERDICT_FAILED], tally->counts[VERDICT_ERROR], tally->counts[VERDICT_SKIPPED],
            tally->seconds);
}

static void print_problems(FILE *out, const cJSON *result)
{
    const char *tag = result_verdict(result) == VERDICT_ERROR ? "error" : "failure";
    const cJSON *problem = member_first(result, "problems");
    markup_print(out, "      <%s message=\"%s\">", tag, member_text(problem, "message"));
    for (; problem; problem = problem->next) {
        markup_print(out, "%s\n", member_text(problem, "message"));
    }
    if (member_text(result, "rerun")[0]) {
        markup_print(out, "rerun: %s", member_text(result, "rerun"));
    }
    markup_print(out, "</%s>\n", tag);
}

static void print_case(FILE *out, const cJSON *result)
{
    markup_print(out, "    <testcase classname=\"%s\" name=\"%s\" file=\"%s\"", member_text(result, "suite"),
                 member_text(result, "name"), member_text(result, "suite"));
    fprintf(out, " time=\"%.3f\">\n", member_number(result, "seconds"));
    if (result_has_failed(result)) {
        print_problems(out, result);
    } else if (result_verdict(result) == VERDICT_SKIPPED) {
        markup_print(out, "      <skipped message=\"%s\"/>\n", member_text(result, "description"));
    }
    if (member_text(result, "output")[0]) {
        markup_print(out, "      <system-out>%s</system-out>\n", member_text(result, "output"));
    }
    fputs("    </testcase>\n", out);
}

void junit_write(const cJSON *results, FILE *out)
{
    Tally tally = results_tally(results->child, false);
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"panelsim\"", out);
    print_tally(out, &tally);
    for (const cJSON *result = results->child; result;) {
        tally = results_tally(result, true);
        markup_print(out, "  <testsuite name=\"%s\"", member_text(result, "suite"));
        print_tally(out, &tally);
        for (; result && result != tally.end; result = result->next) {
            print_case(out, result);
        }
        fputs("  </testsuite>\n", out);
    }
    fputs("</testsuites>\n", out);
}

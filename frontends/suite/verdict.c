#include "frontends/suite/verdict.h"

#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "frontends/suite/goldens.h"
#include "frontends/suite/results.h"
#include "sim/support/units.h"

static bool has_id(const FindingSet *set, const char *id)
{
    for (size_t i = 0; i < set->count; i++) {
        if (strcmp(set->types[i]->id, id) == 0) {
            return true;
        }
    }
    return false;
}

static void judge_finding(const Case *test, cJSON *finding, cJSON *result)
{
    const char *id = member_text(finding, "id");
    const char *severity = member_text(finding, "severity");
    const char *standing = has_id(&test->forbidden, id)                       ? "forbidden"
                           : has_id(&test->expected, id)                      ? "expected"
                           : has_id(&test->allowed, id)                       ? "allowed"
                           : test->is_strict && strcmp(severity, "note") != 0 ? "new"
                                                                              : "";
    json_add_text(finding, "standing", standing);
    if (strcmp(standing, "new") == 0 || strcmp(standing, "forbidden") == 0) {
        result_add_problem(result, VERDICT_FAILED, "%s %s: %s [%s]", standing, severity,
                           member_text(finding, "message"), id);
    }
}

static void judge_findings(const Case *test, cJSON *findings, cJSON *result)
{
    cJSON *finding = NULL;
    cJSON_ArrayForEach(finding, findings)
    {
        judge_finding(test, finding, result);
    }
    for (size_t i = 0; i < test->expected.count; i++) {
        const char *id = test->expected.types[i]->id;
        bool has_come = false;
        cJSON_ArrayForEach(finding, findings)
        {
            has_come = has_come || strcmp(member_text(finding, "id"), id) == 0;
        }
        if (!has_come) {
            result_add_problem(result, VERDICT_FAILED, "the expected finding %s did not come", id);
        }
    }
}

static void judge_report(const Case *test, cJSON *report, cJSON *result)
{
    json_add_text(result, "panel", member_text(report, "panel"));
    cJSON_AddNumberToObject(result, "duration_ns", member_number(report, "duration_ns"));
    Time length = (Time)member_number(report, "duration_ns") * TIME_NS;
    if (length > test->longest) {
        result_add_problem(result, VERDICT_FAILED, "it took %s of simulated time, over the max-time of %s",
                           time_text(length).text, time_text(test->longest).text);
    } else if (length < test->shortest) {
        result_add_problem(result, VERDICT_FAILED, "it took %s of simulated time, under the min-time of %s",
                           time_text(length).text, time_text(test->shortest).text);
    }
    cJSON *findings = cJSON_DetachItemFromObject(report, "findings");
    judge_findings(test, findings, result);
    cJSON_AddItemToObject(result, "findings", findings);
}

/* The last line in which panelsim itself says what went wrong, or NULL. */
static const char *find_cause(const char *output)
{
    static const char prefix[] = "panelsim: ";
    const char *cause = NULL;
    for (const char *at = output ? strstr(output, prefix) : NULL; at; at = strstr(at + 1, prefix)) {
        cause = at == output || at[-1] == '\n' ? at + strlen(prefix) : cause;
    }
    return cause;
}

/* Returns whether the process ended as the case wants. */
static bool judge_ending(const CaseRun *run, bool has_report, cJSON *result)
{
    int status = WEXITSTATUS(run->wait_status);
    const char *cause = find_cause(run->output);
    if (run->has_timed_out) {
        result_add_problem(result, VERDICT_ERROR,
                           "timed out after %s; \"until\" ends an endless run, and \"timeout\" gives it longer",
                           time_text(run->timeout).text);
    } else if (WIFSIGNALED(run->wait_status)) {
        result_add_problem(result, VERDICT_ERROR, "crashed: %s", strsignal(WTERMSIG(run->wait_status)));
    } else if (!has_report) {
        cause = cause ? cause : "it left no report";
        result_add_problem(result, VERDICT_ERROR, "could not run: %.*s", (int)strcspn(cause, "\n"), cause);
    } else if (status != run->test->status) {
        result_add_problem(result, VERDICT_FAILED, "ended with status %d, not %d", status, run->test->status);
    } else {
        return true;
    }
    return false;
}

static void keep_copy(const Case *test, const char *from, const char *to, cJSON *result)
{
    char *path = to ? case_path(test, to) : NULL;
    Error error;
    if (path && !save_copy(from, path, &error)) {
        result_add_problem(result, VERDICT_ERROR, "%s", error.text);
    }
    free(path);
}

cJSON *verdict_reach(const CaseRun *run, bool embeds_pictures)
{
    const Case *test = run->test;
    cJSON *result = result_create(test);
    if (test->skip) {
        return result;
    }
    Error error;
    cJSON *report = json_read_file(run_report_path(run).text, &error);
    bool has_ended_well = judge_ending(run, report != NULL, result);
    cJSON_AddBoolToObject(result, "ended_well", has_ended_well);
    cJSON_AddNumberToObject(result, "seconds", (double)(int64_t)(run->seconds * 1000) / 1000);
    json_add_text(result, "output", run->output ? run->output : "");
    if (report && result_verdict(result) != VERDICT_ERROR) {
        goldens_judge(run, embeds_pictures, result);
        judge_report(test, report, result);
        keep_copy(test, run_end_picture_path(run).text, test->png, result);
        keep_copy(test, run_report_path(run).text, test->report, result);
    }
    cJSON_Delete(report);
    return result;
}

#include "frontends/suite/results.h"

#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "frontends/cli/resources.h"
#include "frontends/suite/case_command.h"
#include "frontends/suite/quoting.h"
#include "sim/support/text.h"

enum { RESULTS_FORMAT = 1, RESULTS_FILE_LIMIT = 1 << 30 };

const char *const verdict_names[VERDICT_COUNT] = {"passed", "skipped", "failed", "error"};

const char *member_text(const cJSON *object, const char *name)
{
    const char *text = cJSON_GetStringValue(cJSON_GetObjectItem(object, name));
    return text ? text : "";
}

double member_number(const cJSON *object, const char *name)
{
    const cJSON *item = cJSON_GetObjectItem(object, name);
    return cJSON_IsNumber(item) ? CLAMP(item->valuedouble, 0, (double)TIME_LIMIT / (double)TIME_NS) : 0;
}

const cJSON *member_first(const cJSON *object, const char *name)
{
    const cJSON *list = cJSON_GetObjectItem(object, name);
    return cJSON_IsArray(list) ? list->child : NULL;
}

static void print_words(FILE *out, const CommandLine *line)
{
    for (size_t i = 0; i < line->count; i++) {
        fputs(i ? " " : "", out);
        shell_print(out, line->words[i]);
    }
}

static void print_rerun(FILE *out, const Case *test)
{
    CommandLine line = {0};
    command_line_add_all(&line, (const char *[]){program_invocation_name, "test"}, 2);
    command_line_add(&line, "%s%s" CASE_SEPARATOR "%s", test->suite[0] == '-' ? "./" : "", test->suite, test->name);
    print_words(out, &line);
    command_line_free(&line);
}

/* The case without its checks, which opens the window. */
static void print_inspection(FILE *out, const Case *test)
{
    char absolute[PATH_MAX];
    Error error;
    bool needs_absolute = test->folder[0] && strchr(program_invocation_name, '/') && program_path(absolute, &error);
    CommandLine line = {0};
    if (test->environment.count) {
        command_line_add(&line, "env");
        command_line_add_all(&line, (const char *const *)test->environment.words, test->environment.count);
    }
    case_command_line(test, needs_absolute ? absolute : program_invocation_name, NULL, &line);
    if (test->folder[0]) {
        fputs("(cd ", out);
        shell_print(out, test->folder);
        fputs(" && ", out);
    }
    print_words(out, &line);
    fputs(test->folder[0] ? ")" : "", out);
    command_line_free(&line);
}

static void add_command(cJSON *result, const char *name, void (*print)(FILE *, const Case *), const Case *test)
{
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    if (out) {
        print(out, test);
        fclose(out);
        json_add_text(result, name, text);
        free(text);
    }
}

static cJSON *create_named(const char *suite, const char *name, Verdict verdict)
{
    cJSON *result = cJSON_CreateObject();
    cJSON_AddNumberToObject(result, "format", RESULTS_FORMAT);
    json_add_text(result, "suite", suite);
    json_add_text(result, "name", name);
    json_add_text(result, "verdict", verdict_names[verdict]);
    cJSON_AddArrayToObject(result, "problems");
    return result;
}

cJSON *result_create(const Case *test)
{
    cJSON *result = create_named(test->suite, test->name, test->skip ? VERDICT_SKIPPED : VERDICT_PASSED);
    json_add_text(result, "description", test->skip ? test->skip : test->description);
    add_command(result, "rerun", print_rerun, test);
    add_command(result, "inspect", print_inspection, test);
    return result;
}

Verdict result_verdict(const cJSON *result)
{
    Verdict verdict = VERDICT_PASSED;
    while (verdict < VERDICT_ERROR && strcmp(member_text(result, "verdict"), verdict_names[verdict]) != 0) {
        verdict++;
    }
    return verdict;
}

bool result_has_failed(const cJSON *result)
{
    return result_verdict(result) >= VERDICT_FAILED;
}

void result_add_problem(cJSON *result, Verdict verdict, const char *format, ...)
{
    char message[2048];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    cJSON *problem = cJSON_CreateObject();
    json_add_text(problem, "message", message);
    cJSON_AddItemToArray(cJSON_GetObjectItem(result, "problems"), problem);
    if (verdict > result_verdict(result)) {
        cJSON_ReplaceItemInObject(result, "verdict", cJSON_CreateString(verdict_names[verdict]));
    }
}

static int compare_suites(const cJSON *a, const cJSON *b)
{
    return strcmp(member_text(a, "suite"), member_text(b, "suite"));
}

Tally results_tally(const cJSON *first, bool is_one_suite)
{
    Tally tally = {.end = first};
    for (; tally.end && (!is_one_suite || compare_suites(first, tally.end) == 0); tally.end = tally.end->next) {
        tally.counts[result_verdict(tally.end)]++;
        tally.total++;
        tally.failed += result_has_failed(tally.end);
        tally.seconds += member_number(tally.end, "seconds");
    }
    return tally;
}

void results_write(const cJSON *results, FILE *out)
{
    for (const cJSON *result = results->child; result; result = result->next) {
        char *line = cJSON_PrintUnformatted(result);
        fprintf(out, "%s\n", line ? line : "out of memory");
        cJSON_free(line);
    }
}

static cJSON *find_result(const cJSON *results, const cJSON *wanted)
{
    cJSON *result = results->child;
    while (result && (strcmp(member_text(result, "name"), member_text(wanted, "name")) != 0 ||
                      compare_suites(result, wanted) != 0)) {
        result = result->next;
    }
    return result;
}

static int compare_results(const cJSON *a, const cJSON *b)
{
    int order = compare_suites(a, b);
    return order ? order : strcmp(member_text(a, "name"), member_text(b, "name"));
}

/* Sorted, so that the order in which hosts finish does not show. */
static void insert_result(cJSON *results, cJSON *result)
{
    cJSON_Delete(cJSON_DetachItemViaPointer(results, find_result(results, result)));
    cJSON *later = results->child;
    while (later && compare_results(later, result) < 0) {
        later = later->next;
    }
    /* cJSON_InsertItemInArray() is broken in some releases, so the later ones move to the end instead. */
    cJSON_AddItemToArray(results, result);
    for (cJSON *next = NULL; later && later != result; later = next) {
        next = later->next;
        cJSON_AddItemToArray(results, cJSON_DetachItemViaPointer(results, later));
    }
}

static bool read_line(cJSON *results, const char *line, Error *error)
{
    cJSON *result = cJSON_ParseWithOpts(line, NULL, true);
    bool is_result = cJSON_IsObject(result) && member_text(result, "name")[0] && member_text(result, "verdict")[0];
    if (is_result ? json_check_format(result, RESULTS_FORMAT, error)
                  : FAIL(error, "this is not a whole line of 'panelsim test --results'")) {
        insert_result(results, result);
        return true;
    }
    cJSON_Delete(result);
    return false;
}

bool results_read(cJSON *results, const char *path, Error *error)
{
    char *text = text_read_file(strcmp(path, "-") == 0 ? "/dev/stdin" : path, RESULTS_FILE_LIMIT, error);
    bool is_read = text != NULL;
    char *rest = text;
    for (size_t number = 1; rest && is_read; number++) {
        const char *line = text_trim(strsep(&rest, "\n"));
        if (*line && !read_line(results, line, error)) {
            error_prefix(error, "%s:%zu: ", path, number);
            is_read = false;
        }
    }
    free(text);
    return is_read;
}

void results_add_missing(cJSON *results, const Case *cases)
{
    for (; cases; cases = cases->next) {
        cJSON *result = result_create(cases);
        if (find_result(results, result)) {
            cJSON_Delete(result);
        } else {
            result_add_problem(result, VERDICT_ERROR, "the merged files have no result for this case");
            insert_result(results, result);
        }
    }
    double wanted = 0;
    for (const cJSON *result = results->child; result; result = result->next) {
        wanted = MAX(wanted, member_number(result, "cases_in_all_shards"));
    }
    int count = cJSON_GetArraySize(results);
    if (count < wanted) {
        cJSON *result = create_named("merge", "every shard reports", VERDICT_ERROR);
        result_add_problem(result, VERDICT_ERROR, "only %d of %.0f cases have a result; a shard's file is missing",
                           count, wanted);
        cJSON_AddItemToArray(results, result);
    }
}

/* panelsim test: picks the cases, runs them or merges earlier results, and writes the reports. */
#include <stdlib.h>
#include <string.h>

#include "frontends/output/atomic_file.h"
#include "frontends/output/paths.h"
#include "frontends/suite/goldens.h"
#include "frontends/suite/results.h"
#include "frontends/suite/selection.h"
#include "frontends/suite/verdict.h"
#include "sim/support/units.h"

enum { REPORT_JUNIT, REPORT_HTML, REPORT_RESULTS, REPORT_COUNT };
enum { EXIT_SIGNALLED = 128, MOST_JOBS = 1024, DEFAULT_TIMEOUT_S = 300, MARKS_PER_LINE = 80 };

typedef struct {
    const char *reports[REPORT_COUNT];
    const char *jobs, *shard;
    Time timeout;
    bool update, list, merge;
} TestOptions;

typedef struct {
    TestOptions options;
    WordList operands;
    Selection selection;
    size_t count_in_all_shards;
    AtomicFile reports[REPORT_COUNT];
    FILE *terminal; /* standard error, if a report goes to standard output */
    cJSON *results;
    cJSON **results_by_run;
    size_t ended;
    int signal;
} Session;

/* With --merge, the operands that are neither folders nor suites are results. */
static bool read_operands(Session *session, Error *error)
{
    const TestOptions *options = &session->options;
    WordList *operands = &session->operands;
    if (options->merge && (options->update || options->list || options->shard || !operands->count)) {
        return FAIL(error, "--merge needs files of --results; it runs nothing, so no --update, --list or --shard");
    }
    if (!operands->count) {
        operands->words[operands->count++] = ".";
    }
    for (size_t i = 0; i < operands->count; i++) {
        const char *word = operands->words[i];
        bool is_results = options->merge && !is_suite_name(word) && !path_is_folder(word);
        if (!(is_results ? results_read(session->results, word, error)
                         : selection_add(&session->selection, word, error))) {
            return false;
        }
    }
    session->count_in_all_shards = session->selection.count;
    if (!session->selection.count && !session->results->child) {
        return FAIL(error, "there is no case in %s", operands->words[0]);
    }
    return !options->shard || selection_keep_shard(&session->selection, options->shard, error);
}

/* Before any case runs, so that a bad path costs no time. */
static bool open_reports(Session *session, Error *error)
{
    const char *const *paths = session->options.reports;
    for (size_t i = 0; i < REPORT_COUNT; i++) {
        if (!paths[i]) {
            continue;
        }
        if (is_suite_name(paths[i])) {
            return FAIL(error, "a report would overwrite the suite %s", paths[i]);
        }
        for (size_t j = 0; j < i; j++) {
            if (paths[j] && strcmp(paths[i], paths[j]) == 0) {
                return FAIL(error, "two reports would both go to %s", paths[i]);
            }
        }
        make_parent_folders(paths[i]);
        if (!atomic_file_open(&session->reports[i], paths[i], error)) {
            return false;
        }
        session->terminal = strcmp(paths[i], "-") == 0 ? stderr : session->terminal;
    }
    return true;
}

static bool write_reports(Session *session, Error *error)
{
    static void (*const writers[REPORT_COUNT])(const cJSON *, FILE *) = {junit_write, html_write, results_write};
    bool is_written = true;
    for (size_t i = 0; i < REPORT_COUNT; i++) {
        if (session->reports[i].stream) {
            writers[i](session->results, session->reports[i].stream);
            is_written = atomic_file_commit(&session->reports[i], error) && is_written;
        }
    }
    return is_written;
}

static bool embeds_pictures(const Session *session)
{
    return session->options.reports[REPORT_HTML] || session->options.reports[REPORT_RESULTS];
}

static void on_case_end(void *context, CaseRun *run)
{
    Session *session = context;
    cJSON *result = session->results_by_run[run->number] = verdict_reach(run, embeds_pictures(session));
    /* Under --update a difference is not a failure yet. */
    fputc(session->options.update ? '.' : ".sFE"[result_verdict(result)], session -> terminal);
    if (++session->ended % MARKS_PER_LINE == 0) {
        fputc('\n', session->terminal);
    }
    fflush(session->terminal);
}

static bool run_in_folder(Session *session, const WorkFolder *folder, CaseRun *runs, size_t jobs, Error *error)
{
    size_t count = 0;
    for (const Case *test = session->selection.first; test; test = test->next, count++) {
        Time timeout = test->timeout ? test->timeout : session->options.timeout;
        runs[count] = (CaseRun){.test = test, .folder = folder, .number = count, .timeout = timeout};
    }
    Runner runner = {.jobs = jobs, .on_end = on_case_end, .context = session};
    bool is_done = runner_run(&runner, runs, count, error);
    fputs(session->ended % MARKS_PER_LINE ? "\n" : "", session->terminal);
    session->signal = runner.signal;
    if (is_done && !runner.signal && session->options.update) {
        goldens_update(runs, session->results_by_run, count, embeds_pictures(session));
    }
    for (size_t i = 0; i < count; i++) {
        cJSON *result = session->results_by_run[i];
        if (result && session->options.shard) {
            cJSON_AddNumberToObject(result, "cases_in_all_shards", (double)session->count_in_all_shards);
        }
        cJSON_AddItemToArray(session->results, result);
        free(runs[i].output);
    }
    return is_done;
}

static bool run_cases(Session *session, Error *error)
{
    int64_t jobs = processor_count();
    if (session->options.jobs && !parse_integer(session->options.jobs, 1, MOST_JOBS, &jobs, error)) {
        error_prefix(error, "-j: ");
        return false;
    }
    if (!session->options.timeout) {
        return FAIL(error, "--timeout: no case can run in no time");
    }
    WorkFolder folder = {0};
    CaseRun *runs = calloc(session->selection.count + 1, sizeof *runs);
    session->results_by_run = calloc(session->selection.count + 1, sizeof(cJSON *));
    bool is_done = runs && session->results_by_run
                       ? work_folder_make(&folder, error) && run_in_folder(session, &folder, runs, (size_t)jobs, error)
                       : FAIL(error, "out of memory");
    work_folder_remove(&folder);
    free((void *)session->results_by_run);
    free(runs);
    return is_done;
}

static int conduct(Session *session)
{
    Error error;
    if (!read_operands(session, &error)) {
        return exit_with_error(&error);
    }
    if (session->options.list) {
        for (const Case *test = session->selection.first; test; test = test->next) {
            printf("%s" CASE_SEPARATOR "%s\n", test->suite, test->name);
        }
        return EXIT_FINISHED;
    }
    if (!open_reports(session, &error) || (!session->options.merge && !run_cases(session, &error))) {
        return exit_with_error(&error);
    }
    if (session->options.merge) {
        results_add_missing(session->results, session->selection.first);
    }
    summary_write(session->results, session->terminal);
    fflush(session->terminal);
    if (session->signal) {
        fprintf(stderr, "panelsim: interrupted after %zu of %zu cases; no golden picture or report was written\n",
                session->ended, session->selection.count);
        return EXIT_SIGNALLED + session->signal;
    }
    if (!write_reports(session, &error)) {
        return exit_with_error(&error);
    }
    return results_tally(session->results->child, false).failed ? EXIT_CHECK_FAILED : EXIT_FINISHED;
}

static int run_test(int argc, char **argv)
{
    Session session = {.options.timeout = DEFAULT_TIMEOUT_S * TIME_S, .terminal = stdout};
    Error error;
    if (!subcommand_parse(&test_command, argc, argv, &session.options, NULL, &session.operands, 0, WORD_LIST_MAX,
                          &error)) {
        return exit_with_error(&error);
    }
    session.results = cJSON_CreateArray();
    int status = session.results ? conduct(&session) : exit_with_error(&(Error){"out of memory"});
    for (size_t i = 0; i < REPORT_COUNT; i++) {
        atomic_file_discard(&session.reports[i]);
    }
    cJSON_Delete(session.results);
    cases_free(session.selection.first);
    return status;
}

#define AT(member) offsetof(TestOptions, member)

static const Option test_options[] = {
    {"--junit", OPTION_TEXT, AT(reports[REPORT_JUNIT]), "FILE", "save the results as JUnit XML"},
    {"--html", OPTION_TEXT, AT(reports[REPORT_HTML]), "FILE", "save one page with the pictures and findings"},
    {"--update", OPTION_FLAG, AT(update), NULL, "write the golden pictures that are missing or differ"},
    {"-j", OPTION_TEXT, AT(jobs), "N", "run this many cases at once (one for each processor)"},
    {"--timeout", OPTION_TIME, AT(timeout), "TIME", "wall-clock limit of a case that sets none (300s)"},
    {"--shard", OPTION_TEXT, AT(shard), "I/N", "run only the Ith of N shares of the cases, counting from 1"},
    {"--list", OPTION_FLAG, AT(list), NULL, "print each case as SUITE::NAME, and run nothing"},
    {"--results", OPTION_TEXT, AT(reports[REPORT_RESULTS]), "FILE",
     "save the results for --merge; - is standard output"},
    {"--merge", OPTION_FLAG, AT(merge), NULL, "report on saved results, and run nothing"},
    {NULL},
};

const Subcommand test_command = {
    .name = "test",
    .operands = "[PATH]...",
    .summary = "Run regression suites: golden pictures and findings",
    .examples =
        "A suite is a file named *.suite.json:\n"
        "  {\"format\": 1, \"cases\": [\n"
        "    {\"name\": \"boot\", \"replay\": \"boot.sr\", \"panel\": \"st7789-240x240\", \"golden\": \"boot.png\"}]}\n"
        "Write the golden pictures, then check them in CI:\n"
        "  panelsim test tests/ --update\n"
        "  panelsim test tests/ --junit results.xml --html results.html\n"
        "Run one case:\n"
        "  panelsim test tests/ui.suite.json::boot\n"
        "Share the work between machines, and join the results:\n"
        "  panelsim test tests/ --shard 2/4 --results shard-2.jsonl\n"
        "  panelsim test --merge tests/ shard-*.jsonl --html results.html\n",
    .options = test_options,
    .run = run_test,
};

/* The results as one page that needs no other file, and no script. */
#include "frontends/suite/quoting.h"
#include "frontends/suite/results.h"
#include "sim/support/units.h"

static const char style[] =
    ":root{color-scheme:light dark;--page:#f4f5f7;--card:#fff;--text:#1b1f27;--faint:#616b7c;--line:#dfe3ea;"
    "--good:#17804a;--bad:#c9303c;--warn:#9a6400;--note:#2563c4}\n"
    "@media(prefers-color-scheme:dark){:root{--page:#12151b;--card:#1b2029;--text:#e6e9ef;--faint:#95a0b3;"
    "--line:#2d3542;--good:#4cc585;--bad:#ff7079;--warn:#e8b341;--note:#74a9ff}}\n"
    "*{box-sizing:border-box}\n"
    "body{margin:0 auto;max-width:1180px;padding:32px 20px;background:var(--page);color:var(--text);"
    "font:15px/1.5 system-ui,Lato,sans-serif;overflow-wrap:anywhere}\n"
    "h1{margin:0;font-size:30px}h2{margin:30px 0 10px;font-size:17px}h3{margin:20px 0 8px;font-size:14px}\n"
    "p{margin:4px 0}small,figcaption,dt,th{color:var(--faint);font-size:13px;font-weight:400}\n"
    "code,pre{font:13px/1.5 ui-monospace,'DejaVu Sans Mono',monospace}\n"
    "pre{margin:6px 0 0;padding:10px 12px;border-radius:6px;background:var(--page);white-space:pre-wrap}\n"
    ".bar{display:flex;gap:2px;height:8px;margin:14px 0;border-radius:4px;overflow:hidden}\n"
    ".bar i{background:var(--tone)}\n"
    ".passed{--tone:var(--good)}.failed,.error{--tone:var(--bad)}.skipped,.warning{--tone:var(--warn)}"
    ".note{--tone:var(--note)}\n"
    ".case{margin:6px 0;border:1px solid var(--line);border-left:4px solid var(--tone);border-radius:8px;"
    "background:var(--card)}\n"
    ".case>summary{display:flex;flex-wrap:wrap;gap:2px 12px;align-items:baseline;padding:9px 16px}\n"
    "summary{cursor:pointer}.case>summary small:last-child{margin-left:auto}\n"
    ".case>div{padding:6px 16px 16px;border-top:1px solid var(--line)}\n"
    ".tag{color:var(--tone);font-size:12px;font-weight:700;letter-spacing:.05em;text-transform:uppercase;"
    "white-space:nowrap}\n"
    "ul{margin:8px 0;padding-left:18px}li::marker{color:var(--bad)}\n"
    ".pictures{display:grid;grid-template-columns:repeat(3,minmax(0,1fr));gap:16px}figure{margin:0}\n"
    "img{display:block;width:100%;margin:4px 0 8px;outline:1px solid var(--line);image-rendering:pixelated}\n"
    "img.close{display:inline-block;width:120px;max-width:100%;margin:0 8px 0 0;vertical-align:bottom}\n"
    "table{width:100%;border-collapse:collapse}\n"
    "td,th{padding:6px 14px 6px 0;border-top:1px solid var(--line);text-align:left;vertical-align:baseline}\n"
    "th{border:0;padding-top:0}td:not(:nth-child(3)),th{white-space:nowrap}td:nth-child(3){width:100%}\n"
    "dl{display:grid;grid-template-columns:max-content 1fr;gap:4px 14px;align-items:baseline;margin:18px 0 8px}\n"
    "dd{margin:0}dd code{user-select:all}\n";

static UnitText nanoseconds_text(const cJSON *object, const char *name)
{
    return time_text((Time)member_number(object, name) * TIME_NS);
}

static void print_figure(FILE *out, const cJSON *picture, const char *name, const char *caption)
{
    if (!member_text(picture, name)[0]) {
        return;
    }
    markup_print(out, "<figure><figcaption>%s</figcaption><img alt=\"%s\" src=\"data:image/png;base64,%s\">", caption,
                 caption, member_text(picture, name));
    char close_up[32];
    snprintf(close_up, sizeof close_up, "%s_close_up", name);
    if (member_text(picture, close_up)[0]) {
        markup_print(out,
                     "<img class=\"close\" alt=\"\" src=\"data:image/png;base64,%s\"><small>Close-up of the first "
                     "difference</small>",
                     member_text(picture, close_up));
    }
    fputs("</figure>\n", out);
}

static void print_picture(FILE *out, const cJSON *picture)
{
    const char *update = member_text(picture, "update");
    const char *state = update[0]                                               ? update
                        : !member_text(picture, "golden")[0]                    ? "no golden picture"
                        : cJSON_IsTrue(cJSON_GetObjectItem(picture, "matches")) ? "matches"
                                                                                : "does not match";
    markup_print(out, "<h3>At %s <small>%s%s%s</small></h3>\n<div class=\"pictures\">", member_text(picture, "at"),
                 member_text(picture, "golden"), member_text(picture, "golden")[0] ? " · " : "", state);
    print_figure(out, picture, "expected", update[0] ? "Before" : "Expected");
    print_figure(out, picture, "actual", update[0] ? "Now" : "Actual");
    print_figure(out, picture, "difference", "Difference (magenta; ignored parts are hatched)");
    fputs("</div>\n", out);
}

static void print_findings(FILE *out, const cJSON *finding)
{
    fputs("<h3>Findings</h3>\n<table><tr><th>Severity<th>Id<th>What happened<th>Count<th>First<th>In this case\n", out);
    for (; finding; finding = finding->next) {
        const char *severity = member_text(finding, "severity");
        markup_print(out, "<tr><td class=\"tag %s\">%s<td><code>%s</code><td>%s<br><small>Fix: %s</small>", severity,
                     severity, member_text(finding, "id"), member_text(finding, "message"),
                     member_text(finding, "hint"));
        fprintf(out, "<td>%.0f", member_number(finding, "count"));
        markup_print(out, "<td>%s<td>%s\n", nanoseconds_text(finding, "first_ns").text,
                     member_text(finding, "standing"));
    }
    fputs("</table>\n", out);
}

static void print_body(FILE *out, const cJSON *result)
{
    if (member_text(result, "description")[0]) {
        markup_print(out, "<p>%s</p>\n", member_text(result, "description"));
    }
    const cJSON *problems = member_first(result, "problems");
    for (const cJSON *problem = problems; problem; problem = problem->next) {
        fputs(problem == problems ? "<ul>" : "", out);
        markup_print(out, "<li>%s</li>", member_text(problem, "message"));
        fputs(problem->next ? "\n" : "</ul>\n", out);
    }
    for (const cJSON *picture = member_first(result, "pictures"); picture; picture = picture->next) {
        print_picture(out, picture);
    }
    if (member_first(result, "findings")) {
        print_findings(out, member_first(result, "findings"));
    }
    if (member_text(result, "rerun")[0]) {
        markup_print(out, "<dl><dt>Rerun<dd><code>%s</code><dt>Open in the window<dd><code>%s</code></dl>\n",
                     member_text(result, "rerun"), member_text(result, "inspect"));
    }
    if (member_text(result, "output")[0]) {
        markup_print(out, "<details%s><summary><small>Output</small></summary><pre>%s</pre></details>\n",
                     cJSON_IsTrue(cJSON_GetObjectItem(result, "ended_well")) ? "" : " open",
                     member_text(result, "output"));
    }
}

static bool is_updated(const cJSON *result)
{
    const cJSON *picture = member_first(result, "pictures");
    while (picture && !member_text(picture, "update")[0]) {
        picture = picture->next;
    }
    return picture != NULL;
}

static void print_case(FILE *out, const cJSON *result)
{
    const char *verdict = verdict_names[result_verdict(result)];
    bool has_failed = result_has_failed(result);
    markup_print(out, "<details class=\"case %s\"%s><summary><span class=\"tag\">%s</span><b>%s</b><small>%s</small>",
                 verdict, has_failed || is_updated(result) ? " open" : "", verdict, member_text(result, "name"),
                 has_failed ? member_text(result, "suite") : "");
    fputs("<small>", out);
    if (member_text(result, "panel")[0]) {
        markup_print(out, "%s · %s simulated · ", member_text(result, "panel"),
                     nanoseconds_text(result, "duration_ns").text);
    }
    fprintf(out, "%.2f s</small></summary>\n<div>", member_number(result, "seconds"));
    print_body(out, result);
    fputs("</div></details>\n", out);
}

static void print_heading(FILE *out, const Tally *tally)
{
    int passed = tally->counts[VERDICT_PASSED];
    fprintf(out,
            "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
            "<meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">\n"
            "<title>panelsim: %d passed, %d failed</title>\n<style>\n%s</style></head><body>\n"
            "<small>panelsim " PANELSIM_VERSION " · display regression tests</small>\n<h1>%d passed, %d failed",
            passed, tally->failed, style, passed, tally->failed);
    if (tally->counts[VERDICT_SKIPPED]) {
        fprintf(out, ", %d skipped", tally->counts[VERDICT_SKIPPED]);
    }
    fputs("</h1>\n<div class=\"bar\">", out);
    for (int verdict = 0; verdict < VERDICT_COUNT; verdict++) {
        if (tally->counts[verdict]) {
            fprintf(out, "<i class=\"%s\" style=\"flex:%d\"></i>", verdict_names[verdict], tally->counts[verdict]);
        }
    }
    fputs("</div>\n", out);
}

void html_write(const cJSON *results, FILE *out)
{
    Tally tally = results_tally(results->child, false);
    print_heading(out, &tally);
    fputs(tally.failed ? "<h2>Failures</h2>\n" : "", out);
    for (const cJSON *result = results->child; result; result = result->next) {
        if (result_has_failed(result)) {
            print_case(out, result);
        }
    }
    for (const cJSON *result = results->child; result;) {
        tally = results_tally(result, true);
        if (tally.failed < tally.total) {
            markup_print(out, "<h2>%s <small>%d of %d passed</small></h2>\n", member_text(result, "suite"),
                         tally.counts[VERDICT_PASSED], tally.total);
        }
        for (; result && result != tally.end; result = result->next) {
            if (!result_has_failed(result)) {
                print_case(out, result);
            }
        }
    }
    fputs("</body></html>\n", out);
}

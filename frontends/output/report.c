#include "frontends/output/report.h"

static void add_number(void *object, const char *name, double value)
{
    cJSON_AddNumberToObject(object, name, value);
}

static void add_text(void *object, const char *name, const char *value)
{
    json_add_text(object, name, value);
}

static void add_nanoseconds(cJSON *object, const char *name, Time time)
{
    json_add_integer(object, name, time / TIME_NS);
}

static cJSON *describe_finding(const Finding *finding)
{
    cJSON *entry = cJSON_CreateObject();
    json_add_text(entry, "id", finding->type->id);
    json_add_text(entry, "severity", severity_name(finding->type->severity));
    json_add_integer(entry, "count", (int64_t)finding->count);
    add_nanoseconds(entry, "first_ns", finding->first);
    json_add_text(entry, "message", finding->message);
    json_add_text(entry, "hint", panelsim_finding_hint(finding));
    return entry;
}

bool report_write(panelsim *panel, Time input_length, FILE *stream, Error *error)
{
    cJSON *report = cJSON_CreateObject();
    json_add_integer(report, "format", REPORT_FORMAT);
    json_add_text(report, "panel", panel->name);
    add_nanoseconds(report, "duration_ns", input_length);
    cJSON *findings = cJSON_AddArrayToObject(report, "findings");
    for (size_t i = 0; i < panel->state.findings.count; i++) {
        cJSON_AddItemToArray(findings, describe_finding(&panel->state.findings.entries[i]));
    }
    cJSON *stats = cJSON_AddObjectToObject(report, "stats");
    if (panel->model->stats) {
        panel->model->stats(panel->chip, panel_now(panel), &(StatSink){add_number, add_text, stats});
    }
    char *text = cJSON_Print(report);
    cJSON_Delete(report);
    if (!text) {
        return FAIL(error, "out of memory while writing the report");
    }
    fprintf(stream, "%s\n", text);
    cJSON_free(text);
    return true;
}

#include "sim/findings.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sim/panel.h"

static size_t index_of(const Findings *findings, const FindingType *type)
{
    size_t index = 0;
    while (index < findings->count && findings->entries[index].type != type) {
        index++;
    }
    return index;
}

const Finding *findings_find(const Findings *findings, const FindingType *type)
{
    size_t index = index_of(findings, type);
    return index < findings->count ? &findings->entries[index] : NULL;
}

bool panel_repeat_finding(panelsim *panel, const FindingType *type, Time time, uint64_t count)
{
    Findings *findings = &panel->state.findings;
    size_t index = index_of(findings, type);
    if (index == findings->count) {
        return false;
    }
    Finding *finding = &findings->entries[index];
    if (finding->is_verdict != findings->reviewing) {
        /* An event replaces a verdict, and a verdict adds nothing to an event: reviews must leave no trace. */
        return findings->reviewing;
    }
    finding->count += count;
    if (panel->listens.findings && !findings->reviewing && count) {
        observers_hear_finding(panel, type, time);
    }
    return true;
}

void panel_report(panelsim *panel, const FindingType *type, Time time, const char *format, ...)
{
    Findings *findings = &panel->state.findings;
    size_t index = index_of(findings, type);
    if (panel_repeat_finding(panel, type, time, 1) || index == FINDINGS_MAX) {
        return;
    }
    findings->count = MAX(findings->count, index + 1);
    Finding *finding = &findings->entries[index];
    *finding = (Finding){.type = type, .first = time, .count = 1, .is_verdict = findings->reviewing};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(finding->message, sizeof finding->message, format, arguments);
    va_end(arguments);
    if (panel->listens.findings && !findings->reviewing) {
        observers_hear_finding(panel, type, time);
    }
}

void panel_advise(panelsim *panel, const FindingType *type, const char *format, ...)
{
    Findings *findings = &panel->state.findings;
    size_t index = index_of(findings, type);
    if (index == findings->count) {
        return;
    }
    Finding *finding = &findings->entries[index];
    if (!finding->hint[0] && finding->count == 1 && finding->is_verdict == findings->reviewing) {
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(finding->hint, sizeof finding->hint, format, arguments);
        va_end(arguments);
    }
}

void findings_begin_review(Findings *findings)
{
    size_t kept = 0;
    for (size_t i = 0; i < findings->count; i++) {
        if (!findings->entries[i].is_verdict) {
            findings->entries[kept++] = findings->entries[i];
        }
    }
    findings->count = kept;
    findings->reviewing = true;
}

static int compare_findings(const void *left, const void *right)
{
    const Finding *a = left;
    const Finding *b = right;
    if (a->first != b->first) {
        return a->first < b->first ? -1 : 1;
    }
    return strcmp(a->type->id, b->type->id);
}

void findings_end_review(Findings *findings)
{
    findings->reviewing = false;
    qsort(findings->entries, findings->count, sizeof findings->entries[0], compare_findings);
}

const char *severity_name(panelsim_severity severity)
{
    static const char *const names[] = {"note", "warning", "error"};
    return names[severity];
}

const panelsim_finding *panelsim_finding_at(const panelsim *panel, size_t index)
{
    return index < panel->state.findings.count ? &panel->state.findings.entries[index] : NULL;
}

const char *panelsim_finding_id(const panelsim_finding *finding)
{
    return finding->type->id;
}

const char *panelsim_finding_message(const panelsim_finding *finding)
{
    return finding->message;
}

const char *panelsim_finding_hint(const panelsim_finding *finding)
{
    return finding->hint[0] ? finding->hint : finding->type->remedy;
}

panelsim_severity panelsim_finding_severity(const panelsim_finding *finding)
{
    return finding->type->severity;
}

panelsim_time panelsim_finding_time(const panelsim_finding *finding)
{
    return finding->first;
}

uint64_t panelsim_finding_count(const panelsim_finding *finding)
{
    return finding->count;
}

#include "frontends/output/findings_text.h"

#include <inttypes.h>
#include <stdlib.h>
#include <unistd.h>

#include "sim/panel.h"
#include "sim/support/units.h"

bool finding_is_allowed(const AllowedFindings *allowed, const FindingType *type)
{
    for (size_t i = 0; i < allowed->count; i++) {
        if (allowed->types[i] == type) {
            return true;
        }
    }
    return false;
}

static void print_finding(const Finding *finding, bool is_allowed, FILE *out)
{
    static const char *const colours[] = {"\033[1;36m", "\033[1;33m", "\033[1;31m"};
    bool has_colour = isatty(fileno(out)) && !getenv("NO_COLOR");
    panelsim_severity severity = finding->type->severity;
    fprintf(out, "%s%s%s: %s [%s]\n", has_colour ? colours[severity] : "", severity_name(severity),
            has_colour ? "\033[0m" : "", finding->message, finding->type->id);
    if (finding->count > 1) {
        fprintf(out, "    %" PRIu64 " times, first at %s", finding->count, time_text(finding->first).text);
    } else {
        fprintf(out, "    once, at %s", time_text(finding->first).text);
    }
    fprintf(out, "%s\n    fix: %s\n", is_allowed ? " (allowed)" : "", panelsim_finding_hint(finding));
}

size_t findings_print(const panelsim *panel, Time input_length, const AllowedFindings *allowed, FILE *out)
{
    const Findings *findings = &panel->state.findings;
    size_t complaints = 0;
    Error tally = {""};
    for (int severity = PANELSIM_FAULT; severity >= PANELSIM_NOTE; severity--) {
        size_t count = 0;
        for (const Finding *finding = findings->entries; finding < findings->entries + findings->count; finding++) {
            if ((int)finding->type->severity == severity) {
                bool is_allowed = finding_is_allowed(allowed, finding->type);
                print_finding(finding, is_allowed, out);
                complaints += severity != PANELSIM_NOTE && !is_allowed;
                count++;
            }
        }
        if (count) {
            error_append(&tally, "%s%zu %s%s", tally.text[0] ? ", " : "", count,
                         severity_name((panelsim_severity)severity), count > 1 ? "s" : "");
        }
    }
    fprintf(out, "%s, %s simulated: %s%s\n", panel->name, time_text(input_length).text,
            findings->count ? tally.text : "no findings", complaints ? "; 'panelsim explain ID' says more" : "");
    return complaints;
}

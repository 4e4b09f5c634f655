/* What is wrong with the traffic: one entry for each id, with the first occurrence in words and a count. */
#ifndef SIM_FINDINGS_H
#define SIM_FINDINGS_H

#include "sim/support/macros.h"
#include "sim/timebase.h"

/* Each module has a table of the types that it raises, ending with a NULL id. An id is defined once. */
typedef struct {
    const char *id;
    panelsim_severity severity;
    const char *meaning; /* `panelsim explain` prints these three */
    const char *effect;  /* on real glass */
    const char *remedy;  /* also the hint, unless panel_advise() gives a closer one */
} FindingType;

struct panelsim_finding {
    const FindingType *type;
    Time first;
    uint64_t count;
    bool is_verdict; /* raised by a review, and dropped by the next one */
    char message[320];
    char hint[200];
};
typedef struct panelsim_finding Finding;

enum { FINDINGS_MAX = 64 };

typedef struct {
    Finding entries[FINDINGS_MAX];
    size_t count;
    bool reviewing;
} Findings;

/* The message says what happened, the measured value against the limit, and the datasheet section. It is formatted
 * for the first occurrence only, but its arguments are evaluated each time: see panel_repeat_finding(). */
void panel_report(panelsim *panel, const FindingType *type, Time time, const char *format, ...) PRINTF_LIKE(4);
/* Counts `count` more occurrences. Does nothing and returns false if the type has not been reported yet. */
bool panel_repeat_finding(panelsim *panel, const FindingType *type, Time time, uint64_t count);
/* Gives the finding just reported a remedy that fits the case. Only the first one is kept. */
void panel_advise(panelsim *panel, const FindingType *type, const char *format, ...) PRINTF_LIKE(3);

/* Between these two, what is reported is a verdict. The end also puts the findings in order of time. */
void findings_begin_review(Findings *findings);
void findings_end_review(Findings *findings);

const Finding *findings_find(const Findings *findings, const FindingType *type);
const char *severity_name(panelsim_severity severity);

#endif

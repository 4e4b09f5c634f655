/* What happened when, for the timeline and the lists: the log, the times of findings, and how busy the wires were.
 * Its memory is bounded: the log forgets its oldest lines, and the rest grows coarser. */
#ifndef FRONTENDS_WINDOW_CHRONICLE_H
#define FRONTENDS_WINDOW_CHRONICLE_H

#include "sim/panel.h"

enum { CHRONICLE_MAX_LINES = 1 << 18, CHRONICLE_MAX_MARKS = 4096, CHRONICLE_BUCKETS = 1 << 15 };

typedef struct {
    Time time;
    char *name; /* owns the detail too */
    const char *detail;
} LogLine;

typedef struct {
    Time time;
    const FindingType *type;
} Mark;

/* Zero at first. */
typedef struct {
    LogLine *lines; /* in order of time */
    size_t line_count, line_capacity;
    bool has_draft; /* as its last line */

    Mark marks[CHRONICLE_MAX_MARKS]; /* in order of time */
    size_t mark_count;
    Time mark_spacing; /* marks of one type are at least this far apart */

    float traffic[CHRONICLE_BUCKETS]; /* bus words, roughly */
    unsigned doublings;               /* of the buckets' width */
} Chronicle;

/* A draft stands for a command that is still open, until the next line replaces it. */
void chronicle_add_line(Chronicle *chronicle, const LogEntry *entry, bool is_draft);
void chronicle_add_mark(Chronicle *chronicle, const FindingType *type, Time time);
void chronicle_add_traffic(Chronicle *chronicle, const Stimulus *stimulus);
void chronicle_free(Chronicle *chronicle);

/* How many lines began at or before `time`. */
size_t chronicle_lines_until(const Chronicle *chronicle, Time time);
/* Words a second in the busiest bucket that the span touches. */
double chronicle_traffic(const Chronicle *chronicle, Time from, Time to);

#endif

/* --report: the result of a run as JSON. */
#ifndef FRONTENDS_OUTPUT_REPORT_H
#define FRONTENDS_OUTPUT_REPORT_H

#include <stdio.h>

#include "sim/panel.h"

enum { REPORT_FORMAT = 1 };

/* For a reviewed panel. The caller checks the stream for write errors. */
bool report_write(panelsim *panel, Time input_length, FILE *stream, Error *error);

#endif

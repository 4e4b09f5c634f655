/* --log: the decoded traffic, a line for each transaction. */
#ifndef FRONTENDS_OUTPUT_LOG_WRITER_H
#define FRONTENDS_OUTPUT_LOG_WRITER_H

#include <stdio.h>

#include "sim/panel.h"

typedef struct {
    panelsim *panel; /* NULL unless open */
    FILE *stream;
    bool stops_run;
    Observer observer;
} LogWriter;

/* The stream stays the caller's. With `stops_run`, a failed write ends the run, as suits "--log - | head". */
void log_writer_open(LogWriter *writer, panelsim *panel, FILE *stream, bool stops_run);
/* Adds the line of the command still in progress. Does nothing if the writer is not open. */
void log_writer_finish(LogWriter *writer);

#endif

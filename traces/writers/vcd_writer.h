/* Records a panel's wires, its outputs included, as a value change dump. */
#ifndef TRACES_WRITERS_VCD_WRITER_H
#define TRACES_WRITERS_VCD_WRITER_H

#include <stdio.h>

#include "sim/panel.h"

typedef struct VcdWriter VcdWriter;

/* Before any traffic. The stream stays the caller's, who also checks it for write errors. */
VcdWriter *vcd_writer_open(panelsim *panel, FILE *stream, Error *error);
/* False if the writer has stopped the run, as the file would be too long. `writer` may be NULL. */
bool vcd_writer_check(const VcdWriter *writer, Error *error);
/* Ends the dump at the panel's present time, stops observing and frees the writer. NULL is allowed. */
void vcd_writer_finish(VcdWriter *writer);

#endif

/* Records a run as a script that replays to the same picture. */
#ifndef TRACES_WRITERS_SCRIPT_WRITER_H
#define TRACES_WRITERS_SCRIPT_WRITER_H

#include <stdio.h>

#include "sim/panel.h"

typedef bool PictureSaver(const Picture *picture, const char *path, Error *error);

typedef struct ScriptWriter ScriptWriter;

/* Before any traffic. The stream stays the caller's, who also checks it for write errors. `path` is the script's:
 * video frames are saved beside it, through `save_picture`. */
ScriptWriter *script_writer_open(panelsim *panel, FILE *stream, const char *path, PictureSaver *save_picture,
                                 Error *error);
/* Ends the script at the panel's present time, stops observing and frees the writer. NULL is allowed. */
bool script_writer_finish(ScriptWriter *writer, Error *error);
/* The same for a run that failed: saves nothing more. */
void script_writer_abandon(ScriptWriter *writer);

#endif

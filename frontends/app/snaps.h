/* Pictures that are saved while the run goes on, by --snap or by a script. They can be taken back if the run fails. */
#ifndef FRONTENDS_APP_SNAPS_H
#define FRONTENDS_APP_SNAPS_H

#include "frontends/app/options.h"
#include "sim/panel.h"

typedef struct Snaps Snaps;

/* `requests` are the words of --snap. */
Snaps *snaps_open(panelsim *panel, const WordList *requests, panelsim_view view, int degrees, Error *error);
bool snaps_save_now(Snaps *snaps, const char *path, Error *error);
/* Lets time pass for those still to come, and reports any earlier failure. */
bool snaps_finish(Snaps *snaps, Error *error);
/* Without `keep`, puts back the files that were there before. NULL is allowed. */
void snaps_close(Snaps *snaps, bool keep);

#endif

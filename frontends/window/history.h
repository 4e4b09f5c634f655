/* The past of a run: snapshots, and the stimuli between them, so that the panel can visit any moment and return.
 * When it outgrows its memory cap, the oldest part is forgotten. */
#ifndef FRONTENDS_WINDOW_HISTORY_H
#define FRONTENDS_WINDOW_HISTORY_H

#include "sim/panel.h"

typedef struct History History;

/* Begins after the first stimulus that leaves the panel powered, since a chip may allocate until then. NULL when out of
 * memory. */
History *history_create(panelsim *panel, size_t memory_cap);
void history_destroy(History *history);
/* Call it with each stimulus, just after it has been played. */
void history_record(History *history, const Stimulus *stimulus);

/* Nothing can be visited before. */
bool history_has_begun(const History *history);
/* The earliest time that can be visited. */
Time history_start(const History *history);
size_t history_memory(const History *history);
/* Whether the run can go on without soon forgetting what lies around `playhead`. */
bool history_has_room(const History *history, Time playhead);

/* Puts the panel at `time`, or as near as the history reaches. Observers are muted until it is back. */
void history_visit(History *history, Time time);
/* The same for the future, as it would be with no more input. */
void history_look_ahead(History *history, Time time);
/* Restores the present, as must be done before the run goes on. */
void history_return(History *history);

#endif
